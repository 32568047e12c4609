// Time ranges as people give them: whole days, text such as `now-6h`, and steps by a range's own width.
import { civilFromDays, daysFromCivil, formatCivil, isCalendarDay } from './dates';
import { TidescopeError } from './errors';
import { general } from './messages/general';
import { say } from './messages/window';
import { DAY_SECONDS, fitsIn64Bits, floorDivide, TICKS_PER_SECOND } from './time';
import type { Clock, TimeRange } from './time';
import { parseTime } from './time-text';
import { instantOfWallClock, offsetRule } from './time-zone';

export type RangeEnd = keyof TimeRange;

/** What relative text is measured from. */
export interface RangeBasis {
  clock: Clock;
  now: bigint;
  /** The data's first and last time, where known. */
  extent?: TimeRange;
}

/** These are lengths of time. Days, weeks, months and years are steps on the calendar instead. */
const NANOSECONDS: Record<string, bigint> = {
  us: 1000n,
  ms: 1_000_000n,
  s: 1_000_000_000n,
  m: 60_000_000_000n,
  h: 3_600_000_000_000n,
};
const SHIFT = /([+-]\d{1,9})(us|ms|mo|s|m|h|d|w|y)/g;
const RELATIVE = new RegExp(`^(now|today|yesterday|start|end|firstday|lastday)((?:${SHIFT.source})*)$`);
const DATE_ALONE = /^\d{4}[-/.]\d{1,2}[-/.]\d{1,2}$/;

const compact = (text: string): string => text.replace(/\s+/g, '').toLowerCase();
const anchorOf = (text: string): string | undefined => RELATIVE.exec(compact(text))?.[1];

export const isRelative = (text: string): boolean => anchorOf(text) !== undefined;
export const needsExtent = (text: string): boolean => /^(start|end|firstday|lastday)$/.test(anchorOf(text) ?? '');

/** What the zone's clock shows at an instant, counted like an instant in UTC. */
export function wallTimeOf(time: bigint, { unit, zone }: Clock): bigint {
  const second = TICKS_PER_SECOND[unit];
  return time + BigInt(offsetRule(zone)(Number(floorDivide(time, second)))) * second;
}

function instantOf(wall: bigint, { unit, zone }: Clock): bigint {
  const second = TICKS_PER_SECOND[unit];
  const seconds = Number(floorDivide(wall, second));
  return wall + BigInt(instantOfWallClock(seconds, offsetRule(zone)) - seconds) * second;
}

const dayTicks = ({ unit }: Clock): bigint => BigInt(DAY_SECONDS) * TICKS_PER_SECOND[unit];

/** The day on the zone's calendar, counted from 1970-01-01. */
export const dayOf = (time: bigint, clock: Clock): number =>
  Number(floorDivide(wallTimeOf(time, clock), dayTicks(clock)));

export function formatDay(day: number): string {
  const date = civilFromDays(day);
  return formatCivil(date.year, date.month, date.day);
}

/** The first and last tick of a day, which has 23 or 25 hours when the clocks change. */
function rangeOfDay(day: number, clock: Clock): TimeRange {
  const startOf = (which: number): bigint => instantOf(BigInt(which) * dayTicks(clock), clock);
  return { from: startOf(day), to: startOf(day + 1) - 1n };
}

/** A day that the other month lacks becomes its last. */
export function addMonths(day: number, months: number): number {
  const date = civilFromDays(day);
  const count = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(count / 12);
  const month = count - year * 12 + 1;
  while (!isCalendarDay(year, month, date.day)) date.day--;
  return daysFromCivil(year, month, date.day);
}

function addToDay(day: number, amount: number, unit: string): number {
  if (unit === 'd' || unit === 'w') return day + amount * (unit === 'w' ? 7 : 1);
  return addMonths(day, amount * (unit === 'y' ? 12 : 1));
}

/** The same time of day, so many days later. */
const addDays = (time: bigint, days: number, clock: Clock): bigint =>
  days === 0 ? time : instantOf(wallTimeOf(time, clock) + BigInt(days) * dayTicks(clock), clock);

