// CAMEL, for DOUBLE: blocks of an svar count of bits and a whole first value. Each later value is a sign bit and a
// kind bit: 1 for a short decimal (the change of its integer part, then its fraction), 0 for an XOR as in GORILLA.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { asFloat64 } from '../memory';
import { BitReader, checkRoom } from './bits';

/** A short decimal has ten digits at most, so sums modulo this are exact even after a huge first value. */
const MODULUS = 2 ** 48;
const POWERS_OF_TEN = Array.from({ length: 17 }, (_, power) => Number(`1e${power}`));
const fractionWords = new Int32Array(2);
const fraction = asFloat64(fractionWords);

export function decodeCamel(input: Cursor, out: Int32Array): number {
  let count = 0;
  while (2 * count < out.length && input.at < input.end) {
    const length = input.svar();
    const block = input.take(Math.ceil(length / 8));
    count += decodeBlock(new BitReader(block, block.at * 8 + length), out.subarray(2 * count));
  }
  return count;
}

function decodeBlock(bits: BitReader, out: Int32Array): number {
  const values = asFloat64(out);
  bits.readWide(64);
  out[0] = bits.low;
  out[1] = bits.high;
  let whole = integerPartOf(values[0]);
  let length = 0;
  let trailing = 0;
  let at = 1;
  for (; bits.bit < bits.endBit; at++) {
    checkRoom(1, values.length - at);
    const negative = bits.read(1);
    if (bits.read(1)) {
      whole = (((whole + readVarint(bits)) % MODULUS) + MODULUS) % MODULUS;
      values[at] = readDecimal(bits, whole);
    } else {
      const changed = bits.read(1);
      if (changed && bits.read(1)) {
        const leading = bits.read(6);
        length = bits.read(6) + 1;
        trailing = 64 - leading - length;
      }
      bits.readWide(changed ? length : 0, trailing);
      out[2 * at] = out[2 * at - 2] ^ bits.low;
      out[2 * at + 1] = out[2 * at - 1] ^ bits.high;
    }
    if (negative) values[at] = -values[at];
  }
  return at;
}

/** Java's cast to a 64-bit integer, which saturates, modulo MODULUS. */
function integerPartOf(value: number): number {
  if (value >= 2 ** 63) return -1;
  return value > -(2 ** 63) ? Math.trunc(value) % MODULUS : 0;
}

/** A zigzag number modulo MODULUS: groups of seven bits, lowest first, each followed by a bit that says "more". */
function readVarint(bits: BitReader): number {
  let value = 0;
  for (let weight = 1, more = 1; more; weight *= 128) {
    if (weight > 2 ** 63) throw new Damage(say.endlessNumber());
    const group = bits.read(8);
    if (weight < 2 * MODULUS) value += (group >>> 1) * weight;
    more = group & 1;
  }
  return value % 2 ? -(value + 1) / 2 : value / 2;
}

/** The digits after the point, as a remainder and (optionally) the leading mantissa bits of 1 + the fraction. */
function readDecimal(bits: BitReader, whole: number): number {
  const digits = bits.read(4) + 1;
  const scale = POWERS_OF_TEN[digits];
  const flipped = bits.read(1) ? bits.read(digits) : undefined;
  fraction[0] = readVarint(bits) / scale;
  if (flipped !== undefined) {
    fraction[0] += 1;
    fractionWords[1] ^= flipped << (20 - digits);
    fraction[0] -= 1;
  }
  return (whole * scale + Math.round(fraction[0] * scale)) / scale;
}
