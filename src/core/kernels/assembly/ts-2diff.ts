// See src/core/tsfile/encodings/ts-2diff.ts.
import { bitsAt, load64, mirror, wordAt } from './bits';

/** Where the last call stopped in its input: after its last block, which is before any that is not sound. */
let stop: u32 = 0;

export function ts2DiffStop(): u32 {
  return stop;
}

function unpack<T>(origin: usize, bit: u32, width: u32, least: T, value: T, out: usize, end: usize): void {
  store<T>(out, value);
  out += sizeof<T>();
  const drop = 64 - width;
  if (width === 0) for (; out < end; out += sizeof<T>()) store<T>(out, (value += least));
  else if (width <= 57)
    for (; out < end; out += sizeof<T>(), bit += width)
      store<T>(out, (value += least + <T>(bitsAt(origin, bit) >> drop)));
  else
    for (; out < end; out += sizeof<T>(), bit += width)
      store<T>(out, (value += least + <T>(wordAt(origin, bit) >> drop)));
}

function decode<T>(size: u32, room: usize, out: usize, capacity: u32): u32 {
  const origin = mirror(size, room);
  const slot = u32(sizeof<T>());
  const drop = 64 - 8 * slot;
  let count: u32 = 0;
  for (stop = 0; count < capacity && size - stop >= 8 + 2 * slot;) {
    const deltas = u32(load64(origin, stop) >> 32);
    const width = u32(load64(origin, stop));
    const start = stop + 8 + 2 * slot;
    if (width > 8 * slot || deltas >= capacity - count) break;
    const bytes = (deltas * width + 7) >>> 3;
    if (bytes > size - start) break;
    const least = <T>(load64(origin, stop + 8) >> drop);
    const first = <T>(load64(origin, stop + 8 + slot) >> drop);
    unpack<T>(origin, start * 8, width, least, first, out + count * slot, out + (count + deltas + 1) * slot);
    count += deltas + 1;
    stop = start + bytes;
  }
  return count;
}

export function ts2Diff32(size: u32, room: usize, out: usize, capacity: u32): u32 {
  return decode<u32>(size, room, out, capacity);
}

export function ts2Diff64(size: u32, room: usize, out: usize, capacity: u32): u32 {
  return decode<u64>(size, room, out, capacity);
}
