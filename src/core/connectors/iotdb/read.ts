// The rows of selected devices, read from IoTDB as pieces that core/table can lay out in any form.
import { concatRows, fromTimedBatch, sliceRows, tagNamesOf, withoutEmptyRows } from '../../model/device-rows';
import { say } from '../../model/messages/iotdb';
import {
  narrowForPlanner,
  isEmpty,
  cacheExtent,
  splitTime,
  tableExtent,
  timeCondition,
  treeExtent,
  whereClause,
} from './client/bounds';
import type { Extent } from './client/bounds';
import { columnTerm, locateTable } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { identifier, levelsOf, literal, sqlPath, timeTerm } from './client/names';
import { MAX_CONNECTIONS, oneAfterAnother } from './client/parallel';
import type { Server } from './client/server';
import { distinctRows } from '../../kernels/distinct';
import { TidescopeError } from '../../model/errors';
import { pathKey, splitPath, tableDevicePath } from '../../model/paths';
import type { DeviceBatch, TableSchema } from '../../model/series';
import type { Task } from '../../model/task';
import { hull, lowerBound } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { locateTimes, uniteTimes } from '../../model/time-merge';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { valueText } from '../../model/value-text';
import { nullVector, vectorByteLength } from '../../model/vector';
import type { Batch, Vector, VectorOf } from '../../model/vector';
import { takeTimes, takeVector } from '../../model/vector-ops';
import type { SelectedDevice } from '../../table/select';
import { sweep } from '../../table/sweep';
import type { Piece } from '../../table/sweep';

/** A query holds a chunk of each of its series in the server's memory. */
const SERIES_PER_QUERY = 200;
/** Partitions are read at once, so they share that number. */
export const seriesPerQuery = (partitions = 1): number =>
  Math.floor(SERIES_PER_QUERY / Math.min(partitions, MAX_CONNECTIONS));
/**
 * A larger selection takes several queries. Together they fetch about ROUND_CELLS values at a time, but each at least
 * MIN_PAGE_ROWS rows.
 */
const [ROUND_CELLS, MIN_PAGE_ROWS] = [16_000_000, 256];
/** Long texts end a query's page early, so that the pages of all queries stay within about this much. */
const ROUND_BYTES = 256 << 20;
const STEP_CELLS = 2_000_000;
/**
 * With more devices than this, a query does not name them. It reads the whole table, and the rows of other devices are
 * dropped here.
 */
const NAMED_DEVICES = 100;

export interface DeviceReader {
  extent: Extent;
  /** Each step holds every row of a stretch of time, in device order. A piece has a vector for each selected series. */
  steps(range: TimeRange, task: Task): AsyncIterable<Piece[]>;
}

interface TreeColumn {
  levels: string[];
  type: DataType;
}

const stepBytes = (step: DeviceBatch[]): number =>
  step.reduce(
    (sum, { times, vectors }) => vectors.reduce((all, each) => all + vectorByteLength(each), sum + times.byteLength),
    0,
  );

export const selectTerm = (server: Server, levels: string[]): string => sqlPath(server, levels).slice('root.'.length);

/** The stand-alone server of 1.0 needs both bounds. */
export const boundsFor = (server: Server, range: TimeRange, extent: Extent): Promise<TimeRange> =>
  narrowForPlanner(server, range, extent, server.isAtLeast(1) && !server.isAtLeast(1, 1));

export async function* treeRows(
  server: Server,
  columns: TreeColumn[],
  tail: string,
  task: Task,
): AsyncGenerator<DeviceBatch> {
  const terms = columns.map(({ levels }) => selectTerm(server, levels));
  const { fields, batches } = await server.run(`select ${terms.join(', ')} from root${tail}`, task);
  const byPath = new Map(fields.map(({ name }, at) => [pathKey(levelsOf(server, name)), at]));
  const places = columns.map(({ levels }) => byPath.get(pathKey(levels)) ?? -1);
  const lost = columns.find(({ type }, at) => fields[places[at]]?.type !== type);
  for await (const batch of batches) {
    if (lost) break;
    yield { ...fromTimedBatch(batch), vectors: places.map((at) => batch.vectors[at]) };
  }
  if (lost) throw new TidescopeError('server', say.seriesGone({ series: lost.levels.join('.') }));
}

