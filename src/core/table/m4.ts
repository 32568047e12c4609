// M4 downsampling: the first, last, lowest and highest point of each pixel. A one-point spike always survives.
import type { ChartSeries, ChartSeriesRef } from '../model/chart';
import type { Span } from '../model/series';
import type { TimeRange } from '../model/time';
import { isNumeric, VECTOR_KIND } from '../model/types';
import type { DataType } from '../model/types';
import { valueText } from '../model/value-text';
import { fixedVector, vectorOf } from '../model/vector';
import type { FixedVector, Vector } from '../model/vector';
import { withGaps } from './gaps';
import type { Group, Point } from './gaps';
import { plainRun } from './point-runs';
import type { PointRun } from './point-runs';

/** A marker's text is cut to this length, so that it fits a tooltip. */
const MAX_MARKER_LENGTH = 200;
const POINTS_PER_PIXEL = 4;

type Exact = number | bigint;

interface Extreme extends Point {
  /** The value without the rounding of a 64-bit integer; the digits of a DECIMAL are in `text`. */
  exact: Exact;
}

interface Bucket {
  count: number;
  first: Point;
  last: Point;
  min: Extreme;
  max: Extreme;
}

export const hasHeight = (type: DataType): boolean => isNumeric(type) || type === 'BOOLEAN';

function heightsOf(type: DataType, vector: Vector): FixedVector {
  if (vector.kind !== 'bytes' && hasHeight(type)) return vector;
  const heights = new Float64Array(vector.length);
  return fixedVector(
    'f64',
    type === 'DECIMAL' ? heights.map((_, row) => Number(valueText(type, vector, row))) : heights,
  );
}

/** The four points of a pixel in the order of time, with a point that is two of them given once. */
function cornersOf({ first, last, min, max }: Bucket): Point[] {
  const all = min.time <= max.time ? [first, min, max, last] : [first, max, min, last];
  return all.filter((point, at) => at === 0 || point.time !== all[at - 1].time || point.value !== all[at - 1].value);
}

/** Collects one series. Points and spans may come in any order. */
export class M4 {
  private readonly buckets: (Bucket | undefined)[];
  /** Where each pixel holds a value that is not finite. */
  private readonly holes = new Map<number, Point>();
  /** Every point, for as long as there are few. */
  private raw: Point[] | undefined = [];
  private readonly outside: Point[] = [];
  private readonly length: bigint;
  private finite = 0;
  private nonFinite = 0;
  private sum = 0;

  constructor(
    private readonly series: ChartSeriesRef,
    private readonly range: TimeRange,
    private readonly widthPx: number,
  ) {
    this.buckets = new Array<Bucket | undefined>(widthPx);
    this.length = range.to - range.from + 1n;
  }

  private pixelOf(time: bigint): number {
    return Number(((time - this.range.from) * BigInt(this.widthPx)) / this.length);
  }

  private startOf(pixel: number): bigint {
    const width = BigInt(this.widthPx);
    return this.range.from + (BigInt(pixel) * this.length + width - 1n) / width;
  }

  /** Whether a span's statistics can be drawn in place of its points. */
  accepts({ from, to, exact, statistics }: Span): boolean {
    const inside = from >= this.range.from && to <= this.range.to;
    return (
      exact &&
      statistics !== undefined &&
      hasHeight(this.series.type) &&
      inside &&
      this.pixelOf(from) === this.pixelOf(to)
    );
  }

  private merge(pixel: number, part: Bucket, sum: number): void {
    this.finite += part.count;
    this.sum += sum;
    const bucket = this.buckets[pixel];
    if (!bucket) {
      this.buckets[pixel] = part;
      return;
    }
    bucket.count += part.count;
    if (part.first.time < bucket.first.time) bucket.first = part.first;
    if (part.last.time >= bucket.last.time) bucket.last = part.last;
    // Of equal extremes the earlier is kept, in whatever order they come.
    const { min, max } = bucket;
    if (part.min.time < min.time ? part.min.exact <= min.exact : part.min.exact < min.exact) bucket.min = part.min;
    if (part.max.time < max.time ? part.max.exact >= max.exact : part.max.exact > max.exact) bucket.max = part.max;
  }

  addSpan({ from, to, count, statistics }: Span): void {
    const { min, max, first, last, sum } = statistics!;
    // Statistics do not say when the extremes were, but any time within the pixel draws the same.
    const at = (time: bigint, exact: Exact): Extreme => ({ time, value: Number(exact), exact });
    const middle = (from + to) / 2n;
    this.raw = undefined;
    this.merge(
      this.pixelOf(from),
      { count, first: at(from, first), last: at(to, last), min: at(middle, min), max: at(middle, max) },
      sum,
    );
  }

