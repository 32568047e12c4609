import { civilFromDays, daysFromCivil, formatCivil, isCalendarDay, pad } from './dates';
import { TidescopeError } from './errors';
import { general } from './messages/general';
import { floorDivide, FRACTION_DIGITS, isDuration, MAX_TIME, MIN_TIME, TICKS_PER_SECOND } from './time';
import type { Clock, TimeUnit } from './time';
import { instantOfWallClock, offsetRule, parseOffset } from './time-zone';

const DATE_TIME =
  /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:(?:T|\s+)(\d{1,2}):(\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)?)?\s*(Z|UTC|[+-][\d:]+)?$/i;

/** `08:00`, `-00:00:01.5` or `2d 08:00:00`. */
const DURATION = /^(-)?(?:(\d+)\s*d\s*)?(\d+):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?$/i;

const formatClock = (second: number): string =>
  `${pad(Math.floor(second / 3600), 2)}:${pad(Math.floor(second / 60) % 60, 2)}:${pad(second % 60, 2)}`;

/** Every digit of a length of time: `03:04:05.006`, or `2d 03:04:05.006` from one day on. */
function formatDuration(time: bigint, unit: TimeUnit): string {
  const size = time < 0n ? -time : time;
  const seconds = size / TICKS_PER_SECOND[unit];
  const days = seconds / 86_400n;
  const fraction = pad(size % TICKS_PER_SECOND[unit], FRACTION_DIGITS[unit]);
  return `${time < 0n ? '-' : ''}${days ? `${days}d ` : ''}${formatClock(Number(seconds % 86_400n))}.${fraction}`;
}

/** In nanoseconds. */
function parseDuration(text: string): bigint | undefined {
  const match = DURATION.exec(text.trim());
  if (!match) return undefined;
  const [days, hours, minutes, seconds] = match.slice(2, 6).map((part) => BigInt(part ?? 0));
  const whole = ((days * 24n + hours) * 60n + minutes) * 60n + seconds;
  const size = whole * TICKS_PER_SECOND.ns + BigInt((match[6] ?? '').padEnd(9, '0'));
  return match[1] ? -size : size;
}

export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % 60 ? `:${pad(size % 60, 2)}` : '';
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600), 2)}:${pad(Math.floor(size / 60) % 60, 2)}${seconds}`;
}

/** Every digit of a time: `2024-01-02 03:04:05.006`, or as ISO 8601 `2024-01-02T03:04:05.006+08:00`. */
export function formatTime(time: bigint, timeClock: Clock, style: 'plain' | 'iso' = 'plain'): string {
  const { unit, zone } = timeClock;
  if (style === 'plain' && isDuration(time, timeClock)) return formatDuration(time, unit);
  const seconds = floorDivide(time, TICKS_PER_SECOND[unit]);
  const fraction = pad(time - seconds * TICKS_PER_SECOND[unit], FRACTION_DIGITS[unit]);
  const offset = offsetRule(zone)(Number(seconds));
  const wall = seconds + BigInt(offset);
  const days = floorDivide(wall, 86_400n);
  const second = Number(wall - days * 86_400n);
  const { year, month, day } = civilFromDays(Number(days));
  const date = formatCivil(year, month, day);
  const clock = formatClock(second);
  if (style === 'plain') return `${date} ${clock}.${fraction}`;
  return `${date}T${clock}.${fraction}${offset === 0 ? 'Z' : formatOffset(offset)}`;
}

/** Nanoseconds since 1970 of a year-first date, with or without a time of day and an offset. */
export function parseInstant(text: string, zone: string): bigint | undefined {
  const match = DATE_TIME.exec(text.trim());
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  if (!isCalendarDay(year, month, day) || hour > 23 || minute > 59 || second > 59) return undefined;
  const wall = daysFromCivil(year, month, day) * 86_400 + hour * 3600 + minute * 60 + second;
  const seconds = match[8] ? wall - (parseOffset(match[8]) ?? NaN) : instantOfWallClock(wall, offsetRule(zone));
  if (Number.isNaN(seconds)) return undefined;
  return BigInt(seconds) * TICKS_PER_SECOND.ns + BigInt((match[7] ?? '').padEnd(9, '0'));
}

/**
 * A time as people type it: the raw integer, a date in the clock's zone, or a duration. Digits finer than the unit are rounded
 * `down` or, for the start of a range, `up`, so that a bound never lets in a time outside it.
 */
export function parseTime(text: string, { unit, zone, isElapsed }: Clock, rounding: 'down' | 'up' = 'down'): bigint {
  const tick = TICKS_PER_SECOND.ns / TICKS_PER_SECOND[unit];
  const duration = isElapsed ? parseDuration(text) : undefined;
  const nanoseconds = /^\s*[+-]?\d+\s*$/.test(text) ? BigInt(text) * tick : (duration ?? parseInstant(text, zone));
  if (nanoseconds === undefined)
    throw new TidescopeError('usage', isElapsed ? general.notADuration({ text, unit }) : general.notATime({ text }));
  const time = floorDivide(rounding === 'up' ? nanoseconds + tick - 1n : nanoseconds, tick);
  if (time < MIN_TIME || time > MAX_TIME) throw new TidescopeError('usage', general.timeTooLarge({ text, unit }));
  return time;
}
