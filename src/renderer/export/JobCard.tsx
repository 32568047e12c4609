import { CircleAlert, CircleCheck, CircleStop, X } from 'lucide-react';
import { Fragment } from 'react';
import type { ReactNode } from 'react';
import type { ExportSummary } from '../../core/model/export';
import { desktop } from '../desktop';
import { openLocations } from '../sources/open';
import { linkOf } from '../state/link';
import { activate, useApp } from '../state/store';
import { baseName } from '../state/tab';
import { formatAmount, formatBytes, formatDuration, joinParts } from '../text/format';
import { t } from '../text/text';
import { findRemedy, word } from '../text/word';
import { Message, Spinner, Tool } from '../ui/controls';
import { differsFromSource, dismissJob, isRunning } from './jobs';
import type { Job } from './jobs';
import { VerificationReport } from './VerificationReport';

/** A rate over less time than this is noise. */
const MIN_RATE_MS = 400;

const ICONS = {
  exporting: <Spinner />,
  exportingAndVerifying: <Spinner />,
  exportDiffers: <CircleAlert className="problem" />,
  exported: <CircleCheck className="good" />,
  exportCancelled: <CircleStop />,
  exportFailed: <CircleAlert className="problem" />,
};

function progressText({ progress }: Job): string {
  if (!progress) return t('starting');
  const { unit, done, total, since } = progress;
  const ms = performance.now() - since.ms;
  const perSecond = ms < MIN_RATE_MS ? 0 : ((done - since.done) / ms) * 1000;
  const leftMs = perSecond && total !== undefined && total > done ? ((total - done) / perSecond) * 1000 : 0;
  return joinParts(
    formatAmount(unit, done),
    perSecond && t('perSecond', { amount: formatAmount(unit, Math.round(Number(perSecond.toPrecision(3)))) }),
    leftMs && t('timeLeft', { time: formatDuration(Math.max(1000, leftMs)) }),
  );
}

/** A line never breaks between a number and its unit. */
function summaryFigures(
  { rows, points, series, duplicates, files = 1, bytes }: ExportSummary,
  tookMs: number,
): ReactNode {
  const figures = [
    rows !== undefined && t('rowCount', { n: rows }),
    series !== undefined && t('seriesCount', { n: series }),
    points !== undefined && t('pointCount', { n: points }),
    duplicates && t('duplicateCount', { n: duplicates }),
    files > 1 && t('fileCount', { n: files }),
    bytes !== undefined && formatBytes(bytes),
    formatDuration(tookMs),
  ];
  return figures.filter(Boolean).map((figure, at) => (
    <Fragment key={at}>
      {at > 0 && ' · '}
      <span className="figure">{figure}</span>
    </Fragment>
  ));
}

function stateOf(job: Job): keyof typeof ICONS {
  const { summary, error, target } = job;
  if (summary) return differsFromSource(job) ? 'exportDiffers' : 'exported';
  if (!error) return target.verify ? 'exportingAndVerifying' : 'exporting';
  return error.code === 'cancelled' ? 'exportCancelled' : 'exportFailed';
}

/** Opens the export form of the job's tab again, which has kept its choices. */
function EditExport({ job }: { job: Job }): ReactNode {
  const tab = useApp(({ tabs }) => tabs.find(({ id }) => id === job.origin.tabId));
  if (!tab) return null;
  const edit = (): void => {
    dismissJob(job.id);
    activate(tab.id);
    linkOf(tab).actions[job.origin.isSummary ? 'exportSummary' : 'export']?.();
  };
  return (
    <div className="row wide">
      <button className="link" onClick={edit}>
        {t('editExport')}
      </button>
    </div>
  );
}

export function JobCard({ job }: { job: Job }): ReactNode {
  const { id, origin, target, progress, summary, error, notices } = job;
  const name = baseName(target.location);
  const state = stateOf(job);
  const title = t(target.dryRun && isRunning(job) ? 'planning' : state, { name });
  const remedy = error && findRemedy(error.data);
  const open = (): void => {
    dismissJob(id);
    void openLocations([target.location], { connection: target.connection });
  };
  return (
    <section className="job" aria-label={t('exportJob', { name })}>
      <div className="row">
        {ICONS[state]}
        <strong className="clip grow" role="status" title={target.location}>
          {title}
        </strong>
        {isRunning(job) ? (
          <button className="link" onClick={() => job.controller.abort()}>
            {t('cancel')}
          </button>
        ) : (
          <Tool icon={X} label={t('dismiss')} onClick={() => dismissJob(id)} />
        )}
      </div>
      {isRunning(job) && (
        <progress aria-label={title} value={progress?.total ? progress.done : undefined} max={progress?.total} />
      )}
      {isRunning(job) && <p className="muted">{progressText(job)}</p>}
      {origin.scope && <p className="muted">{origin.scope}</p>}
      {summary && <p className="muted selectable">{summaryFigures(summary, job.tookMs!)}</p>}
      {summary?.verification && <VerificationReport found={summary.verification} />}
      {error && (
        <p role="alert" className="selectable">
          {word(error.data, origin.clock)}
        </p>
      )}
      {(remedy === 'exportSettings' || remedy === 'connection') && <EditExport job={job} />}
      {notices.length > 0 && (
        <div className="job-notices" tabIndex={0}>
          {notices.map(({ level, message, data }) => (
            <Message key={message} level={level}>
              {word(data, origin.clock)}
            </Message>
          ))}
        </div>
      )}
      {summary && (
        <div className="row wide">
          <button className="link" onClick={open}>
            {t('open')}
          </button>
          {!target.location.includes('://') && (
            <button className="link" onClick={() => void desktop.call('showInFolder', target.location)}>
              {t('showInFolder')}
            </button>
          )}
        </div>
      )}
    </section>
  );
}
