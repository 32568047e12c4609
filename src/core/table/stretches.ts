// Cuts time into stretches, none of which crosses a given time or the edge of a bucket.
import { findSteadyPart } from '../model/buckets';
import type { BucketWidth } from '../model/buckets';
import type { TimeCuts } from '../model/condensing';
import { convertTime, intersect, lowerBound, MAX_TIME, MIN_TIME, NO_TIME } from '../model/time';
import type { Clock, TimeRange } from '../model/time';
import { offsetRule } from '../model/time-zone';

/** Gives the stretch that holds a time. Stretches do not overlap. */
export type StretchAt = (time: bigint) => TimeRange;

function stretchesOfBuckets(width: BucketWidth, { unit, zone }: Clock): StretchAt {
  const rule = offsetRule(zone);
  const firstTickFrom = (micros: bigint): bigint => -convertTime(-micros, 'us', unit);
  return (time) => {
    const [start, end] = findSteadyPart(convertTime(time, unit, 'us'), width, rule);
    return { from: firstTickFrom(start), to: firstTickFrom(end) - 1n };
  };
}

/** A bucket in which the zone's clocks change is several stretches. */
export function cutTime({ starts, widths }: TimeCuts, clock: Clock): StretchAt {
  const sorted = BigInt64Array.from(starts.filter((start) => start > MIN_TIME && start <= MAX_TIME)).sort();
  const buckets = widths.map((width) => stretchesOfBuckets(width, clock));
  let latest = NO_TIME;
  return (time) => {
    if (latest.from <= time && time <= latest.to) return latest;
    const next = lowerBound(sorted, time + 1n);
    latest = { from: next > 0 ? sorted[next - 1] : MIN_TIME, to: next < sorted.length ? sorted[next] - 1n : MAX_TIME };
    for (const stretchAt of buckets) latest = intersect(latest, stretchAt(time));
    return latest;
  };
}
