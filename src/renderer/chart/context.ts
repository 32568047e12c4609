// What a tool that works on the chart is given.
import { createContext, useContext } from 'react';
import type { CSSProperties } from 'react';
import type { TimeRange } from '../../core/model/time';
import { clamp } from '../ui/pointer';
import { fractionOf, timeAt } from './range';
import { MARGIN, plotWidth } from './scene';
import type { Scene } from './scene';

export interface ShownChart {
  /** Holds the visible range and the chart's clock. Each of `tracesOf(scene)` has its `line`, for the engine. */
  scene: Scene;
  /** The range of the chart when it is not zoomed. */
  whole: TimeRange;
  zoomTo(range: TimeRange | undefined): void;
}

export const ChartContext = createContext<ShownChart | undefined>(undefined);

/** Undefined while nothing is drawn. */
export const useChart = (): ShownChart | undefined => useContext(ChartContext);

/** Places an absolutely positioned sibling of the plot over all lanes, between two fractions of the visible range. */
export function placeBetween(scene: Scene, ends: number[]): CSSProperties {
  const [from, to] = ends.map((x) => clamp(x, 0, 1) * plotWidth(scene.widthPx)).sort((a, b) => a - b);
  return { left: MARGIN.left + from, width: to - from, top: scene.lanes[0].topPx, bottom: MARGIN.bottom };
}

/** As `placeBetween`, over a stretch of time. What lies outside the visible range is cut off. */
export const placeOver = (scene: Scene, { from, to }: TimeRange): CSSProperties =>
  placeBetween(scene, [fractionOf(from, scene.range), fractionOf(to, scene.range)]);

export const placeAt = (scene: Scene, time: bigint): CSSProperties => placeOver(scene, { from: time, to: time });

/** The visible time that is nearest to the pointer. `within` is the plot, or anything that is placed over it. */
export function timeUnder(scene: Scene, within: Element, { clientX }: { clientX: number }): bigint {
  const { left } = within.closest('.chart-scene')!.getBoundingClientRect();
  return timeAt((clientX - left - MARGIN.left) / plotWidth(scene.widthPx), scene.range);
}
