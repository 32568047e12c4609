// See src/core/tsfile/encodings/gorilla.ts. Each returns how many values it decoded, or -1 for a window that is too wide.
import { bitsAt, load64, mirror, wordAt } from './bits';

export function gorilla32(size: u32, room: usize, out: usize, count: i32): i32 {
  const origin = mirror(size, room);
  let value = u32(load64(origin, 0) >> 32);
  let bit: u32 = 32;
  let leading: u32 = 0;
  let length: u32 = 0;
  let mask: u32 = 0;
  store<u32>(out, value);
  for (let at = 1; at < count; at++) {
    let bits = bitsAt(origin, bit);
    if (bits >> 62 === 3) {
      leading = u32(bits >> 57) & 31;
      length = (u32(bits >> 52) & 31) + 1;
      if (leading + length > 32) return -1;
      mask = (u32.MAX_VALUE << (32 - length)) >> leading;
      bits = (bits << 10) | (u64(1) << 63);
      bit += 10;
    }
    // All ones if the value changes. Whether it does is hard to foresee, so there is no branch on it.
    const changes = u32(i64(bits) >> 63);
    value ^= (u32(bits >> 30) >> leading) & mask & changes;
    bit += 1 + ((length + 1) & changes);
    if (bit > size * 8) return at;
    store<u32>(out + (at << 2), value);
  }
  return count;
}

export function gorilla64(size: u32, room: usize, out: usize, count: i32): i32 {
  const origin = mirror(size, room);
  let value = load64(origin, 0);
  let bit: u32 = 64;
  let leading: u32 = 0;
  let length: u32 = 0;
  let mask: u64 = 0;
  store<u64>(out, value);
  for (let at = 1; at < count; at++) {
    const control = bitsAt(origin, bit);
    if (control >> 62 === 3) {
      leading = u32(control >> 56) & 63;
      length = (u32(control >> 50) & 63) + 1;
      if (leading + length > 64) return -1;
      mask = (u64.MAX_VALUE << (64 - length)) >> leading;
      bit += 12;
    }
    const changes = i64(control) >> 63;
    value ^= (wordAt(origin, bit + 2) >> leading) & mask & changes;
    bit += 1 + ((length + 1) & u32(changes));
    if (bit > size * 8) return at;
    store<u64>(out + (at << 3), value);
  }
  return count;
}
