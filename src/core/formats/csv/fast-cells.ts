// The usual spellings of numbers, booleans and times, read straight from bytes. Each reader stores a value in a slot
// and returns the position after it, or returns -1; the caller checks that the cell ends there.
import { POWERS_OF_TEN } from '../../kernels/csv';
import { daysFromCivil, isCalendarDay } from '../../model/dates';
import { FRACTION_DIGITS } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import type { LocalTimes } from './times/local-times';

const ZERO = 0x30;
const MINUS = 0x2d;
const COLON = 0x3a;
/** Every integer of this many digits is exact in a double. */
const SAFE_DIGITS = 15;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export class FastCells {
  readonly ints: Int32Array;
  readonly longs: BigInt64Array;
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
  readonly flags: Uint8Array;
  private readonly fractionDigits: number;

  constructor(
    private readonly bytes: Buffer,
    arena: Uint8Array,
    unit: TimeUnit,
    private readonly local: LocalTimes,
  ) {
    const { buffer, byteOffset, length } = arena;
    this.ints = new Int32Array(buffer, byteOffset, length / 4);
    this.longs = new BigInt64Array(buffer, byteOffset, length / 8);
    this.floats = new Float32Array(buffer, byteOffset, length / 4);
    this.doubles = new Float64Array(buffer, byteOffset, length / 8);
    this.flags = arena;
    this.fractionDigits = FRACTION_DIGITS[unit];
  }

  private storeLong(slot: number, value: number): void {
    this.ints[2 * slot] = value;
    this.ints[2 * slot + 1] = Math.floor(value / 2 ** 32);
  }

  integer(from: number, slot: number, wide: boolean): number {
    const { bytes } = this;
    const first = bytes[from] === MINUS ? from + 1 : from;
    let at = first;
    let value = 0;
    for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    const digits = at - first;
    if (digits === 0 || (digits > 1 && bytes[first] === ZERO) || (!wide && digits > 9) || value > 9.2e18) return -1;
    if (!wide) this.ints[slot] = first > from ? -value : value;
    else if (digits <= SAFE_DIGITS) this.storeLong(slot, first > from ? -value : value);
    else this.longs[slot] = BigInt(bytes.toString('latin1', from, at));
    return at;
  }

  /** An exact integer divided by an exact power of ten is rounded correctly; longer numbers go to `Number`. */
  decimal(from: number, slot: number, wide: boolean, mark: number): number {
    const { bytes } = this;
    const first = bytes[from] === MINUS ? from + 1 : from;
    let at = first;
    let value = 0;
    for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    const whole = at - first;
    if (whole === 0 || whole > SAFE_DIGITS || (whole > 1 && bytes[first] === ZERO)) return -1;
    let scale = 0;
    if (bytes[at] === mark) {
      const point = at;
      for (at++; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
      scale = at - point - 1;
    }
    const hasExponent = (bytes[at] | 0x20) === 0x65;
    if (hasExponent) at += bytes[at + 1] === MINUS || bytes[at + 1] === 0x2b ? 2 : 1;
    while (hasExponent && isDigit(bytes[at])) at++;
    if (hasExponent || value >= 9e15 || scale >= POWERS_OF_TEN.length) {
      const text = bytes.toString('latin1', first, at);
      value = Number(mark === 0x2e ? text : text.replace(',', '.'));
      if (!Number.isFinite(wide ? value : Math.fround(value))) return -1;
    } else value /= POWERS_OF_TEN[scale];
    if (first > from) value = -value;
    if (wide) this.doubles[slot] = value;
    else this.floats[slot] = value;
    return at;
  }

  /** A decimal count of some unit as a time, if it is a whole number of ticks. A unit has 10 to the `power` of them. */
  count(from: number, slot: number, power: number): number {
    const { bytes } = this;
    const first = bytes[from] === MINUS ? from + 1 : from;
    let at = first;
    let value = 0;
    let shift = power;
    for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    if (at === first) return -1;
    if (bytes[at] === 0x2e)
      for (at++; isDigit(bytes[at]); at++) {
        if (shift === 0 && bytes[at] !== ZERO) return -1;
        if (shift === 0) continue;
        value = value * 10 + (bytes[at] - ZERO);
        shift--;
      }
    const ticks = value * POWERS_OF_TEN[shift];
    if (!Number.isSafeInteger(ticks)) return -1;
    this.storeLong(slot, first > from ? -ticks : ticks);
    return at;
  }

  boolean(at: number, slot: number): number {
    const { bytes } = this;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3] | 0x20202020;
    this.flags[slot] = Number(word === 0x74727565); // "true"
    if (word === 0x74727565) return at + 4;
    return word === 0x66616c73 && (bytes[at + 4] | 0x20) === 0x65 ? at + 5 : -1; // "fals", "e"
  }

  /** Two digits, or a number too large for any field of a date. */
  private pair(at: number): number {
    const tens = this.bytes[at] - ZERO;
    const ones = this.bytes[at + 1] - ZERO;
    return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 1e6;
  }

  /** 2024-01-31T08:00:00, with a space or a T, then optionally a fraction, and Z or +08:00. */
  instant(from: number, slot: number): number {
    const { bytes } = this;
    if (from + 19 >= bytes.length || bytes[from + 4] !== MINUS || bytes[from + 7] !== MINUS) return -1;
    if (
      (bytes[from + 10] !== 0x54 && bytes[from + 10] !== 0x20) ||
      bytes[from + 13] !== COLON ||
      bytes[from + 16] !== COLON
    )
      return -1;
    const year = this.pair(from) * 100 + this.pair(from + 2);
    const month = this.pair(from + 5);
    const day = this.pair(from + 8);
    const hour = this.pair(from + 11);
    const minute = this.pair(from + 14);
    const second = this.pair(from + 17);
    // Nanoseconds fit 64 bits in these years.
    if (
      year < 1700 ||
      year > 2250 ||
      day > 31 ||
      hour > 23 ||
      minute > 59 ||
      second > 59 ||
      !isCalendarDay(year, month, day)
    )
      return -1;
    let at = from + 19;
    let fraction = 0;
    let missing = this.fractionDigits;
    if (bytes[at] === 0x2e)
      for (at++; isDigit(bytes[at]); at++) {
        fraction = fraction * 10 + bytes[at] - ZERO;
        missing--;
      }
    if (missing < 0) return -1;
    let seconds = daysFromCivil(year, month, day) * 86_400 + hour * 3600 + minute * 60 + second;
    if (bytes[at] === 0x5a) at++;
    else if (bytes[at] === MINUS || bytes[at] === 0x2b) {
      if (bytes[at + 3] !== COLON || this.pair(at + 1) > 18 || this.pair(at + 4) > 59) return -1;
      seconds += (bytes[at] === MINUS ? 60 : -60) * (this.pair(at + 1) * 60 + this.pair(at + 4));
      at += 6;
    } else seconds = this.local.instantOf(seconds);
    fraction *= POWERS_OF_TEN[missing];
    if (this.fractionDigits < 9) this.storeLong(slot, seconds * POWERS_OF_TEN[this.fractionDigits] + fraction);
    else this.longs[slot] = BigInt(seconds) * 1_000_000_000n + BigInt(fraction);
    return at;
  }
}
