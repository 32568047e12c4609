// Feeds any input to a sink of series, in the model that the target asks for.
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetRef } from '../model/export';
import type { DeviceRows, TableSchema } from '../model/series';
import type { SeriesSink } from '../model/series-sink';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { formatTime } from '../model/time-text';
import { ModelConverter } from './convert-model';
import { feedOfRows, feedOfSeries } from './feed';
import type { Feed, FeedOptions, SeriesSource } from './feed';
import { expectingNoRepeats, findRepeats, keepingFirst, spreading, TimesMayRepeat } from './repeats';
import type { RepeatTally } from './repeats';

export type { SeriesSource };

export interface SeriesTarget extends FeedOptions, Pick<TargetRef, 'onRepeat'> {
  /** Whether what was written can be thrown away. A file can, and what a server has been sent cannot. */
  canStartOver: boolean;
  open(tables: readonly TableSchema[], clock: Clock): Promise<SeriesSink>;
}

const countOf = (values: number): string => (values === 1 ? '1 value was' : `${values} values were`);

function tellOfRepeats(
  source: SeriesSource,
  { onRepeat }: SeriesTarget,
  tally: RepeatTally,
  { unit }: Clock,
  task: Task,
): void {
  const outcomes = {
    last: 'replaced by a later one of the same series and time',
    first: 'left out for an earlier one of the same series and time',
    spread: `moved to the next free time, by ${tally.furthest} ${unit} at most`,
  };
  const outcome = outcomes[onRepeat === 'first' || onRepeat === 'spread' ? onRepeat : 'last'];
  const advice = source.wholeRows ? ' If other columns tell such rows apart, name them with --device-columns.' : '';
  task.notify({
    level: 'warning',
    kind: 'duplicates',
    message: `Times repeat: ${countOf(tally.values)} ${outcome}.${advice}`,
  });
}

async function refuseRepeats(feed: Feed, task: Task): Promise<void> {
  const repeats = await findRepeats(feed.rows(() => throwIfCancelled(task)));
  if (!repeats) return;
  const { count, example } = repeats;
  throw new TidescopeError(
    'repeats',
    `Times repeat: ${count === 1 ? '1 value' : `${count} values`} would be replaced by a later one of the same series and time, as in ${example.series} at ${formatTime(example.time, feed.clock)}. Nothing was written; choose --on-repeat last, first or spread.`,
  );
}

const hasValues = ({ vectors, times }: DeviceRows): boolean =>
  times.length > 0 && vectors.some(({ valid }) => valid === null || valid.includes(1));

/** Rows without any value make no series. From a flat file that is never what was meant. */
function reportNoValues(rows: number, source: SeriesSource, task: Task): void {
  const message = `None of the ${rows} rows has a value beside its time and its device, so there is no series to store.`;
  if (source.wholeRows) throw new TidescopeError('unsupported', message);
  task.notify({ level: 'warning', kind: 'general', message });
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
  const tally = { values: 0, furthest: 0n };
  if (expectsNoRepeats) pieces = expectingNoRepeats(pieces);
  if (feed.isSorted && onRepeat === 'first') pieces = keepingFirst(pieces, tally);
  if (feed.isSorted && onRepeat === 'spread') pieces = spreading(pieces, tally);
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
    if (tally.values) tellOfRepeats(source, target, tally, feed.clock, task);
    if (summary.duplicates)
      tellOfRepeats(
        source,
        { ...target, onRepeat: 'last' },
        { ...tally, values: summary.duplicates },
        feed.clock,
        task,
      );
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
  if (target.treeOnly && target.model === 'table')
    throw new TidescopeError('usage', 'The table model needs TsFile v4 or IoTDB 2; choose --model tree or aligned.');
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
