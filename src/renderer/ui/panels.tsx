// What stands in for a part of the window that has nothing to show yet.
import { CircleAlert, CircleStop } from 'lucide-react';
import { Component } from 'react';
import type { ReactNode } from 'react';
import { toErrorRecord } from '../../core/model/errors';
import type { ErrorRecord } from '../../core/model/errors';
import type { Progress } from '../../core/model/task';
import { formatAmount, joinParts } from '../text/format';
import { t } from '../text/text';
import { Message, Spinner } from './controls';
import { useWording } from './message-context';
import { Remedies } from './Remedies';

/** What kind of failure it is. */
const HEADINGS = {
  usage: 'failureUsage',
  'not-found': 'failureNotFound',
  exists: 'failureExists',
  permission: 'failurePermission',
  io: 'failureIo',
  corrupt: 'failureCorrupt',
  changed: 'failureChanged',
  unsupported: 'failureUnsupported',
  limit: 'failureLimit',
  ambiguous: 'failureAmbiguous',
  unreachable: 'failureUnreachable',
  login: 'failureLogin',
  server: 'failureServer',
  sql: 'failureSql',
  repeats: 'failureRepeats',
  crashed: 'failureCrashed',
  internal: 'failureInternal',
} as const;

const percentOf = ({ done, total }: Progress): string | undefined =>
  total ? `${Math.min(100, Math.floor((100 * done) / total))}%` : undefined;

/** A wait in one line, beside or under what is already shown. */
export function Working({
  label,
  progress,
  cancel,
}: {
  label: string;
  progress?: Progress;
  cancel(): void;
}): ReactNode {
  return (
    <span className="row working late">
      {label}
      <progress aria-label={label} value={progress?.total ? progress.done : undefined} max={progress?.total} />
      {progress && <span className="figure">{percentOf(progress) ?? formatAmount(progress.unit, progress.done)}</span>}
      <button type="button" className="link" onClick={cancel}>
        {t('cancel')}
      </button>
    </span>
  );
}

export function Waiting({
  label,
  progress,
  cancel,
}: {
  label: string;
  progress?: Progress;
  cancel?(): void;
}): ReactNode {
  return (
    <div className="placeholder late" role="status">
      <Spinner />
      <p>{label}</p>
      {progress?.total !== undefined && <progress aria-label={label} value={progress.done} max={progress.total} />}
      {progress && (
        <p className="muted">
          {joinParts(percentOf(progress), progress.unit !== 'tasks' && formatAmount(progress.unit, progress.done))}
        </p>
      )}
      {cancel && (
        <button type="button" className="button" onClick={cancel}>
          {t('cancel')}
        </button>
      )}
    </div>
  );
}

export function Failure({
  error,
  retry,
  children,
}: {
  error: ErrorRecord;
  retry(): void;
  children?: ReactNode;
}): ReactNode {
  const { code } = error;
  const wordMessage = useWording();
  const calm = code === 'cancelled' || code === 'confirm';
  return (
    <div className={`placeholder ${calm ? '' : 'failed'}`}>
      {calm ? <CircleStop /> : <CircleAlert />}
      {!calm && <strong>{t(HEADINGS[code])}</strong>}
      <p role="alert" className="selectable">
        {wordMessage(error.data)}
      </p>
      <div className="row">
        <Remedies message={error.data} look="button" />
        <button type="button" className="button" onClick={retry}>
          {t('tryAgain')}
        </button>
        {children}
      </div>
    </div>
  );
}

/** For a failure that leaves the rest of its part usable. */
export function RetryMessage({
  error,
  retry,
  whenCancelled,
}: {
  error: ErrorRecord;
  retry(): void;
  whenCancelled?: string;
}): ReactNode {
  const wordMessage = useWording();
  return (
    <Message
      level={error.code === 'cancelled' ? 'info' : 'error'}
      actions={
        <>
          <Remedies message={error.data} look="link" />
          <button type="button" className="link" onClick={retry}>
            {t('tryAgain')}
          </button>
        </>
      }
    >
      {(error.code === 'cancelled' && whenCancelled) || wordMessage(error.data)}
    </Message>
  );
}

/** A fault in one tab leaves the others working. */
export class FaultBoundary extends Component<{ children: ReactNode }, { error?: ErrorRecord }> {
  override state: { error?: ErrorRecord } = {};

  static getDerivedStateFromError(error: unknown): { error: ErrorRecord } {
    return { error: toErrorRecord(error) };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => this.setState({ error: undefined })} /> : this.props.children;
  }
}
