// Numbers as ASCII, spelled exactly as src/core/model/value-text.ts spells them. Each function writes at `out` and
// returns the new end, or `UNWRITTEN` for a value that it leaves to the host. It may scribble on 8 bytes beyond the end.

export const UNWRITTEN: usize = 0;

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const EIGHT_DIGITS: u64 = 100_000_000;

/* eslint-disable no-loss-of-precision -- In AssemblyScript these masks are exact integers. */
const ZEROS: u64 = 0x3030303030303030;

/**
 * The eight digits of a number below 10^8, one in each byte, with the first in the lowest. Each step halves all parts at
 * once: the whole into fours, fours into pairs, and pairs into digits. The products stand for division by 100 and by 10.
 */
function spreadDigits(value: u32): u64 {
  const high = value / 10_000;
  const fours = u64(high) | (u64(value - high * 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}
/* eslint-enable no-loss-of-precision */

/** A number below 10^8, with zeros before it. */
function writeEightDigits(out: usize, value: u32): usize {
  store<u64>(out, inline.always(spreadDigits(value)) | ZEROS);
  return out + 8;
}

/** A number below 10^8. */
function writeShort(out: usize, value: u32): usize {
  const digits = inline.always(spreadDigits(value));
  // The last digit stays even if it is a zero.
  const zeros = ctz(digits | (u64(1) << 56)) >> 3;
  store<u64>(out, (digits | ZEROS) >> (8 * zeros));
  return out + 8 - usize(zeros);
}

function writeWhole(out: usize, value: u64): usize {
  if (value < EIGHT_DIGITS) return inline.always(writeShort(out, u32(value)));
  const high = value / EIGHT_DIGITS;
  return writeEightDigits(writeWhole(out, high), u32(value - high * EIGHT_DIGITS));
}

/** Whether a value is negative is hard to foresee, so there is no branch on it. */
function writeSign(out: usize, isNegative: bool): usize {
  store<u8>(out, MINUS);
  return out + usize(isNegative);
}

export function writeInteger(out: usize, value: i64): usize {
  return writeWhole(writeSign(out, value < 0), u64(abs(value)));
}

/** The point and the decimals of `fraction` / 10^16, without the zeros at their end. Nothing for a fraction of 0. */
function writeFraction(out: usize, fraction: u64): usize {
  const high = fraction / EIGHT_DIGITS;
  const low = u32(fraction - high * EIGHT_DIGITS);
  store<u8>(out, POINT);
  const start = low ? writeEightDigits(out + 1, u32(high)) : out + 1;
  const digits = inline.always(spreadDigits(low ? low : u32(high)));
  store<u64>(start, digits | ZEROS);
  return select(start + 8 - usize(clz(digits) >> 3), out, fraction !== 0);
}

/** `digits / power` is the size of `value` as a decimal, and `power` is a power of ten up to 10^16. */
function writeDecimal(out: usize, value: f64, digits: f64, power: f64): usize {
  const whole = floor(abs(value));
  const point = writeWhole(writeSign(out, value < 0), u64(i64(whole)));
  return inline.always(writeFraction(point, u64(i64(digits - whole * power) * i64(1e16 / power))));
}

function isPositiveZero(value: f64): bool {
  return reinterpret<u64>(value) === 0;
}

/**
 * Division of two exact doubles is rounded correctly, so `digits / power === size` proves that the decimal reads back
 * as the value. No two decimals of up to 15 digits share a double, so it is also the shortest that does.
 */
export function writeDouble(out: usize, value: f64): usize {
  const size = abs(value);
  if (!((size >= 1e-6 && size < 1e9) || isPositiveZero(value))) return UNWRITTEN;
  const power = size < 1e7 ? 1e8 : 1e6;
  const digits = floor(size * power + 0.5);
  return digits / power === size ? writeDecimal(out, value, digits, power) : UNWRITTEN;
}

/**
 * Rounds to 6, 7, 8 and 9 digits in turn, like `formatFloat`. A float's 24 bits times 10^12 or less fit a double, so
 * the products are exact and round as `toPrecision` does.
 */
export function writeFloat(out: usize, value: f32): usize {
  const size = f64(abs(value));
  if (isPositiveZero(value)) return writeWhole(out, 0);
  if (!(size >= 1e-4 && size < 1e6)) return UNWRITTEN;
  let power: f64 = 1;
  while (size * power < 1e5) power *= 10;
  let digits = floor(size * power + 0.5);
  for (let count = 6; count < 9 && f32(digits / power) !== abs(value); count++) {
    power *= 10;
    digits = floor(size * power + 0.5);
  }
  return writeDecimal(out, value, digits, power);
}
