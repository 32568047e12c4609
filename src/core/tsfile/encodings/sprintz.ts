// SPRINTZ: blocks of a bit width, a first value, and eight bit-packed errors of the "FIRE" predictor, which starts
// afresh in each block. A width byte with its top bit set instead counts the values of a tail: RLE for integers,
// GORILLA for floats. All arithmetic wraps as the writer's does.
import type { Cursor } from '../cursor';
import { capacityOf, carryOf, checkRoom, checkWidth, highBitsAt, lowBitsAt, store } from './bits';
import type { WordDecoder } from './bits';
import { decodeGorilla } from './gorilla';
import { decodeRle } from './rle';

const ERRORS_PER_BLOCK = 8;
const TAIL_BIT = 0x80;

interface Dialect {
  floats: boolean;
  /** For 64-bit values, Java wraps the predictor's product to 64 bits before shifting it. C++ 2.5.0 keeps all its bits. */
  wraps: boolean;
}

export const sprintzDecoder =
  (dialect: Dialect): WordDecoder =>
  (input, out, wide) =>
    decode(input, out, wide, dialect);

function decode(input: Cursor, out: Int32Array, wide: boolean, { floats, wraps }: Dialect): number {
  const capacity = capacityOf(out, wide);
  const words = wide ? 2 : 1;
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const head = input.u8();
    const length = head & TAIL_BIT ? head - TAIL_BIT : ERRORS_PER_BLOCK + 1;
    checkRoom(length, capacity - count);
    if (head & TAIL_BIT) {
      const tail = out.subarray(count * words, (count + length) * words);
      return count + (floats ? decodeGorilla : decodeRle)(input, tail, wide);
    }
    store(out, count, wide, wide ? input.i32() : 0, wide || floats ? input.i32() : input.uvar());
    const bit = input.skip(checkWidth(head, wide)) * 8;
    if (wide) predictWide(input.view, bit, head, out, count, wraps);
    else predictNarrow(input.view, bit, head, out, count);
    count += length;
  }
  return count;
}

// An error e is stored as 2e - 1 if it is positive, and as -2e otherwise.

function predictNarrow(view: DataView, bit: number, width: number, out: Int32Array, first: number): void {
  let learned = 0;
  let delta = 0;
  for (let at = first + 1; at <= first + ERRORS_PER_BLOCK; at++, bit += width) {
    const stored = lowBitsAt(view, bit, width);
    const error = (stored & 1 ? stored + 1 : -stored) >> 1;
    const step = ((Math.imul(learned >> 2, delta) >> 8) + error) | 0;
    learned = (error > 0 ? learned + delta : learned - delta) | 0;
    delta = step;
    out[at] = out[at - 1] + step;
  }
}

/** The high word of the product of a signed word and an unsigned one. */
function highProduct(signed: number, unsigned: number): number {
  const lower = Math.floor((signed * (unsigned & 0xffff)) / 0x10000);
  return Math.floor((signed * (unsigned >>> 16) + lower) / 0x10000) | 0;
}

/** Bits 48 to 79 of the product of a weight and a 64-bit delta. Every term stays exact in a double. */
function unwrappedGuessHigh(weight: number, deltaHigh: number, deltaLow: number): number {
  const lower = Math.floor((weight * (deltaHigh & 0xffff) + highProduct(weight, deltaLow)) / 0x10000);
  return (weight * (deltaHigh >> 16) + lower) | 0;
}

function predictWide(view: DataView, bit: number, width: number, out: Int32Array, first: number, wraps: boolean): void {
  let learned = 0;
  let deltaHigh = 0;
  let deltaLow = 0;
  for (let at = 2 * first + 2; at <= 2 * (first + ERRORS_PER_BLOCK); at += 2, bit += width) {
    const storedLow = lowBitsAt(view, bit, width);
    const flip = storedLow & 1 ? 0 : -1;
    const twiceLow = ((storedLow ^ flip) + 1) | 0;
    const twiceHigh = ((highBitsAt(view, bit, width) ^ flip) + (twiceLow === 0 ? 1 : 0)) | 0;
    const errorHigh = twiceHigh >> 1;
    const errorLow = (twiceLow >>> 1) | (twiceHigh << 31);

    const weight = learned >> 3;
    const productHigh = (highProduct(weight, deltaLow) + Math.imul(weight, deltaHigh)) | 0;
    const guessLow = (Math.imul(weight, deltaLow) >>> 16) | (productHigh << 16);
    const guessHigh = wraps ? productHigh >> 16 : unwrappedGuessHigh(weight, deltaHigh, deltaLow);
    const positive = errorHigh > 0 || (errorHigh === 0 && errorLow !== 0);
    learned = (positive ? learned + deltaLow : learned - deltaLow) | 0;

    deltaLow = (guessLow + errorLow) | 0;
    deltaHigh = (guessHigh + errorHigh + carryOf(guessLow, errorLow, deltaLow)) | 0;
    out[at] = out[at - 2] + deltaLow;
    out[at + 1] = out[at - 1] + deltaHigh + carryOf(out[at - 2], deltaLow, out[at]);
  }
}
