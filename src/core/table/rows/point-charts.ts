// The charts of saved rows. A chart needs a series' points side by side, which rows do not have, so the series that
// are charted are copied out once, and zooming reads only those copies.
import type { Charts, ChartSeries } from '../../model/chart';
import { concatRows, sliceRows } from '../../model/device-rows';
import type { Catalog, DeviceBatch } from '../../model/series';
import { unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { covers, hull, intersect, lowerBound, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { fixedVector } from '../../model/vector';
import type { VectorOf } from '../../model/vector';
import { FrameStore } from '../frame-store';
import type { StoredFrame } from '../frame-store';
import { M4 } from '../m4';
import { pace } from '../pace';
import type { SchemaTree, SeriesPlace } from '../schema-tree';
import type { SelectedDevice } from '../select';
import { chartRefOf, firstSeries } from '../store-charts';
import { pointsOfSeries } from './device-points';
import type { DevicePoints } from './device-points';
import { sortBatch } from './sort-by-time';

const FRAME_POINTS = 1 << 15;

type ReadPoints = (series: ReadonlyMap<number, readonly number[]>, task: Task) => AsyncIterable<DevicePoints>;

const keyOfSeries = ({ device, series }: SeriesPlace): string => `${device} ${series}`;

/** The points of the series that have been charted, in frames that are each in time order. */
export class PointCache {
  private readonly store = new FrameStore(0);
  private readonly frames = new Map<string, StoredFrame[]>();
  /** One copy is made at a time, so that two requests for a series read the source once. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly readPoints: ReadPoints) {}

  get heldBytes(): number {
    return this.store.memoryBytes;
  }

  async load(wanted: readonly SeriesPlace[], task: Task): Promise<void> {
    const isMissing = (place: SeriesPlace): boolean => !this.frames.has(keyOfSeries(place));
    if (!wanted.some(isMissing)) return;
    const copying = this.queue.then(() => this.copy(wanted.filter(isMissing), task));
    this.queue = copying.catch(() => {});
    await unlessCancelled(copying, task);
  }

  private async copy(wanted: readonly SeriesPlace[], task: Task): Promise<void> {
    if (wanted.length === 0) return;
    const series = new Map<number, number[]>();
    for (const place of wanted) series.set(place.device, [...new Set(series.get(place.device)).add(place.series)]);
    const copies = new Map(
      wanted.map((place) => [keyOfSeries(place), { held: [] as DeviceBatch[], count: 0, frames: [] as StoredFrame[] }]),
    );
    for await (const points of this.readPoints(series, task))
      for (const [at, index] of series.get(points.device)!.entries()) {
        const copy = copies.get(keyOfSeries({ device: points.device, series: index }))!;
        const own = pointsOfSeries(points, at);
        copy.held.push(own);
        copy.count += own.times.length;
        if (copy.count < FRAME_POINTS) continue;
        copy.frames.push(...(await this.addFrames(copy.held.splice(0))));
        copy.count = 0;
      }
    for (const [key, { held, frames }] of copies) this.frames.set(key, frames.concat(await this.addFrames(held)));
  }

  private async addFrames(parts: readonly DeviceBatch[]): Promise<StoredFrame[]> {
    if (parts.length === 0) return [];
    const points = concatRows(parts);
    const frames: StoredFrame[] = [];
    for (let start = 0; start < points.times.length; start += FRAME_POINTS) {
      const { times, vectors } = sliceRows(points, start, Math.min(points.times.length, start + FRAME_POINTS));
      const batch = { length: times.length, vectors: [fixedVector('i64', times), ...vectors] };
      frames.push(await this.store.add(sortBatch(batch, 0)));
    }
    return frames;
  }

  /** The series must have been loaded. */
  framesOf(place: SeriesPlace): StoredFrame[] {
    return this.frames.get(keyOfSeries(place))!;
  }

  async read(frame: StoredFrame, { from, to }: TimeRange): Promise<DeviceBatch> {
    const [time, values] = (await this.store.read(frame)).vectors;
    const times = (time as VectorOf<'i64'>).values;
    const start = lowerBound(times, from);
    return sliceRows({ times, vectors: [values] }, start, Math.max(start, lowerBound(times, to + 1n)));
  }

  async close(): Promise<void> {
    await this.queue;
    await this.store.close();
  }
}

export interface ChartedRows {
  cache: PointCache;
  catalog: Catalog;
  tree(): SchemaTree;
  valueUnitOf(place: SeriesPlace): string | undefined;
  devices: SelectedDevice[];
  /** The selection's range. Nothing outside it is shown. */
  selected: TimeRange;
}

async function extentOfSeries({ cache, selected }: ChartedRows, place: SeriesPlace): Promise<TimeRange | undefined> {
  const ranges: TimeRange[] = [];
  for (const frame of cache.framesOf(place).filter(({ range }) => overlaps(range, selected))) {
    const times = covers(selected, frame.range) ? undefined : (await cache.read(frame, selected)).times;
    if (!times) ranges.push(frame.range);
    else if (times.length) ranges.push({ from: times[0], to: times.at(-1)! });
  }
  return hull(ranges);
}

/** Those that touch the visible range, and the nearest on each side, so that the line reaches the edges. */
function framesToDraw(frames: readonly StoredFrame[], visible: TimeRange): StoredFrame[] {
  const before = frames.filter(({ range }) => range.to < visible.from);
  const after = frames.filter(({ range }) => range.from > visible.to);
  const [end, start] = [hull(before.map(({ range }) => range))?.to, hull(after.map(({ range }) => range))?.from];
  return frames.filter(({ range }) => overlaps(range, visible) || range.to === end || range.from === start);
}

async function drawSeries(
  { cache, catalog, selected, valueUnitOf }: ChartedRows,
  place: SeriesPlace,
  visible: TimeRange,
  widthPx: number,
  task: Task,
): Promise<ChartSeries> {
  const m4 = new M4({ ...chartRefOf(catalog, place), valueUnit: valueUnitOf(place) }, visible, widthPx);
  for (const frame of framesToDraw(cache.framesOf(place), visible)) {
    const { times, vectors } = await cache.read(frame, selected);
    m4.addPoints(times, vectors[0]);
    await pace(task);
  }
  return m4.finish();
}

export function pointCharts(rows: ChartedRows): Charts {
  const { cache, catalog, tree, selected } = rows;
  return {
    defaults: firstSeries(catalog, rows.devices),
    async draw(ids, asked, widthPx, task) {
      const found = ids.flatMap((id) => tree().find(id) ?? []);
      await cache.load(found, task);
      const range = asked ?? hull(await Promise.all(found.map((place) => extentOfSeries(rows, place))));
      const series = [];
      for (const place of found)
        series.push(await drawSeries(rows, place, range ?? { from: 0n, to: 0n }, widthPx, task));
      return { range, series };
    },
    async *points(id, asked, task) {
      const place = tree().find(id);
      if (!place) return;
      await cache.load([place], task);
      const range = intersect(asked, selected);
      for (const frame of cache.framesOf(place).filter((each) => overlaps(each.range, range))) {
        const points = await cache.read(frame, range);
        if (points.times.length) yield { ...points, type: chartRefOf(catalog, place).type };
      }
    },
  };
}
