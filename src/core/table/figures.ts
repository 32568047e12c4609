// The count, extremes, sum, first and last value of a run of points, built up from statistics and decoded values.
import type { Span, SpanStatistics } from '../model/series';
import type { TimeRange } from '../model/time';
import { halvesOf } from '../model/vector';
import type { FixedVector, VectorKind } from '../model/vector';

/**
 * BOOLEAN counts as 0 and 1, and 64-bit integers are bigint. As in SQL, NaN is above every number, and of 0 and -0 the
 * earlier is the extreme.
 */
export interface ValueFigures extends Omit<SpanStatistics, 'sum'> {
  /** Of integers and booleans, a bigint. It is exact only if it was asked for. */
  sum: number | bigint;
}

/** At least one point. `from` and `to` are the times of the first and the last. */
export interface Figures extends TimeRange {
  count: number;
  values?: ValueFigures;
}

/** Which figures are needed. Each level includes those before it, and may need more pages decoded. */
export type Detail = 'count' | 'extremes' | 'sum';

type Numbers = Exclude<FixedVector, { kind: 'i64' }>['values'];

/** Fewer points are decoded whole. That takes no time that could be noticed, and it finds damage that statistics hide. */
export const FEWEST_POINTS_FOR_STATISTICS = 2_000_000;
/** A double holds the sum of this many 32-bit integers exactly. */
const EXACT_ROWS = 1 << 20;

const holdsFloats = (kind: VectorKind): boolean => kind === 'f32' || kind === 'f64';

/** Orders values as SQL does. */
export const isAbove = (a: number | bigint, b: number | bigint): boolean =>
  a > b || (Number.isNaN(a) && !Number.isNaN(b));

function figuresOfNumbers(values: Numbers, start: number, end: number): SpanStatistics {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  for (let row = start; row < end; row++) {
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  if (Number.isNaN(sum) && values.subarray(start, end).includes(NaN)) {
    if (min > max) min = NaN;
    max = NaN;
  }
  return { min, max, first: values[start], last: values[end - 1], sum };
}

/** Works on 32-bit halves, so that no bigint is made for each row. */
function figuresOfLongs(values: BigInt64Array, start: number, end: number): ValueFigures {
  const halves = halvesOf(values);
  let lowest = start;
  let highest = start;
  let lowSum = 0;
  let highSum = 0;
  for (let row = start; row < end; row++) {
    const low = halves[2 * row] >>> 0;
    const high = halves[2 * row + 1];
    if ((high - halves[2 * lowest + 1] || low - (halves[2 * lowest] >>> 0)) < 0) lowest = row;
    if ((high - halves[2 * highest + 1] || low - (halves[2 * highest] >>> 0)) > 0) highest = row;
    lowSum += low;
    highSum += high;
  }
  const sum = (BigInt(highSum) << 32n) + BigInt(lowSum);
  return { min: values[lowest], max: values[highest], first: values[start], last: values[end - 1], sum };
}

function joinValues(earlier: ValueFigures, later: ValueFigures): ValueFigures {
  return {
    min: isAbove(earlier.min, later.min) ? later.min : earlier.min,
    max: isAbove(later.max, earlier.max) ? later.max : earlier.max,
    first: earlier.first,
    last: later.last,
    // Both sums are numbers, or both are bigints.
    sum: (earlier.sum as number) + (later.sum as number),
  };
}

/** The figures of rows [start, end). There must be at least one, and no nulls. */
export function figuresOfValues(vector: FixedVector, start: number, end: number): ValueFigures {
  if (end - start > EXACT_ROWS) {
    const middle = (start + end) >>> 1;
    return joinValues(figuresOfValues(vector, start, middle), figuresOfValues(vector, middle, end));
  }
  if (vector.kind === 'i64') return figuresOfLongs(vector.values, start, end);
  const figures = figuresOfNumbers(vector.values, start, end);
  return holdsFloats(vector.kind) ? figures : { ...figures, sum: BigInt(figures.sum) };
}

/** The figures of two runs of points of one series. */
export function joinFigures(earlier: Figures, later: Figures): Figures {
  const values = earlier.values && later.values && joinValues(earlier.values, later.values);
  return { from: earlier.from, to: later.to, count: earlier.count + later.count, values };
}

/** Statistics that contradict each other were damaged or miscounted. Decoding their page then tells the user. */
function isCoherent(count: number, { min, max, first, last, sum }: SpanStatistics, magnitude: number): boolean {
  const rounding = count * Number.EPSILON * magnitude;
  const mean = sum / count;
  const holdsEnds = min <= first && first <= max && min <= last && last <= max;
  return holdsEnds && Number(min) - rounding <= mean && mean <= Number(max) + rounding;
}

/** Undefined unless the span's statistics give the figures that decoding it would. */
export function figuresOfSpan(span: Span, kind: VectorKind, detail: Detail): Figures | undefined {
  const { from, to, count, exact, statistics } = span;
  if (!exact || count < 1 || count > to - from + 1n) return undefined;
  if (detail === 'count') return { from, to, count };
  if (!statistics) return undefined;
  const magnitude = Math.max(Math.abs(Number(statistics.min)), Math.abs(Number(statistics.max)));
  if (!isCoherent(count, statistics, magnitude)) return undefined;
  if (holdsFloats(kind)) return { from, to, count, values: statistics };
  // Writers add integers in a double, which is sure to be exact only while no partial sum can pass 53 bits.
  if (detail === 'sum' && count * magnitude > Number.MAX_SAFE_INTEGER) return undefined;
  return { from, to, count, values: { ...statistics, sum: BigInt(Math.round(statistics.sum)) } };
}