/** Short queries, each from where the last ended, so that the server holds nothing between them. */
async function* readInPages(
  server: Server,
  columns: TreeColumn[],
  range: TimeRange,
  limit: { rows: number; bytes: number },
  task: Task,
): AsyncGenerator<DeviceBatch> {
  for (let { from } = range; from <= range.to;) {
    const parts: DeviceBatch[] = [];
    const tail = `${whereClause(timeCondition({ from, to: range.to }))} limit ${limit.rows}`;
    let bytes = 0;
    for await (const rows of treeRows(server, columns, tail, task)) {
      parts.push(rows);
      bytes += stepBytes([rows]);
      if (bytes > limit.bytes) break;
    }
    if (parts.length === 0) return;
    const page = concatRows(parts);
    yield page;
    if (page.times.length < limit.rows && bytes <= limit.bytes) return;
    from = page.times.at(-1)! + 1n;
  }
}

/** Columns that came from different queries, as the rows of one device. Those that are missing have no values here. */
function joinColumns(
  columns: TreeColumn[],
  cells: ({ times: BigInt64Array; vector: Vector } | undefined)[],
): DeviceBatch {
  const all = [...new Set(cells.flatMap((cell) => (cell ? [cell.times] : [])))];
  const times = uniteTimes(all);
  const places = new Map(all.map((own) => [own, own.length < times.length && locateTimes(own, times)]));
  const vectors = cells.map((cell, at) => {
    if (!cell) return nullVector(VECTOR_KIND[columns[at].type], times.length);
    const rows = places.get(cell.times);
    return rows ? takeVector(cell.vector, rows) : cell.vector;
  });
  return withoutEmptyRows({ times, vectors });
}

export function treeReader(
  server: Server,
  devices: readonly SelectedDevice[],
  outer: Task,
  partitions = 1,
): DeviceReader {
  const groupSize = seriesPerQuery(partitions);
  const own = devices.map(({ info, series }) =>
    series.map((at): TreeColumn => ({
      levels: [...splitPath(info.path), info.series[at].name],
      type: info.series[at].type,
    })),
  );
  const columns = own.flat();
  const groups = Array.from({ length: Math.ceil(columns.length / groupSize) }, (_, at) =>
    columns.slice(at * groupSize, (at + 1) * groupSize),
  );
  const extent = cacheExtent(async () => {
    const found = [];
    for (const group of groups)
      found.push(
        await treeExtent(
          server,
          group.map(({ levels }) => selectTerm(server, levels)),
          'root',
          outer,
        ),
      );
    return hull(found);
  });

  /**
   * Turns a step's pieces, one for each group of series, into one for each device. In the given pieces, `device` is the
   * group's number.
   */
  function byDevice(step: Piece[]): Piece[] {
    const byGroup = new Map(step.map((piece) => [piece.device, piece]));
    let next = 0;
    const cellOf = (at: number): { times: BigInt64Array; vector: Vector } | undefined => {
      const piece = byGroup.get(Math.floor(at / groupSize));
      return piece && { times: piece.times, vector: piece.vectors[at % groupSize] };
    };
    return own
      .map((part, device) => ({
        ...joinColumns(
          part,
          part.map(() => cellOf(next++)),
        ),
        device,
      }))
      .filter(({ times }) => times.length);
  }

  async function* steps(asked: TimeRange, task: Task): AsyncGenerator<Piece[]> {
    if (groups.length === 0) return;
    const range = await boundsFor(server, asked, extent);
    if (groups.length === 1) {
      for await (const rows of treeRows(server, columns, whereClause(timeCondition(range)), task))
        yield byDevice([{ ...rows, device: 0 }]);
      return;
    }
    const limit = {
      rows: Math.max(MIN_PAGE_ROWS, Math.floor(ROUND_CELLS / columns.length)),
      bytes: ROUND_BYTES / groups.length,
    };
    const lanes = groups.map((group, device) => ({
      device,
      from: range.from,
      open: () => readInPages(server, group, range, limit, task),
    }));
    const stepRows = Math.max(16, Math.floor(STEP_CELLS / columns.length));
    for await (const step of sweep(lanes, stepRows * groups.length, stepRows, task)) yield byDevice(step);
  }
  return { extent, steps };
}

