// Lists of time ranges, sorted and disjoint.
import { firstReaching, lowerBound } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { rowsWhere, sliceVector, takeTimes, takeVector } from '../../model/vector-ops';
import type { Points } from '../pages/page';

export function touches(ranges: readonly TimeRange[], { from, to }: TimeRange): boolean {
  const index = firstReaching(ranges, from);
  return index < ranges.length && ranges[index].from <= to;
}

export function holdsAll(ranges: readonly TimeRange[], { from, to }: TimeRange): boolean {
  const range = ranges[firstReaching(ranges, from)];
  return range !== undefined && range.from <= from && to <= range.to;
}

export const slicePoints = (points: Points, start: number, end: number): Points =>
  end - start === points.times.length
    ? points
    : { times: points.times.subarray(start, end), vector: sliceVector(points.vector, start, end) };

export const takePoints = ({ times, vector }: Points, rows: Int32Array): Points => ({
  times: takeTimes(times, rows),
  vector: takeVector(vector, rows),
});

export function withoutNulls(points: Points): Points {
  const { valid } = points.vector;
  if (!valid) return points;
  const bare = { times: points.times, vector: { ...points.vector, valid: null } };
  return valid.includes(0) ? takePoints(bare, rowsWhere(valid)) : bare;
}

/** How many of the times are `time` or earlier. */
export const countUpTo = (times: BigInt64Array, time: bigint): number =>
  times[times.length - 1] <= time ? times.length : lowerBound(times, time + 1n);

/** The points within the ranges; possibly none. */
export function pointsInRanges(points: Points, ranges: readonly TimeRange[]): Points {
  const { times } = points;
  if (times.length === 0 || holdsAll(ranges, { from: times[0], to: times[times.length - 1] })) return points;
  const runs: [number, number][] = [];
  for (let i = firstReaching(ranges, times[0]); i < ranges.length && ranges[i].from <= times[times.length - 1]; i++)
    runs.push([ranges[i].from <= times[0] ? 0 : lowerBound(times, ranges[i].from), countUpTo(times, ranges[i].to)]);
  if (runs.length <= 1) return slicePoints(points, ...(runs[0] ?? [0, 0]));
  const kept = new Uint8Array(times.length);
  for (const [start, end] of runs) kept.fill(1, start, end);
  return takePoints(points, rowsWhere(kept));
}