  /** `vector` holds the values whose heights the run has. */
  private pointMaker({ times, heights: { values } }: PointRun, vector: Vector): (row: number) => Extreme {
    const { type } = this.series;
    const spelled = !hasHeight(type) || type === 'DECIMAL';
    return (row) => {
      const exact = values[row];
      const value = Number(exact);
      return {
        time: times.at(row),
        value: Number.isFinite(value) ? value : NaN,
        exact,
        text: spelled ? valueText(type, vector, row)!.slice(0, MAX_MARKER_LENGTH) : undefined,
      };
    };
  }

  /**
   * Adds points, which must be sorted and have no nulls. Of those outside the range, the nearest on each side is kept.
   */
  addPoints(times: BigInt64Array, vector: Vector): void {
    const run = plainRun(times, heightsOf(this.series.type, vector));
    this.addRows(run, 0, times.length, vector);
  }

  /** As `addPoints`, for those points of a run of numbers that lie `within` a range. */
  addRun(run: PointRun, within: TimeRange): void {
    this.addRows(run, run.times.rowOf(within.from), run.times.rowOf(within.to + 1n), run.heights);
  }

  private addRows(run: PointRun, startRow: number, endRow: number, vector: Vector): void {
    const { times } = run;
    const pointAt = this.pointMaker(run, vector);
    const rowOf = (time: bigint): number => Math.max(startRow, Math.min(endRow, times.rowOf(time)));
    const [inside, beyond] = [rowOf(this.range.from), rowOf(this.range.to + 1n)];
    if (inside > startRow && !(this.outside[0]?.time > times.at(inside - 1))) this.outside[0] = pointAt(inside - 1);
    if (beyond < endRow && !(this.outside[1]?.time < times.at(beyond))) this.outside[1] = pointAt(beyond);
    const rawLimit = this.widthPx * (hasHeight(this.series.type) ? POINTS_PER_PIXEL : 1);
    if (this.raw && this.raw.length + beyond - inside > rawLimit) this.raw = undefined;
    if (this.raw) for (let row = inside; row < beyond; row++) this.raw.push(pointAt(row));
    for (let start = inside, end; start < beyond; start = end) {
      const pixel = this.pixelOf(times.at(start));
      end = rowOf(this.startOf(pixel + 1));
      const found = run.figuresOf(start, end);
      const { count } = found;
      this.nonFinite += end - start - count;
      if (count === 0) {
        const hole = pointAt(start);
        if (hole.time < (this.holes.get(pixel)?.time ?? Infinity)) this.holes.set(pixel, hole);
        continue;
      }
      const { firstRow, lastRow, lowRow, highRow, sum } = found;
      this.merge(
        pixel,
        { count, first: pointAt(firstRow), last: pointAt(lastRow), min: pointAt(lowRow), max: pointAt(highRow) },
        sum,
      );
    }
  }

  /** The points to draw, grouped by pixel, or one to a group if all were kept. A line is broken only between groups. */
  private groups(): Group[] {
    if (this.raw)
      return this.raw.sort((a, b) => Number(a.time - b.time)).map((point) => ({ points: [point], count: 1 }));
    const isLined = hasHeight(this.series.type);
    const groups: Group[] = [];
    for (let pixel = 0; pixel < this.widthPx; pixel++) {
      const bucket = this.buckets[pixel];
      if (bucket) groups.push({ points: isLined ? cornersOf(bucket) : [bucket.first], count: bucket.count });
      else if (this.holes.has(pixel)) groups.push({ points: [this.holes.get(pixel)!], count: 1 });
    }
    return groups;
  }

  private summary(): ChartSeries['summary'] {
    const { type } = this.series;
    const counts = { count: this.finite + this.nonFinite, nonFinite: this.nonFinite };
    const buckets = this.buckets.filter((bucket) => bucket !== undefined);
    if (buckets.length === 0 || !hasHeight(type)) return counts;
    const spell = ({ exact, text }: Extreme): string =>
      text ?? valueText(type, vectorOf(VECTOR_KIND[type], [exact]), 0)!;
    const min = buckets.reduce((a, b) => (b.min.exact < a.min.exact ? b : a)).min;
    const max = buckets.reduce((a, b) => (b.max.exact > a.max.exact ? b : a)).max;
    const mean = this.sum / this.finite;
    return { ...counts, min: spell(min), max: spell(max), mean: Number.isFinite(mean) ? mean : undefined };
  }

  finish(): ChartSeries {
    const [before, after] = [0, 1].map((side) =>
      this.outside[side] ? [{ points: [this.outside[side]], count: 1 }] : [],
    );
    const lined = hasHeight(this.series.type);
    const points = lined
      ? withGaps([...before, ...this.groups(), ...after], Number(this.length) / this.widthPx)
      : this.groups().flatMap((group) => group.points);
    const times = new BigInt64Array(points.length);
    const values = new Float64Array(points.length);
    points.forEach(({ time, value }, at) => {
      times[at] = time;
      values[at] = value;
    });
    return {
      ...this.series,
      times,
      values,
      texts: lined ? undefined : points.map(({ text }) => text!),
      raw: this.raw !== undefined,
      summary: this.summary(),
    };
  }
}
