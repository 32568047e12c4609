// Splits a selection into shares of about equal size, from statistics.
import type { Span } from '../model/series';
import type { Partition } from '../model/table';
import type { Task } from '../model/task';
import { covers, hull, intersect, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import type { SeriesView } from './scan';
import type { SelectedDevice } from './select';

/** The chunks of this many series show well enough where the points lie. */
const SAMPLED_SERIES = 256;

/** The part of `whole` that lies within `range`, from 0 to 1. */
export function fractionWithin(whole: TimeRange | undefined, range: TimeRange): number {
  if (whole && covers(range, whole)) return 1;
  const common = whole && intersect(whole, range);
  return common && common.from <= common.to
    ? Number(common.to - common.from + 1n) / Number(whole.to - whole.from + 1n)
    : 0;
}

const pointsOf = ({ info, series }: SelectedDevice, range: TimeRange): number[] =>
  series.map((at) => info.series[at].count * fractionWithin(info.series[at].range, range));

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
const largest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

export const estimatePoints = ({ layout, range }: SeriesView): number =>
  sum(layout.devices.map((device) => sum(pointsOf(device, range))));

export function estimateRows({ layout, range }: SeriesView): number {
  return Math.ceil(
    (layout.form === 'wide' ? largest : sum)(layout.devices.map((device) => largest(pointsOf(device, range)))),
  );
}

/** At most `count` runs of devices. */
export function splitByDevice({ layout, range }: SeriesView, count: number): Partition[] {
  const weights = layout.devices.map((device) => sum(pointsOf(device, range)) + 1);
  const total = sum(weights);
  const partitions: Partition[] = [];
  for (let start = 0, end = 1, passed = 0; end <= weights.length; end++) {
    passed += weights[end - 1];
    if (end < weights.length && (partitions.length + 1 === count || passed < (total * (partitions.length + 1)) / count))
      continue;
    partitions.push({ range, devices: { start, end } });
    start = end;
  }
  return partitions;
}

async function sampleSpans({ store, layout, range }: SeriesView, task: Task): Promise<Span[]> {
  const all = layout.devices.flatMap(({ index, series }) => series.map((at) => ({ device: index, series: at })));
  const count = Math.min(all.length, SAMPLED_SERIES);
  const spans: Span[] = [];
  for (let n = 0; n < count; n++)
    for await (const span of store.spans(
      { ...all[Math.floor((n * all.length) / count)], range, statistics: false, decide: () => 'take' },
      task,
    ))
      spans.push(span as Span);
  return spans;
}

/** At most `count` ranges, in order, that together are exactly the selection's range. */
export async function splitByTime(view: SeriesView, count: number, task: Task): Promise<Partition[]> {
  const { range } = view;
  return splitSpans(range.from <= range.to ? await sampleSpans(view, task) : [], range, count);
}

/** As `splitByTime`, taking the points to be spread evenly within each of these spans. */
export function splitSpans(
  spans: readonly Pick<Span, 'from' | 'to' | 'count'>[],
  range: TimeRange,
  count: number,
): Partition[] {
  const extent = hull(spans);
  if (!extent) return [{ range }];
  const pointsUpTo = (to: bigint): number =>
    spans.reduce((total, span) => total + span.count * fractionWithin(span, { from: range.from, to }), 0);
  const total = pointsUpTo(range.to);
  const ends = Array.from({ length: count - 1 }, (_, at) => {
    let { from: low, to: high } = intersect(extent, range);
    while (low < high) {
      const middle = low + (high - low) / 2n;
      if (pointsUpTo(middle) >= (total * (at + 1)) / count) high = middle;
      else low = middle + 1n;
    }
    return low;
  });
  return [...ends, range.to]
    .flatMap((to, at) => unite([{ from: at ? ends[at - 1] + 1n : range.from, to }]))
    .map((part) => ({ range: part }));
}
