// Scans a selection of series as rows.
import { rowsWithin } from '../model/device-rows';
import type { DeviceScan, SeriesStore } from '../model/series';
import type { ScanRequest } from '../model/table';
import type { Task } from '../model/task';
import { intersect, maxTime, overlaps, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import type { Batch } from '../model/vector';
import type { Layout } from './layout';
import { pace } from '../storage/pace';
import { Projection } from './projection';
import { Pruner } from './prune';
import { narrowKeys, rowKeys } from './row-keys';
import { sweep } from './sweep';
import type { Lane, Piece } from './sweep';

/** Batches of about this many cells stay in the processor's cache while they are merged and formatted. */
const BATCH_CELLS = 1 << 18;
/** With thousands of columns, shorter batches than this spend their time on bookkeeping. */
const MIN_BATCH_ROWS = 128;
const MAX_BATCH_ROWS = 1 << 16;
const MAX_STEP_ROWS = 1 << 21;

/** A selection, resolved. */
export interface SeriesView {
  store: SeriesStore;
  layout: Layout;
  range: TimeRange;
}

/** A lane for one selected device; none if it has no rows in the ranges. */
export function laneOf(
  { store, layout }: SeriesView,
  device: number,
  read: Pick<DeviceScan, 'ranges' | 'wanted'> & Partial<DeviceScan>,
  task: Task,
): Lane[] {
  const { index, info, series, everyRow } = layout.devices[device];
  const ranges = read.ranges.filter((range) => info.range && overlaps(range, info.range));
  if (ranges.length === 0) return [];
  const open: Lane['open'] = () => store.scan({ series, everyRow, ...read, device: index, ranges }, task);
  return [{ device, from: maxTime(ranges[0].from, info.range!.from), open }];
}

/** Steps that make about `rows` rows each. */
export function sweepRows(layout: Layout, lanes: readonly Lane[], rows: number, task: Task): AsyncGenerator<Piece[]> {
  return sweep(lanes, layout.form === 'wide' ? Math.min(rows * lanes.length, MAX_STEP_ROWS) : rows, rows, task);
}

async function planLanes(
  view: SeriesView,
  { predicate, partition, needsOnlyValues }: ScanRequest,
  wanted: number[][],
  task: Task,
): Promise<Lane[]> {
  const { layout } = view;
  const pruner = new Pruner(view.store, layout, task);
  const whole = unite([partition ? intersect(view.range, partition.range) : view.range]);
  const shared = predicate && layout.form === 'wide' ? await pruner.ranges(predicate, whole) : whole;
  const { start, end } = partition?.devices ?? { start: 0, end: layout.devices.length };
  const lanes: Lane[] = [];
  for (let device = start; device < end; device++) {
    if (needsOnlyValues && wanted[device].length === 0) continue;
    const rows = needsOnlyValues ? { series: wanted[device], everyRow: false } : {};
    const ranges = predicate && layout.form === 'narrow' ? await pruner.ranges(predicate, whole, device) : shared;
    lanes.push(...laneOf(view, device, { ...rows, ranges, wanted: wanted[device] }, task));
    await pace(task);
  }
  return lanes;
}

/** Devices that share no times make far more wide rows than any of them has, so a step may need several batches. */
function* wideBatches(projection: Projection, pieces: Piece[], batchRows: number): Generator<Batch> {
  const { times } = rowKeys('wide', pieces);
  if (times.length <= batchRows) {
    yield projection.wide(pieces, times);
    return;
  }
  for (let start = 0; start < times.length; start += batchRows) {
    const part = times.subarray(start, start + batchRows);
    const cut = (piece: Piece): Piece => rowsWithin(piece, { from: part[0], to: part.at(-1)! });
    yield projection.wide(pieces.filter(({ vectors }) => vectors.length).map(cut), part);
  }
}

export async function* scanSeries(view: SeriesView, request: ScanRequest, task: Task): AsyncGenerator<Batch> {
  const { layout } = view;
  const projection = new Projection(layout, request.columns);
  const lanes = await planLanes(view, request, projection.wanted, task);
  if (layout.form === 'narrow' && !request.ordered) {
    for (const { device, open } of lanes)
      for await (const rows of open()) {
        yield projection.single({ device, ...rows });
        await pace(task);
      }
    return;
  }
  const fitting = Math.floor(BATCH_CELLS / request.columns.length);
  const floor = layout.form === 'narrow' ? Math.max(MIN_BATCH_ROWS, lanes.length * 64) : MIN_BATCH_ROWS;
  const batchRows = Math.min(MAX_BATCH_ROWS, Math.max(fitting, Math.min(floor, fitting * 4), 16));
  for await (const pieces of sweepRows(layout, lanes, batchRows, task)) {
    if (layout.form === 'wide') yield* wideBatches(projection, pieces, batchRows);
    else yield pieces.length === 1 ? projection.single(pieces[0]) : projection.narrow(pieces, narrowKeys(pieces));
  }
}
