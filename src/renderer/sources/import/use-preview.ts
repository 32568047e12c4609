// A file's preview: at once from its first rows, and then with the types that all of its rows give.
import type { ErrorRecord } from '../../../core/model/errors';
import type { FlatFilePreview } from '../../../core/model/protocol';
import type { SourceRef } from '../../../core/model/selection';
import type { Notice, Progress } from '../../../core/model/task';
import { useNoticedRequest } from '../../engine/use-noticed-request';

export interface PreviewState {
  /** While the next one loads, this is still the last one. */
  preview?: FlatFilePreview;
  /** Why the file cannot be read with the present choices. */
  problem?: ErrorRecord;
  notices: Notice[];
  isLoading: boolean;
  /** Whether the rest of the file is still being read. */
  isChecking: boolean;
  progress?: Progress;
}

/** Nothing is read until there is a `source`. Another source, or the end of the caller, cancels the reading. */
export function usePreview(source: SourceRef | undefined, delayMs: number): PreviewState {
  const quick = useNoticedRequest('preview', source && { source }, delayMs);
  const whole = useNoticedRequest(
    'preview',
    source && quick.reply && !quick.reply.problem ? { source, isWhole: true } : undefined,
  );
  const isLoading = !source || quick.loading;
  // A fault further down leaves the first rows on show, since their types may be what the user must change.
  const best = whole.reply && !whole.reply.problem ? whole : quick;
  return {
    preview: best.latest,
    problem: quick.error ?? quick.reply?.problem ?? whole.error ?? whole.reply?.problem,
    notices: isLoading ? [] : best.notices,
    isLoading,
    isChecking: whole.loading,
    progress: quick.progress ?? whole.progress,
  };
}
