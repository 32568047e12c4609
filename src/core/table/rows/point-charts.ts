// The charts of saved rows. A chart needs a series' points side by side, which rows do not have, so the series that
// are charted are copied out once, and zooming reads only those copies.
import type { Charts, ChartSeries } from '../../model/chart';
import { concatRows, fromTimedBatch, rowsWithin, sliceRows, toTimedBatch } from '../../model/device-rows';
import type { Catalog, DeviceBatch } from '../../model/series';
import { unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { ALL_TIME, covers, hull, intersect, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { FrameStore } from '../frame-store';
import type { StoredFrame } from '../frame-store';
import { M4 } from '../m4';
import { pace } from '../../storage/pace';
import type { SchemaTree, SeriesPlace } from '../schema-tree';
import type { SelectedDevice } from '../select';
import { chartRefOf, firstSeries } from '../store-charts';
import { pointsOfSeries } from './device-points';
import type { DevicePoints } from './device-points';
import { sortBatch } from './sort-by-time';

const FRAME_POINTS = 1 << 15;

const keyOfSeries = ({ device, series }: SeriesPlace): string => `${device} ${series}`;

/** The rows that points are copied from. */
export interface PointOrigin {
  rowCount: number;
  /** The same for a series in every version of the rows. */
  nameOf(place: SeriesPlace): string;
  read(series: ReadonlyMap<number, readonly number[]>, startRow: number, task: Task): AsyncIterable<DevicePoints>;
}

/** The points that a series has in the first `rowCount` rows. */
interface Copy {
  frames: StoredFrame[];
  rowCount: number;
}

/** What the versions of a growing file have in common. */
interface SharedStore {
  store: FrameStore;
  /** One copy is made at a time, so that two requests for a series read the source once. */
  queue: Promise<unknown>;
  users: number;
}

/** The points of the series that have been charted, in frames that are each in time order. */
export class PointCache {
  private readonly shared: SharedStore;
  private readonly store: FrameStore;
  private readonly copies: Map<string, Copy>;

  /** `earlier` is the cache of the first of these rows. Its copies need only the rows that have come since. */
  constructor(
    private readonly origin: PointOrigin,
    earlier?: PointCache,
  ) {
    this.shared = earlier?.shared ?? { store: new FrameStore(0), queue: Promise.resolve(), users: 0 };
    this.shared.users++;
    this.store = this.shared.store;
    this.copies = new Map(earlier?.copies);
  }

  get heldBytes(): number {
    return this.store.memoryBytes;
  }

  private copiedRows(place: SeriesPlace): number | undefined {
    return this.copies.get(this.origin.nameOf(place))?.rowCount;
  }

  async load(wanted: readonly SeriesPlace[], task: Task): Promise<void> {
    const isMissing = (place: SeriesPlace): boolean => this.copiedRows(place) !== this.origin.rowCount;
    if (!wanted.some(isMissing)) return;
    const copying = this.shared.queue.then(async () => {
      const missing = wanted.filter(isMissing);
      const startRows = missing.map((place) => this.copiedRows(place) ?? 0);
      for (const startRow of new Set(startRows))
        await this.copy(
          missing.filter((_, at) => startRows[at] === startRow),
          startRow,
          task,
        );
    });
    this.shared.queue = copying.catch(() => {});
    await unlessCancelled(copying, task);
  }

  private async copy(wanted: readonly SeriesPlace[], startRow: number, task: Task): Promise<void> {
    const { origin } = this;
    const series = new Map<number, number[]>();
    for (const place of wanted) series.set(place.device, [...new Set(series.get(place.device)).add(place.series)]);
    const copies = new Map(
      wanted.map((place) => {
        const name = origin.nameOf(place);
        const frames = [...(this.copies.get(name)?.frames ?? [])];
        return [keyOfSeries(place), { name, held: [] as DeviceBatch[], count: 0, frames }];
      }),
    );
    for await (const points of origin.read(series, startRow, task))
      for (const [at, index] of series.get(points.device)!.entries()) {
        const copy = copies.get(keyOfSeries({ device: points.device, series: index }))!;
        const own = pointsOfSeries(points, at);
        copy.held.push(own);
        copy.count += own.times.length;
        if (copy.count < FRAME_POINTS) continue;
        copy.frames.push(...(await this.addFrames(copy.held.splice(0))));
        copy.count = 0;
      }
    for (const { name, held, count, frames } of copies.values()) {
      // A last frame that is no longer than the new points joins them, so a slow logger leaves few frames.
      for (let total = count; total < FRAME_POINTS / 2 && (frames.at(-1)?.length ?? Infinity) <= total;) {
        held.unshift(await this.read(frames.pop()!, ALL_TIME));
        total += held[0].times.length;
      }
      this.copies.set(name, { frames: frames.concat(await this.addFrames(held)), rowCount: origin.rowCount });
    }
  }

  private async addFrames(parts: readonly DeviceBatch[]): Promise<StoredFrame[]> {
    if (parts.length === 0) return [];
    const points = concatRows(parts);
    const frames: StoredFrame[] = [];
    for (let start = 0; start < points.times.length; start += FRAME_POINTS) {
      const rows = sliceRows(points, start, Math.min(points.times.length, start + FRAME_POINTS));
      frames.push(await this.store.add(sortBatch(toTimedBatch(rows), 0)));
    }
    return frames;
  }

  /** The series must have been loaded. */
  framesOf(place: SeriesPlace): StoredFrame[] {
    return this.copies.get(this.origin.nameOf(place))!.frames;
  }

  async read(frame: StoredFrame, range: TimeRange): Promise<DeviceBatch> {
    return rowsWithin(fromTimedBatch(await this.store.read(frame)), range);
  }

  async close(): Promise<void> {
    await this.shared.queue;
    if (--this.shared.users === 0) await this.store.close();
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
