// Charts of series on an IoTDB server. The server computes each pixel's aggregates, so that few points are fetched.
import { fromTimedBatch } from '../../model/device-rows';
import { isEmpty, timeCondition, whereClause } from './client/bounds';
import { columnTerm, locateTable } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { identifier, timeTerm } from './client/names';
import type { Server } from './client/server';
import type { Charts, ChartSeries, ChartSeriesRef } from '../../model/chart';
import { splitPath } from '../../model/paths';
import { seriesId } from '../../model/picks';
import type { DeviceBatch, Span } from '../../model/series';
import type { Task } from '../../model/task';
import { ALL_TIME, hull, intersect, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { isNumeric } from '../../model/types';
import { isNull } from '../../model/vector';
import type { FixedVector } from '../../model/vector';
import { hasHeight, M4 } from '../../table/m4';
import { deviceId } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { boundsFor, deviceCondition, selectTerm, tableReader, treeReader } from './read';
import type { DeviceReader } from './read';

const CHARTED_AT_FIRST = 4;
/** If there are at most this many points for each pixel, the points themselves are fetched. */
const RAW_PER_PIXEL = 4;
/** If more stretches than this need their points fetched, one query reads them all. */
const MAX_STRETCHES = 8;

type End = 'first' | 'last';

/** One series, and the SQL that differs between the dialects. */
interface Line {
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

function chartRefOf({ info }: SelectedDevice, at: number): ChartSeriesRef {
  const { name, type } = info.series[at];
  return { id: seriesId(deviceId(info), name), label: `${info.path}.${name}`, type };
}

function lineOf(server: Server, schema: ServerTable | undefined, owner: SelectedDevice, at: number, task: Task): Line {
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

async function* pointsOf(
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
async function spansOf(line: Line, range: TimeRange, width: bigint, task: Task): Promise<Span[]> {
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

/** Adds the server's aggregates to the chart, and returns the stretches whose points must be fetched instead. */
async function addServerAggregates(
  server: Server,
  line: Line,
  range: TimeRange,
  width: bigint,
  m4: M4,
  widthPx: number,
  task: Task,
): Promise<TimeRange[]> {
  // Before 2.0, aggregates miss times before 1970.
  if (!isNumeric(line.ref.type) || (range.from < 0n && !server.isAtLeast(2))) return [range];
  const spans = await spansOf(line, await boundsFor(server, range, line.reader.extent), width, task);
  if (spans.reduce((sum, { count }) => sum + count, 0) <= widthPx * RAW_PER_PIXEL) return spans.length ? [range] : [];
  const doubtful = spans.filter(({ statistics }) => !statistics);
  const stretches = doubtful.length > MAX_STRETCHES ? [hull(doubtful)!] : unite(doubtful);
  for (const span of spans) if (!stretches.some(({ from, to }) => from <= span.from && span.to <= to)) m4.addSpan(span);
  return stretches;
}

async function drawLine(
  server: Server,
  line: Line,
  selected: TimeRange,
  visible: TimeRange,
  widthPx: number,
  task: Task,
): Promise<ChartSeries> {
  const m4 = new M4(line.ref, visible, widthPx);
  const add = async (part: TimeRange, only?: End): Promise<void> => {
    for await (const { times, vectors } of pointsOf(server, line, intersect(part, selected), only, task))
      m4.addPoints(times, vectors[0]);
  };
  const range = intersect(selected, visible);
  const width = (visible.to - visible.from) / BigInt(widthPx) + 1n;
  if (!isEmpty(range))
    for (const part of await addServerAggregates(server, line, range, width, m4, widthPx, task)) await add(part);
  if (server.isAtLeast(0, 11)) await add({ from: selected.from, to: visible.from - 1n }, 'last');
  await add({ from: visible.to + 1n, to: selected.to }, 'first');
  return m4.finish();
}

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

/** The series that are charted at first: a few numeric ones, or booleans if there are none, or else any. */
function firstSeries(devices: SelectedDevice[]): ChartSeriesRef[] {
  const all = devices.flatMap((device) =>
    device.series.map((at) => ({ device, at, type: device.info.series[at].type })),
  );
  const best =
    [isNumeric, hasHeight].map((fits) => all.filter(({ type }) => fits(type))).find(({ length }) => length) ?? all;
  return best.slice(0, CHARTED_AT_FIRST).map(({ device, at }) => chartRefOf(device, at));
}

export function serverCharts(
  server: Server,
  schema: ServerTable | undefined,
  devices: SelectedDevice[],
  selected: TimeRange,
): Charts {
  const find = (id: string, task: Task): Line[] =>
    devices
      .filter(({ info }) => id.startsWith(deviceId(info)))
      .flatMap((device) =>
        device.series
          .filter((at) => chartRefOf(device, at).id === id)
          .map((at) => lineOf(server, schema, device, at, task)),
      );
  return {
    defaults: firstSeries(devices),
    async draw(ids, asked, widthPx, task) {
      const lines = ids.flatMap((id) => find(id, task));
      const extents = asked ? [] : await Promise.all(lines.map(({ reader }) => reader.extent()));
      const range = asked ?? hull(unite(extents.flatMap((extent) => (extent ? intersect(extent, selected) : []))));
      const series = [];
      for (const line of lines)
        series.push(await drawLine(server, line, selected, range ?? { from: 0n, to: 0n }, widthPx, task));
      return { range, series };
    },
    async *points(id, range, task) {
      for (const line of find(id, task))
        for await (const rows of pointsOf(server, line, intersect(range, selected), undefined, task))
          yield { ...rows, type: line.ref.type };
    },
  };
}
