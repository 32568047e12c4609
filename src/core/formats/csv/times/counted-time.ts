// Times that are numbers: counts of some unit, the serial dates of spreadsheets, compact stamps and durations.
import { floorDivide } from '../../../model/time';
import { dateOfParts } from './date-parts';
import { dateAt, hourOfHalf } from './date-text';
import type { DateText } from './date-text';
import { DECIMAL } from './number-patterns';

const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;
/** Spreadsheets count days from 1899-12-30. */
const SERIAL_OF_1970 = 25_569n;
const COMPACT = /^((?:1[6-9]|2[01])\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)(\d{3})?)?)?)?)?)?(?:\.(\d+))?$/;
/** 10:30, 10:30:15.25, 130:00:00, 2d 10:30:15 or 2 days 10:30:15. With decimals, 10:30.5 is minutes and seconds. */
const DURATION = /^(-)?(?:(\d+) ?(?:d|days?,?) )?(\d{1,6}):([0-5]?\d)(?::([0-5]?\d))?(?:[.,:](\d{1,9}))? ?([ap]m)?$/i;

/** Nanoseconds, by the unit's names. */
const UNITS: [RegExp, bigint][] = [
  [/^(?:ns|nsec|nanos|nanoseconds?)$/, 1n],
  [/^(?:[uµμ]s|usec|micros|microseconds?)$/, 1000n],
  [/^(?:ms|msec|millis|milliseconds?)$/, 1_000_000n],
  [/^(?:s|secs?|seconds?|sek|sekunden|秒)$/, SECOND],
  [/^(?:mins?|minutes?|minuten)$/, 60n * SECOND],
  [/^(?:h|hrs?|hours?|stunden)$/, 3600n * SECOND],
  [/^(?:d|days?)$/, DAY],
];

export const nanosecondsOfUnit = (word: string): bigint | undefined =>
  UNITS.find(([names]) => names.test(word.toLowerCase()))?.[1];

interface Quotient {
  dividend: bigint;
  /** A power of ten. It is the inverse of the last digit's worth. */
  divisor: bigint;
}

function parseDecimal(text: string): Quotient | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  // No time has more digits, and the arithmetic below would take long on them.
  if (whole.length > 30 || fraction.length > 60 || /\d{4}/.test(exponent)) return undefined;
  const shift = Number(exponent) - fraction.length;
  const digits = BigInt(`${sign === '-' ? '-' : ''}0${whole}${fraction}`);
  return { dividend: digits * 10n ** BigInt(Math.max(0, shift)), divisor: 10n ** BigInt(Math.max(0, -shift)) };
}

const divideToNearest = (dividend: bigint, divisor: bigint): bigint =>
  floorDivide(2n * dividend + divisor, 2n * divisor);

/** The fraction has the fewest digits that hold it, and at least `minDigits`. */
function dateOfNanoseconds(nanoseconds: bigint, minDigits = 0): DateText {
  const seconds = floorDivide(nanoseconds, SECOND);
  const digits = String(nanoseconds - seconds * SECOND).padStart(9, '0');
  return { ...dateAt(0), secondOfDay: Number(seconds), fraction: digits.replace(/0+$/, '').padEnd(minDigits, '0') };
}

/** A count of units since 1970 or since a start. It keeps a unit below the second, so whole numbers stay as they are. */
export function readCount(text: string, unitNanoseconds: bigint): DateText | undefined {
  const count = parseDecimal(text);
  if (!count) return undefined;
  const exact = count.dividend * unitNanoseconds;
  const nanoseconds = divideToNearest(exact, count.divisor);
  const lost = exact - nanoseconds * count.divisor;
  // What is below a hundredth of a nanosecond is the noise of a double.
  const isRounded = (lost < 0n ? -lost : lost) * 100n > count.divisor;
  const date = dateOfNanoseconds(nanoseconds, 10 - String(unitNanoseconds).length);
  return { ...date, offset: 0, remark: isRounded ? 'rounded' : undefined };
}

/** 45413.4167 is 10:00, since the whole minute lies within what its digits can tell. */
export function readSerialDate(text: string): DateText | undefined {
  const days = /e/i.test(text) ? undefined : parseDecimal(text);
  if (!days || days.dividend <= 0n) return undefined;
  const exact = (days.dividend - SERIAL_OF_1970 * days.divisor) * DAY;
  const roundTo = (step: bigint): bigint => divideToNearest(exact, days.divisor * step) * step;
  const isWithinDigits = (time: bigint): boolean => {
    const error = time * days.divisor - exact;
    return (error < 0n ? -error : error) <= DAY;
  };
  return dateOfNanoseconds([60n * SECOND, SECOND].map(roundTo).find(isWithinDigits) ?? roundTo(1_000_000n));
}

/** From 2024 to 20240501100000123, with each part in its full width. */
export function readCompactStamp(text: string): DateText | undefined {
  const [, year, month, day, hour, minute, second, milliseconds, decimals] = COMPACT.exec(text) ?? [];
  const hasStrayDecimals = /[1-9]/.test(decimals ?? '') && (!second || milliseconds);
  if (!year || hasStrayDecimals) return undefined;
  const fraction = milliseconds ?? (second && decimals);
  return dateOfParts({ year, month, day, hour, minute, second, fraction });
}

export function readDuration(text: string): DateText | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const [, minus, days = '0', first, second, third, fraction = '', half] = match;
  const [hours, minutes, seconds] = (fraction && !third ? [0, first, second] : [first, second, third ?? 0]).map(Number);
  if (half && hours > 12) return undefined;
  const hour = half ? hourOfHalf(hours, half) : hours;
  const whole = ((Number(days) * 24 + hour) * 60 + minutes) * 60 + seconds;
  const size = BigInt(whole) * SECOND + BigInt(fraction.padEnd(9, '0'));
  return { ...dateOfNanoseconds(minus ? -size : size, fraction.length), offset: 0 };
}
