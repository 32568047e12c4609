// The resampled series of some devices, as a store in which each aggregate of a series is a series of its own.
import { concatRows, fromTimedBatch, rowsWithin, withoutEmptyRows } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { firstWhere } from '../../model/lists';
import { resampleMessages as say } from '../../model/messages/resample';
import { unquoteLevel } from '../../model/paths';
import { aggregatesFor, resultTypeOf } from '../../model/resampling';
import type { Aggregate } from '../../model/selection';
import type {
  Catalog,
  DeviceBatch,
  DeviceInfo,
  DeviceScan,
  Measurement,
  SeriesStore,
  SpanWalk,
} from '../../model/series';
import type { Task } from '../../model/task';
import { hull, intersect, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { locateTimes, uniteTimes } from '../../model/time-merge';
import { VECTOR_KIND } from '../../model/types';
import { nullVector } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { takeVector } from '../../model/vector-ops';
import { pace } from '../../storage/pace';
import { FrameStore } from '../../table/frame-store';
import type { StoredFrame } from '../../table/frame-store';
import { asMeasurement } from '../../table/roles';
import type { SelectedDevice } from '../../table/select';
import { sweep } from '../../table/sweep';
import { fillSeries } from './fill';
import { tallyDevice } from './tally-device';
import type { BucketedSeries, Resampling } from './tally-device';

/** A fill may make this many rows, counting those of each device. */
const MAX_FILLED_ROWS = 10_000_000;
/** A scan holds a frame of each series that it reads, so the frames are short where the series are many. */
const HELD_CELLS = 1 << 20;
const MIN_FRAME_ROWS = 64;
const MAX_FRAME_ROWS = 8192;

/** One aggregate of a series. */
export interface Output {
  series: BucketedSeries;
  aggregate: Aggregate;
}

/** What a column or a series is called once it is resampled. */
export const resultName = (name: string, aggregate: Aggregate, asked: readonly Aggregate[]): string =>
  asked.length > 1 ? `${aggregate}(${name})` : name;

/** The measurements that one becomes. Outside a table, each name is one level of a path. */
export function resultsOf({ name, type }: Measurement, isInTable: boolean, asked: readonly Aggregate[]): Measurement[] {
  return aggregatesFor(type, asked).map((aggregate) => ({
    name:
      isInTable || asked.length < 2
        ? resultName(name, aggregate, asked)
        : asMeasurement(resultName(unquoteLevel(name), aggregate, asked)),
    type: resultTypeOf(aggregate, type),
  }));
}

/** Refuses a fill that would make too many rows, before any point is added up. */
export async function requireFillable(job: Resampling, devices: readonly SelectedDevice[], task: Task): Promise<void> {
  const extent = job.fill && (await job.source.extent(devices, job.range, task));
  const rows = extent ? job.grid.countIn(extent) * devices.length : 0;
  if (rows > MAX_FILLED_ROWS) throw new TidescopeError('limit', say.tooManyFilled({ rows, limit: MAX_FILLED_ROWS }));
}

const extentOf = (all: readonly BucketedSeries[]): TimeRange | undefined =>
  hull(all.flatMap(({ frames }) => [frames[0]?.range, frames.at(-1)?.range]));

/** The frames that hold a series' rows within a range, and its nearest row on each side. */
export function framesAround({ frames }: BucketedSeries, { from, to }: TimeRange): StoredFrame[] {
  const start = firstWhere(frames.length, (at) => frames[at].range.from > from) - 1;
  return frames.slice(Math.max(0, start), firstWhere(frames.length, (at) => frames[at].range.to >= to) + 1);
}

const noValues = ({ aggregates, type }: BucketedSeries, length: number): Vector[] =>
  aggregates.map((aggregate) => nullVector(VECTOR_KIND[resultTypeOf(aggregate, type)], length));

/** The vectors of some series side by side: for each, one for each of its aggregates. */
interface Step {
  times: BigInt64Array;
  vectors: Vector[][];
}

export class ResampledStore implements SeriesStore {
  /** Its devices are those that were resampled, in that order. */
  readonly catalog: Catalog;
  /** What each series of the catalog is. */
  readonly outputs: Output[][];
  /** From the start of the first bucket that has a point to that of the last. */
  readonly extent: TimeRange | undefined;

  private constructor(
    private readonly job: Resampling,
    devices: readonly SelectedDevice[],
    bucketed: BucketedSeries[][],
    private readonly frames: FrameStore,
    private readonly frameRows: number,
  ) {
    this.extent = extentOf(bucketed.flat());
    this.outputs = bucketed.map((own) =>
      own.flatMap((series) => series.aggregates.map((aggregate) => ({ series, aggregate }))),
    );
    this.catalog = { tables: [], devices: devices.map(({ info }, at) => this.describe(info, bucketed[at])) };
  }

  static async build(job: Resampling, devices: readonly SelectedDevice[], task: Task): Promise<ResampledStore> {
    const columns = devices.reduce((sum, { series }) => sum + series.length, 0) * Math.max(1, job.aggregates.length);
    const frameRows = Math.max(MIN_FRAME_ROWS, Math.min(MAX_FRAME_ROWS, Math.floor(HELD_CELLS / columns)));
    const store = new FrameStore(0);
    const bucketed: BucketedSeries[][] = [];
    try {
      for (const device of devices) {
        bucketed.push(await tallyDevice(job, device, { store, frameRows }, { ...task, progress() {} }));
        task.progress({ unit: 'tasks', done: bucketed.length, total: devices.length });
        await pace(task);
      }
    } catch (error) {
      await store.close();
      throw error;
    }
    return new ResampledStore(job, devices, bucketed, store, frameRows);
  }

  private describe(info: DeviceInfo, own: BucketedSeries[]): DeviceInfo {
    const { fill, grid, aggregates } = this.job;
    const series = own.flatMap((each) => {
      const range = fill ? this.extent : extentOf([each]);
      const count = fill && range ? grid.countIn(range) : each.frames.reduce((sum, { length }) => sum + length, 0);
      const results = resultsOf(info.series[each.at], info.table !== undefined, aggregates);
      return results.map((result) => ({ ...result, count, range, exact: !fill }));
    });
    return { ...info, series, range: hull(series.map(({ range }) => range)) };
  }

  private async readFrame(frame: StoredFrame): Promise<DeviceBatch> {
    return fromTimedBatch(await this.frames.read(frame));
  }

  private async *rowsOf(series: BucketedSeries, range: TimeRange): AsyncGenerator<DeviceBatch> {
    for (const frame of framesAround(series, range).filter((each) => overlaps(each.range, range))) {
      const rows = rowsWithin(await this.readFrame(frame), range);
      if (rows.times.length > 0) yield rows;
    }
  }

  /** A row for each bucket in which one of the series has points. */
  private async *mergedSteps(all: BucketedSeries[], range: TimeRange, task: Task): AsyncGenerator<Step> {
    const lanes = all.map((series, device) => ({ device, from: range.from, open: () => this.rowsOf(series, range) }));
    for await (const pieces of sweep(lanes, this.frameRows * all.length, this.frameRows, task)) {
      const times = uniteTimes(pieces.map((piece) => piece.times));
      const bySeries = new Map(pieces.map((piece) => [piece.device, piece]));
      const vectors = all.map((series, at) => {
        const piece = bySeries.get(at);
        if (!piece || piece.times.length === times.length) return piece?.vectors ?? noValues(series, times.length);
        const rows = locateTimes(piece.times, times);
        return piece.vectors.map((vector) => takeVector(vector, rows));
      });
      yield { times, vectors };
    }
  }

  /** A row for every bucket of the extent. */
  private async *filledSteps(all: BucketedSeries[], range: TimeRange, task: Task): AsyncGenerator<Step> {
    const { grid, fill } = this.job;
    for (const times of this.extent ? grid.startsIn(intersect(range, this.extent), this.frameRows) : []) {
      const vectors: Vector[][] = [];
      for (const series of all) {
        const parts: DeviceBatch[] = [];
        for (const frame of framesAround(series, { from: times[0], to: times.at(-1)! }))
          parts.push(await this.readFrame(frame));
        const known = parts.length ? concatRows(parts) : { times: new BigInt64Array(0), vectors: noValues(series, 0) };
        vectors.push(fillSeries(series, known, times, fill!));
      }
      yield { times, vectors };
      await pace(task);
    }
  }

  async *scan({ device, series: deciding, wanted, ranges }: DeviceScan, task: Task): AsyncGenerator<DeviceBatch> {
    const outputs = this.outputs[device];
    const read = [...new Set((this.job.fill ? wanted : deciding).map((at) => outputs[at].series))];
    const places = new Map(read.map((series, at) => [series, at]));
    for (const range of ranges) {
      const steps = this.job.fill ? this.filledSteps(read, range, task) : this.mergedSteps(read, range, task);
      for await (const { times, vectors } of steps) {
        const vectorAt = (at: number): Vector => {
          const { series, aggregate } = outputs[at];
          return vectors[places.get(series)!][series.aggregates.indexOf(aggregate)];
        };
        yield { times, vectors: wanted.map(vectorAt) };
      }
    }
  }

  /** It keeps no statistics, so every piece is decoded. */
  async *spans(
    { device, series, range }: Omit<SpanWalk, 'decide' | 'statistics'>,
    task: Task,
  ): AsyncGenerator<DeviceBatch> {
    for await (const rows of this.scan({ device, series: [series], wanted: [series], ranges: [range] }, task)) {
      const present = withoutEmptyRows(rows);
      if (present.times.length > 0) yield present;
    }
  }

  close(): Promise<void> {
    return this.frames.close();
  }
}
