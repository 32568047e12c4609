// Numbers as ASCII, written straight into a buffer and spelled exactly as model/value-text.ts spells them.
// Each function writes at `at` and returns the new end. It may scribble on up to three bytes beyond that.
import { formatDouble, formatFloat } from '../../model/value-text';

/** Room for any number, scribbles included. */
export const MAX_NUMBER_BYTES = 32;

/** Up to 10^22, the last that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const MINUS = 0x2d;
const POINT = 0x2e;

/** The four digits of 0 to 9999, first digit in the high byte. */
const QUADS = Int32Array.from({ length: 10_000 }, (_, n) => {
  return 0x30303030 | ((n / 1000) << 24) | (((n / 100) % 10) << 16) | (((n / 10) % 10) << 8) | (n % 10);
});

export function writeAscii(out: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) out.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** The last `width` (1 to 4) digits of a number below 10,000. */
function writeQuad(out: DataView, at: number, value: number, width: number): number {
  out.setInt32(at, QUADS[value] << (32 - 8 * width));
  return at + width;
}

function quadWidth(value: number): number {
  if (value < 100) return value < 10 ? 1 : 2;
  return value < 1000 ? 3 : 4;
}

/** A whole number below 2^31. */
function writeSmall(out: DataView, at: number, value: number): number {
  if (value < 10_000) return writeQuad(out, at, value, quadWidth(value));
  const high = (value / 10_000) | 0;
  return writeQuad(out, writeSmall(out, at, high), (value - high * 10_000) | 0, 4);
}

/** A whole number below 2^31, with zeros before it. */
function writePadded(out: DataView, at: number, value: number, width: number): number {
  if (width <= 4) return writeQuad(out, at, value, width);
  const high = (value / 10_000) | 0;
  return writeQuad(out, writePadded(out, at, high, width - 4), (value - high * 10_000) | 0, 4);
}

/** A whole number from 0 to 2^52. */
function writeWhole(out: DataView, at: number, value: number): number {
  if (value < 1e8) return writeSmall(out, at, value | 0);
  const high = Math.floor(value / 1e8) | 0;
  const low = (value - high * 1e8) | 0;
  const middle = (low / 10_000) | 0;
  return writeQuad(out, writeQuad(out, writeSmall(out, at, high), middle, 4), (low - middle * 10_000) | 0, 4);
}

export function writeInt64(out: DataView, at: number, lowHalf: number, highHalf: number): number {
  if (highHalf === 0 && lowHalf >= 0) return writeSmall(out, at, lowHalf);
  let low = lowHalf >>> 0;
  let high = highHalf;
  if (high < 0) {
    out.setUint8(at++, MINUS);
    high = low === 0 ? -high : ~high;
    low = -lowHalf >>> 0;
  }
  if (high < 2 ** 20) return writeWhole(out, at, high * 2 ** 32 + low);
  // 2^32 is 4294 million and 967,296, which keeps every product below 2^53.
  const rest = high * 967_296 + low;
  const carry = Math.floor(rest / 1e6);
  return writePadded(out, writeWhole(out, at, high * 4294 + carry), rest - carry * 1e6, 6);
}

/** `fraction` has `scale` digits; zeros at its end are left out. */
function writeScaled(out: DataView, at: number, whole: number, fraction: number, scale: number): number {
  at = writeSmall(out, at, whole);
  if (fraction === 0) return at;
  out.setUint8(at, POINT);
  at = writePadded(out, at + 1, fraction, scale);
  while (out.getUint8(at - 1) === 0x30) at--;
  return at;
}

// The two below take an array and a row, since a fraction passed to a function has to be boxed. They return -1 for a
// value that is not finite.

/**
 * Division of two exact doubles is rounded correctly, so `digits / 10^scale === size` proves that the decimal reads
 * back as the value. No two decimals of up to 15 digits share a double, so it is also the shortest that does.
 */
export function writeDouble(out: DataView, at: number, values: Float64Array, row: number): number {
  const value = values[row];
  const size = Math.abs(value);
  if ((size >= 1e-6 && size < 1e9) || Object.is(value, 0))
    for (let scale = 4, power = 1e4; scale <= 8; scale += 4, power *= 1e4) {
      const digits = Math.floor(size * power + 0.5);
      if (digits >= 1e15 || digits / power !== size) continue;
      if (value < 0) out.setUint8(at++, MINUS);
      const whole = size | 0;
      return writeScaled(out, at, whole, (digits - whole * power) | 0, scale);
    }
  return size < Infinity ? writeAscii(out, at, formatDouble(value)) : -1;
}

/**
 * Rounds to 6, 7, 8 and 9 digits in turn, like `formatFloat`. A float's 24 bits times 10^12 or less fit a double, so
 * the products are exact and round as `toPrecision` does.
 */
export function writeFloat(out: DataView, at: number, values: Float32Array, row: number): number {
  const value = values[row];
  const size = Math.abs(value);
  if (Object.is(value, 0)) return writeSmall(out, at, 0);
  if (!(size >= 1e-4 && size < 1e6)) return size < Infinity ? writeAscii(out, at, formatFloat(value)) : -1;
  if (value < 0) out.setUint8(at++, MINUS);
  let scale = 0;
  let power = 1;
  for (; size * power < 1e5; power *= 10) scale++;
  for (const last = scale + 3; ; scale++, power *= 10) {
    const digits = Math.floor(size * power + 0.5);
    if (scale === last || Math.fround(digits / power) === size) {
      const whole = size | 0;
      return writeScaled(out, at, whole, (digits - whole * power) | 0, scale);
    }
  }
}
