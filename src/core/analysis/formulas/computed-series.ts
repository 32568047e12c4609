// A formula's points, put aside in a temporary file with the statistics of each frame, as a store of one series.
import { concatRows, fromTimedBatch, rowsWithin, sliceRows, toTimedBatch } from '../../model/device-rows';
import { firstWhere } from '../../model/lists';
import type {
  Catalog,
  DeviceBatch,
  DeviceIdentity,
  DeviceInfo,
  DeviceScan,
  Measurement,
  SeriesInfo,
  SeriesStore,
  Span,
  SpanStatistics,
  SpanWalk,
  TableSchema,
} from '../../model/series';
import type { Task } from '../../model/task';
import { hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { Vector } from '../../model/vector';
import { pace } from '../../storage/pace';
import { figuresOfValues } from '../../table/figures';
import { FrameStore } from '../../table/frame-store';
import type { StoredFrame } from '../../table/frame-store';
import { KeptPoints } from '../../table/kept-points';
import type { Points } from './last-known';

/** A chart reads about one frame for each pixel, and takes the others from their statistics. */
const FRAME_POINTS = 8192;
const KEPT_BYTES = 16 << 20;

/** Where a formula belongs. */
export interface Home {
  device: DeviceIdentity;
  schema?: TableSchema;
}

interface Frame {
  stored: StoredFrame;
  span: Span;
}

/** Absent for text, and where a value is not finite. */
function statisticsOf(vector: Vector): SpanStatistics | undefined {
  if (vector.kind === 'bytes') return undefined;
  const figures = figuresOfValues(vector, 0, vector.length);
  const sum = Number(figures.sum);
  return Number.isFinite(sum) ? { ...figures, sum } : undefined;
}

async function* inFrames(points: Points): Points {
  let held: DeviceBatch[] = [];
  let count = 0;
  for await (const batch of points) {
    held.push(batch);
    count += batch.times.length;
    if (count < FRAME_POINTS) continue;
    const all = concatRows(held);
    const whole = count - (count % FRAME_POINTS);
    for (let start = 0; start < whole; start += FRAME_POINTS) yield sliceRows(all, start, start + FRAME_POINTS);
    held = [sliceRows(all, whole, count)];
    count -= whole;
  }
  if (count > 0) yield concatRows(held);
}

export class ComputedSeries implements SeriesStore {
  readonly info: SeriesInfo;
  /** The formula's device, with the formula as its only series. */
  readonly device: DeviceInfo;
  readonly catalog: Catalog;
  readonly kept = new KeptPoints(KEPT_BYTES);

  private constructor(
    { device, schema }: Home,
    measurement: Measurement,
    private readonly store: FrameStore,
    private readonly frames: Frame[],
  ) {
    const range = hull(frames.map(({ span }) => span));
    this.info = { ...measurement, count: store.rowCount, range, exact: true };
    this.device = { ...device, series: [this.info], range };
    this.catalog = { tables: schema ? [schema] : [], devices: [this.device] };
  }

  /** `onCount` hears how many points have been stored. */
  static async of(
    home: Home,
    measurement: Measurement,
    points: Points,
    onCount: (count: number) => void,
    task: Task,
  ): Promise<ComputedSeries> {
    const store = new FrameStore(0);
    const frames: Frame[] = [];
    try {
      for await (const { times, vectors } of inFrames(points)) {
        const values = { ...vectors[0], valid: null };
        const stored = await store.add(toTimedBatch({ times, vectors: [values] }));
        const span = { ...stored.range, count: times.length, exact: true, statistics: statisticsOf(values) };
        frames.push({ stored, span });
        onCount(store.rowCount);
        await pace(task);
      }
    } catch (error) {
      await store.close();
      throw error;
    }
    return new ComputedSeries(home, measurement, store, frames);
  }

  private framesIn({ from, to }: TimeRange): Frame[] {
    const { frames } = this;
    const start = firstWhere(frames.length, (at) => frames[at].span.to >= from);
    const end = firstWhere(frames.length, (at) => frames[at].span.from > to);
    return frames.slice(start, end);
  }

  private async *decode({ stored }: Frame, range: TimeRange): Points {
    const points = rowsWithin(fromTimedBatch(await this.store.read(stored)), range);
    if (points.times.length > 0) yield points;
  }

  /** The ranges must be sorted and disjoint. */
  async *points(ranges: readonly TimeRange[], task: Task): Points {
    for (const range of ranges)
      for (const frame of this.framesIn(range)) {
        yield* this.decode(frame, range);
        await pace(task);
      }
  }

  async *scan({ wanted, ranges }: DeviceScan, task: Task): AsyncGenerator<DeviceBatch> {
    for await (const { times, vectors } of this.points(ranges, task))
      yield { times, vectors: wanted.map(() => vectors[0]) };
  }

  async *spans({ range, decide }: SpanWalk): AsyncGenerator<Span | DeviceBatch> {
    for (const frame of this.framesIn(range)) {
      const decision = decide(frame.span);
      if (decision === 'open') yield* this.decode(frame, range);
      else if (decision !== 'skip') yield frame.span;
    }
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
