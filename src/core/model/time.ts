import { firstWhere } from './lists';

export type TimeUnit = 'ms' | 'us' | 'ns';

export const TIME_UNITS: readonly TimeUnit[] = ['ms', 'us', 'ns'];
export const TICKS_PER_SECOND: Record<TimeUnit, bigint> = { ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };
export const DAY_SECONDS = 86_400;
export const FRACTION_DIGITS: Record<TimeUnit, number> = { ms: 3, us: 6, ns: 9 };
export const MIN_TIME = -(2n ** 63n);
export const MAX_TIME = 2n ** 63n - 1n;

export const fitsIn64Bits = (value: bigint): boolean => value >= MIN_TIME && value <= MAX_TIME;

/** Both ends are inclusive, so that the largest time can be named. */
export interface TimeRange {
  from: bigint;
  to: bigint;
}

/** How raw times are read as dates. `zone` is an IANA name, `UTC` or an offset such as `+08:00`. */
export interface Clock {
  unit: TimeUnit;
  zone: string;
  /** The zone in which the source's local times were written, where that is not `zone`. */
  localZone?: string;
  /** Set where the rows' times count from a start instead of naming a date. They are then shown as durations. */
  isElapsed?: boolean;
}

/** Three years. A larger count of seconds is a date, even among elapsed times. */
export const LONGEST_DURATION_SECONDS = 1e8;

export const isDuration = (time: bigint, { unit, isElapsed }: Clock): boolean =>
  Boolean(isElapsed) && Math.abs(Number(time / TICKS_PER_SECOND[unit])) < LONGEST_DURATION_SECONDS;

export const ALL_TIME: TimeRange = { from: MIN_TIME, to: MAX_TIME };
export const NO_TIME: TimeRange = { from: MAX_TIME, to: MIN_TIME };

export const minTime = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const maxTime = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export function compareTimes(a: bigint, b: bigint): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}
export const overlaps = (a: TimeRange, b: TimeRange): boolean => maxTime(a.from, b.from) <= minTime(a.to, b.to);
export const covers = (outer: TimeRange, inner: TimeRange): boolean => outer.from <= inner.from && inner.to <= outer.to;

/** The index of the first of some sorted and disjoint ranges that ends at `time` or later. */
export const firstReaching = (ranges: readonly TimeRange[], time: bigint): number =>
  firstWhere(ranges.length, (index) => ranges[index].to >= time);

/** The common part; empty (from > to) when there is none. */
export const intersect = (a: TimeRange, b: TimeRange): TimeRange => ({
  from: maxTime(a.from, b.from),
  to: minTime(a.to, b.to),
});

/** A range as the bounds of a selection, which are text. An open end has none. */
export const boundsOf = ({ from, to }: TimeRange): { from?: string; to?: string } => ({
  from: from > MIN_TIME ? String(from) : undefined,
  to: to < MAX_TIME ? String(to) : undefined,
});

/** The smallest range that covers them all. */
export function hull(ranges: Iterable<TimeRange | undefined>): TimeRange | undefined {
  let from = MAX_TIME;
  let to = MIN_TIME;
  for (const range of ranges) {
    if (range && range.from < from) from = range.from;
    if (range && range.to > to) to = range.to;
  }
  return from <= to ? { from, to } : undefined;
}

/** The same times as sorted, disjoint, non-empty ranges. */
export function unite(ranges: readonly TimeRange[]): TimeRange[] {
  const result: TimeRange[] = [];
  for (const { from, to } of ranges.filter((r) => r.from <= r.to).sort((a, b) => compareTimes(a.from, b.from))) {
    const last = result.at(-1);
    if (last && from <= last.to + 1n) last.to = maxTime(last.to, to);
    else result.push({ from, to });
  }
  return result;
}

/** The times that lie outside all the given ranges, which may come in any order. */
export function complement(ranges: readonly TimeRange[]): TimeRange[] {
  const holes = unite(ranges);
  const gaps = [...holes, undefined].map((hole, i) => ({
    from: i ? holes[i - 1].to + 1n : MIN_TIME,
    to: hole ? hole.from - 1n : MAX_TIME,
  }));
  return gaps.filter(({ from, to }) => from <= to);
}

/** The times that two lists of sorted and disjoint ranges have in common. */
export function intersectAll(a: readonly TimeRange[], b: readonly TimeRange[]): TimeRange[] {
  const result: TimeRange[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const common = intersect(a[i], b[j]);
    if (common.from <= common.to) result.push(common);
    if (a[i].to < b[j].to) i++;
    else j++;
  }
  return result;
}

/** The parts of some sorted and disjoint ranges that lie outside all the `holes`. */
export const subtract = (ranges: readonly TimeRange[], holes: readonly TimeRange[]): TimeRange[] =>
  intersectAll(ranges, complement(holes));

/** Splits a range into at most `count` disjoint parts of equal length. */
export function splitRange({ from, to }: TimeRange, count: number): TimeRange[] {
  const edge = (index: number): bigint => from + ((to - from + 1n) * BigInt(index)) / BigInt(count);
  return Array.from({ length: count }, (_, i) => ({ from: edge(i), to: edge(i + 1) - 1n })).filter(
    (r) => r.from <= r.to,
  );
}

export function floorDivide(value: bigint, divisor: bigint): bigint {
  const quotient = value / divisor;
  return value < 0n && quotient * divisor !== value ? quotient - 1n : quotient;
}

/** Rounds towards the past when the new unit is coarser. */
export const convertTime = (time: bigint, from: TimeUnit, to: TimeUnit): bigint =>
  floorDivide(time * TICKS_PER_SECOND[to], TICKS_PER_SECOND[from]);

/** A file does not record its unit. 10^14 ms is the year 5138, while 10^14 µs and 10^17 ns are 1973. */
export function guessTimeUnit(range: TimeRange | undefined): TimeUnit {
  const largest = range ? maxTime(range.to, -range.from) : 0n;
  if (largest >= 10n ** 17n) return 'ns';
  return largest >= 10n ** 14n ? 'us' : 'ms';
}

/** The first index in [start, end) whose time is at least `time`, or `end`. Times must be sorted. */
export function lowerBound(times: BigInt64Array, time: bigint, start = 0, end = times.length): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (times[middle] < time) start = middle + 1;
    else end = middle;
  }
  return start;
}
