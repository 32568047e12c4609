// Where a series' times fall on a chart that has another unit, and on which the series may be shifted.
import { DAY_SECONDS, floorDivide, MAX_TIME, maxTime, MIN_TIME, minTime, TICKS_PER_SECOND } from './time';
import type { Clock, TimeRange, TimeUnit } from './time';
import { instantOfWallClock, offsetRule } from './time-zone';
import type { OffsetRule } from './time-zone';

/** How much later a series is drawn than it was recorded. It is JSON, so that it can be stored. */
export interface TimeShift {
  /** Days on the clock of the chart's zone: 08:00 stays 08:00, even if the clocks change in between. */
  days?: number;
  /** A whole number of nanoseconds, added after the days. */
  nanos?: string;
}

export interface TimeMapping {
  /** Whether every time stays the number that it is. */
  isIdentity: boolean;
  /** A later time never comes before an earlier one, but the two may fall on the same tick. */
  toChart(time: bigint): bigint;
  /** Exactly the series' own times that fall within a range of the chart. Empty (from > to) if none do. */
  toOwn(range: TimeRange): TimeRange;
}

const SECOND_NS = TICKS_PER_SECOND.ns;
const DAY_NS = BigInt(DAY_SECONDS) * SECOND_NS;
/** A shift by days does not change its length twice within this time. */
const LOOK_SECONDS = 3 * 3600;

export const nanosPerTick = (unit: TimeUnit): bigint => SECOND_NS / TICKS_PER_SECOND[unit];
export const nanosOf = (shift: TimeShift | undefined): bigint => BigInt(shift?.nanos ?? 0);
export const isShifted = (shift: TimeShift | undefined): boolean => Boolean(shift?.days || nanosOf(shift));
/** The length of a shift if no clock changes. */
export const roughNanosOf = (shift: TimeShift | undefined): bigint =>
  BigInt(shift?.days ?? 0) * DAY_NS + nanosOf(shift);

export function addShifts(a: TimeShift | undefined, b: TimeShift | undefined): TimeShift {
  const [days, nanos] = [(a?.days ?? 0) + (b?.days ?? 0), nanosOf(a) + nanosOf(b)];
  return { ...(days !== 0 && { days }), ...(nanos !== 0n && { nanos: String(nanos) }) };
}

export const clampTime = (time: bigint): bigint => maxTime(MIN_TIME, minTime(MAX_TIME, time));

/** An instant at which a shift by days changes its length, with the lengths on both sides, all in nanoseconds. */
interface Jump {
  at: bigint;
  before: bigint;
  after: bigint;
}

function findJumps(from: number, to: number, lengthAt: (seconds: number) => number): Jump[] {
  const jumps: Jump[] = [];
  for (let start = from; start < to; start += LOOK_SECONDS) {
    let [low, high] = [start, start + LOOK_SECONDS];
    const lengths = [lengthAt(low), lengthAt(high)];
    if (lengths[0] === lengths[1]) continue;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (lengthAt(middle) === lengths[0]) low = middle;
      else high = middle;
    }
    const [at, before, after] = [high, ...lengths].map((seconds) => BigInt(seconds) * SECOND_NS);
    jumps.push({ at, before, after });
  }
  return jumps;
}

/**
 * Moves instants, in nanoseconds, by days on a zone's clock. Where a change of the clocks leaves one hour of room for two
 * hours of points, those are drawn at half their width, so that none is hidden and all keep their order.
 */
function shiftByDays(days: number, rule: OffsetRule): (nanos: bigint) => bigint {
  const plainSeconds = days * DAY_SECONDS;
  function lengthAt(seconds: number): number {
    if (rule(seconds + plainSeconds) === rule(seconds)) return plainSeconds;
    return instantOfWallClock(seconds + rule(seconds) + plainSeconds, rule) - seconds;
  }
  // Points come in runs, so what is known about the day of the last one is kept.
  let day = { from: 0n, to: -1n, length: 0n, jumps: [] as Jump[] };
  return (nanos) => {
    if (nanos < day.from || nanos > day.to) {
      const from = floorDivide(nanos, DAY_NS) * DAY_NS;
      const start = Number(from / SECOND_NS) - DAY_SECONDS;
      const jumps = findJumps(start, start + 3 * DAY_SECONDS, lengthAt);
      day = { from, to: from + DAY_NS - 1n, length: BigInt(lengthAt(start)) * SECOND_NS, jumps };
    }
    let { length } = day;
    for (const { at, before, after } of day.jumps) {
      const overlap = before - after;
      if (nanos >= at - overlap && nanos < at + overlap) return at + after + (nanos - at + overlap) / 2n;
      if (nanos >= at) length = after;
    }
    return nanos + length;
  };
}

/** The mapping from times in `unit` to those of a chart. It rounds towards the past if the chart's unit is coarser. */
export function mapTimes(unit: TimeUnit, chart: Clock, shift?: TimeShift): TimeMapping {
  if (unit === chart.unit && !isShifted(shift))
    return { isIdentity: true, toChart: (time) => time, toOwn: (range) => range };
  const [ownTick, chartTick, nanos] = [nanosPerTick(unit), nanosPerTick(chart.unit), nanosOf(shift)];
  const days = shift?.days ?? 0;
  const moveDays = days ? shiftByDays(days, offsetRule(chart.isElapsed ? 'UTC' : chart.zone)) : undefined;
  function toChart(time: bigint): bigint {
    const instant = time * ownTick;
    return floorDivide((moveDays ? moveDays(instant) : instant) + nanos, chartTick);
  }
  /** The first of the series' own times that is drawn at `time` or later. */
  function findFirstFrom(time: bigint): bigint {
    const guess = time * chartTick - roughNanosOf(shift);
    let [low, high] = [-2n, 2n].map((margin) => (guess + margin * DAY_NS) / ownTick);
    while (low < high) {
      const middle = (low + high) >> 1n;
      if (toChart(middle) < time) low = middle + 1n;
      else high = middle;
    }
    return low;
  }
  function toOwn({ from, to }: TimeRange): TimeRange {
    const own = { from: maxTime(MIN_TIME, findFirstFrom(from)), to: minTime(MAX_TIME, findFirstFrom(to + 1n) - 1n) };
    if (own.from <= own.to) return own;
    const next = maxTime(MIN_TIME + 1n, minTime(MAX_TIME, own.from));
    return { from: next, to: next - 1n };
  }
  return { isIdentity: false, toChart, toOwn };
}
