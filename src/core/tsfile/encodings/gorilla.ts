// GORILLA: the first value whole, then each one's XOR with the one before. Bit 0: no change. Bits 10: the XOR's bits
// within the current window. Bits 11: a new window (leading zeros, then length less one; 5 bits each, or 6 for 64-bit
// values), then the bits within it.
// Writers end with NaN or the least integer, which real data may hold too, so the count decides and not that marker.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { decodeWordsWith } from '../../kernels/decode';
import { capacityOf } from './bits';

export function decodeGorilla(input: Cursor, out: Int32Array, wide: boolean): number {
  const bytes = input.bytes.subarray(input.skip(wide ? 8 : 4), input.end);
  input.at = input.end;
  const count = decodeWordsWith(wide ? 'gorilla64' : 'gorilla32', bytes, out, capacityOf(out, wide));
  if (count < 0) throw new Damage(say.valueTooWide());
  return count;
}
