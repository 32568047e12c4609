// TS_2DIFF: blocks of delta count, bit width, smallest delta, first value, then each delta less the smallest, packed.
// Arithmetic wraps, as it does in the decoders, so any values survive.
import type { ByteWriter } from './byte-writer';
import { bitWidth } from './words';
import type { Words } from './words';

/** As in Apache's writers; the C++ decoder is built for no more. */
const BLOCK_DELTAS = 128;
const lows = new Int32Array(BLOCK_DELTAS);
const highs = new Int32Array(BLOCK_DELTAS);

function narrowBlock(out: ByteWriter, words: Int32Array, first: number, count: number): void {
  let min = 0x7fffffff;
  for (let i = 0; i < count; i++) {
    const delta = (lows[i] = (words[first + i + 1] - words[first + i]) | 0);
    if (delta < min) min = delta;
  }
  let any = 0;
  for (let i = 0; i < count; i++) any |= lows[i] = (lows[i] - min) | 0;
  const width = bitWidth(0, any);
  out
    .i32(count)
    .i32(width)
    .i32(min)
    .i32(words[first])
    .reserve(count * 4);
  if (width) for (let i = 0; i < count; i++) out.bits(lows[i], width);
}

function wideBlock(out: ByteWriter, words: Int32Array, first: number, count: number): void {
  let minHigh = 0x7fffffff;
  let minLow = -1;
  for (let i = 0, at = first * 2; i < count; i++, at += 2) {
    const low = (lows[i] = (words[at + 2] - words[at]) | 0);
    const high = (highs[i] = (words[at + 3] - words[at + 1] - Number(words[at + 2] >>> 0 < words[at] >>> 0)) | 0);
    if (high < minHigh || (high === minHigh && low >>> 0 < minLow >>> 0)) {
      minHigh = high;
      minLow = low;
    }
  }
  let anyHigh = 0;
  let anyLow = 0;
  for (let i = 0; i < count; i++) {
    anyHigh |= highs[i] = (highs[i] - minHigh - Number(lows[i] >>> 0 < minLow >>> 0)) | 0;
    anyLow |= lows[i] = (lows[i] - minLow) | 0;
  }
  const width = bitWidth(anyHigh, anyLow);
  out.i32(count).i32(width).i32(minHigh).i32(minLow);
  out
    .i32(words[first * 2 + 1])
    .i32(words[first * 2])
    .reserve(count * 8);
  if (width) for (let i = 0; i < count; i++) out.wideBits(highs[i], lows[i], width);
}

export function encodeTs2Diff(out: ByteWriter, { words, wide }: Words): void {
  const length = wide ? words.length / 2 : words.length;
  for (let first = 0; first < length; first += BLOCK_DELTAS + 1) {
    (wide ? wideBlock : narrowBlock)(out, words, first, Math.min(BLOCK_DELTAS, length - first - 1));
    out.endBits();
  }
}
