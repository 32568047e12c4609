// Memory for decoding. Making an ArrayBuffer costs as much as decoding a small page, so few are made.
import { Cursor, viewOf } from './cursor';

const SLAB_BYTES = 64 * 1024;
/** Larger arrays get a buffer of their own, so that no array keeps much more than a page alive. */
const MAX_SLAB_SHARE = SLAB_BYTES / 8;

const unfilledBuffer = (size: number): ArrayBuffer => Buffer.allocUnsafeSlow(size).buffer;

let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** 32-bit words with arbitrary contents, aligned for 64-bit views. The caller fills them all. */
export function allocateWords(length: number): Int32Array {
  const size = (length * 4 + 7) & ~7;
  if (size > MAX_SLAB_SHARE) return new Int32Array(unfilledBuffer(size), 0, length);
  if (slabUsed + size > slab.byteLength) {
    slab = unfilledBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += size;
  return new Int32Array(slab, slabUsed - size, length);
}

export function allocateBytes(length: number): Uint8Array {
  const { buffer, byteOffset } = allocateWords((length + 3) >>> 2);
  return new Uint8Array(buffer, byteOffset, length);
}

export const asInt64 = (words: Int32Array): BigInt64Array =>
  new BigInt64Array(words.buffer, words.byteOffset, words.length / 2);
export const asFloat64 = (words: Int32Array): Float64Array =>
  new Float64Array(words.buffer, words.byteOffset, words.length / 2);
export const asFloat32 = (words: Int32Array): Float32Array =>
  new Float32Array(words.buffer, words.byteOffset, words.length);

/** Decoders load whole words, and check their position once for each value, so they may look this far past a page. */
const PADDING_BYTES = 32;
const scratch = new Uint8Array(256 * 1024);
const scratchView = viewOf(scratch);

/**
 * Room for one page's raw bytes, with padding after it. The next call reuses the same memory, so the caller must not
 * keep it.
 */
export function borrowPageRoom(size: number): Cursor {
  if (size + PADDING_BYTES > scratch.length) return new Cursor(new Uint8Array(size + PADDING_BYTES), 0, 0, size);
  return new Cursor(scratch, 0, 0, size, scratchView);
}
