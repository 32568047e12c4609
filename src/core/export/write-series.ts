// Feeds any input to a sink of series, in the model that the target asks for.
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetRef } from '../model/export';
import { quoteLevel, tableDevicePath } from '../model/paths';
import type { DeviceRows, TableSchema } from '../model/series';
import type { SeriesSink } from '../model/series-sink';
import { scanAll } from '../model/table';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import type { Batch } from '../model/vector';
import { nameOf } from '../storage/locations';
import { ModelConverter } from './convert-model';
import type { ModelPlan } from './convert-model';
import type { ExportInput, SeriesInput } from './input';
import { createSplitter } from './split-rows';

export type SeriesSource = Pick<ExportInput, 'table' | 'series' | 'rawRows' | 'device' | 'unfold'>;

export interface SeriesTarget extends Pick<TargetRef, 'model' | 'table'>, Pick<ModelPlan, 'treeOnly' | 'keepEmpty'> {
  /** Names the table, or the device of bare columns, when nothing else does. */
  defaultName: string;
  open(tables: readonly TableSchema[], clock: Clock): Promise<SeriesSink>;
}

interface Feed extends SeriesInput, Pick<ModelPlan, 'model' | 'deviceColumn'> {}

/** A file's name without its extension. */
export const stemOf = (location: string): string => nameOf(location).replace(/(?<=.)\.[^.]*$/, '');

async function* counted<Item>(items: AsyncIterable<Item>, onItem: (item: Item) => void): AsyncGenerator<Item> {
  for await (const item of items) {
    onItem(item);
    yield item;
  }
}

/** `--table` names the only table that there is. */
function renamed(input: SeriesInput, name: string | undefined): SeriesInput {
  if (name === undefined || input.tables.length !== 1 || input.measurements.length) return input;
  const schema = { ...input.tables[0], name };
  async function* rows(): AsyncGenerator<DeviceRows> {
    for await (const piece of input.rows) {
      const { tags } = piece.device.table!;
      yield {
        ...piece,
        schema,
        device: { path: tableDevicePath(schema.name, tags), aligned: true, table: { name: schema.name, tags } },
      };
    }
  }
  return { ...input, tables: [schema], rows: rows() };
}

async function openFeed(
  source: SeriesSource,
  target: SeriesTarget,
  count: (rows: number) => void,
  task: Task,
): Promise<Feed> {
  const model = target.model ?? (target.table !== undefined && !target.treeOnly ? 'table' : undefined);
  if (source.series && !source.rawRows) {
    const input = renamed(await source.series(), target.table);
    return { ...input, model, rows: counted(input.rows, ({ times }) => count(times.length)) };
  }
  const table = await (source.rawRows ?? source.table)();
  const { device, unfold } = source;
  const tableName = target.table ?? table.name ?? target.defaultName;
  const defaultDevice = `root.${quoteLevel(target.defaultName)}`;
  const options = { device, defaultDevice, unfold, tableName, toTable: model === 'table', keepEmpty: target.keepEmpty };
  const splitter = createSplitter(table, options, task);
  const { measurements, tables, deviceColumn } = splitter;
  // Of repeated times the last wins, so the rows must come in their own order.
  const rows = splitter.split(counted<Batch>(scanAll(table, task), ({ length }) => count(length)));
  const isUnfoldedTree = tables[0]?.origin === 'levels';
  const { clock, rowEstimate } = table;
  return {
    rows,
    measurements,
    tables,
    deviceColumn,
    clock,
    rowEstimate,
    model: model ?? (isUnfoldedTree ? 'tree' : undefined),
  };
}

function repeatsText(count: number, { rawRows }: SeriesSource): string {
  const advice = rawRows ? ' If other columns tell such rows apart, name them with --device-columns.' : '';
  return `Times repeat: ${count === 1 ? '1 value was' : `${count} values were`} replaced by a later one of the same series and time.${advice}`;
}

export async function writeSeries(source: SeriesSource, target: SeriesTarget, task: Task): Promise<ExportSummary> {
  if (target.treeOnly && target.model === 'table')
    throw new TidescopeError('usage', 'The table model needs TsFile v4 or IoTDB 2; choose --model tree or aligned.');
  let rows = 0;
  const count = (more: number): void => task.progress({ unit: 'rows', done: (rows += more), total: feed.rowEstimate });
  const feed: Feed = await openFeed(source, target, count, task);
  const { treeOnly, keepEmpty } = target;
  const plan = { ...feed, tableName: target.table ?? target.defaultName, unfold: source.unfold, treeOnly, keepEmpty };
  const converter = new ModelConverter(plan, task);
  const sink = await target.open(converter.tables, feed.clock);
  try {
    for await (const piece of feed.rows) {
      throwIfCancelled(task);
      await sink.write(converter.convert(piece));
    }
    const summary = { ...(await sink.publish()), rows };
    if (summary.duplicates)
      task.notify({ level: 'warning', kind: 'duplicates', message: repeatsText(summary.duplicates, source) });
    return summary;
  } catch (error) {
    await sink.abort();
    throw error;
  }
}
