// TS_2DIFF: blocks of an i32 count of deltas, an i32 bit width, the least delta, the first value, and then each
// delta's excess over the least, bit-packed.
import type { Cursor } from '../cursor';
import { capacityOf, carryOf, checkRoom, checkWidth, highBitsAt, lowBitsAt } from './bits';

/** Any field this wide lies within the four bytes from its first. */
const ONE_LOAD_BITS = 25;

export function decodeTs2Diff(input: Cursor, out: Int32Array, wide: boolean): number {
  const capacity = capacityOf(out, wide);
  const { view } = input;
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const header = input.skip(wide ? 24 : 16);
    const deltas = view.getInt32(header);
    const width = checkWidth(view.getInt32(header + 4), wide);
    checkRoom(deltas, capacity - count - 1);
    const bit = input.skip((deltas * width + 7) >>> 3) * 8;
    if (wide) unpackWide(view, header + 8, bit, width, out, 2 * count, 2 * (count + deltas + 1));
    else unpackNarrow(view, header + 8, bit, width, out, count, count + deltas + 1);
    count += deltas + 1;
  }
  return count;
}

function unpackNarrow(
  view: DataView,
  header: number,
  bit: number,
  width: number,
  out: Int32Array,
  at: number,
  end: number,
): void {
  const least = view.getInt32(header);
  let value = view.getInt32(header + 4);
  out[at++] = value;
  if (width > 0 && width <= ONE_LOAD_BITS)
    for (const drop = 32 - width; at < end; at++, bit += width)
      out[at] = value = (value + least + ((view.getInt32(bit >>> 3) << (bit & 7)) >>> drop)) | 0;
  else for (; at < end; at++, bit += width) out[at] = value = (value + least + lowBitsAt(view, bit, width)) | 0;
}

function unpackWide(
  view: DataView,
  header: number,
  bit: number,
  width: number,
  out: Int32Array,
  at: number,
  end: number,
): void {
  const leastHigh = view.getInt32(header);
  const leastLow = view.getInt32(header + 4);
  let high = view.getInt32(header + 8);
  let low = view.getInt32(header + 12);
  out[at] = low;
  out[at + 1] = high;
  at += 2;

  // In most blocks no sum can carry, so that the high word stays as it is.
  const deltas = (end - at) / 2;
  const small = leastHigh === leastLow >> 31 && width <= ONE_LOAD_BITS;
  const lowest = (low >>> 0) + deltas * leastLow;
  if (small && lowest >= 0 && lowest + deltas * (1 << width) < 2 ** 32) {
    if (width === 0)
      for (; at < end; at += 2) {
        out[at] = low = (low + leastLow) | 0;
        out[at + 1] = high;
      }
    else
      for (const drop = 32 - width; at < end; at += 2, bit += width) {
        out[at] = low = (low + leastLow + ((view.getInt32(bit >>> 3) << (bit & 7)) >>> drop)) | 0;
        out[at + 1] = high;
      }
    return;
  }
  for (; at < end; at += 2, bit += width) {
    const excess = lowBitsAt(view, bit, width);
    const step = (leastLow + excess) | 0;
    const sum = (low + step) | 0;
    const carries = carryOf(leastLow, excess, step) + carryOf(low, step, sum);
    out[at + 1] = high = (high + leastHigh + highBitsAt(view, bit, width) + carries) | 0;
    out[at] = low = sum;
  }
}
