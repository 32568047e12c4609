// The mean of integers from their sum and count, rounded exactly as DuckDB's own avg rounds it.
import type { Connection } from '@duckdb/node-bindings';
import { duckdb } from '../duckdb';
import { registerScalarFunction } from '../scalar-function';
import type { Compute } from '../scalar-function';

/** Takes a HUGEINT sum and a BIGINT count. */
export const MEAN_FUNCTION = 'tidescope_integer_mean';

/** DuckDB divides in C's `long double`, and then rounds again to a double. This is how many bits that type has here. */
function longDoubleBits(): number {
  if (process.platform === 'win32') return 53;
  if (process.arch === 'x64') return 64;
  return process.platform === 'darwin' ? 53 : 113;
}

const BITS = longDoubleBits();
/** With this many bits after the point, a quotient has more bits than any `long double`. */
const FRACTION_BITS = 192;

/** Rounds a positive number to BITS significant bits, and a tie to the even one. */
function roundToLongDouble(value: bigint): bigint {
  const dropped = BigInt(value.toString(2).length - BITS);
  if (dropped <= 0n) return value;
  const isOdd = (value >> dropped) & 1n;
  return ((value + (1n << (dropped - 1n)) - 1n + isOdd) >> dropped) << dropped;
}

function integerMean(sum: bigint, count: bigint): number {
  if (sum < 0n) return -integerMean(-sum, count);
  const scaled = roundToLongDouble(sum) << BigInt(FRACTION_BITS);
  // A remainder sets the last bit, so that a quotient just above a tie is not taken for one.
  const quotient = (scaled / count) | (scaled % count === 0n ? 0n : 1n);
  return Number(roundToLongDouble(quotient)) / 2 ** FRACTION_BITS;
}

const findMeans: Compute = ([sum, count], length) => {
  const [sums, counts] = [sum.words(2), count.words(1)];
  const valid = sum.valid ?? new Uint8Array(length).fill(1);
  const values = Float64Array.from(valid, (hasSum, row) =>
    hasSum ? integerMean((sums[2 * row + 1] << 64n) + BigInt.asUintN(64, sums[2 * row]), counts[row]) : 0,
  );
  return { values, valid };
};

export function registerMeanFunction(connection: Connection): void {
  const { HUGEINT, BIGINT, DOUBLE } = duckdb.Type;
  registerScalarFunction(connection, { name: MEAN_FUNCTION, parameters: [HUGEINT, BIGINT], result: DOUBLE }, findMeans);
}
