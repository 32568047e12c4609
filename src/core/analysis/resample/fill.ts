// The values of a series in every bucket, also in those where it has no points.
import type { Aggregate, Fill } from '../../model/selection';
import type { DeviceBatch } from '../../model/series';
import { floorDivide } from '../../model/time';
import { isNumeric } from '../../model/types';
import type { DataType } from '../../model/types';
import { resultTypeOf } from '../../model/resampling';
import { fixedVector, isNull, vectorOf } from '../../model/vector';
import type { FixedVector, Vector, VectorOf } from '../../model/vector';
import { takeVector } from '../../model/vector-ops';
import type { BucketedSeries } from './tally-device';

/** A count where there was nothing to count is 0. */
export function withZeros(counts: Vector): Vector {
  if (!counts.valid) return counts;
  const { values } = counts as VectorOf<'i64'>;
  return fixedVector(
    'i64',
    values.map((count, row) => (isNull(counts, row) ? 0n : count)),
  );
}

/** The value `passed` of the way along `length`. Integers are rounded to the nearest, and halves go up. */
function interpolate(type: DataType, a: number | bigint, b: number | bigint, passed: bigint, length: bigint): typeof a {
  if (a === b) return a;
  if (type === 'FLOAT' || type === 'DOUBLE')
    return Number(a) + (Number(b) - Number(a)) * (Number(passed) / Number(length));
  return BigInt(a) + floorDivide(2n * (BigInt(b) - BigInt(a)) * passed + length, 2n * length);
}

/**
 * A vector for each of the series' aggregates, with a row for each of `starts`. `known` has the series' own rows among
 * them, and the nearest one on each side.
 */
export function fillSeries(series: BucketedSeries, known: DeviceBatch, starts: BigInt64Array, fill: Fill): Vector[] {
  const { times, vectors } = known;
  // For each start: the last known row up to it, and the row at it. -1 stands for none.
  const previous = new Int32Array(starts.length);
  for (let row = 0, next = 0; row < starts.length; row++) {
    while (next < times.length && times[next] <= starts[row]) next++;
    previous[row] = next - 1;
  }
  const own = previous.map((at, row) => (times[at] === starts[row] ? at : -1));
  const between = previous.map((at, row) => (own[row] < 0 && at === times.length - 1 ? -1 : at));

  function filled(aggregate: Aggregate, vector: Vector): Vector {
    if (aggregate === 'count') return withZeros(takeVector(vector, own));
    if (fill === 'null') return takeVector(vector, own);
    const { values } = vector as FixedVector;
    if (aggregate === 'weighted') {
      const { values: ends } = vectors.at(-1) as VectorOf<'f64'>;
      const held = (at: number): number | null => (at < 0 ? (series.heldAtStart ?? null) : ends[at]);
      return vectorOf(
        'f64',
        Array.from(previous, (at, row) => (own[row] < 0 ? held(at) : values[at])),
      );
    }
    if (fill === 'previous') return takeVector(vector, previous);
    const type = resultTypeOf(aggregate, series.type);
    if (!isNumeric(type)) return takeVector(vector, between);
    const onLine = (at: number, row: number): number | bigint =>
      own[row] < 0
        ? interpolate(type, values[at], values[at + 1], starts[row] - times[at], times[at + 1] - times[at])
        : values[at];
    return vectorOf(
      vector.kind,
      Array.from(between, (at, row) => (at < 0 ? null : onLine(at, row))),
    );
  }
  return series.aggregates.map((aggregate, at) => filled(aggregate, vectors[at]));
}