export function deviceCondition(schema: TableSchema, devices: readonly SelectedDevice[]): string {
  const names = tagNamesOf(schema).map(identifier);
  if (names.length === 0 || devices.length > NAMED_DEVICES) return '';
  const one = ({ info }: SelectedDevice): string =>
    info.table!.tags.map((tag, at) => `${names[at]} ${tag === null ? 'is null' : `= ${literal(tag)}`}`).join(' and ');
  return `(${devices.map(one).join(' or ')})`;
}

/** Cuts the batches anew, so that all the rows of one time are in the same batch. */
async function* keepTimesTogether(batches: AsyncIterable<Batch>): AsyncGenerator<DeviceBatch> {
  let held: DeviceBatch | undefined;
  for await (const batch of batches) {
    const rows = concatRows([...(held ? [held] : []), fromTimedBatch(batch)]);
    const end = lowerBound(rows.times, rows.times.at(-1)!);
    held = sliceRows(rows, end, rows.times.length);
    if (end) yield sliceRows(rows, 0, end);
  }
  if (held) yield held;
}

/** Unless `byTime`, the steps come device by device, which the server can give without sorting. */
export function tableReader(
  server: Server,
  schema: ServerTable,
  devices: readonly SelectedDevice[],
  byTime: boolean,
  outer: Task,
): DeviceReader {
  const tags = tagNamesOf(schema);
  const fields = schema.columns.filter(({ category }) => category === 'field').map(({ name }) => name);
  const used = [...new Set(devices.flatMap(({ series }) => series))];
  const positions = new Map(devices.map(({ info }, at) => [info.path, at]));
  const condition = deviceCondition(schema, devices);
  const { home, ownName } = locateTable(server, schema.name);
  const [from, time] = [identifier(ownName), timeTerm(schema.timeName)];
  const extent = cacheExtent(() => tableExtent(home, from + whereClause(condition), time, outer));

  function byDevice({ times, vectors }: DeviceBatch): Piece[] {
    const labels = vectors.slice(0, tags.length) as VectorOf<'bytes'>[];
    const { codes, firstRows } = distinctRows(labels, times.length);
    const rowsByCode = firstRows.map((): number[] => []);
    for (let row = 0; row < codes.length; row++) rowsByCode[codes[row]].push(row);
    const pieces = firstRows.flatMap((first, code) => {
      const device = positions.get(
        tableDevicePath(
          schema.name,
          labels.map((label) => valueText('STRING', label, first)),
        ),
      );
      if (device === undefined) return [];
      const [{ series, everyRow }, rows] = [devices[device], Int32Array.from(rowsByCode[code])];
      const own = {
        times: takeTimes(times, rows),
        vectors: series.map((at) => takeVector(vectors[tags.length + used.indexOf(at)], rows)),
      };
      return [{ ...(everyRow ? own : withoutEmptyRows(own)), device }];
    });
    return pieces.filter((piece) => piece.times.length).sort((a, b) => a.device - b.device);
  }

  async function* steps(asked: TimeRange, task: Task): AsyncGenerator<Piece[]> {
    if (devices.length === 0) return;
    const where = whereClause(condition, timeCondition(await boundsFor(server, asked, extent), time));
    const columns = [time, ...[...tags, ...used.map((at) => fields[at])].map((name) => columnTerm(schema, name))];
    const order = [...(byTime ? [] : tags.map(identifier)), time];
    const { batches } = await home.run(
      `select ${columns.join(', ')} from ${from}${where} order by ${order.join(', ')}`,
      task,
    );
    if (byTime) for await (const rows of keepTimesTogether(batches)) yield byDevice(rows);
    else for await (const batch of batches) yield byDevice(fromTimedBatch(batch));
  }
  return { extent, steps };
}

/** The steps of a range, read in `partitions` time ranges at once. */
export async function* readSteps(
  server: Server,
  reader: DeviceReader,
  range: TimeRange,
  partitions = 1,
  task: Task,
): AsyncGenerator<Piece[]> {
  if (isEmpty(range)) return;
  const streams = (await splitTime(server, range, partitions, reader.extent)).map(
    (part) => (own: Task) => reader.steps(part, own),
  );
  for await (const step of oneAfterAnother(streams, stepBytes, task)) if (step.length) yield step;
}
