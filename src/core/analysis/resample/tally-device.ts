// Resamples the series of one device, and puts their rows aside.
import { addsUp, aggregatesFor } from '../../model/resampling';
import type { Aggregate, Fill } from '../../model/selection';
import type { Task } from '../../model/task';
import { MIN_TIME } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { pace } from '../../storage/pace';
import type { Detail } from '../../table/figures';
import type { FrameStore, StoredFrame } from '../../table/frame-store';
import type { PointSource } from '../../table/point-source';
import type { SelectedDevice } from '../../table/select';
import type { BucketGrid } from './bucket-grid';
import { BucketTally } from './bucket-tally';
import type { TalliedSeries } from './bucket-tally';

export interface Resampling {
  source: PointSource;
  grid: BucketGrid;
  range: TimeRange;
  /** As asked. */
  aggregates: Aggregate[];
  fill?: Fill;
}

/** A series with a row for each bucket in which it has points. `BucketTally.takeRows` gives the frames' columns. */
export interface BucketedSeries extends TalliedSeries {
  /** Its index among the device's series. */
  at: number;
  frames: StoredFrame[];
  heldAtStart?: number;
}

export interface Shelf {
  store: FrameStore;
  /** A series' rows are stored once this many are ready. */
  frameRows: number;
}

function detailFor({ aggregates }: TalliedSeries): Detail {
  if (aggregates.some(addsUp)) return 'sum';
  return aggregates.every((aggregate) => aggregate === 'count') ? 'count' : 'extremes';
}

/** Those of the device's selected series that have one of the aggregates. */
export async function tallyDevice(
  { source, grid, range, aggregates }: Resampling,
  device: SelectedDevice,
  { store, frameRows }: Shelf,
  task: Task,
): Promise<BucketedSeries[]> {
  const all = device.series.flatMap((at) => {
    const { name, type } = device.info.series[at];
    const own = aggregatesFor(type, aggregates);
    const series: BucketedSeries = { name: `${device.info.path}.${name}`, type, aggregates: own, at, frames: [] };
    return own.length > 0 ? [{ series, tally: new BucketTally(series, grid, range) }] : [];
  });
  async function storeRows({ series, tally }: (typeof all)[number]): Promise<void> {
    series.frames.push(await store.add(tally.takeRows()));
  }

  const request = { range, stretchAt: grid.partAt, stretchTicks: Number(grid.ticks) };
  const looksBack = aggregates.includes('weighted') && range.from > MIN_TIME;
  const unread: typeof all = [];
  for (const each of range.from <= range.to ? all : []) {
    const { series, tally } = each;
    const isWeighted = series.aggregates.includes('weighted');
    if (isWeighted && looksBack) {
      const before = await source.lastPoint?.(device, series.at, { from: MIN_TIME, to: range.from - 1n }, task);
      if (before) tally.addPoints(before.times, before.vectors[0]);
    }
    const detail = detailFor(series);
    const pieces = isWeighted ? undefined : await source.figures?.(device, series.at, { ...request, detail }, task);
    if (!pieces) unread.push(each);
    for await (const piece of pieces ?? []) {
      if ('times' in piece) tally.addPoints(piece.times, piece.vectors[0]);
      else tally.addFigures(piece);
      if (tally.readyRows >= frameRows) await storeRows(each);
    }
  }

  const read = { ...device, series: unread.map(({ series }) => series.at), everyRow: false };
  const from = looksBack && !source.lastPoint ? MIN_TIME : range.from;
  for await (const { times, vectors } of unread.length > 0 ? source.points(read, { from, to: range.to }, task) : []) {
    for (const [at, each] of unread.entries()) {
      each.tally.addPoints(times, vectors[at]);
      if (each.tally.readyRows >= frameRows) await storeRows(each);
    }
    await pace(task);
  }

  for (const each of all) {
    each.tally.finish();
    each.series.heldAtStart = each.tally.heldAtStart;
    if (each.tally.readyRows > 0) await storeRows(each);
  }
  return all.map(({ series }) => series);
}
