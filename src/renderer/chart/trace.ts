// A series as points that are safe to draw: x from 0 to 1 across the range.
import type { ChartSeries } from '../../core/model/chart';
import type { TimeRange } from '../../core/model/time';
import { fractionOf } from './range';

export interface Point {
  x: number;
  /** NaN breaks the line. */
  y: number;
  /** Absent where a line was cut at the edge. */
  time?: bigint;
  text?: string;
}

export type TraceKind = 'line' | 'steps' | 'markers';

export const kindOf = ({ type, texts }: ChartSeries): TraceKind =>
  texts ? 'markers' : type === 'BOOLEAN' ? 'steps' : 'line';

/** A neighbour far outside would stretch the value axis, and be beyond what a canvas can place; lines end at the edge. */
export function pointsOf(series: ChartSeries, range: TimeRange): Point[] {
  const kind = kindOf(series);
  const points: Point[] = [];
  let before: Point | undefined;
  series.times.forEach((time, index) => {
    const value = series.values[index];
    const point = {
      x: fractionOf(time, range),
      y: Number.isFinite(value) ? value : NaN,
      time,
      text: series.texts?.[index],
    };
    const cut = (x: number, from: Point): void => {
      const share = (x - from.x) / (point.x - from.x);
      points.push({
        x,
        y: kind === 'steps' && !Number.isNaN(point.y) ? from.y : from.y * (1 - share) + point.y * share,
      });
    };
    if (before && kind !== 'markers' && before.x < 0 && point.x > 0) cut(0, before);
    if (before && kind !== 'markers' && before.x < 1 && point.x > 1) cut(1, before);
    if (point.x >= 0 && point.x <= 1) points.push(point);
    before = point;
  });
  return points;
}

/** The points that no line reaches, which would otherwise be invisible. */
export function lonePoints(points: readonly Point[]): Point[] {
  const joined = (index: number): boolean => Number.isFinite(points[index]?.y);
  return points.filter((_, index) => joined(index) && !joined(index - 1) && !joined(index + 1));
}

/** The power of ten to divide by, where values are too large or too small for an axis' own arithmetic. */
export function exponentOf(points: readonly Point[]): number {
  const largest = points.reduce((max, { y }) => (Math.abs(y) > max ? Math.abs(y) : max), 0);
  const exponent = largest ? Math.floor(Math.log10(largest)) : 0;
  return exponent >= 15 || exponent <= -6 ? Math.max(-300, exponent) : 0;
}
