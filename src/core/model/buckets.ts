// Cuts time into stretches of one width on a zone's clock.
import { civilFromDays, daysFromCivil } from './dates';
import { floorDivide, maxTime, minTime } from './time';
import type { OffsetRule } from './time-zone';

export const SECOND_US = 1_000_000n;
const HOUR_US = 3600n * SECOND_US;
export const DAY_US = 24n * HOUR_US;
/** Widths in days or less count from this Monday, and widths in months from this year's start, as in DuckDB. */
const ORIGIN_US = BigInt(daysFromCivil(2000, 1, 3)) * DAY_US;
const ORIGIN_YEAR = 2000;

/** Above zero. A day is 24 hours on the clock, however long it lasts. */
export type BucketWidth = { months: number } | { micros: bigint };

/** The width that an interval stands for. Undefined if it is not above zero, or mixes months with shorter units. */
export function bucketWidthOf(months: number, days: number, micros: bigint): BucketWidth | undefined {
  const length = BigInt(days) * DAY_US + micros;
  if (months === 0 && length > 0n) return { micros: length };
  return months > 0 && days === 0 && micros === 0n ? { months } : undefined;
}

/** In microseconds since 1970. */
export interface Bucket {
  start: bigint;
  /** Every instant from the one asked about until just before this one is in the bucket. The bucket may go on. */
  lastsUntil: bigint;
}

/** Microseconds east of UTC at an instant. */
type OffsetAt = (instant: bigint) => bigint;

function inMicros(rule: OffsetRule): OffsetAt {
  return (instant) => BigInt(rule(Number(floorDivide(instant, SECOND_US)))) * SECOND_US;
}

/** The readings of the clock at which the stretch around this reading starts and ends. */
function boundsOnClock(wall: bigint, width: BucketWidth): [bigint, bigint] {
  if ('micros' in width) {
    const start = floorDivide(wall - ORIGIN_US, width.micros) * width.micros + ORIGIN_US;
    return [start, start + width.micros];
  }
  const { year, month } = civilFromDays(Number(floorDivide(wall, DAY_US)));
  const first = Math.floor(((year - ORIGIN_YEAR) * 12 + month - 1) / width.months) * width.months;
  const startOfMonth = (months: number): bigint => {
    const years = Math.floor(months / 12);
    return BigInt(daysFromCivil(ORIGIN_YEAR + years, months - years * 12 + 1, 1)) * DAY_US;
  };
  return [startOfMonth(first), startOfMonth(first + width.months)];
}

/** The first instant after `from` with the offset that holds at `to`. The two must have different offsets. */
function findClockChange(from: bigint, to: bigint, offsetAt: OffsetAt): bigint {
  const later = offsetAt(to);
  let [low, high] = [floorDivide(from, SECOND_US), floorDivide(to, SECOND_US)];
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (offsetAt(middle * SECOND_US) === later) high = middle;
    else low = middle;
  }
  return high * SECOND_US;
}

/** When the clock first shows a reading, or jumps over it. */
function firstReached(wall: bigint, offsetAt: OffsetAt): bigint {
  const [before, after] = [offsetAt(wall - DAY_US), offsetAt(wall + DAY_US)];
  if (offsetAt(wall - before) === before) return wall - before;
  if (offsetAt(wall - after) === after) return wall - after;
  return findClockChange(wall - after, wall - before, offsetAt);
}

/** The last instant up to this one at which the clock showed a multiple of the width, or jumped forward over one. */
function lastBoundary(instant: bigint, width: BucketWidth, offsetAt: OffsetAt): bigint {
  const offset = offsetAt(instant);
  const [wallStart] = boundsOnClock(instant + offset, width);
  const start = wallStart - offset;
  const earlier = offsetAt(start);
  if (earlier === offset) return start;
  const change = findClockChange(start, instant, offsetAt);
  return wallStart >= change + earlier ? change : lastBoundary(change - 1n, width, offsetAt);
}

/**
 * The bucket of an instant. Widths of a day or more follow the calendar, so a day whose midnight comes twice is one
 * bucket. A shorter width starts a bucket whenever the clock reaches a multiple of it, so an hour that comes twice is two.
 */
export function findBucket(instant: bigint, width: BucketWidth, rule: OffsetRule): Bucket {
  const offsetAt = inMicros(rule);
  const offset = offsetAt(instant);
  const [wallStart, wallEnd] = boundsOnClock(instant + offset, width);
  const isUnderADay = 'micros' in width && width.micros < DAY_US;
  const start = isUnderADay ? lastBoundary(instant, width, offsetAt) : firstReached(wallStart, offsetAt);
  // Clocks do not change twice in an hour, so one look ahead shows whether they change at all.
  const ahead = wallEnd - offset < instant + HOUR_US ? wallEnd - offset : instant + HOUR_US;
  return { start, lastsUntil: offsetAt(ahead - 1n) === offset ? ahead : instant + 1n };
}

/**
 * The instants around this one that are in its bucket with no change of the clocks between, as a start and an excluded
 * end. The work grows with the number of days in the width.
 */
export function findSteadyPart(instant: bigint, width: BucketWidth, rule: OffsetRule): [bigint, bigint] {
  const offsetAt = inMicros(rule);
  const offset = offsetAt(instant);
  const [wallStart, wallEnd] = boundsOnClock(instant + offset, width);
  let [start, end] = [wallStart - offset, wallEnd - offset];
  // Clocks do not change twice in a day, so one look at each day finds every change.
  for (let later = instant; later > start; later -= DAY_US) {
    const earlier = maxTime(start, later - DAY_US);
    if (offsetAt(earlier) !== offset) start = findClockChange(earlier, later, offsetAt);
  }
  for (let earlier = instant; earlier < end - 1n; earlier += DAY_US) {
    const later = minTime(end - 1n, earlier + DAY_US);
    if (offsetAt(later) !== offset) end = findClockChange(earlier, later, offsetAt);
  }
  return [start, end];
}
