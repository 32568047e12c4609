// GORILLA: the first value whole, then each one's XOR with the one before. Bit 0: no change. Bits 10: the XOR's bits
// within the current window. Bits 11: a new window (leading zeros, then length less one; 5 bits each, or 6 for 64-bit
// values), then the bits within it.
// Writers end with NaN or the least integer, which real data may hold too, so the count decides and not that marker.
import type { Cursor } from '../cursor';
import { Damage } from '../damage';

export function decodeGorilla(input: Cursor, out: Int32Array, wide: boolean): number {
  const start = input.skip(wide ? 8 : 4);
  input.at = input.end;
  return (wide ? decodeWide : decodeNarrow)(input.view, start, input.end * 8, out);
}

const badWindow = (): Damage => new Damage('a value in it has more bits than its type');

/** A word whose first `count` bits are 0 and the rest 1, for any count. */
const onesAfter = (count: number): number => (count <= 0 ? -1 : count >= 32 ? 0 : (-1 >>> count) | 0);

// Both loops load a whole value's worth of bits from `leading` bits before the window, where its bits are already in
// their place, and mask off the rest.

function decodeNarrow(view: DataView, start: number, endBit: number, out: Int32Array): number {
  let value = view.getInt32(start);
  let bit = start * 8 + 32;
  let leading = 0;
  let length = 0;
  let mask = 0;
  out[0] = value;
  for (let at = 1; at < out.length; at++) {
    const control = view.getInt32(bit >>> 3) << (bit & 7);
    if (control >= 0) bit++;
    else {
      if (control & 0x40000000) {
        leading = (control >>> 25) & 31;
        length = ((control >>> 20) & 31) + 1;
        if (leading + length > 32) throw badWindow();
        mask = onesAfter(leading) & ~onesAfter(leading + length);
        bit += 10;
      }
      const from = bit + 2 - leading;
      const shift = from & 7;
      value ^= ((view.getInt32(from >>> 3) << shift) | (view.getUint8((from >>> 3) + 4) >>> (8 - shift))) & mask;
      bit += 2 + length;
    }
    if (bit > endBit) return at;
    out[at] = value;
  }
  return out.length;
}

function decodeWide(view: DataView, start: number, endBit: number, out: Int32Array): number {
  let high = view.getInt32(start);
  let low = view.getInt32(start + 4);
  let bit = start * 8 + 64;
  let leading = 0;
  let length = 0;
  let highMask = 0;
  let lowMask = 0;
  out[0] = low;
  out[1] = high;
  for (let at = 2; at < out.length; at += 2) {
    const control = view.getInt32(bit >>> 3) << (bit & 7);
    if (control >= 0) bit++;
    else {
      if (control & 0x40000000) {
        leading = (control >>> 24) & 63;
        length = ((control >>> 18) & 63) + 1;
        if (leading + length > 64) throw badWindow();
        highMask = onesAfter(leading) & ~onesAfter(leading + length);
        lowMask = onesAfter(leading - 32) & ~onesAfter(leading + length - 32);
        bit += 12;
      }
      const from = bit + 2 - leading;
      const byte = from >>> 3;
      const shift = from & 7;
      const middle = view.getInt32(byte + 4);
      high ^= ((view.getInt32(byte) << shift) | ((middle >>> 24) >>> (8 - shift))) & highMask;
      low ^= ((middle << shift) | (view.getUint8(byte + 8) >>> (8 - shift))) & lowMask;
      bit += 2 + length;
    }
    if (bit > endBit) return at >>> 1;
    out[at] = low;
    out[at + 1] = high;
  }
  return out.length >>> 1;
}
