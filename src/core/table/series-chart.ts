// Charts stored series. Where a chunk's or a page's statistics can be trusted, they are used instead of its points.
import { sliceRows } from '../model/device-rows';
import type { ChartSeries, ChartSeriesRef } from '../model/chart';
import type { DeviceBatch, SeriesStore, Span, SpanWalk } from '../model/series';
import type { Task } from '../model/task';
import { covers, hull, intersect, subtract } from '../model/time';
import type { TimeRange } from '../model/time';
import { cutStretches, overlapping } from './kept-points';
import type { KeptPoints, Stretch } from './kept-points';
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
export async function lastPoint(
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

export interface ChartWindow {
  /** Nothing outside this is shown. */
  selected: TimeRange;
  visible: TimeRange;
  widthPx: number;
  kept: KeptPoints;
  /** How much of `kept` one series may fill, so that the series of a chart do not push each other out. */
  shareBytes: number;
}

const keyOfSeries = ({ device, series }: StoredSeries): string => `${device} ${series}`;

/** Adds the `missing` ranges of a series to its chart, and keeps up to `roomBytes` of the points that it decodes. */
async function readMissing(
  m4: M4,
  stored: StoredSeries,
  { missing, kept, roomBytes }: { missing: TimeRange[]; kept: KeptPoints; roomBytes: number },
  task: Task,
): Promise<void> {
  const range = hull(missing);
  if (!range) return;
  const { store, ...at } = stored;
  const info = store.catalog.devices[at.device].series[at.series];
  const statistics = hasHeight(info.type);
  const interactive = info.count * fractionWithin(info.range, range) <= CACHED_POINTS;
  const decide: Decide = (span) => {
    const [gap] = overlapping(missing, span);
    if (!gap) return 'skip';
    return covers(gap, span) && m4.accepts(span) ? 'take' : 'open';
  };
  let freeBytes = statistics ? roomBytes : 0;
  // Nothing is kept from damage onwards, so that the next chart comes upon it too, and reports it.
  const notify: Task['notify'] = (notice) => {
    freeBytes = 0;
    task.notify(notice);
  };
  function addRead(read: TimeRange, points?: DeviceBatch): void {
    for (const part of cutStretches(missing, read, points))
      if (freeBytes > 0) {
        const { run } = kept.add(keyOfSeries(stored), part);
        freeBytes -= run.bytes;
        m4.addRun(run, part);
      } else m4.addPoints(part.times, part.vectors[0]);
  }
  let from = range.from;
  for await (const piece of store.spans({ ...at, range, statistics, decide, interactive }, { ...task, notify })) {
    const { to } = rangeOf(piece);
    if ('times' in piece) addRead({ from, to }, piece);
    else m4.addSpan(piece);
    from = to + 1n;
    task.progress({ unit: 'tasks', done: fractionWithin(range, { from: range.from, to }), total: 1 });
    await pace(task);
  }
  if (freeBytes > 0) addRead({ from, to: range.to });
}

/** Adds the nearest point beyond each end of the visible range, where the kept stretches do not hold it. */
async function addNeighbours(
  m4: M4,
  stored: StoredSeries,
  { selected, visible }: ChartWindow,
  stretches: Stretch[],
  task: Task,
): Promise<void> {
  const isKept = (side: TimeRange, stretch: Stretch | undefined): boolean =>
    stretch !== undefined && stretch.run.times.rowOf(side.from) < stretch.run.times.rowOf(side.to + 1n);
  const earlier = intersect(selected, { from: selected.from, to: visible.from - 1n });
  const later = intersect(selected, { from: visible.to + 1n, to: selected.to });
  const before = isKept(earlier, stretches[0]) ? undefined : await lastPoint(stored, earlier, task);
  const after = isKept(later, stretches.at(-1)) ? undefined : await firstPoint(stored, later, task);
  for (const point of [before, after]) if (point) m4.addPoints(point.times, point.vectors[0]);
}

/** Charts the visible part of a series. Only what earlier charts have not kept is read. */
export async function chartSeries(
  stored: StoredSeries,
  ref: ChartSeriesRef,
  window: ChartWindow,
  task: Task,
): Promise<ChartSeries> {
  const { selected, visible, widthPx, kept, shareBytes } = window;
  const m4 = new M4(ref, visible, widthPx);
  const range = intersect(selected, visible);
  const stretches = kept.find(keyOfSeries(stored), range);
  for (const { run } of stretches) m4.addRun(run, selected);
  const roomBytes = stretches.reduce((left, { run }) => left - run.bytes, shareBytes);
  await readMissing(m4, stored, { missing: subtract([range], stretches), kept, roomBytes }, task);
  await addNeighbours(m4, stored, window, stretches, task);
  await pace(task);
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
