// Charts stored series. Where a chunk's or a page's statistics can be trusted, they are used instead of its points.
import { sliceRows } from '../model/device-rows';
import type { ChartSeries, ChartSeriesRef } from '../model/chart';
import type { DeviceBatch, SeriesStore, Span, SpanWalk } from '../model/series';
import type { Task } from '../model/task';
import { covers, hull, intersect } from '../model/time';
import type { TimeRange } from '../model/time';
import { hasHeight, M4 } from './m4';
import { pace } from '../storage/pace';
import { fractionWithin } from './partitions';

/** One series of a store, by its indexes in the catalog. */
export interface StoredSeries {
  store: SeriesStore;
  device: number;
  series: number;
}

/**
 * A chart of more points than this does not use the cache, where its pages would push out each other and those of the
 * grid.
 */
const CACHED_POINTS = 1_000_000;

type Decide = SpanWalk['decide'];

const rangeOf = (piece: Span | DeviceBatch): TimeRange =>
  'times' in piece ? { from: piece.times[0], to: piece.times.at(-1)! } : piece;

export function walkSeries(
  { store, ...at }: StoredSeries,
  range: TimeRange,
  decide: Decide,
  task: Task,
): AsyncIterable<Span | DeviceBatch> {
  return store.spans({ ...at, range, statistics: false, decide, interactive: true }, task);
}

/** The true count and extent of a series within a range. Only deleted, overlapping and cut pages are decoded. */
export async function measureSeries(
  stored: StoredSeries,
  range: TimeRange,
  task: Task,
): Promise<{ count: number; range: TimeRange | undefined }> {
  const info = stored.store.catalog.devices[stored.device].series[stored.series];
  if (range.from > range.to || !info.range) return { count: 0, range: undefined };
  if (info.exact && covers(range, info.range)) return { count: info.count, range: info.range };
  let count = 0;
  let extent: TimeRange | undefined;
  for await (const piece of walkSeries(
    stored,
    range,
    (span) => (span.exact && covers(range, span) ? 'take' : 'open'),
    task,
  )) {
    count += 'times' in piece ? piece.times.length : piece.count;
    extent = hull([extent, rangeOf(piece)]);
    await pace(task);
  }
  return { count, range: extent };
}

/** The last point of a range, looked for in the last chunk, then in its last page. */
async function lastPoint(
  stored: StoredSeries,
  range: TimeRange,
  task: Task,
  depth = 0,
): Promise<DeviceBatch | undefined> {
  if (range.from > range.to) return undefined;
  const spans: TimeRange[] = [];
  let rows: DeviceBatch | undefined;
  for await (const piece of walkSeries(stored, range, () => (['take', 'split', 'open'] as const)[depth], task)) {
    if ('times' in piece) {
      rows = piece;
      spans.length = 0;
    } else spans.push(piece);
  }
  for (const span of spans.reverse()) {
    const found = await lastPoint(stored, intersect(span, range), task, depth + 1);
    if (found) return found;
  }
  return rows && sliceRows(rows, rows.times.length - 1, rows.times.length);
}

async function firstPoint(stored: StoredSeries, range: TimeRange, task: Task): Promise<DeviceBatch | undefined> {
  if (range.from > range.to) return undefined;
  for await (const piece of walkSeries(stored, range, () => 'open', task)) return sliceRows(piece as DeviceBatch, 0, 1);
  return undefined;
}

/** Charts the `visible` part of a series. Nothing outside `selected` is shown. */
export async function chartSeries(
  stored: StoredSeries,
  ref: ChartSeriesRef,
  { selected, visible, widthPx }: { selected: TimeRange; visible: TimeRange; widthPx: number },
  task: Task,
): Promise<ChartSeries> {
  const m4 = new M4(ref, visible, widthPx);
  const { store, ...at } = stored;
  const range = intersect(selected, visible);
  const info = store.catalog.devices[at.device].series[at.series];
  const interactive = info.count * fractionWithin(info.range, range) <= CACHED_POINTS;
  const decide: Decide = (span) => (covers(range, span) && m4.accepts(span) ? 'take' : 'open');
  if (range.from <= range.to)
    for await (const piece of store.spans(
      { ...at, range, statistics: hasHeight(ref.type), decide, interactive },
      task,
    )) {
      if ('times' in piece) m4.addPoints(piece.times, piece.vectors[0]);
      else m4.addSpan(piece);
      task.progress({
        unit: 'tasks',
        done: fractionWithin(range, { from: range.from, to: rangeOf(piece).to }),
        total: 1,
      });
      await pace(task);
    }
  const before = await lastPoint(stored, intersect(selected, { from: selected.from, to: visible.from - 1n }), task);
  const after = await firstPoint(stored, intersect(selected, { from: visible.to + 1n, to: selected.to }), task);
  for (const point of [before, after]) if (point) m4.addPoints(point.times, point.vectors[0]);
  return m4.finish();
}

/** The first and last time at which any of the series has a point within a range. */
export async function trueExtent(
  all: Iterable<StoredSeries>,
  range: TimeRange,
  task: Task,
): Promise<TimeRange | undefined> {
  let extent: TimeRange | undefined;
  for (const stored of all) {
    const info = stored.store.catalog.devices[stored.device].series[stored.series];
    const bound = info.range && intersect(info.range, range);
    if (!bound || (extent && covers(extent, bound))) continue;
    if (info.exact && covers(range, info.range!)) extent = hull([extent, bound]);
    else {
      const ends = [await firstPoint(stored, bound, task), await lastPoint(stored, bound, task)];
      extent = hull([extent, ...ends.map((point) => point && rangeOf(point))]);
    }
  }
  return extent;
}
