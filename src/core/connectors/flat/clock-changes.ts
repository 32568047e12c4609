// When the clocks go back, an hour is shown twice. A time without an offset is first read as the earlier of the two;
// the order of each device's rows then shows which of them belong to the later.
import { floorDivide, NO_TIME, TICKS_PER_SECOND } from '../../model/time';
import type { Clock } from '../../model/time';
import { isFarFromClockChange, offsetRule, secondsUntilShownAgain } from '../../model/time-zone';
import { fixedVector, isNull } from '../../model/vector';
import type { VectorOf } from '../../model/vector';
import type { Grouping, RowGroup } from '../../table/rows/devices';

/** A step against the rows' order is the change of the clocks only if every other one is this many times shorter. */
const JITTER_RATIO = 30n;

/** The rows [startRow, endRow) are this much later than they were first read. */
export interface Shift {
  startRow: number;
  endRow: number;
  ticks: bigint;
}

/** Rows of one device that follow each other within one repeated hour. */
interface Run {
  rows: number[];
  times: bigint[];
  /** How far the clocks went back. */
  ticks: bigint;
  /** The times of the device's rows around the run. */
  before: bigint | undefined;
  after?: bigint;
}

/** Returns a function that says after how many ticks the clocks show a time again, or 0. */
export function repeatLookup({ unit, zone }: Clock): (time: bigint) => bigint {
  const rule = offsetRule(zone);
  const second = TICKS_PER_SECOND[unit];
  let steady = NO_TIME;
  return (time) => {
    if (time >= steady.from && time <= steady.to) return 0n;
    const seconds = Number(floorDivide(time, second));
    if (isFarFromClockChange(seconds, rule)) steady = { from: time - 86_400n * second, to: time + 86_400n * second };
    return BigInt(secondsUntilShownAgain(seconds, rule)) * second;
  };
}

export function hasRepeatedHour(times: VectorOf<'i64'>, shownAgainAfter: (time: bigint) => bigint): boolean {
  return times.values.some((time, row) => !isNull(times, row) && shownAgainAfter(time) !== 0n);
}

/** 1 if the device's times rise around the run, -1 if they fall, and 0 if they have no order. */
function directionOf({ times, before, after }: Run): number {
  const into = before === undefined ? 0 : Math.sign(Number(times[0] - before));
  const out = after === undefined ? 0 : Math.sign(Number(after - times[0]));
  if (into || out) return Math.sign(into + out);
  const balance = times.slice(1).reduce((sum, time, at) => sum + Math.sign(Number(time - times[at])), 0);
  return balance < 0 ? -1 : 1;
}

/** The position in a run at which the clocks changed, or 0 if its rows do not show one. */
function findChange({ times, ticks, before, after }: Run, direction: number): number {
  const steps = times.map((time, at) => (at ? (times[at - 1] - time) * BigInt(direction) : 0n));
  const largest = steps.reduce((best, step, at) => (step > steps[best] ? at : best), 0);
  if (largest) return steps.every((step, at) => at === largest || step * JITTER_RATIO <= steps[largest]) ? largest : 0;
  // Hourly rows show one time twice, and never step back.
  const isNear = (time: bigint | undefined): boolean =>
    time === undefined || (time >= times[0] - ticks && time <= times[0] + 2n * ticks);
  const isHourly = times[0] === times.at(-1) && times.length % 2 === 0 && (isNear(before) || isNear(after));
  return isHourly ? times.length / 2 : 0;
}

export class RepeatedHours {
  private readonly shownAgainAfter: (time: bigint) => bigint;
  private readonly open = new Map<RowGroup, Run>();
  private readonly later: { row: number; ticks: bigint }[] = [];

  constructor(clock: Clock) {
    this.shownAgainAfter = repeatLookup(clock);
  }

  /** `groupRows` is called only if it is needed, and `lastTimeOf` gives a device's time before this batch. */
  add(
    times: VectorOf<'i64'>,
    startRow: number,
    groupRows: () => Grouping,
    lastTimeOf: (group: RowGroup) => bigint | undefined,
  ): void {
    if (this.open.size === 0 && !hasRepeatedHour(times, this.shownAgainAfter)) return;
    const { groups, codes } = groupRows();
    const lastTimes = groups.map(lastTimeOf);
    times.values.forEach((time, row) => {
      if (isNull(times, row)) return;
      const group = groups[codes[row]];
      const ticks = this.shownAgainAfter(time);
      const run = this.open.get(group);
      if (run && (!ticks || time > run.times[0] + ticks || time < run.times[0] - ticks)) this.close(group, time);
      if (ticks) {
        if (!this.open.has(group)) this.open.set(group, { rows: [], times: [], ticks, before: lastTimes[codes[row]] });
        this.open.get(group)!.rows.push(startRow + row);
        this.open.get(group)!.times.push(time);
      }
      lastTimes[codes[row]] = time;
    });
  }

  private close(group: RowGroup, after: bigint | undefined): void {
    const run = { ...this.open.get(group)!, after };
    this.open.delete(group);
    const direction = directionOf(run);
    const change = direction && findChange(run, direction);
    if (!change) return;
    for (const row of direction > 0 ? run.rows.slice(change) : run.rows.slice(0, change))
      this.later.push({ row, ticks: run.ticks });
  }

  /** In the order of the rows. */
  finish(): Shift[] {
    for (const group of [...this.open.keys()]) this.close(group, undefined);
    const shifts: Shift[] = [];
    for (const { row, ticks } of this.later.sort((a, b) => a.row - b.row)) {
      const last = shifts.at(-1);
      if (last?.endRow === row && last.ticks === ticks) last.endRow++;
      else shifts.push({ startRow: row, endRow: row + 1, ticks });
    }
    return shifts;
  }
}

/** The times of the rows from `startRow` on, with those of a later hour moved there. */
export function applyShifts(times: VectorOf<'i64'>, startRow: number, shifts: readonly Shift[]): VectorOf<'i64'> {
  const own = shifts.filter((shift) => shift.startRow < startRow + times.length && shift.endRow > startRow);
  if (own.length === 0) return times;
  const values = times.values.slice();
  for (const shift of own) {
    const end = Math.min(values.length, shift.endRow - startRow);
    for (let row = Math.max(0, shift.startRow - startRow); row < end; row++) values[row] += shift.ticks;
  }
  return fixedVector('i64', values, times.valid);
}
