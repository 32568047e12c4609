// Adds up the points of one series, bucket by bucket.
import { TidescopeError } from '../../model/errors';
import { timeValue } from '../../model/message';
import { resampleMessages as say } from '../../model/messages/resample';
import { resultTypeOf } from '../../model/resampling';
import type { Aggregate } from '../../model/selection';
import { lowerBound, MAX_TIME, maxTime, MIN_TIME, minTime } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { bytesViewAt, differenceOfSlots, halvesOf, vectorOf } from '../../model/vector';
import type { Batch, BytesVector, FixedVector, Scalar, Vector } from '../../model/vector';
import { figuresOfValues, joinFigures } from '../../table/figures';
import type { Figures } from '../../table/figures';
import { pointsOfSeries } from '../../table/rows/device-points';
import type { BucketGrid } from './bucket-grid';

/** Where clocks go back across midnight, a day goes on after the next has begun. So two buckets stay open. */
const OPEN_BUCKETS = 2;

type Texts = Record<'min' | 'max' | 'first' | 'last', Uint8Array>;

interface Bucket {
  start: bigint;
  figures?: Figures;
  texts?: Texts;
  /** For `weighted`: the sum of each value times the ticks for which it held, and the sum of those ticks. */
  area: number;
  heldTicks: number;
}

export interface TalliedSeries {
  /** The path, for messages. */
  name: string;
  type: DataType;
  aggregates: readonly Aggregate[];
}

/** The bytes are copied, so that a bucket does not keep a whole page in memory. */
function joinTexts(earlier: Texts | undefined, vector: BytesVector, start: number, end: number): Texts {
  const first = earlier?.first ?? new Uint8Array(bytesViewAt(vector, start));
  let { min, max } = earlier ?? { min: first, max: first };
  for (let row = start; row < end; row++) {
    const text = bytesViewAt(vector, row);
    if (Buffer.compare(text, min) < 0) min = new Uint8Array(text);
    else if (Buffer.compare(text, max) > 0) max = new Uint8Array(text);
  }
  return { min, max, first, last: new Uint8Array(bytesViewAt(vector, end - 1)) };
}

/** A value that is replaced at once has no weight, even if it is NaN. */
function addHeld(bucket: Bucket, value: number, ticks: number): void {
  if (ticks <= 0) return;
  bucket.area += value * ticks;
  bucket.heldTicks += ticks;
}

export class BucketTally {
  /** The last value before the range, which `weighted` holds into it. */
  heldAtStart: number | undefined;
  private readonly isWeighted: boolean;
  private readonly needsValues: boolean;
  private readonly open: Bucket[] = [];
  private closed: Bucket[] = [];
  /** For `weighted`: the latest point. One from before the range has no bucket. */
  private held: { time: bigint; value: number; bucket?: Bucket } | undefined;

  constructor(
    private readonly series: TalliedSeries,
    private readonly grid: BucketGrid,
    private readonly range: TimeRange,
  ) {
    this.isWeighted = series.aggregates.includes('weighted');
    this.needsValues = series.aggregates.some((aggregate) => aggregate !== 'count');
  }

  /** How many rows `takeRows` would give. */
  get readyRows(): number {
    return this.closed.length;
  }

  private bucketAt(start: bigint): Bucket {
    const { open } = this;
    const before = open.findLastIndex((bucket) => bucket.start <= start);
    if (open[before]?.start === start) return open[before];
    const bucket = { start, area: 0, heldTicks: 0 };
    open.splice(before + 1, 0, bucket);
    if (open.length > OPEN_BUCKETS) this.closed.push(open.shift()!);
    return bucket;
  }

  /** Holds the latest value to the end of its bucket or of the range. */
  private holdToEnd(): void {
    if (!this.held?.bucket) return;
    const { time, value, bucket } = this.held;
    addHeld(bucket, value, Number(minTime(this.grid.startAfter(bucket.start), this.range.to + 1n) - time));
  }

  private weigh(bucket: Bucket, times: BigInt64Array, { values }: FixedVector, start: number, end: number): void {
    const { held } = this;
    if (held && held.bucket !== bucket) this.holdToEnd();
    if (held) addHeld(bucket, held.value, Number(times[start] - maxTime(held.time, bucket.start)));
    const halves = halvesOf(times);
    for (let row = start; row < end - 1; row++)
      addHeld(bucket, Number(values[row]), differenceOfSlots(halves, row, halves, row + 1));
    this.held = { time: times[end - 1], value: Number(values[end - 1]), bucket };
  }

  /** The figures must lie within one bucket, and cannot serve `weighted`. */
  addFigures(figures: Figures): Bucket {
    const bucket = this.bucketAt(this.grid.partAt(figures.from).start);
    bucket.figures = bucket.figures ? joinFigures(bucket.figures, figures) : figures;
    return bucket;
  }

  /** Times must not go back, nor pass the end of the range. */
  addPoints(allTimes: BigInt64Array, allValues: Vector): void {
    const { times, vectors } = pointsOfSeries({ times: allTimes, vectors: [allValues] }, 0);
    const [vector] = vectors;
    const first = lowerBound(times, this.range.from);
    if (first > 0 && this.isWeighted) {
      this.heldAtStart = Number((vector as FixedVector).values[first - 1]);
      this.held = { time: this.range.from, value: this.heldAtStart };
    }
    for (let start = first, end; start < times.length; start = end) {
      end = lowerBound(times, this.grid.partAt(times[start]).to + 1n, start);
      const values = this.needsValues && vector.kind !== 'bytes' ? figuresOfValues(vector, start, end) : undefined;
      const bucket = this.addFigures({ from: times[start], to: times[end - 1], count: end - start, values });
      if (vector.kind !== 'bytes' && this.isWeighted) this.weigh(bucket, times, vector, start, end);
      if (vector.kind === 'bytes' && this.needsValues) bucket.texts = joinTexts(bucket.texts, vector, start, end);
    }
  }

  /** Call this after the last point. */
  finish(): void {
    this.holdToEnd();
    this.closed.push(...this.open.splice(0));
  }

  private resultOf({ start, figures, texts, area, heldTicks }: Bucket, aggregate: Aggregate): Scalar {
    const { count, values } = figures!;
    if (aggregate === 'count') return BigInt(count);
    if (aggregate === 'mean') return Number(values!.sum) / count;
    if (aggregate === 'weighted') return heldTicks > 0 ? area / heldTicks : Number(values!.last);
    if (aggregate !== 'sum') return (texts ?? values!)[aggregate];
    const { sum } = values!;
    if (typeof sum === 'number' || (sum >= MIN_TIME && sum <= MAX_TIME)) return sum;
    const message = say.sumTooLarge({ series: this.series.name, at: timeValue(start), sum: String(sum) });
    throw new TidescopeError('limit', message);
  }

  /** The buckets that are complete: their starts, each aggregate and, after `weighted`, the value that each ends with. */
  takeRows(): Batch {
    const { closed, series } = this;
    this.closed = [];
    const column = (type: DataType, valueOf: (bucket: Bucket) => Scalar): Vector =>
      vectorOf(VECTOR_KIND[type], closed.map(valueOf));
    const vectors = [
      column('TIMESTAMP', ({ start }) => start),
      ...series.aggregates.map((aggregate) =>
        column(resultTypeOf(aggregate, series.type), (bucket) => this.resultOf(bucket, aggregate)),
      ),
    ];
    if (this.isWeighted) vectors.push(column('DOUBLE', ({ figures }) => Number(figures!.values!.last)));
    return { length: closed.length, vectors };
  }
}
