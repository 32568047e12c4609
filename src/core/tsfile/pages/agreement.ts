// A TsFile has no checksums, but a page's statistics serve nearly as well.
import { decodeText } from '../../model/value-text';
import { bytesViewAt } from '../../model/vector';
import type { BytesVector, Vector } from '../../model/vector';
import { sumOf } from '../../kernels/decode';
import type { StoredValue, ValueStatistics } from '../structure/statistics';

/** How much to compare. Each level includes those before it. */
export type Scrutiny = 'ends' | 'sum' | 'all';

/** The largest magnitude among the values. */
export const magnitudeOf = ({ min = 1, max = 1 }: ValueStatistics): number =>
  Math.max(Math.abs(Number(min)), Math.abs(Number(max)));

/** Whether decoded values, none of them null, reproduce their statistics when each may be off by `slack`. */
export function agrees(vector: Vector, stored: ValueStatistics, scrutiny: Scrutiny, slack = 0): boolean {
  if (vector.kind === 'bytes') return scrutiny !== 'all' || textAgrees(vector, stored);
  const { values, length } = vector;
  const near = (value: number | bigint, expected: StoredValue | undefined): boolean =>
    expected === undefined ||
    value === expected ||
    Object.is(value, expected) ||
    (slack > 0 && Math.abs(Number(value) - Number(expected)) <= slack);
  if (!near(values[0], stored.first) || !near(values[length - 1], stored.last)) return false;
  // With a NaN or an infinity among the values, the other statistics say little.
  if (scrutiny === 'ends' || !Number.isFinite(Number(stored.sum))) return true;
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
