// Formulas worked out plainly, a point at a time, with none of the engine's code. A point is [time as bigint, value].

const finite = (points) => points.filter(([, value]) => Number.isFinite(value));
const pairs = (points) => points.slice(1).map((point, at) => [points[at], point]);
const total = (numbers) => numbers.reduce((sum, each) => sum + each, 0);

/** `compute` is given each series' last value up to a time, or null. */
export function matched(all, compute) {
  const times = [...new Set(all.flat().map(([time]) => time))].sort((a, b) => (a < b ? -1 : 1));
  const byTime = all.map((points) => new Map(points));
  let known = all.map(() => null);
  return times.flatMap((time) => {
    known = known.map((value, at) => byTime[at].get(time) ?? value);
    const value = compute(...known);
    return value === null ? [] : [[time, value]];
  });
}

export const rate = (points, unitTicks) =>
  pairs(finite(points)).map(([[t0, a], [t1, b]]) => [t1, (b - a) / (Number(t1 - t0) / unitTicks)]);

export const increase = (points) => pairs(finite(points)).map(([[, a], [time, b]]) => [time, b < a ? b : b - a]);

export function runningSum(points) {
  let sum = 0;
  return finite(points).map(([time, value]) => [time, (sum += value)]);
}

export function integral(points, unitTicks) {
  const areas = pairs(finite(points)).map(([[t0, a], [t1, b]]) => [t1, (((a + b) / 2) * Number(t1 - t0)) / unitTicks]);
  return runningSum([
    ...finite(points)
      .slice(0, 1)
      .map(([time]) => [time, 0]),
    ...areas,
  ]);
}

export function movingMean(points, windowTicks) {
  const all = finite(points);
  return all.map(([time], at) => {
    const within = [];
    for (let row = at; row >= 0 && time - all[row][0] < windowTicks; row--) within.push(all[row][1]);
    return [time, total(within) / within.length];
  });
}

/** The first point at which two series differ by more than rounding, if there is one. */
export function firstDifference(actual, expected) {
  const isSame = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(b));
  for (let at = 0; at < Math.max(actual.length, expected.length); at++)
    if (actual[at]?.[0] !== expected[at]?.[0] || !isSame(actual[at][1], expected[at][1]))
      return { at, actual: actual[at], expected: expected[at] };
  return undefined;
}
