// Round times for the axis, on the wall clock of the tab's zone or counted from the start.
import { civilFromDays, daysFromCivil } from '../../core/model/dates';
import { floorDivide, TICKS_PER_SECOND } from '../../core/model/time';
import type { Clock, TimeRange } from '../../core/model/time';
import { formatTime } from '../../core/model/time-text';
import { instantOfWallClock, offsetRule } from '../../core/model/time-zone';

const HOUR = 3600;
const DAY = 86_400;
const MONTH = 30.44 * DAY;
const decades = (count: number): number[] =>
  Array.from({ length: count }, (_, power) => [1, 2, 5].map((n) => n * 10 ** power)).flat();
const SECOND_STEPS = [
  1,
  2,
  5,
  10,
  15,
  30,
  60,
  120,
  300,
  600,
  900,
  1800,
  ...[1, 2, 3, 6, 12, 24, 48, 168, 336].map((hours) => hours * HOUR),
];
const DURATION_STEPS = [...SECOND_STEPS.filter((step) => step < DAY), ...decades(13).map((days) => days * DAY)];
const MONTH_STEPS = [1, 2, 3, 6, ...decades(10).map((years) => years * 12)];

export interface Tick {
  time: bigint;
  label: string;
}

function multiples(from: bigint, to: bigint, step: bigint): bigint[] {
  const result: bigint[] = [];
  for (let at = floorDivide(from, step) * step; at <= to; at += step) result.push(at);
  return result;
}

/** The step in ticks, if one below a second is wanted, and how many of a time's last digits it leaves at zero. */
function findFineStep(wanted: number, perSecond: bigint): { step: bigint; unneeded: number } | undefined {
  const step = decades(9).find((size) => size >= wanted && size < perSecond);
  return step === undefined ? undefined : { step: BigInt(step), unneeded: Math.floor(Math.log10(step)) };
}

/** Labels keep their seconds, since 00:05 could be taken for five of them. */
function durationTicks(range: TimeRange, clock: Clock, count: number): Tick[] {
  const perSecond = TICKS_PER_SECOND[clock.unit];
  const wanted = Number(range.to - range.from) / count;
  const ticksEvery = (step: bigint, shorten: (text: string) => string): Tick[] =>
    multiples(range.from, range.to, step).map((time) => ({ time, label: shorten(formatTime(time, clock)) }));
  const fine = findFineStep(wanted, perSecond);
  if (fine) return ticksEvery(fine.step, (text) => text.slice(0, text.length - fine.unneeded));
  const seconds = DURATION_STEPS.find((step) => step * Number(perSecond) >= wanted)!;
  const step = BigInt(seconds) * perSecond;
  if (seconds < DAY) return ticksEvery(step, (text) => text.replace(/\.0+$/, ''));
  return ticksEvery(step, (text) => /^-?\d+d/.exec(text)?.[0] ?? '0d');
}

/** The candidates, which may reach beyond the range, and how to label one from its date and time of day. */
function candidates(range: TimeRange, clock: Clock, count: number): [bigint[], (date: string, time: string) => string] {
  const perSecond = TICKS_PER_SECOND[clock.unit];
  const wanted = Number(range.to - range.from) / count;
  const fine = findFineStep(wanted, perSecond);
  if (fine)
    return [multiples(range.from, range.to, fine.step), (_, time) => time.slice(0, time.length - fine.unneeded)];
  const rule = offsetRule(clock.zone);
  const [first, last] = [range.from, range.to].map((time) => Number(floorDivide(time, perSecond)));
  const [start, end] = [first + rule(first), last + rule(last)];
  const instant = (wall: number): bigint => BigInt(instantOfWallClock(wall, rule)) * perSecond;
  const seconds = SECOND_STEPS.find((step) => step * Number(perSecond) >= wanted);
  if (seconds) {
    const label = (date: string, time: string): string =>
      time.startsWith('00:00:00') ? date : time.slice(0, seconds < 60 ? 8 : 5);
    // Short steps run evenly through a change of the clocks; long ones stay on its round hours.
    if (seconds < HOUR) return [multiples(range.from, range.to, BigInt(seconds) * perSecond), label];
    return [multiples(BigInt(start), BigInt(end), BigInt(seconds)).map((wall) => instant(Number(wall))), label];
  }
  const months = MONTH_STEPS.find((step) => step * MONTH * Number(perSecond) >= wanted) ?? MONTH_STEPS.at(-1)!;
  const [from, to] = [start, end]
    .map((wall) => civilFromDays(Math.floor(wall / DAY)))
    .map(({ year, month }) => BigInt(year * 12 + month - 1));
  const firstDays = multiples(from, to, BigInt(months)).map((index) => {
    const year = floorDivide(index, 12n);
    return instant(daysFromCivil(Number(year), Number(index - year * 12n) + 1, 1) * DAY);
  });
  return [firstDays, (date) => date.slice(0, months < 12 ? -3 : -6)];
}

/** At most about `count` ticks. */
export function timeTicks(range: TimeRange, clock: Clock, count: number): Tick[] {
  const isInRange = (time: bigint): boolean => time >= range.from && time <= range.to;
  if (clock.isElapsed) return durationTicks(range, clock, Math.max(1, count)).filter(({ time }) => isInRange(time));
  const [times, label] = candidates(range, clock, Math.max(1, count));
  return [...new Set(times)]
    .filter(isInRange)
    .map((time) => ({ time, label: label(...(formatTime(time, clock).split(' ') as [string, string])) }));
}
