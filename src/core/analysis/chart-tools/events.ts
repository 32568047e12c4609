// Finds the stretches in which a series meets a condition. Pages whose statistics rule it out are not decoded.
import { MAX_LISTED_EVENTS } from '../../model/chart-tools';
import type { Condition, FoundEvents } from '../../model/chart-tools';
import type { Task } from '../../model/task';
import { lowerBound, maxTime } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { testOf } from './condition';
import type { Test } from './condition';
import { readPieces, spacingsOf } from './line';
import type { Line, Points } from './line';

export interface Search {
  condition: Condition;
  leastTicks: number;
  gapTicks: number;
}

interface Place {
  points: Points;
  row: number;
}

interface OpenEvent {
  start: bigint;
  isStartCut: boolean;
  peak: Place;
  longestHoldTicks: number;
}

const timeAt = ({ points, row }: Place): bigint => points.times[row];
const valueAt = ({ points, row }: Place): number | bigint => points.values[row];

class EventFinder {
  readonly found: FoundEvents = { events: [], count: 0, totalTicks: 0n };
  private open: OpenEvent | undefined;
  /** The last point of the batches so far. */
  private last: Place | undefined;
  private hasEnteredRange = false;

  constructor(
    private readonly range: TimeRange,
    private readonly test: Test,
    private readonly search: Search,
  ) {}

  add(points: Points): void {
    const { range, test, last } = this;
    const { times, values } = points;
    const spacings = spacingsOf(times, last && timeAt(last));
    const before = (row: number): Place => (row ? { points, row: row - 1 } : last!);
    const end = lowerBound(times, range.to + 1n);
    for (let row = lowerBound(times, range.from); row < times.length; row++) {
      // This is false after a gap, and for the very first point, whose spacing is NaN.
      const wasHeld = spacings[row] <= this.search.gapTicks;
      if (!this.hasEnteredRange && wasHeld && times[row] > range.from && test.isMet(valueAt(before(row))))
        this.begin(range.from, before(row), true);
      this.hasEnteredRange = true;
      const { open } = this;
      const isMet = row < end && test.isMet(values[row]);
      if (open && wasHeld && isMet) row = this.extend(open, points, spacings, row, end) - 1;
      else if (open && wasHeld) {
        open.longestHoldTicks = Math.max(open.longestHoldTicks, spacings[row]);
        this.close(row < end ? times[row] : range.to, row >= end);
      } else {
        if (open) this.close(timeAt(before(row)), true);
        if (isMet) this.begin(times[row], { points, row }, !wasHeld || test.isMet(valueAt(before(row))));
      }
    }
    this.last = { points, row: times.length - 1 };
  }

  finish(): FoundEvents {
    if (this.open) this.close(timeAt(this.last!), true);
    return this.found;
  }

  private begin(start: bigint, peak: Place, isStartCut: boolean): void {
    this.open = { start, peak, isStartCut, longestHoldTicks: 0 };
  }

  /** Adds rows to an event for as long as they carry it on, and returns the first that does not. */
  private extend(event: OpenEvent, points: Points, spacings: Float64Array, start: number, end: number): number {
    const { values } = points;
    const { isMet, outdoes } = this.test;
    const { gapTicks } = this.search;
    let { longestHoldTicks } = event;
    let peak = valueAt(event.peak);
    let peakRow = -1;
    let row = start;
    for (; row < end && spacings[row] <= gapTicks && isMet(values[row]); row++) {
      if (spacings[row] > longestHoldTicks) longestHoldTicks = spacings[row];
      if (!outdoes(values[row], peak)) continue;
      peak = values[row];
      peakRow = row;
    }
    event.longestHoldTicks = longestHoldTicks;
    if (peakRow >= 0) event.peak = { points, row: peakRow };
    return row;
  }

  private close(end: bigint, isEndCut: boolean): void {
    const { found } = this;
    const event = this.open!;
    const { start, peak } = event;
    this.open = undefined;
    if (end - start < this.search.leastTicks) return;
    found.count++;
    found.totalTicks += end - start;
    if (found.events.length === MAX_LISTED_EVENTS) return;
    const known = { time: maxTime(start, timeAt(peak)), text: peak.points.textAt(peak.row) };
    found.events.push({ ...event, end, isEndCut, peak: known });
  }
}

/** All that matters of a stretch that cannot meet the condition is its first and last time. */
const unmetPoints = ({ from, to }: TimeRange): Points => ({
  times: BigInt64Array.of(from, to),
  values: Float64Array.of(NaN, NaN),
  textAt: () => 'NaN',
});

export async function findEvents(line: Line, search: Search, task: Task): Promise<FoundEvents> {
  const test = testOf(search.condition, line.type);
  const finder = new EventFinder(line.range, test, search);
  let count = 0;
  let extent: TimeRange | undefined;
  for await (const piece of readPieces(line, line.reach, task, ({ min, max }) => !test.mayBeMet(min, max))) {
    const points = 'times' in piece ? piece : unmetPoints(piece);
    finder.add(points);
    count += 'times' in piece ? piece.times.length : piece.count;
    extent = { from: extent?.from ?? points.times[0], to: points.times.at(-1)! };
  }
  const meanSpacingTicks = extent && count > 1 ? Number(extent.to - extent.from) / (count - 1) : undefined;
  return { ...finder.finish(), meanSpacingTicks };
}
