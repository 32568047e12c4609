// Decides where a chart's line is broken.

export interface Point {
  time: bigint;
  value: number;
  text?: string;
}

// A silence is a gap when it is wide enough to see, and long for this series: in a steady one, two missing points make
// a gap, while an irregular one needs up to ten of its median steps.
const GAP_LONG_STEPS = 2.5;
const GAP_MEDIAN_STEPS = 10;
const GAP_PX = 2;

/** Joins groups in time order, each standing for `count` points, with a NaN point in every gap. */
export function withGaps(groups: readonly { points: Point[]; count: number }[], pixelLength: number): Point[] {
  const endOf = (at: number): bigint => groups[at].points.at(-1)!.time;
  // Points that share a time say nothing about how often the series is sampled.
  const steps = groups
    .slice(1)
    .map(({ count }, at) => Number(endOf(at + 1) - endOf(at)) / count)
    .filter((step) => step > 0);
  steps.sort((a, b) => a - b);
  const [median, long] = [0.5, 0.9].map((share) => steps[Math.floor((steps.length - 1) * share)]);
  const longest = Math.max(Math.min(long * GAP_LONG_STEPS, median * GAP_MEDIAN_STEPS), pixelLength * GAP_PX);
  return groups.flatMap(({ points }, at) => {
    const isGap = at > 0 && Number(points[0].time - endOf(at - 1)) > longest;
    return isGap ? [{ time: (endOf(at - 1) + points[0].time) / 2n, value: NaN }, ...points] : points;
  });
}
