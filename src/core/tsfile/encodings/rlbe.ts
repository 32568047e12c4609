// RLBE: blocks of a 32-bit count and runs of deltas that have one bit length. A run is that length (6 bits, or 7 for
// 64-bit values), how many deltas follow in Fibonacci code, and the deltas. A block's first delta is from zero.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { asFloat32, asFloat64 } from '../memory';
import { BitReader, capacityOf, carryOf, checkRoom, checkWidth, store } from './bits';
import type { WordDecoder } from './bits';

/** Decodes integers, and the floats that release 2.1.0 and later store by their bits. */
export const decodeRlbe: WordDecoder = (input, out, wide) => decode(input, out, wide, addIntegers);

/** Floats up to release 2.0.x: the deltas are floats themselves, so rounding errors add up. */
export const decodeOldFloatRlbe: WordDecoder = (input, out, wide) => decode(input, out, wide, addFloats);

function decode(input: Cursor, out: Int32Array, wide: boolean, addUp: typeof addIntegers): number {
  const capacity = capacityOf(out, wide);
  const words = wide ? 2 : 1;
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const length = input.i32();
    checkRoom(length, capacity - count);
    const block = out.subarray(count * words, (count + length) * words);
    readDeltas(new BitReader(input), block, wide);
    addUp(block, wide);
    count += length;
  }
  return count;
}

function readDeltas(bits: BitReader, block: Int32Array, wide: boolean): void {
  const count = capacityOf(block, wide);
  for (let at = 0; at < count;) {
    const width = checkWidth(bits.read(wide ? 7 : 6), wide);
    // The sign bit of a negative delta is written as 0. Such a delta is recognised by having the full width.
    const sign = width === (wide ? 64 : 32) ? 1 << 31 : 0;
    for (const end = at + readFibonacci(bits, count - at); at < end; at++) {
      bits.readWide(width);
      store(block, at, wide, bits.high | sign, wide ? bits.low : bits.low | sign);
    }
  }
  bits.align();
}

/** Bits that stand for 1, 2, 3, 5, 8 and so on, up to two set bits in a row. */
function readFibonacci(bits: BitReader, most: number): number {
  let value = 0;
  for (let weight = 1, next = 2, previous = 0; ; next += weight, weight = next - weight) {
    const bit = bits.read(1);
    if (bit && previous) return value;
    value += bit * weight;
    if (value > most || weight > most) throw new Damage(say.runTooLong());
    previous = bit;
  }
}

function addIntegers(block: Int32Array, wide: boolean): void {
  if (!wide) for (let at = 1; at < block.length; at++) block[at] += block[at - 1];
  else
    for (let at = 2; at < block.length; at += 2) {
      const sum = (block[at - 2] + block[at]) | 0;
      block[at + 1] += block[at - 1] + carryOf(block[at - 2], block[at], sum);
      block[at] = sum;
    }
}

function addFloats(block: Int32Array, wide: boolean): void {
  const values = wide ? asFloat64(block) : asFloat32(block);
  for (let at = 1; at < values.length; at++) values[at] += values[at - 1];
}
