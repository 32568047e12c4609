// CHIMP: the first value whole, then two bits for each. 00: a copy of one of the last 64 values (128 for 64 bits).
// 01: one of them, XORed with a window. 10: the previous value, XORed with all bits after the current leading zeros.
// 11: the same with a new number of leading zeros. As with GORILLA, the count decides where it ends.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { BitReader, capacityOf, store } from './bits';

const LEADING_ZEROS = [0, 8, 12, 16, 18, 20, 22, 24];

export function decodeChimp(input: Cursor, out: Int32Array, wide: boolean): number {
  const size = wide ? 64 : 32;
  const slotBits = wide ? 7 : 6;
  const count = capacityOf(out, wide);
  const bits = new BitReader(input);
  bits.readWide(size);
  store(out, 0, wide, bits.high, bits.low);
  let leading = 0;
  for (let at = 1; at < count; at++) {
    const control = bits.read(2);
    let source = at - 1;
    // The writer keeps value i in slot i modulo the size of its ring.
    if (control < 2) source -= (source - bits.read(slotBits)) & ((1 << slotBits) - 1);
    if (source < 0) throw new Damage(say.refersBeforeFirst());
    if (control & 1) leading = LEADING_ZEROS[bits.read(3)];
    if (control === 1) {
      const length = bits.read(slotBits - 1) || size;
      bits.readWide(length, size - leading - length);
    } else bits.readWide(control === 0 ? 0 : size - leading);
    if (wide) store(out, at, true, out[2 * source + 1] ^ bits.high, out[2 * source] ^ bits.low);
    else out[at] = out[source] ^ bits.low;
  }
  return count;
}
