// Compares decoded values with their page's statistics. A TsFile has no checksums, so this is how damage is found.
import { decodeText } from '../../model/value-text';
import { bytesViewAt } from '../../model/vector';
import type { BytesVector, FixedVector, Vector } from '../../model/vector';
import { isWithin, sumOf } from '../../kernels/decode';
import type { StoredValue, ValueStatistics } from '../structure/statistics';

/**
 * How much to compare. Each level includes those before it. `bounds`: the first and last value, and that none lies
 * outside the minimum and maximum. `all`: that those two are reached.
 */
export type Scrutiny = 'bounds' | 'sum' | 'all';

/** The largest magnitude among the values. */
export const magnitudeOf = ({ min = 1, max = 1 }: ValueStatistics): number =>
  Math.max(Math.abs(Number(min)), Math.abs(Number(max)));

/** Whether no number is more than `slack` outside the stored minimum and maximum. A NaN never counts as outside. */
export function keepsBounds(vector: FixedVector, { min, max }: ValueStatistics, slack = 0): boolean {
  if (vector.kind === 'bool') return true;
  if (slack > 0) return isWithin(vector, Number(min) - slack, Number(max) + slack);
  return isWithin(vector, min as number | bigint, max as number | bigint);
}

/**
 * Whether a value lies outside the stored minimum and maximum. Those of a page with a NaN are not checked, since
 * writers disagree on them.
 */
export function breaksBounds(vector: Vector, stored: ValueStatistics, slack = 0): boolean {
  if (vector.kind === 'bytes') return textBreaksBounds(vector, stored);
  return !Number.isNaN(stored.sum) && !keepsBounds(vector, stored, slack);
}

/** Whether decoded values, none of them null, reproduce their statistics when each may be off by `slack`. */
export function matchesStatistics(vector: Vector, stored: ValueStatistics, scrutiny: Scrutiny, slack = 0): boolean {
  if (breaksBounds(vector, stored, slack)) return false;
  if (vector.kind === 'bytes') return scrutiny !== 'all' || textAgrees(vector, stored);
  const { values, length } = vector;
  const near = (value: number | bigint, expected: StoredValue | undefined): boolean =>
    expected === undefined ||
    value === expected ||
    Object.is(value, expected) ||
    (slack > 0 && Math.abs(Number(value) - Number(expected)) <= slack);
  if (!near(values[0], stored.first) || !near(values[length - 1], stored.last)) return false;
  // With a NaN or an infinity among the values, the other statistics say little.
  if (scrutiny === 'bounds' || !Number.isFinite(Number(stored.sum))) return true;
  // Writers add up in floating point, in an order of their own.
  const rounding = length * Number.EPSILON * magnitudeOf(stored);
  const sum = sumOf(vector);
  if (Number.isNaN(sum) || (Number.isFinite(sum) && Math.abs(sum - Number(stored.sum)) > length * (slack + rounding)))
    return false;
  if (scrutiny === 'sum') return true;
  let [min, max] = [values[0], values[0]];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return near(min, stored.min) && near(max, stored.max);
}

function textAgrees(vector: BytesVector, { first, last }: ValueStatistics): boolean {
  return decodeText(bytesViewAt(vector, 0)) === first && decodeText(bytesViewAt(vector, vector.length - 1)) === last;
}

/** Orders a row and a bound as far as both are ASCII, and gives 0 beyond: writers order other bytes in different ways. */
function compareAscii({ bytes, starts, ends }: BytesVector, row: number, bound: string): number {
  const start = starts[row];
  const length = ends[row] - start;
  for (let at = 0; at < length && at < bound.length; at++) {
    const byte = bytes[start + at];
    const code = bound.charCodeAt(at);
    if (byte > 0x7f || code > 0x7f) return 0;
    if (byte !== code) return byte - code;
  }
  return length - bound.length;
}

function textBreaksBounds(vector: BytesVector, { min, max }: ValueStatistics): boolean {
  if (typeof min !== 'string' || typeof max !== 'string') return false;
  for (let row = 0; row < vector.length; row++)
    if (compareAscii(vector, row, min) < 0 || compareAscii(vector, row, max) > 0) return true;
  return false;
}
