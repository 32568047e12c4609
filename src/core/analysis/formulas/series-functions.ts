// The functions of a whole series. Each passes over values that are not finite as if those points were not there.
import { SECOND_US } from '../../model/buckets';
import { concatRows, sliceRows, takeRows } from '../../model/device-rows';
import type { SeriesFunction } from '../../model/formulas';
import type { DeviceBatch } from '../../model/series';
import { TICKS_PER_SECOND } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import { differenceOfSlots, fixedVector, halvesOf } from '../../model/vector';
import type { FixedVector, VectorOf } from '../../model/vector';
import { rowsWhere, widenVector } from '../../model/vector-ops';
import type { Call } from './expression';
import type { Points } from './last-known';
import { MovingMean } from './moving-mean';

/** Takes each batch in turn, and gives the function's points for it. */
type Stepper = (points: DeviceBatch) => DeviceBatch;

const numbersOf = ({ vectors }: DeviceBatch): Float64Array =>
  (widenVector(vectors[0], 'f64') as VectorOf<'f64'>).values;

const pointsOf = (times: BigInt64Array, values: Float64Array): DeviceBatch => ({
  times,
  vectors: [fixedVector('f64', values)],
});

function finitePoints(points: DeviceBatch): DeviceBatch {
  const [{ kind, values }] = points.vectors as FixedVector[];
  if (kind !== 'f32' && kind !== 'f64') return points;
  const flags = new Uint8Array(values.length);
  for (let row = 0; row < flags.length; row++) flags[row] = Number(Number.isFinite(values[row]));
  return flags.includes(0) ? takeRows(points, rowsWhere(flags)) : points;
}

/** Each slot less the one before it. Integers are subtracted first, so a counter beyond 53 bits keeps its steps. */
function differencesOf(slots: FixedVector['values']): Float64Array {
  const differences = new Float64Array(slots.length - 1);
  if (slots instanceof BigInt64Array) {
    const halves = halvesOf(slots);
    for (let at = 0; at < differences.length; at++) differences[at] = differenceOfSlots(halves, at, halves, at + 1);
  } else for (let at = 0; at < differences.length; at++) differences[at] = slots[at + 1] - slots[at];
  return differences;
}

/** The way from one point to the next. */
type Step = (before: number, value: number, change: number, ticks: number) => number;

/** For a function of each point and the one before it. The series' first point has the value `first`, or none. */
function stepwise(step: Step, first?: number): Stepper {
  let last: DeviceBatch | undefined;
  return (batch) => {
    const points = last ? concatRows([last, batch]) : batch;
    const numbers = numbersOf(points);
    const changes = differencesOf((points.vectors[0] as FixedVector).values);
    const ticks = differencesOf(points.times);
    const results = new Float64Array(numbers.length).fill(first ?? 0, 0, 1);
    for (let at = 0; at < ticks.length; at++)
      results[at + 1] = step(numbers[at], numbers[at + 1], changes[at], ticks[at]);
    const start = !last && first !== undefined ? 0 : 1;
    last = sliceRows(points, numbers.length - 1, numbers.length);
    return pointsOf(points.times.subarray(start), results.subarray(start));
  };
}

/** Adds a term and gives the sum so far. What each addition rounds away is kept apart, so a long sum does not drift. */
function runningTotal(): (term: number) => number {
  let sum = 0;
  let lost = 0;
  return (term) => {
    const next = sum + term;
    if (Number.isFinite(next)) lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
    return sum + lost;
  };
}

const STEPPERS: Record<SeriesFunction, (lengthTicks: number) => Stepper> = {
  rate: (unitTicks) => stepwise((_before, _value, change, ticks) => (change * unitTicks) / ticks),
  // A counter that falls has been reset to zero, and has since counted up to its new value.
  increase: () => stepwise((_before, value, change) => (change < 0 ? value : change)),
  integral(unitTicks) {
    const add = runningTotal();
    return stepwise((before, value, _change, ticks) => add(((before + value) / 2) * ticks) / unitTicks, 0);
  },
  running_sum() {
    const add = runningTotal();
    return (points) => pointsOf(points.times, numbersOf(points).map(add));
  },
  moving_mean(windowTicks) {
    const mean = new MovingMean(windowTicks);
    return (points) => pointsOf(points.times, mean.add(points.times, numbersOf(points)));
  },
};

/** The argument's values must be numbers or booleans. The result's are doubles. */
export async function* applyFunction({ name, lengthUs = SECOND_US }: Call, argument: Points, unit: TimeUnit): Points {
  const next = STEPPERS[name](Number((lengthUs * TICKS_PER_SECOND[unit]) / SECOND_US));
  for await (const batch of argument) {
    const finite = finitePoints(batch);
    const result = finite.times.length > 0 ? next(finite) : finite;
    if (result.times.length > 0) yield result;
  }
}
