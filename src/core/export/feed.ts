// The input of an export as the rows of devices, which is what a target of series takes.
import { tableDevice } from '../model/device-rows';
import type { TargetRef } from '../model/export';
import { quoteLevel } from '../model/paths';
import type { DeviceRows } from '../model/series';
import type { Task } from '../model/task';
import type { Batch } from '../model/vector';
import { storedRows } from '../table/rows/saved-rows';
import { sortByTime } from '../table/rows/sort-by-time';
import { withWholeTimes } from '../table/rows/whole-times';
import type { ModelPlan } from './convert-model';
import type { ExportInput, SeriesInput } from './input';
import { createSplitter } from './split-rows';
import { timedRows } from './timed-rows';
import type { TimedRows } from './timed-rows';

export type SeriesSource = Pick<ExportInput, 'table' | 'series' | 'wholeRows' | 'device' | 'unfold'>;

export interface FeedOptions extends Pick<TargetRef, 'model' | 'table'>, Pick<ModelPlan, 'treeOnly'> {
  /** Names the table, or the device of bare columns, when nothing else does. */
  defaultName: string;
}

export interface Feed extends Omit<SeriesInput, 'rows' | 'mayRepeat'>, Pick<ModelPlan, 'model' | 'deviceColumn'> {
  /** Whether repeats can be settled: each device's rows are in time order, and those of a time are in one piece. */
  isSorted: boolean;
  /** `count` is called with the number of rows in each piece that is read. A sorted feed can be read more than once. */
  rows(count: (rows: number) => void): AsyncIterable<DeviceRows>;
  close(): Promise<void>;
}

const chooseModel = ({ model, table, treeOnly }: FeedOptions): TargetRef['model'] =>
  model ?? (table !== undefined && !treeOnly ? 'table' : undefined);

/** Renames the table as `--table` asks, if the input is one table and nothing else. */
function withTableName(input: SeriesInput, name: string | undefined): SeriesInput {
  if (name === undefined || input.tables.length !== 1 || input.measurements.length) return input;
  const schema = { ...input.tables[0], name };
  async function* rows(): AsyncGenerator<DeviceRows> {
    for await (const piece of input.rows) {
      const { tags } = piece.device.table!;
      const device = tableDevice(schema.name, tags);
      yield { ...piece, schema, device };
    }
  }
  return { ...input, tables: [schema], rows: rows() };
}

export async function feedOfSeries(open: () => Promise<SeriesInput>, options: FeedOptions): Promise<Feed> {
  const first = withTableName(await open(), options.table);
  const unread = [first];
  async function* rows(count: (rows: number) => void): AsyncGenerator<DeviceRows> {
    for await (const piece of (unread.pop() ?? withTableName(await open(), options.table)).rows) {
      count(piece.times.length);
      yield piece;
    }
  }
  return { ...first, model: chooseModel(options), isSorted: Boolean(first.mayRepeat), rows, close: async () => {} };
}

async function sortRows(rows: TimedRows, task: Task): Promise<TimedRows & { close(): Promise<void> }> {
  const store = await sortByTime(rows.batches(task), 0, task);
  const sorted = storedRows({ ...rows, timeColumn: 0 }, store);
  const batches: TimedRows['batches'] = (own) => withWholeTimes(sorted.read({ columns: [...rows.fields.keys()] }, own));
  return { ...rows, rowEstimate: store.rowCount, batches, close: () => store.close() };
}

export async function feedOfRows(
  source: SeriesSource,
  options: FeedOptions,
  sorts: boolean,
  task: Task,
): Promise<Feed> {
  const { device, unfold, wholeRows } = source;
  const timed = timedRows(wholeRows?.table() ?? (await source.table()), unfold, wholeRows !== undefined, task);
  const model = chooseModel(options);
  const tableName = options.table ?? timed.name ?? options.defaultName;
  const defaultDevice = `root.${quoteLevel(options.defaultName)}`;
  const splitter = createSplitter(timed, { device, defaultDevice, tableName, toTable: model === 'table' }, task);
  const { measurements, tables, deviceColumn } = splitter;
  const sorted = sorts ? await sortRows(timed, task) : undefined;
  async function* batches(count: (rows: number) => void): AsyncGenerator<Batch> {
    for await (const batch of (sorted ?? timed).batches(task)) {
      count(batch.length);
      yield batch;
    }
  }
  return {
    measurements,
    tables,
    deviceColumn,
    clock: timed.clock,
    rowEstimate: (sorted ?? timed).rowEstimate,
    model: model ?? (tables[0]?.origin === 'levels' ? 'tree' : undefined),
    isSorted: sorts,
    rows: (count) => splitter.split(batches(count)),
    close: async () => sorted?.close(),
  };
}
