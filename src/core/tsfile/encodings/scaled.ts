// Floats under RLE and TS_2DIFF are integers: the values times 10^p, rounded. A uvar p opens the page, unless some
// values were too large. Then a marker, a count and bitmaps (low bit first) come before it.
import type { Cursor } from '../cursor';
import { asFloat32, asFloat64 } from '../memory';

/** One bitmap follows: the values that were scaled. The others were only rounded. */
const SOME_UNSCALED = 2 ** 31 - 1;
/** A second one follows too: the values that are stored as their own bits. */
const SOME_RAW = 2 ** 31 - 2;

export interface Scaling {
  factor: number;
  scaled?: Uint8Array;
  raw?: Uint8Array;
}

export function readScaling(input: Cursor): Scaling {
  const head = input.uvar();
  if (head !== SOME_UNSCALED && head !== SOME_RAW) return { factor: Number(`1e${head}`) };
  const size = (input.uvar() >>> 3) + 1;
  const scaled = input.borrow(size);
  const raw = head === SOME_RAW ? input.borrow(size) : undefined;
  return { factor: Number(`1e${input.uvar()}`), scaled, raw };
}

const isSet = (bitmap: Uint8Array, index: number): boolean => ((bitmap[index >>> 3] >>> (index & 7)) & 1) === 1;

/** Turns the integers into floats, in place. */
export function unscale(words: Int32Array, wide: boolean, { factor, scaled, raw }: Scaling): void {
  const values = wide ? asFloat64(words) : asFloat32(words);
  for (let i = 0; i < values.length; i++) {
    if (raw && isSet(raw, i)) continue;
    const integer = wide ? words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0) : words[i];
    values[i] = scaled && !isSet(scaled, i) ? integer : integer / factor;
  }
}
