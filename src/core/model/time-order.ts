// Sorting of rows by time, on 32-bit halves.
import { compareTimes } from './time';
import { halvesOf } from './vector';

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
/** Below this, clearing the counters of a radix sort costs more than comparing. */
const RADIX_FROM_ROWS = 256;

/** Whether no time is earlier than the one before it. */
export function isInOrder(times: BigInt64Array): boolean {
  for (let row = 1; row < times.length; row++) if (times[row] < times[row - 1]) return false;
  return true;
}

/** The rows in time order; those of one time stay in the order they came. */
export function stableOrder(times: BigInt64Array): Int32Array {
  let order = new Int32Array(times.length).map((_, row) => row);
  if (times.length < RADIX_FROM_ROWS) return order.sort((a, b) => compareTimes(times[a], times[b]) || a - b);
  const words = halvesOf(times);
  let spare = new Int32Array(times.length);
  for (const half of [0, 1])
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      // Flipping the sign bit puts negative times first.
      const digit = (row: number): number => ((words[2 * row + half] ^ (half << 31)) >>> shift) & DIGIT_MASK;
      const starts = new Int32Array(DIGIT_MASK + 2);
      for (let row = 0; row < order.length; row++) starts[digit(row) + 1]++;
      if (starts.includes(order.length)) continue;
      for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
      for (let i = 0; i < order.length; i++) spare[starts[digit(order[i])]++] = order[i];
      [order, spare] = [spare, order];
    }
  return order;
}
