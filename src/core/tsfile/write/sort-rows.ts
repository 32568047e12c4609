// Puts one device's rows in time order, with one row for each time.
import { isRising } from '../../kernels/decode';
import { takeRows } from '../../model/device-rows';
import type { DeviceRows } from '../../model/series';
import { compareTimes } from '../../model/time';
import { halvesOf } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { takeTimes, takeVector } from '../../model/vector-ops';

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
/** Below this, clearing the counters of a radix sort costs more than comparing. */
const RADIX_FROM_ROWS = 256;

export interface SortedRows {
  rows: DeviceRows;
  /** Values that a later one of the same series and time replaced. */
  duplicates: number;
}

/** The rows in time order; those of one time stay in the order they came. */
function stableOrder(times: BigInt64Array): Int32Array {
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

/** Of each series' values at one time, the last wins. A null replaces nothing. */
export function sortRows(rows: DeviceRows): SortedRows {
  const words = halvesOf(rows.times);
  if (isRising(words)) return { rows, duplicates: 0 };
  const order = stableOrder(rows.times);
  const ranks = new Int32Array(order.length);
  for (let i = 1; i < order.length; i++) {
    const a = 2 * order[i - 1];
    const b = 2 * order[i];
    ranks[i] = ranks[i - 1] + Number(words[a] !== words[b] || words[a + 1] !== words[b + 1]);
  }
  const distinct = ranks[order.length - 1] + 1;
  if (distinct === order.length) return { rows: takeRows(rows, order), duplicates: 0 };

  const lastRows = (valid: Vector['valid']): { chosen: Int32Array; replaced: number } => {
    const chosen = new Int32Array(distinct).fill(-1);
    let replaced = 0;
    for (let i = 0; i < order.length; i++) {
      if (valid !== null && !valid[order[i]]) continue;
      if (chosen[ranks[i]] >= 0) replaced++;
      chosen[ranks[i]] = order[i];
    }
    return { chosen, replaced };
  };
  let duplicates = 0;
  const vectors = rows.vectors.map((vector) => {
    const { chosen, replaced } = lastRows(vector.valid);
    duplicates += replaced;
    return takeVector(vector, chosen);
  });
  return { rows: { ...rows, times: takeTimes(rows.times, lastRows(null).chosen), vectors }, duplicates };
}
