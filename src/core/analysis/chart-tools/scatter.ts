// One series against another. One pass finds the extremes of the pairs, and a second one counts them in cells.
import { SCATTER_CELLS } from '../../model/chart-tools';
import type { Scatter, ValueRange } from '../../model/chart-tools';
import { shareBetween } from '../../model/round-steps';
import type { Task } from '../../model/task';
import { differenceOfSlots, halvesOf } from '../../model/vector';
import { numbersOf, passOf, readPoints } from './line';
import type { Line } from './line';

type PairCounts = Pick<Scatter, 'pairs' | 'unmatched' | 'nonFinite' | 'held' | 'longestHoldTicks'>;

/** Points whose times are as `halvesOf` gives them. */
interface Run {
  times: Int32Array;
  values: Float64Array;
}

export interface Pairing {
  x: Line;
  y: Line;
  gapTicks: number;
}

/** Calls `visit` for each point of Y, with the last value of X at or before its time, if both are finite. */
async function visitPairs(
  { x, y, gapTicks }: Pairing,
  task: Task,
  visit: (x: number, y: number) => void,
): Promise<PairCounts> {
  const counts = { pairs: 0, unmatched: 0, nonFinite: 0, held: 0, longestHoldTicks: 0 };
  const batches = readPoints(x, x.reach, { ...task, progress() {} });
  async function readNext(): Promise<Run | undefined> {
    const next = await batches.next();
    return next.done ? undefined : { times: halvesOf(next.value.times), values: numbersOf(next.value) };
  }
  try {
    let [coming, comingRow] = [await readNext(), 0];
    let known: Run | undefined;
    let knownRow = 0;
    for await (const points of readPoints(y, y.range, task)) {
      const [times, values] = [halvesOf(points.times), numbersOf(points)];
      for (let row = 0; row < values.length; row++) {
        while (coming && differenceOfSlots(coming.times, comingRow, times, row) >= 0) {
          known = coming;
          knownRow = comingRow++;
          if (comingRow === coming.values.length) [coming, comingRow] = [await readNext(), 0];
        }
        const age = known ? differenceOfSlots(known.times, knownRow, times, row) : 0;
        if (!known || age > gapTicks) counts.unmatched++;
        else if (!Number.isFinite(known.values[knownRow]) || !Number.isFinite(values[row])) counts.nonFinite++;
        else {
          counts.pairs++;
          if (age > 0) counts.held++;
          counts.longestHoldTicks = Math.max(counts.longestHoldTicks, age);
          visit(known.values[knownRow], values[row]);
        }
      }
    }
    return counts;
  } finally {
    await batches.return(undefined);
  }
}

/** Welford's running sums, which stay accurate where the values lie far from zero. */
class Correlation {
  private count = 0;
  private meanX = 0;
  private meanY = 0;
  private squaresX = 0;
  private squaresY = 0;
  private products = 0;

  add(x: number, y: number): void {
    const fromMeanX = x - this.meanX;
    const fromMeanY = y - this.meanY;
    this.count++;
    this.meanX += fromMeanX / this.count;
    this.meanY += fromMeanY / this.count;
    this.squaresX += fromMeanX * (x - this.meanX);
    this.squaresY += fromMeanY * (y - this.meanY);
    this.products += fromMeanX * (y - this.meanY);
  }

  get value(): number | undefined {
    const spread = Math.sqrt(this.squaresX * this.squaresY);
    return spread > 0 ? Math.max(-1, Math.min(1, this.products / spread)) : undefined;
  }
}

function widenTo(range: ValueRange, value: number): void {
  if (value < range.min) range.min = value;
  if (value > range.max) range.max = value;
}

const cellAt = (share: number, cells: number): number => Math.min(cells - 1, Math.floor(share * cells));

export async function scatter(pairing: Pairing, task: Task): Promise<Scatter> {
  const [x, y] = [0, 1].map(() => ({ min: Infinity, max: -Infinity }));
  const counts = await visitPairs(pairing, passOf(task, 0, 2), (across, up) => {
    widenTo(x, across);
    widenTo(y, up);
  });
  const { columns, rows } = SCATTER_CELLS;
  const cells = new Float64Array(columns * rows);
  const correlation = new Correlation();
  await visitPairs(pairing, passOf(task, 1, 2), (across, up) => {
    const shareX = shareBetween(across, x.min, x.max);
    const shareY = shareBetween(up, y.min, y.max);
    cells[cellAt(shareY, rows) * columns + cellAt(shareX, columns)]++;
    // The shares have the correlation of the values, and their squares cannot overflow.
    correlation.add(shareX, shareY);
  });
  return { ...counts, x, y, cells, correlation: correlation.value };
}
