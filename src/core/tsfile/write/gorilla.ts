// GORILLA: the first value whole, then each one's XOR with the one before: 0 for none, 10 and the bits in the last
// window, or 11, a new window (leading zeros, size less one) and the bits in it. An end marker and a byte close it.
import { borrowEncoded } from '../../kernels/encode';
import type { FixedVector } from '../../model/vector';
import type { ByteWriter } from './byte-writer';
import { wordsOf } from './words';

/** The high word of the end marker, whose other bits are 0: the smallest integer, or NaN. */
const END_MARKER = { i32: 1 << 31, i64: 1 << 31, f32: 0x7fc00000, f64: 0x7ff80000, bool: 1 << 31 };

/**
 * Whether a value equals the end marker, as any NaN does. Apache's readers would stop at it and lose the rest of its
 * page.
 */
export function holdsEndMarker(vector: FixedVector): boolean {
  if (vector.kind === 'f32' || vector.kind === 'f64') return vector.values.includes(NaN);
  return vector.kind === 'i64' ? vector.values.includes(-(2n ** 63n)) : vector.values.includes(END_MARKER.i32);
}

export function encodeGorilla(out: ByteWriter, vector: FixedVector): void {
  const { words, wide } = wordsOf(vector);
  out.raw(borrowEncoded('Gorilla', words, wide, END_MARKER[vector.kind]));
}
