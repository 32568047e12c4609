// What the pointer is on. An extreme that was drawn from stored statistics has its true value, but only its pixel's
// time; a closer look at that pixel finds the point itself.
import type { ChartData } from '../../core/model/chart';
import type { RequestOf } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { contentsOf } from './lines';
import { fractionOf, timeAt } from './range';
import { plotWidth, tracesOf } from './scene';
import type { Scene } from './scene';

const LOOK_PX = 1.5;
/** Fine enough that a bucket is smaller than a page, so that the engine decodes, up to about a billion points. */
const LOOK_BUCKETS = 4000;

export interface Aim {
  time: bigint;
  /** Set where the time may be inexact. */
  drawn?: { id: string; value: number };
}

export function closerLook(view: View, scene: Scene, { time, drawn }: Aim): RequestOf<'chart'> | undefined {
  const { range, widthPx, clock } = scene;
  const trace = tracesOf(scene).find(({ id }) => id === drawn?.id);
  const [from, to] = [-LOOK_PX, LOOK_PX].map((px) => timeAt(fractionOf(time, range) + px / plotWidth(widthPx), range));
  return trace && { ...contentsOf(view, clock, [trace]), range: { from, to }, widthPx: LOOK_BUCKETS };
}

export function exactTime({ time, drawn }: Aim, look: ChartData | undefined): bigint {
  const series = look?.series[0];
  const distance = (other: bigint): number => Math.abs(Number(other - time));
  const matches = [...(series?.times ?? [])].filter((_, index) => series!.values[index] === drawn?.value);
  return matches.sort((a, b) => distance(a) - distance(b))[0] ?? time;
}
