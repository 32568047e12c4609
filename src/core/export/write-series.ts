// Feeds any input to a sink of series, in the model that the target asks for.
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetRef } from '../model/export';
import { timeValue } from '../model/message';
import { rowMessages } from '../model/messages/rows';
import type { DeviceRows, TableSchema } from '../model/series';
import type { SeriesSink } from '../model/series-sink';
import { createNotice, throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { ModelConverter } from './convert-model';
import { feedOfRows, feedOfSeries } from './feed';
import type { Feed, FeedOptions, SeriesSource } from './feed';
import { requireRisingTimes, findRepeats, keepFirstOfRepeats, spreadRepeats, TimesMayRepeat } from './repeats';
import type { RepeatTally } from './repeats';

export type { SeriesSource };

export interface SeriesTarget extends FeedOptions, Pick<TargetRef, 'onRepeat'> {
  /** Whether what was written can be thrown away. A file can, and what a server has been sent cannot. */
  canStartOver: boolean;
  open(tables: readonly TableSchema[], clock: Clock): Promise<SeriesSink>;
}

/**
 * Gives notices of repeated values. `replaced` counts those that the sink replaced, and `tally` those that were left
 * out or moved before it.
 */
function tellOfRepeats(source: SeriesSource, replaced: number, tally: RepeatTally, { unit }: Clock, task: Task): void {
  const advice = source.wholeRows && rowMessages.nameDeviceColumns();
  const messages = [
    replaced > 0 && rowMessages.repeatsReplaced({ n: replaced, advice }),
    tally.leftOut > 0 && rowMessages.repeatsLeftOut({ n: tally.leftOut, advice }),
    tally.moved > 0 && rowMessages.repeatsMoved({ n: tally.moved, ticks: String(tally.furthest), unit, advice }),
  ];
  for (const message of messages) if (message) task.notify(createNotice('warning', 'duplicates', message));
}

async function refuseRepeats(feed: Feed, task: Task): Promise<void> {
  const repeats = await findRepeats(feed.rows(() => throwIfCancelled(task)));
  if (!repeats) return;
  const { count, example } = repeats;
  throw new TidescopeError(
    'repeats',
    rowMessages.repeatsRefused({ n: count, series: example.series, at: timeValue(example.time, feed.clock.unit) }),
  );
}

const hasValues = ({ vectors, times }: DeviceRows): boolean =>
  times.length > 0 && vectors.some(({ valid }) => valid === null || valid.includes(1));

/** Rows without any value make no series. From a flat file that is never what was meant. */
function reportNoValues(rows: number, source: SeriesSource, task: Task): void {
  const message = rowMessages.noValues({ n: rows });
  if (source.wholeRows) throw new TidescopeError('unsupported', message);
  task.notify(createNotice('warning', 'general', message));
}

/** With `expectsNoRepeats`, it throws `TimesMayRepeat` and writes nothing unless each device's times only rise. */
async function writeFeed(
  feed: Feed,
  source: SeriesSource,
  target: SeriesTarget,
  expectsNoRepeats: boolean,
  task: Task,
): Promise<ExportSummary> {
  const { onRepeat, treeOnly } = target;
  if (feed.isSorted && onRepeat === 'fail') await refuseRepeats(feed, task);
  let rows = 0;
  let pieces = feed.rows((more) => {
    rows += more;
    task.progress({ unit: 'rows', done: rows, total: feed.rowEstimate });
  });
  const tally = { leftOut: 0, moved: 0, furthest: 0n };
  if (expectsNoRepeats) pieces = requireRisingTimes(pieces);
  if (feed.isSorted && onRepeat === 'first') pieces = keepFirstOfRepeats(pieces, tally);
  if (feed.isSorted && onRepeat === 'spread') pieces = spreadRepeats(pieces, tally);
  const tableName = target.table ?? target.defaultName;
  const converter = new ModelConverter({ ...feed, tableName, unfold: source.unfold, treeOnly }, task);
  const sink = await target.open(converter.tables, feed.clock);
  try {
    let sawValue = false;
    for await (const piece of pieces) {
      throwIfCancelled(task);
      sawValue ||= hasValues(piece);
      await sink.write(converter.convert(piece));
    }
    if (rows > 0 && !sawValue) reportNoValues(rows, source, task);
    const summary = { ...(await sink.publish()), rows };
    tellOfRepeats(source, summary.duplicates ?? 0, tally, feed.clock, task);
    return summary;
  } catch (error) {
    await sink.abort();
    throw error;
  }
}

/**
 * Most rows have no repeats, so where the target can start over they are first written on that assumption, in one pass.
 * If it proves wrong, a flat file is read through to find its devices, and the rows are sorted to settle their repeats.
 */
export async function writeSeries(source: SeriesSource, target: SeriesTarget, task: Task): Promise<ExportSummary> {
  if (target.treeOnly && target.model === 'table') throw new TidescopeError('usage', rowMessages.tableModelNeedsV4());
  const write = (feed: Feed, expectsNoRepeats: boolean): Promise<ExportSummary> =>
    writeFeed(feed, source, target, expectsNoRepeats, task).finally(() => feed.close());
  const { wholeRows, series } = source;
  if (series && !wholeRows) return write(await feedOfSeries(series, target), false);

  // A sink keeps the last value by itself. A server's does so only among the rows that it is given at once.
  const keepsLast = (target.onRepeat ?? 'last') === 'last';
  const needsOrder = !keepsLast || (wholeRows !== undefined && !target.canStartOver);
  if (target.canStartOver && (wholeRows ? !wholeRows.isSettled : needsOrder)) {
    try {
      return await write(await feedOfRows(source, target, false, task), true);
    } catch (error) {
      if (!(error instanceof TimesMayRepeat)) throw error;
    }
  }
  const mayRepeat = (await wholeRows?.settle(task))?.mayRepeat ?? true;
  return write(await feedOfRows(source, target, needsOrder && mayRepeat, task), false);
}
