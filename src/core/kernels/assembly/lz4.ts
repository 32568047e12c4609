// An LZ4 block is a run of sequences: a token (the length of the literals, then that of the match less 4, in 4 bits
// each, where 15 goes on in the following bytes), the literals, and a little-endian distance back to the match.
// The last sequence ends after its literals. Copies go 16 bytes at a time, and may overshoot into the host's margins.
import { INPUT } from './bits';

function copyAhead(to: usize, from: usize, length: usize): void {
  // Most copies are short, and so never enter the loop.
  v128.store(to, v128.load(from));
  for (let at: usize = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Returns the number of bytes made, or -1 if the block is malformed or makes more than `capacity`. */
export function lz4(size: usize, out: usize, capacity: usize): i32 {
  const inputEnd = INPUT + size;
  const outEnd = out + capacity;
  let from = INPUT;
  let to = out;
  while (from < inputEnd) {
    const token = usize(load<u8>(from++));
    let length = token >> 4;
    if (length === 15)
      for (let more: usize = 255; more === 255 && from < inputEnd && length <= capacity; length += more)
        more = load<u8>(from++);
    if (length > inputEnd - from || length > outEnd - to) return -1;
    copyAhead(to, from, length);
    from += length;
    to += length;
    if (from === inputEnd) return i32(to - out);
    if (inputEnd - from < 2) return -1;
    const distance = usize(load<u16>(from));
    from += 2;
    length = (token & 15) + 4;
    if (length === 19)
      for (let more: usize = 255; more === 255 && from < inputEnd && length <= capacity; length += more)
        more = load<u8>(from++);
    if (distance === 0 || distance > to - out || length > outEnd - to) return -1;
    if (distance >= 16) copyAhead(to, to - distance, length);
    // A match that overlaps itself repeats, so each copy can be twice as long as the one before.
    else
      for (let done: usize = 0, step = distance; done < length; done += step, step *= 2)
        copyAhead(to + done, to - distance, min(step, length - done));
    to += length;
  }
  return -1;
}
