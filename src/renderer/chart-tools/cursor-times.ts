// The times that a cursor comes to rest on.
import { floorDivide, maxTime, minTime, TICKS_PER_SECOND } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { timeAt } from '../chart/range';
import { ticksPerPx, tracesOf } from '../chart/scene';
import type { Scene } from '../chart/scene';

const SNAP_PX = 6;
const ROUND_SECONDS = [1n, 5n, 15n, 60n, 300n, 900n, 3600n];

/** The longest round length of time that is at most so many pixels wide, or else one tick. */
export function roundTicks(scene: Scene, widthPx: number): bigint {
  const most = ticksPerPx(scene) * widthPx;
  const second = TICKS_PER_SECOND[scene.clock.unit];
  if (most < second) return 10n ** BigInt(Math.max(0, Math.floor(Math.log10(Math.max(1, most)))));
  const round = ROUND_SECONDS.map((seconds) => seconds * second).findLast((ticks) => ticks <= most)!;
  return round * BigInt(round === 3600n * second ? Math.floor(most / Number(round)) : 1);
}

export const clampTo = ({ from, to }: TimeRange, time: bigint): bigint => maxTime(from, minTime(to, time));

/** The nearest stored point if the chart shows one close by, or else a round time. */
export function restingTime(scene: Scene, time: bigint): bigint {
  const distance = (other: bigint): number => Math.abs(Number(other - time));
  const [nearest] = tracesOf(scene)
    .filter(({ series }) => series.raw)
    .flatMap(({ points }) => points.flatMap((point) => (Number.isNaN(point.y) ? [] : (point.time ?? []))))
    .filter((other) => distance(other) <= SNAP_PX * ticksPerPx(scene))
    .sort((a, b) => distance(a) - distance(b));
  if (time === scene.range.from || time === scene.range.to) return time;
  const step = roundTicks(scene, 1);
  return clampTo(scene.range, nearest ?? floorDivide(time + step / 2n, step) * step);
}

export const cursorsInView = (scene: Scene): TimeRange => ({
  from: restingTime(scene, timeAt(1 / 3, scene.range)),
  to: restingTime(scene, timeAt(2 / 3, scene.range)),
});
