// The axes of a histogram, a scatter or a spectrum.
import type { ValueRange } from '../../core/model/chart-tools';
import { multipleOf, roundStep, shareBetween } from '../../core/model/round-steps';

export interface Axis extends ValueRange {
  title: string;
  /** Both ends are then above zero. */
  isLogarithmic?: boolean;
  /** Set where only whole numbers make sense as ticks. */
  isWhole?: boolean;
}

/** Where a value lies along an axis, from 0 to 1. What lies beyond an end is put at that end. */
export function shareOn({ min, max, isLogarithmic }: Axis, value: number): number {
  const inside = Math.max(min, Math.min(max, value));
  return isLogarithmic ? shareBetween(Math.log(inside), Math.log(min), Math.log(max)) : shareBetween(inside, min, max);
}

export const valueOn = ({ min, max, isLogarithmic }: Axis, share: number): number =>
  isLogarithmic ? min * (max / min) ** share : min * (1 - share) + max * share;

function multiplesWithin(min: number, max: number, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const count = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, at) => multipleOf(step, first + at));
}

/** At most about `count` round values. */
export function ticksOn({ min, max, isLogarithmic, isWhole }: Axis, count: number): number[] {
  if (min === max) return [min];
  if (!isLogarithmic || max / min < 100)
    return multiplesWithin(min, max, Math.max(isWhole ? 1 : 0, roundStep(min, max, count)));
  const [low, high] = [min, max].map(Math.log10);
  return multiplesWithin(low, high, Math.ceil((high - low) / count)).map((power) => Number(`1e${power}`));
}

/** The shorter of the plain and the exponential spelling, for numbers that are long when plain. */
export function tickText(value: number): string {
  const [plain, exponential] = [String(value), value.toExponential().replace('e+', 'e')];
  return (plain.length > 6 || plain.includes('e')) && exponential.length < plain.length ? exponential : plain;
}
