// GORILLA: the first value whole, then each one's XOR with the one before: 0 for none, 10 and the bits in the last
// window, or 11, a new window (leading zeros, size less one) and the bits in it. An end marker and a byte close it.
import type { FixedVector } from '../../model/vector';
import type { ByteWriter } from './byte-writer';
import { wordsOf } from './words';

/** The high word of the end marker, whose other bits are 0: the smallest integer, or NaN. */
const END_MARKER = { i32: 1 << 31, i64: 1 << 31, f32: 0x7fc00000, f64: 0x7ff80000, bool: 1 << 31 };
/** A window that wastes more bits than this is given up; one wild value would otherwise widen it for the whole page. */
const MAX_WASTE_BITS = 20;

const trailingZeros = (word: number): number => 31 - Math.clz32(word & -word);

/** Apache's readers would stop at such a value and lose the rest of its page. Any NaN counts. */
export function holdsEndMarker(vector: FixedVector): boolean {
  if (vector.kind === 'f32' || vector.kind === 'f64') return vector.values.includes(NaN);
  return vector.kind === 'i64' ? vector.values.includes(-(2n ** 63n)) : vector.values.includes(END_MARKER.i32);
}

function encodeNarrow(out: ByteWriter, words: Int32Array, marker: number): void {
  let leading = 32;
  let trailing = 0;
  out.bits(words[0], 32);
  for (let i = 1; i <= words.length; i++) {
    const xor = words[i - 1] ^ (i < words.length ? words[i] : marker);
    if (xor === 0) {
      out.bits(0, 1);
      continue;
    }
    const before = Math.clz32(xor);
    const after = trailingZeros(xor);
    if (before >= leading && after >= trailing && before - leading + after - trailing <= MAX_WASTE_BITS) out.bits(2, 2);
    else {
      leading = before;
      trailing = after;
      out.bits((3 << 10) | (before << 5) | (31 - before - after), 12);
    }
    out.bits(xor >>> trailing, 32 - leading - trailing);
  }
}

function encodeWide(out: ByteWriter, words: Int32Array, marker: number): void {
  let leading = 64;
  let trailing = 0;
  out.wideBits(words[1], words[0], 64);
  for (let i = 2; i <= words.length; i += 2) {
    const low = words[i - 2] ^ (i < words.length ? words[i] : 0);
    const high = words[i - 1] ^ (i < words.length ? words[i + 1] : marker);
    if ((low | high) === 0) {
      out.bits(0, 1);
      continue;
    }
    const before = high ? Math.clz32(high) : 32 + Math.clz32(low);
    const after = low ? trailingZeros(low) : 32 + trailingZeros(high);
    if (before >= leading && after >= trailing && before - leading + after - trailing <= MAX_WASTE_BITS) out.bits(2, 2);
    else {
      leading = before;
      trailing = after;
      out.bits((3 << 12) | (before << 6) | (63 - before - after), 14);
    }
    const size = 64 - leading - trailing;
    if (trailing >= 32) out.bits((high >>> (trailing - 32)) | 0, size);
    else out.wideBits((high >>> trailing) | 0, (low >>> trailing) | ((high << 1) << (31 - trailing)), size);
  }
}

export function encodeGorilla(out: ByteWriter, vector: FixedVector): void {
  const { words, wide } = wordsOf(vector);
  out.reserve(words.byteLength + 2 * vector.length + 16);
  (wide ? encodeWide : encodeNarrow)(out, words, END_MARKER[vector.kind]);
  // Java reads one byte ahead, so a stream that ends on a byte boundary needs another.
  out.bits(0, 1);
  out.endBits();
}
