// An axis of values: what it covers, and how high on it a value lies.
import type { AxisSetup, LineSetup } from '../../core/model/chart-setup';
import { roundStep, multipleOf } from '../../core/model/round-steps';
import { clamp } from '../ui/pointer';
import { heightRangeOf, scaleOf } from './trace';
import type { Point, Scale, TraceKind } from './trace';

export interface Axis {
  kind: TraceKind;
  isOnRight: boolean;
  setup: AxisSetup;
  scale: Scale;
  /** The heights of its two ends. */
  low: number;
  high: number;
}

const UNSCALED: Scale = { base: 0, exponent: 0 };
/** A value beyond a fixed range is drawn at most this many lanes away, so that it cannot overflow the canvas. */
const MAX_OVERSHOOT = 1000;

export const axisSetupOf = (lines: readonly LineSetup[]): AxisSetup => lines.find(({ axis }) => axis)?.axis ?? {};

/** NaN for a value that a logarithmic axis cannot show. */
export function heightOf(value: number, { setup, scale }: Pick<Axis, 'setup' | 'scale'>): number {
  if (setup.isLog) return value > 0 ? Math.log10(value) : NaN;
  return (value - scale.base) / 10 ** scale.exponent;
}

export function drawnHeightOf(value: number, axis: Axis): number {
  const margin = (axis.high - axis.low) * MAX_OVERSHOOT;
  return clamp(heightOf(value, axis), axis.low - margin, axis.high + margin);
}

/** From 0 at the axis's lower end to 1 at its upper end. */
export const fractionOn = (value: number, axis: Axis): number =>
  (heightOf(value, axis) - axis.low) / (axis.high - axis.low);

/** An end that is not fixed reaches as far as the points and the limit lines do. */
export function makeAxis(
  kind: TraceKind,
  isOnRight: boolean,
  setup: AxisSetup,
  values: readonly Pick<Point, 'y'>[],
): Axis {
  if (kind !== 'line') return { kind, isOnRight, setup: {}, scale: UNSCALED, low: kind === 'steps' ? 0 : -1, high: 1 };
  const isShown = (value: number | undefined): value is number => value !== undefined && (!setup.isLog || value > 0);
  const fixed = [setup.min, setup.max].filter(isShown).map((y) => ({ y }));
  const found = heightRangeOf(
    setup.isLog || fixed.length ? [...values.filter(({ y }) => isShown(y)), ...fixed] : values,
  );
  const min = isShown(setup.min) ? setup.min : found.min;
  const max = isShown(setup.max) ? setup.max : found.max;
  const scale = setup.isLog ? UNSCALED : scaleOf([{ y: min }, { y: max }]);
  const [low, high] = [min, max].map((value) => heightOf(value, { setup, scale }) || 0);
  const axis = { kind, isOnRight, setup, scale, low, high };
  if (low < high) return axis;
  const room = setup.isLog ? 1 : Math.abs(low) / 2 || 1;
  return {
    ...axis,
    low: isShown(setup.min) ? low : low - room,
    high: isShown(setup.max) && !isShown(setup.min) ? low : low + room,
  };
}

/** About `count` round values between the two ends of a logarithmic axis. */
export function logTicks({ low, high }: Pick<Axis, 'low' | 'high'>, count: number): number[] {
  const span = high - low;
  const between = (from: number, to: number): number[] =>
    Array.from({ length: Math.max(0, to - from + 1) }, (_, at) => from + at);
  let values: number[];
  if (span < 0.7) {
    const step = roundStep(10 ** low, 10 ** high, count);
    const first = Math.ceil(10 ** low / step);
    values = between(0, count).map((at) => multipleOf(step, first + at));
  } else {
    const every = Math.ceil(span / count);
    const factors = span * 2 <= count || span < 2 ? [1, 2, 5] : [1];
    values = between(Math.floor(low / every), Math.floor(high / every)).flatMap((at) =>
      factors.map((factor) => Number(`${factor}e${at * every}`)),
    );
  }
  return [...new Set(values)].filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
}
