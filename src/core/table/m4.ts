// M4 downsampling: the first, last, lowest and highest point of each pixel. A one-point spike always survives.
import { summarize } from '../kernels/encode';
import type { ChartSeries, ChartSeriesRef } from '../model/chart';
import type { Span } from '../model/series';
import { lowerBound } from '../model/time';
import type { TimeRange } from '../model/time';
import { isNumeric, VECTOR_KIND } from '../model/types';
import type { DataType } from '../model/types';
import { valueText } from '../model/value-text';
import { fixedVector, vectorOf } from '../model/vector';
import type { FixedVector, Vector } from '../model/vector';
import { rowsWhere, sliceVector, takeVector } from '../model/vector-ops';
import { withGaps } from './gaps';
import type { Point } from './gaps';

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

/** The count and sum of the finite values among the rows [start, end), and their first, last, lowest and highest rows. */
function summarizeFinite(
  heights: FixedVector,
  start: number,
  end: number,
): { count: number; sum: number; rows: number[] } {
  const part = sliceVector(heights, start, end) as FixedVector;
  const all = summarize(part);
  if (Number.isFinite(all.sum))
    return {
      count: part.length,
      sum: all.sum,
      rows: [0, part.length - 1, all.low, all.high].map((row) => start + row),
    };
  const finite = rowsWhere(Uint8Array.from(part.values as Float64Array, (value) => Number(Number.isFinite(value))));
  if (finite.length === 0) return { count: 0, sum: 0, rows: [] };
  const { sum, low, high } = summarize(takeVector(part, finite) as FixedVector);
  return { count: finite.length, sum, rows: [0, finite.length - 1, low, high].map((row) => start + finite[row]) };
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
    if (part.min.exact < bucket.min.exact) bucket.min = part.min;
    if (part.max.exact > bucket.max.exact) bucket.max = part.max;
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

  private pointMaker(times: BigInt64Array, vector: Vector, { values: heights }: FixedVector): (row: number) => Extreme {
    const { type } = this.series;
    const spelled = !hasHeight(type) || type === 'DECIMAL';
    return (row) => ({
      time: times[row],
      value: Number.isFinite(Number(heights[row])) ? Number(heights[row]) : NaN,
      exact: heights[row],
      text: spelled ? valueText(type, vector, row)!.slice(0, MAX_MARKER_LENGTH) : undefined,
    });
  }

  /**
   * Adds points, which must be sorted and have no nulls. Of those outside the range, the nearest on each side is kept.
   */
  addPoints(times: BigInt64Array, vector: Vector): void {
    const heights = heightsOf(this.series.type, vector);
    const pointAt = this.pointMaker(times, vector, heights);
    const [inside, beyond] = [lowerBound(times, this.range.from), lowerBound(times, this.range.to + 1n)];
    if (inside > 0 && !(this.outside[0]?.time > times[inside - 1])) this.outside[0] = pointAt(inside - 1);
    if (beyond < times.length && !(this.outside[1]?.time < times[beyond])) this.outside[1] = pointAt(beyond);
    const rawLimit = this.widthPx * (hasHeight(this.series.type) ? POINTS_PER_PIXEL : 1);
    if (this.raw && this.raw.length + beyond - inside > rawLimit) this.raw = undefined;
    if (this.raw) for (let row = inside; row < beyond; row++) this.raw.push(pointAt(row));
    for (let start = inside, end; start < beyond; start = end) {
      const pixel = this.pixelOf(times[start]);
      end = lowerBound(times, this.startOf(pixel + 1), start, beyond);
      const found = summarizeFinite(heights, start, end);
      this.nonFinite += end - start - found.count;
      if (found.count === 0) {
        this.holes.set(pixel, pointAt(start));
        continue;
      }
      const [first, last, min, max] = found.rows.map(pointAt);
      this.merge(pixel, { count: found.count, first, last, min, max }, found.sum);
    }
  }

  /** The points to draw, grouped by pixel, or one to a group if all were kept. A line is broken only between groups. */
  private groups(): { points: Point[]; count: number }[] {
    if (this.raw)
      return this.raw.sort((a, b) => Number(a.time - b.time)).map((point) => ({ points: [point], count: 1 }));
    return Array.from(this.buckets).flatMap((bucket, pixel) => {
      if (!bucket) return this.holes.has(pixel) ? [{ points: [this.holes.get(pixel)!], count: 1 }] : [];
      const { first, last, min, max, count } = bucket;
      const extremes = min.time <= max.time ? [min, max] : [max, min];
      const all = hasHeight(this.series.type) ? [first, ...extremes, last] : [first];
      return [
        {
          points: all.filter((point, at) => point.time !== all[at - 1]?.time || point.value !== all[at - 1].value),
          count,
        },
      ];
    });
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
    return {
      ...this.series,
      times: BigInt64Array.from(points, ({ time }) => time),
      values: Float64Array.from(points, ({ value }) => value),
      texts: lined ? undefined : points.map(({ text }) => text!),
      raw: this.raw !== undefined,
      summary: this.summary(),
    };
  }
}
