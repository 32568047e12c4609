// The figures of a series between two cursors.
import type { AreaRule, KnownValue, Measured } from '../../model/chart-tools';
import type { Task } from '../../model/task';
import { lowerBound, maxTime, minTime } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { DataType } from '../../model/types';
import { numbersOf, readPoints, spacingsOf } from './line';
import type { Line, Points } from './line';

function lastKnown({ times, textAt }: Points, time: bigint): KnownValue | undefined {
  const row = lowerBound(times, time + 1n) - 1;
  return row < 0 ? undefined : { time: times[row], text: textAt(row) };
}

/** It is taken between the values as they are spelled, so a FLOAT's rounding does not show in it. */
function differenceOf(type: DataType, first: string, last: string): Measured['difference'] {
  if (type === 'BOOLEAN') return BigInt(last === 'true') - BigInt(first === 'true');
  if (type === 'INT32' || type === 'INT64') return BigInt(last) - BigInt(first);
  const difference = type === 'DECIMAL' ? decimalDifference(first, last) : Number(last) - Number(first);
  return Number.isFinite(difference) ? difference : undefined;
}

/** Subtracts before rounding, since the digits that differ may lie beyond those of a double. */
function decimalDifference(first: string, last: string): number {
  const parts = [first, last].map((text) => text.split('.'));
  const scale = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  const [earlier, later] = parts.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
  return Number(`${later - earlier}e-${scale}`);
}

class Tally {
  readonly figures = { count: 0, nonFinite: 0, integral: 0, coveredTicks: 0, longestHoldTicks: 0 };
  sum = 0;
  private previous: { time: bigint; value: number } | undefined;

  constructor(
    private readonly range: TimeRange,
    private readonly gapTicks: number,
    private readonly isStepped: boolean,
  ) {}

  add(times: BigInt64Array, values: Float64Array): void {
    const { figures, previous, range } = this;
    const [start, end] = [lowerBound(times, range.from), lowerBound(times, range.to + 1n)];
    const spacings = spacingsOf(times, previous?.time);
    /** The ticks from the point before a row to the start and the end of what the range has of their spacing. */
    function partInRange(row: number): number[] {
      const before = row ? times[row - 1] : previous!.time;
      return [maxTime(before, range.from), minTime(times[row], range.to)].map((time) => Number(time - before));
    }
    // Each batch has sums of its own, which keeps the rounding of a long series small.
    let [sum, integral] = [0, 0];
    for (let row = start; row < end; row++)
      if (Number.isFinite(values[row])) sum += values[row];
      else figures.nonFinite++;
    for (let row = previous ? 0 : 1; row < times.length; row++) {
      const left = row ? values[row - 1] : previous!.value;
      const right = this.isStepped ? left : values[row];
      if (spacings[row] > this.gapTicks || !Number.isFinite(left) || !Number.isFinite(right)) continue;
      const part = row > start && row < end ? undefined : partInRange(row);
      const ticks = part ? part[1] - part[0] : spacings[row];
      if (ticks <= 0) continue;
      // The mean height of a straight line is its height in the middle.
      const middle = part ? (part[0] + part[1]) / (2 * spacings[row]) : 0.5;
      integral += (left + (right - left) * middle) * ticks;
      figures.coveredTicks += ticks;
      figures.longestHoldTicks = Math.max(figures.longestHoldTicks, spacings[row]);
    }
    figures.count += end - start;
    figures.integral += integral;
    this.sum += sum;
    this.previous = { time: times.at(-1)!, value: values.at(-1)! };
  }
}

export async function measure(line: Line, area: AreaRule, gapTicks: number, task: Task): Promise<Measured> {
  const cursors = [line.range.from, line.range.to];
  const tally = new Tally(line.range, gapTicks, area === 'steps' || line.type === 'BOOLEAN');
  let known: (KnownValue | undefined)[] = [];
  for await (const points of readPoints(line, line.reach, task)) {
    known = cursors.map((time, at) => lastKnown(points, time) ?? known[at]);
    tally.add(points.times, numbersOf(points));
  }
  const [first, last] = known.map((value, at) => (value && cursors[at] - value.time <= gapTicks ? value : undefined));
  const finite = tally.figures.count - tally.figures.nonFinite;
  return {
    ...tally.figures,
    first,
    last,
    difference: first && last && differenceOf(line.type, first.text, last.text),
    mean: finite ? tally.sum / finite : undefined,
  };
}
