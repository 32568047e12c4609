// Queries for one series on an IoTDB server: its points, its first or last one, and the server's aggregates of it.
import { isEmpty, timeCondition, whereClause } from './client/bounds';
import { columnTerm, locateTable } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { identifier, timeTerm } from './client/names';
import type { Server } from './client/server';
import type { ChartSeriesRef } from '../../model/chart';
import { fromTimedBatch } from '../../model/device-rows';
import { splitPath } from '../../model/paths';
import { seriesId } from '../../model/picks';
import type { DeviceBatch, Span } from '../../model/series';
import type { Task } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { isNull } from '../../model/vector';
import type { FixedVector } from '../../model/vector';
import { deviceId } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { boundsFor, deviceCondition, selectTerm, tableReader, treeReader } from './read';
import type { DeviceReader } from './read';

export type End = 'first' | 'last';

/** One series, and the SQL that differs between the dialects. */
export interface Line {
  ref: ChartSeriesRef;
  reader: DeviceReader;
  /** The side of the server that runs its SQL. */
  home: Server;
  /** SQL for the time and value of each point, or only of the first or the last. */
  rows(range: TimeRange, only?: End): string;
  /**
   * SQL for each bucket's count, first and last time, lowest, highest, first and last value, and sum. The tree model
   * puts the bucket's start before these.
   */
  buckets(range: TimeRange, width: bigint): string;
}

export function chartRefOf({ info }: SelectedDevice, at: number): ChartSeriesRef {
  const { name, type } = info.series[at];
  return { id: seriesId(deviceId(info), name), label: `${info.path}.${name}`, type };
}

export function lineOf(
  server: Server,
  schema: ServerTable | undefined,
  owner: SelectedDevice,
  at: number,
  task: Task,
): Line {
  const [ref, { name }] = [chartRefOf(owner, at), owner.info.series[at]];
  const devices = [{ ...owner, series: [at], everyRow: false }];
  if (!schema) {
    const term = selectTerm(server, [...splitPath(owner.info.path), name]);
    const calls = ['count', 'min_time', 'max_time', 'min_value', 'max_value', 'first_value', 'last_value', 'sum'];
    return {
      ref,
      reader: treeReader(server, devices, task),
      home: server,
      rows: (range, only) =>
        `select ${term} from root${whereClause(timeCondition(range))}${only === 'last' ? ' order by time desc' : ''}${only ? ' limit 1' : ''}`,
      buckets: ({ from, to }, width) =>
        `select ${calls.map((call) => `${call}(${term})`).join(', ')} from root group by ([${from}, ${to + 1n}), ${width}${server.traits.unit})`,
    };
  }
  const [column, time] = [identifier(name), timeTerm(schema.timeName)];
  const { home, ownName } = locateTable(server, schema.name);
  const source = (range: TimeRange): string =>
    identifier(ownName) +
    whereClause(deviceCondition(schema, devices), `${column} is not null`, timeCondition(range, time));
  const calls = ['min', 'max', 'first', 'last', 'sum'].map((call) => `${call}(${column})`).join(', ');
  return {
    ref,
    reader: tableReader(server, schema, devices, true, task),
    home,
    rows: (range, only) =>
      `select ${time}, ${columnTerm(schema, name)} from ${source(range)} order by ${time}${only === 'last' ? ' desc' : ''}${only ? ' limit 1' : ''}`,
    buckets: (range, width) =>
      `select count(*), min(${time}), max(${time}), ${calls} from ${source(range)} group by (cast(${time} as int64) - (${range.from})) / ${width}`,
  };
}

export async function* pointsOf(
  server: Server,
  line: Line,
  range: TimeRange,
  only: End | undefined,
  task: Task,
): AsyncGenerator<DeviceBatch> {
  if (isEmpty(range)) return;
  const { batches } = await line.home.run(line.rows(await boundsFor(server, range, line.reader.extent), only), task);
  for await (const batch of batches) yield fromTimedBatch(batch);
}

/**
 * The server's aggregates for each bucket. Doubtful statistics are left out: NaN spoils them, and some versions miss a
 * maximum below zero.
 */
export async function spansOf(line: Line, range: TimeRange, width: bigint, task: Task): Promise<Span[]> {
  const spans: Span[] = [];
  for await (const { length, vectors } of (await line.home.run(line.buckets(range, width), task)).batches)
    for (let row = 0; row < length; row++) {
      const cells = vectors
        .slice(-8)
        .map((vector) => (isNull(vector, row) ? NaN : (vector as FixedVector).values[row]));
      const [count, from, to, min, max, first, last, sum] = cells;
      if (!(count > 0)) continue;
      const isSound =
        Number.isFinite(sum) &&
        [first, last].every((value) => min <= value && value <= max) &&
        !(max > 0 && max < 2e-45);
      const statistics = isSound ? { min, max, first, last, sum: sum as number } : undefined;
      spans.push({ count: Number(count), from: from as bigint, to: to as bigint, exact: true, statistics });
    }
  return spans.sort((a, b) => Number(a.from - b.from));
}

/** Like `spansOf`, for a device with one selected series. The buckets count from the start of the range. */
export const spansOfSeries = (
  server: Server,
  schema: ServerTable | undefined,
  device: SelectedDevice,
  { width, ...range }: TimeRange & { width: bigint },
  task: Task,
): Promise<Span[]> => spansOf(lineOf(server, schema, device, device.series[0], task), range, width, task);

/** The last point of one series of a device, if it has any. */
export async function lastPoint(
  server: Server,
  schema: ServerTable | undefined,
  device: SelectedDevice,
  at: number,
  task: Task,
  within = ALL_TIME,
): Promise<DeviceBatch | undefined> {
  let last: DeviceBatch | undefined;
  for await (const rows of pointsOf(server, lineOf(server, schema, device, at, task), within, 'last', task))
    last = rows;
  return last;
}
