// Decides where a chart's line is broken.

export interface Point {
  time: bigint;
  value: number;
  text?: string;
}

/** The points that are drawn for `count` stored ones. */
export interface Group {
  points: Point[];
  count: number;
}

// A silence is a gap when it is wide enough to see, and long for this series: in a steady one, two missing points make
// a gap, while an irregular one needs up to ten of its median steps.
const GAP_LONG_STEPS = 2.5;
const GAP_MEDIAN_STEPS = 10;
const GAP_PX = 2;

/** Joins groups in time order, with a NaN point in every gap. */
export function withGaps(groups: readonly Group[], pixelLength: number): Point[] {
  const ends = groups.map(({ points }) => points[points.length - 1].time);
  const allSteps = new Float64Array(groups.length);
  for (let at = 1; at < groups.length; at++) allSteps[at] = Number(ends[at] - ends[at - 1]) / groups[at].count;
  // Points that share a time say nothing about how often the series is sampled.
  const steps = allSteps.filter((step) => step > 0).sort();
  const [median, long] = [0.5, 0.9].map((share) => steps[Math.floor((steps.length - 1) * share)]);
  const longest = Math.max(Math.min(long * GAP_LONG_STEPS, median * GAP_MEDIAN_STEPS), pixelLength * GAP_PX);
  const joined: Point[] = [];
  groups.forEach(({ points }, at) => {
    const isGap = at > 0 && Number(points[0].time - ends[at - 1]) > longest;
    if (isGap) joined.push({ time: (ends[at - 1] + points[0].time) / 2n, value: NaN });
    for (const point of points) joined.push(point);
  });
  return joined;
}
