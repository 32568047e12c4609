// A series as points that are safe to draw: x from 0 to 1 across the range.
import type { ChartSeries } from '../../core/model/chart';
import type { LineSetup } from '../../core/model/chart-setup';
import type { TimeRange } from '../../core/model/time';
import { fractionsIn } from './range';

export interface Point {
  x: number;
  /** NaN breaks the line. */
  y: number;
  /** Absent where a line was cut at the edge. */
  time?: bigint;
  text?: string;
}

export type TraceKind = 'line' | 'steps' | 'markers';

export const STYLE_TEXTS = { line: 'styleLine', step: 'styleStep', points: 'stylePoints' } as const;

/** Whether it is drawn as marks, with no line between them. */
export const hasDots = ({ kind, setup }: { kind: TraceKind; setup: LineSetup }): boolean =>
  kind === 'markers' || (kind === 'line' && setup.style === 'points');

interface Drawing {
  /** Whether a value holds until the next. */
  holds?: boolean;
  /** On a logarithmic axis, a value that is not positive breaks the line. */
  isLog?: boolean;
}

export function kindOf({ type, texts }: ChartSeries): TraceKind {
  if (texts) return 'markers';
  return type === 'BOOLEAN' ? 'steps' : 'line';
}

/** Lines are cut at the edges of the range, because a point far outside would stretch the value axis and overflow the canvas. */
export function pointsOf(series: ChartSeries, range: TimeRange, { holds, isLog }: Drawing = {}): Point[] {
  const kind = kindOf(series);
  const points: Point[] = [];
  function cut(x: number, from: Point, to: Point): void {
    const share = (x - from.x) / (to.x - from.x);
    const between = isLog ? from.y ** (1 - share) * to.y ** share : from.y * (1 - share) + to.y * share;
    points.push({ x, y: (holds || kind === 'steps') && !Number.isNaN(to.y) ? from.y : between });
  }
  const fractionAt = fractionsIn(range);
  const { times, values, texts } = series;
  let before: Point | undefined;
  for (let index = 0; index < times.length; index++) {
    const time = times[index];
    const value = values[index];
    const isShown = Number.isFinite(value) && !(isLog && value <= 0);
    const point = { x: fractionAt(time), y: isShown ? value : NaN, time, text: texts?.[index] };
    if (before && kind !== 'markers' && before.x < 0 && point.x > 0) cut(0, before, point);
    if (before && kind !== 'markers' && before.x < 1 && point.x > 1) cut(1, before, point);
    if (point.x >= 0 && point.x <= 1) points.push(point);
    before = point;
  }
  return points;
}

/** The points that no line reaches, which would otherwise be invisible. */
export function lonePoints(points: readonly Point[]): Point[] {
  const isOnLine = (index: number): boolean => Number.isFinite(points[index]?.y);
  return points.filter((_, index) => isOnLine(index) && !isOnLine(index - 1) && !isOnLine(index + 1));
}

/** Values are drawn as (value - base) / 10^exponent, so that the axis can label them in a few digits. */
export interface Scale {
  base: number;
  exponent: number;
}

/** The lowest and highest of the finite heights, or zero for both if there are none. */
export function heightRangeOf(points: readonly Pick<Point, 'y'>[]): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (const { y } of points) {
    if (!Number.isFinite(y)) continue;
    if (y < min) min = y;
    if (y > max) max = y;
  }
  return min <= max ? { min, max } : { min: 0, max: 0 };
}

export function scaleOf(points: readonly Pick<Point, 'y'>[]): Scale {
  const { min, max } = heightRangeOf(points);
  const magnitude = (less: number): number => Math.max(Math.abs(min - less), Math.abs(max - less));
  const step = 10 ** Math.ceil(Math.log10(max - min));
  const base =
    max > min && max - min < magnitude(0) * 1e-4 ? Number((Math.floor(min / step) * step).toPrecision(15)) : 0;
  const power = magnitude(base) ? Math.floor(Math.log10(magnitude(base))) : 0;
  return { base, exponent: power >= 15 || power <= -4 ? Math.max(-300, power) : 0 };
}

/** How to read a value off such an axis; empty when it is the label itself. */
export function scaleText({ base, exponent }: Scale): string {
  return (exponent ? ` × 1e${exponent}` : '') + (base ? ` ${base < 0 ? '−' : '+'} ${Math.abs(base)}` : '');
}

/** Seven digits, or as many more as it takes to place the mean between its extremes. */
export function meanText({ min, max, mean }: ChartSeries['summary']): string | undefined {
  if (mean === undefined) return undefined;
  const spread = Number(max) - Number(min);
  if (min === max && spread === 0) return min;
  const digits = Math.max(
    7,
    Math.log10(Math.abs(mean / spread)) + 4 || 0,
    Math.abs(mean) < 1e21 ? Math.log10(Math.abs(mean)) : 0,
  );
  return String(Number(mean.toPrecision(Math.min(17, Math.ceil(digits)))));
}
