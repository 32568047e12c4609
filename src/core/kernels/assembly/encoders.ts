// See src/core/tsfile/write/gorilla.ts and ts2diff.ts. Each encodes `count` values at INPUT and returns its size.
import { endBits, putBits, putWide, startBits } from './bit-writer';
import { INPUT } from './bits';

/** A window that wastes more bits than this is given up; one wild value would otherwise widen it for the whole page. */
const MAX_WASTE_BITS: u32 = 20;
/** As in Apache's writers; the C++ decoder is built for no more. */
const BLOCK_DELTAS: usize = 128;

function encodeGorilla<T>(count: usize, out: usize, marker: T): usize {
  const size = u32(8 * sizeof<T>());
  const fieldBits: u32 = size === 64 ? 6 : 5;
  store<T>(INPUT + count * sizeof<T>(), marker);
  let leading = size;
  let trailing: u32 = 0;
  startBits(out);
  putWide(load<T>(INPUT), size);
  for (let at = INPUT, end = at + count * sizeof<T>(); at < end; at += sizeof<T>()) {
    const xor = load<T>(at) ^ load<T>(at + sizeof<T>());
    if (xor === 0) {
      putBits(0, 1);
      continue;
    }
    const before = u32(clz<T>(xor));
    const after = u32(ctz<T>(xor));
    if (before >= leading && after >= trailing && before - leading + after - trailing <= MAX_WASTE_BITS) putBits(2, 2);
    else {
      leading = before;
      trailing = after;
      putBits((((3 << fieldBits) | before) << fieldBits) | (size - 1 - before - after), 2 + 2 * fieldBits);
    }
    putWide(u64(xor) >> trailing, size - leading - trailing);
  }
  // Java reads one byte ahead, so a stream that ends on a byte boundary needs another.
  putBits(0, 1);
  return endBits() - out;
}

/** `markerHigh` is the high word of the end marker, whose other bits are 0. */
export function encodeGorilla32(count: usize, out: usize, markerHigh: u32): usize {
  return encodeGorilla<u32>(count, out, markerHigh);
}

export function encodeGorilla64(count: usize, out: usize, markerHigh: u32): usize {
  return encodeGorilla<u64>(count, out, u64(markerHigh) << 32);
}

function deltaAt<T>(at: usize): T {
  return load<T>(at + sizeof<T>()) - load<T>(at);
}

/** `U` is `T` without a sign. */
function encodeTs2Diff<T, U>(count: usize, out: usize): usize {
  const size = u32(8 * sizeof<T>());
  startBits(out);
  for (let first: usize = 0; first < count; first += BLOCK_DELTAS + 1) {
    const deltas = min(BLOCK_DELTAS, count - first - 1);
    const start = INPUT + first * sizeof<T>();
    const end = start + deltas * sizeof<T>();
    let least = <T>(i64.MAX_VALUE >> (64 - size));
    let most = ~least;
    for (let at = start; at < end; at += sizeof<T>()) {
      least = min(least, deltaAt<T>(at));
      most = max(most, deltaAt<T>(at));
    }
    const width = deltas ? size - u32(clz<T>(most - least)) : 0;
    putBits(deltas, 32);
    putBits(width, 32);
    putWide(<U>least, size);
    putWide(load<U>(start), size);
    if (width) for (let at = start; at < end; at += sizeof<T>()) putWide(<U>(deltaAt<T>(at) - least), width);
    endBits();
  }
  return endBits() - out;
}

export function encodeTs2Diff32(count: usize, out: usize): usize {
  return encodeTs2Diff<i32, u32>(count, out);
}

export function encodeTs2Diff64(count: usize, out: usize): usize {
  return encodeTs2Diff<i64, u64>(count, out);
}
