// GORILLA_V1, the floats' GORILLA up to release 0.10: a little-endian first value, then XORs. Bit 0: no change.
// Bits 10: the bits between the previous value's own leading and trailing zeros. Bits 11: leading zeros, length, bits.
import type { Cursor } from '../cursor';
import { BitReader, capacityOf, store } from './bits';

const trailingZeros = (word: number): number => (word === 0 ? 32 : 31 - Math.clz32(word & -word));

export function decodeGorillaV1(input: Cursor, out: Int32Array, wide: boolean): number {
  const size = wide ? 64 : 32;
  const count = capacityOf(out, wide);
  let low = input.view.getInt32(input.skip(4), true);
  let high = wide ? input.view.getInt32(input.skip(4), true) : 0;
  const bits = new BitReader(input);
  store(out, 0, wide, high, low);
  for (let at = 1; at < count; at++) {
    if (bits.read(1)) {
      if (bits.read(1)) {
        const leading = bits.read(wide ? 6 : 5);
        const length = bits.read(wide ? 7 : 6);
        bits.readWide(length, size - leading - length);
      } else {
        const leading = high ? Math.clz32(high) : size - 32 + Math.clz32(low);
        const trailing = low || !wide ? trailingZeros(low) : 32 + trailingZeros(high);
        bits.readWide(Math.max(0, size - leading - trailing), trailing);
      }
      high ^= bits.high;
      low ^= bits.low;
    }
    store(out, at, wide, high, low);
  }
  return count;
}
