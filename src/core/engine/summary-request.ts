// Carries out the requests about the summary of a view.
import { findValue, summarize } from '../analysis/summary/summarize';
import type { Source } from '../connectors/source';
import type { RequestOf } from '../model/protocol';
import { isResampled } from '../model/resampling';
import type { View } from '../model/selection';
import type { SummaryReport } from '../model/summary';
import { withoutRepeats } from '../model/task';
import type { Notice, Task } from '../model/task';
import type { Context } from './context';
import { cacheKey } from './keys';
import { openSeries, openSeriesSet } from './series-sets';

/** The last summary of each source of files, so that sorting or exporting it reads nothing again. */
const lastSummaries = new WeakMap<Source, { key: string; report: SummaryReport; notices: Notice[] }>();

/** The filters and the order of a view of a summary apply to the summary's rows, and so not here. */
export async function summaryOf(
  { source: ref, selection, sql, summary }: View,
  context: Context,
  task: Task,
): Promise<SummaryReport> {
  const source = await context.sources.borrow(ref, context.scope, task);
  const key = cacheKey([selection, sql, summary]);
  const last = lastSummaries.get(source);
  if (last?.key === key) {
    for (const notice of last.notices) task.notify(notice);
    return last.report;
  }
  const notices: Notice[] = [];
  const notify = withoutRepeats((notice) => {
    notices.push(notice);
    task.notify(notice);
  });
  const own = { ...task, notify };
  const report = await summarize(
    await openSeries({ source: ref, selection, sql }, context, own),
    { quality: summary === 'quality' },
    own,
  );
  if (!source.info.remote || ref.version !== undefined) lastSummaries.set(source, { key, report, notices });
  return report;
}

export async function findValueRequested(
  { view: { source, selection, sql }, series, extreme: { text, within } }: RequestOf<'findValue'>,
  context: Context,
  task: Task,
): Promise<{ time?: bigint }> {
  if (within.from === within.to) return { time: within.from };
  // Narrowing a resampled selection would cut its last bucket short, and so change its value.
  const narrowed = isResampled(selection)
    ? selection
    : { ...selection, from: String(within.from), to: String(within.to) };
  return {
    time: await findValue(await openSeriesSet({ source, selection: narrowed, sql }, context, task), series, text, task),
  };
}
