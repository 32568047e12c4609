// Exports run in the background, each shown as a card until it is dismissed.
import { create } from 'zustand';
import { isVerified } from '../../core/model/diff';
import { toErrorRecord } from '../../core/model/errors';
import type { ErrorRecord } from '../../core/model/errors';
import type { ExportSummary, TargetRef } from '../../core/model/export';
import { targetServerAt } from '../../core/model/kinds';
import { say } from '../../core/model/messages/window';
import type { View } from '../../core/model/selection';
import type { Notice, Progress } from '../../core/model/task';
import type { Clock } from '../../core/model/time';
import { ask } from '../engine/client';
import { refreshTouched } from '../follow/refresh';
import { askPassword } from '../sources/passwords';
import { t } from '../text/text';
import { word } from '../text/word';
import { confirm, show } from '../ui/overlays';

/** The tab that an export was started from, and the clock of its rows. */
export interface Origin {
  /** In words: how the rows were resampled, and whether they were cut to the chart's range. */
  scope?: string;
  tabId: number;
  clock: Clock;
  isSummary?: boolean;
}

export interface Job {
  id: number;
  origin: Origin;
  target: TargetRef;
  controller: AbortController;
  notices: Notice[];
  /** `ms` and `done` count from the first report in this unit, so that a slow start does not spoil the rate. */
  progress?: Progress & { since: { ms: number; done: number } };
  summary?: ExportSummary;
  error?: ErrorRecord;
  tookMs?: number;
}

export const useJobs = create<Job[]>(() => []);
let nextId = 0;

export const isRunning = (job: Job): boolean => !job.summary && !job.error;
export const differsFromSource = ({ summary }: Job): boolean =>
  summary?.verification !== undefined && !isVerified(summary.verification);
export const dismissJob = (id: number): void => useJobs.setState((jobs) => jobs.filter((job) => job.id !== id), true);

function withProgress({ progress: before }: Job, progress: Progress): Partial<Job> {
  const goesOn = before?.unit === progress.unit && before.done <= progress.done;
  return { progress: { ...progress, since: goesOn ? before.since : { ms: performance.now(), done: progress.done } } };
}

/** The target to try again with, if the user can settle the error. */
async function askForRemedy(
  error: ErrorRecord,
  view: View,
  target: TargetRef,
  { clock }: Origin,
): Promise<TargetRef | undefined> {
  if (error.code === 'repeats') {
    const onRepeat = await show(import('./RepeatsDialog'), { finding: word(error.data, clock) });
    return onRepeat && { ...target, onRepeat };
  }
  if (error.code === 'login')
    return (await askPassword(error.data, [target.spark, target.location, ...view.source.locations]))
      ? target
      : undefined;
  return (await confirm(
    t('replaceTitle'),
    t('replaceQuestion', { name: target.refused ?? target.location }),
    t('replace'),
  ))
    ? { ...target, force: true }
    : undefined;
}

export async function startExport(view: View, target: TargetRef, origin: Origin): Promise<void> {
  const id = nextId++;
  const controller = new AbortController();
  const update = (change: (job: Job) => Partial<Job>): void =>
    useJobs.setState((jobs) => jobs.map((job) => (job.id === id ? { ...job, ...change(job) } : job)), true);
  // The cards of earlier exports that succeeded without a notice are removed. Others stay until they are dismissed.
  useJobs.setState(
    (jobs) => [
      ...jobs.filter((job) => !job.summary || job.notices.length || differsFromSource(job)),
      { id, origin, target, controller, notices: [] },
    ],
    true,
  );
  const started = performance.now();
  try {
    const summary = await ask(
      'export',
      // A plan writes nothing that could be read back.
      { view, target: target.dryRun ? { ...target, verify: undefined } : target },
      {
        signal: controller.signal,
        notify: (notice) => update(({ notices }) => ({ notices: [...notices, notice] })),
        progress: (progress) => update((job) => withProgress(job, progress)),
      },
    );
    if (summary.plan) {
      dismissJob(id);
      const agreed = await show(import('./PlanDialog'), { plan: summary.plan, target, clock: origin.clock });
      return agreed && (await startExport(view, agreed, origin));
    }
    update(() => ({ summary, tookMs: performance.now() - started }));
    refreshTouched(target.location);
  } catch (thrown) {
    const error = toErrorRecord(thrown);
    // A server keeps the rows that it took before the failure, and a file stays if only its verifying has failed.
    if (targetServerAt(target.location) || target.verify) refreshTouched(target.location);
    if (error.code === 'login' || error.code === 'repeats' || (error.code === 'exists' && !target.force)) {
      dismissJob(id);
      const next = await askForRemedy(error, view, target, origin);
      if (next) await startExport(view, next, origin);
    } else update(() => ({ error: error.code === 'crashed' ? { ...error, data: say.exportCrashed() } : error }));
  }
}

/** Closing the window in mid-export asks first, and lets the exports clear up after themselves. */
export function guardClosing(event: BeforeUnloadEvent): void {
  const running = (): Job[] => useJobs.getState().filter(isRunning);
  if (running().length === 0) return;
  event.preventDefault();
  void confirm(t('quitTitle'), t('quitQuestion'), t('quit')).then((agreed) => {
    if (!agreed) return;
    const closeWhenIdle = (): void => void (running().length === 0 && window.close());
    useJobs.subscribe(closeWhenIdle);
    for (const { controller } of running()) controller.abort();
    closeWhenIdle();
  });
}