/** A length such as 15 and `m`, in the clock's unit. */
export const ticksOf = (amount: number, unit: string, clock: Clock): bigint =>
  (BigInt(amount) * (NANOSECONDS[unit] ?? 24n * NANOSECONDS.h) * TICKS_PER_SECOND[clock.unit]) / TICKS_PER_SECOND.ns;

function timeOfAnchor(anchor: string, text: string, { now, extent }: RangeBasis): bigint {
  if (!needsExtent(anchor)) return now;
  if (!extent) throw new TidescopeError('usage', say.extentUnknown({ text }));
  return anchor === 'start' || anchor === 'firstday' ? extent.from : extent.to;
}

/** Steps on the calendar come first, and then the lengths of time. */
function resolveRelative(text: string, end: RangeEnd, basis: RangeBasis): bigint {
  const { clock } = basis;
  const [, anchor, shifts] = RELATIVE.exec(compact(text))!;
  const origin = timeOfAnchor(anchor, text, basis);
  const originDay = dayOf(origin, clock);
  let day = anchor === 'yesterday' ? originDay - 1 : originDay;
  let ticks = 0n;
  for (const [, amount, unit] of shifts.matchAll(SHIFT))
    if (unit in NANOSECONDS) ticks += ticksOf(Number(amount), unit, clock);
    else day = addToDay(day, Number(amount), unit);
  if (!anchor.endsWith('day')) return addDays(origin, day - originDay, clock) + ticks;
  // With a length of time, as in `today+8h`, a day stands for its midnight at both ends.
  return ticks ? rangeOfDay(day, clock).from + ticks : rangeOfDay(day, clock)[end];
}

/** One end of a range as typed in the window. Unlike in `parseTime`, a day alone at the end means all of that day. */
export function resolveRangeEnd(text: string, end: RangeEnd, basis: RangeBasis): bigint {
  const { clock } = basis;
  let time = isRelative(text)
    ? resolveRelative(text, end, basis)
    : parseTime(text, clock, end === 'from' ? 'up' : 'down');
  if (DATE_ALONE.test(text.trim())) time = rangeOfDay(dayOf(time, clock), clock)[end];
  if (!fitsIn64Bits(time)) throw new TidescopeError('usage', general.timeTooLarge({ text, unit: clock.unit }));
  return time;
}

function shiftByWidth({ from, to }: TimeRange, direction: 1 | -1, clock: Clock): TimeRange {
  const [firstDay, lastDay] = [dayOf(from, clock), dayOf(to, clock)];
  if (rangeOfDay(firstDay, clock).from === from && rangeOfDay(lastDay, clock).to === to) {
    const days = (lastDay - firstDay + 1) * direction;
    return { from: rangeOfDay(firstDay + days, clock).from, to: rangeOfDay(lastDay + days, clock).to };
  }
  // 08:00 to 09:00 and 08:00 to 08:59:59.999 are both an hour wide.
  const lastTick = from === to || (to + 1n - from) % TICKS_PER_SECOND[clock.unit] === 0n ? 1n : 0n;
  const wallWidth = wallTimeOf(to + lastTick, clock) - wallTimeOf(from, clock);
  if (wallWidth > 0n && wallWidth % dayTicks(clock) === 0n) {
    const days = Number(wallWidth / dayTicks(clock)) * direction;
    return { from: addDays(from, days, clock), to: addDays(to + lastTick, days, clock) - lastTick };
  }
  const shift = (to + lastTick - from) * BigInt(direction);
  return { from: from + shift, to: to + shift };
}

/** The neighbouring range of the same width, if there is one. A width of whole days steps on the zone's calendar. */
export function neighbourRange(range: TimeRange, direction: 1 | -1, clock: Clock): TimeRange | undefined {
  if (range.from > range.to) return undefined;
  const next = shiftByWidth(range, direction, clock);
  return fitsIn64Bits(next.from) && fitsIn64Bits(next.to) ? next : undefined;
}
