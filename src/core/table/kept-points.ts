// The points that charts have decoded, kept for the next zoom. Summaries alone would not do: the edges of pixels fall
// anywhere, and an exact chart needs the points on both sides of each.
import { rowsWithin } from '../model/device-rows';
import type { DeviceBatch, SeriesStore } from '../model/series';
import { firstReaching, intersect, overlaps } from '../model/time';
import type { TimeRange } from '../model/time';
import { fixedVector } from '../model/vector';
import type { FixedVector } from '../model/vector';
import { CompactRun } from './point-runs';

/** Enough for four series of five million doubles at a steady rate. */
const LIMIT_BYTES = 192 << 20;
const NO_POINTS: DeviceBatch = { times: new BigInt64Array(), vectors: [fixedVector('f64', new Float64Array())] };

/** A range of time with every point that a series has in it, which may be none. */
export interface Stretch extends TimeRange {
  run: CompactRun;
}

/** Those of some sorted and disjoint ranges that overlap another. */
export function overlapping<Range extends TimeRange>(ranges: readonly Range[], range: TimeRange): Range[] {
  const start = firstReaching(ranges, range.from);
  let end = start;
  while (range.from <= range.to && end < ranges.length && ranges[end].from <= range.to) end++;
  return ranges.slice(start, end);
}

/** The stretches of what was `missing` within a range that has been `read`, and found to hold just these points. */
export function cutStretches(
  missing: readonly TimeRange[],
  read: TimeRange,
  { times, vectors }: DeviceBatch = NO_POINTS,
): (TimeRange & DeviceBatch)[] {
  return overlapping(missing, read).map((gap) => {
    const range = intersect(gap, read);
    return { ...range, ...rowsWithin({ times, vectors }, range) };
  });
}

/** Holds the most recently used stretches of a store's series, within a budget in bytes. */
export class KeptPoints {
  usedBytes = 0;
  /** For each series, its stretches, sorted and disjoint. */
  private readonly bySeries = new Map<string, Stretch[]>();
  /** Each stretch with its series, the least recently used first. */
  private readonly byUse = new Map<Stretch, string>();

  constructor(readonly limitBytes = LIMIT_BYTES) {}

  find(series: string, range: TimeRange): Stretch[] {
    const found = overlapping(this.bySeries.get(series) ?? [], range);
    for (const stretch of found) {
      this.byUse.delete(stretch);
      this.byUse.set(stretch, series);
    }
    return found;
  }

  /** Returns the stretch. It is not held if another chart has meanwhile added one that overlaps it. */
  add(series: string, { from, to, times, vectors }: TimeRange & DeviceBatch): Stretch {
    const stretch = { from, to, run: new CompactRun(times, vectors[0] as FixedVector) };
    const own = this.bySeries.get(series) ?? [];
    const place = firstReaching(own, from);
    if (place < own.length && overlaps(own[place], stretch)) return stretch;
    own.splice(place, 0, stretch);
    this.bySeries.set(series, own);
    this.byUse.set(stretch, series);
    this.usedBytes += stretch.run.bytes;
    if (this.usedBytes > this.limitBytes) this.dropOldest();
    return stretch;
  }

  private dropOldest(): void {
    for (const [stretch, series] of this.byUse) {
      const own = this.bySeries.get(series)!;
      own.splice(firstReaching(own, stretch.from), 1);
      if (own.length === 0) this.bySeries.delete(series);
      this.byUse.delete(stretch);
      this.usedBytes -= stretch.run.bytes;
      if (this.usedBytes <= this.limitBytes) return;
    }
  }
}

const keptByStore = new WeakMap<SeriesStore, KeptPoints>();

export function keptPointsOf(store: SeriesStore): KeptPoints {
  if (!keptByStore.has(store)) keptByStore.set(store, new KeptPoints());
  return keptByStore.get(store)!;
}
