// RLE: packages of a uvar size, a bit width and runs. A run's uvar header is even for one value repeated, and odd for
// groups of eight bit-packed values, in which case a byte says how many of the last group count.
import type { Cursor } from '../cursor';
import { capacityOf, checkRoom, checkWidth, highBitsAt, lowBitsAt, store } from './bits';

export function decodeRle(input: Cursor, out: Int32Array, wide: boolean): number {
  const capacity = capacityOf(out, wide);
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const runs = input.take(input.uvar());
    const width = checkWidth(runs.u8(), wide);
    while (runs.at < runs.end) {
      const header = runs.uvar();
      const length = header & 1 ? ((header >>> 1) - 1) * 8 + runs.u8() : header >>> 1;
      checkRoom(length, capacity - count);
      if (header & 1)
        unpack(runs.view, runs.skip(Math.ceil(length / 8) * width) * 8, width, out, wide, count, count + length);
      else repeat(runs.bytes, runs.skip((width + 7) >>> 3), runs.at, out, wide, count, count + length);
      count += length;
    }
  }
  return count;
}

function unpack(
  view: DataView,
  bit: number,
  width: number,
  out: Int32Array,
  wide: boolean,
  at: number,
  end: number,
): void {
  for (; at < end; at++, bit += width) store(out, at, wide, highBitsAt(view, bit, width), lowBitsAt(view, bit, width));
}

/** The value is little-endian for 32 bits, but big-endian for 64. */
function repeat(
  bytes: Uint8Array,
  from: number,
  to: number,
  out: Int32Array,
  wide: boolean,
  at: number,
  end: number,
): void {
  let high = 0;
  let low = 0;
  for (let i = from; i < to; i++) {
    high = (high << 8) | (low >>> 24);
    low = (low << 8) | bytes[wide ? i : from + to - 1 - i];
  }
  for (; at < end; at++) store(out, at, wide, high, low);
}
