// See src/core/kernels/distinct.ts. The texts' bytes are at INPUT.
import { INPUT } from './bits';

const FNV_PRIME: u32 = 0x01000193;

function sameBytes(a: usize, b: usize, size: usize): bool {
  for (let at: usize = 0; at < size; at++) if (load<u8>(a + at) !== load<u8>(b + at)) return false;
  return true;
}

/**
 * Splits groups of rows by one more text. `area` holds arrays of `length` words: the texts' starts, their ends (0 and
 * -1 for null), the old groups, then room for the new groups and each one's first row, then `mask` + 1 empty slots.
 * Returns the number of new groups.
 */
export function splitGroups(length: usize, area: usize, mask: u32): u32 {
  const stride = 4 * length;
  let count: u32 = 0;
  for (let at = area; at < area + stride; at += 4) {
    const text = INPUT + load<u32>(at);
    const size = load<i32>(at + stride) - load<i32>(at);
    const group = load<u32>(at + 2 * stride);
    let hash = (group + 1) * FNV_PRIME;
    for (let i = 0; i < size; i++) hash = (hash ^ load<u8>(text + i)) * FNV_PRIME;
    // Open addressing; a slot holds a group plus one.
    for (let slot = hash ^ (hash >> 15); ; slot++) {
      const place = area + 5 * stride + 4 * (slot & mask);
      if (!load<u32>(place)) {
        store<u32>(area + 4 * stride + 4 * count, (at - area) >> 2);
        store<u32>(place, ++count);
      }
      const found = load<u32>(place) - 1;
      const other = area + 4 * load<u32>(area + 4 * stride + 4 * found);
      const isAlike = load<u32>(other + 2 * stride) === group && load<i32>(other + stride) - load<i32>(other) === size;
      if (!isAlike || !sameBytes(text, INPUT + load<u32>(other), max(size, 0))) continue;
      store<u32>(at + 3 * stride, found);
      break;
    }
  }
  return count;
}
