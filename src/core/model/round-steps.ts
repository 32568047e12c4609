// Round numbers for the edges of bins and the ticks of axes.

/** Below this share of the numbers' size, a step would need more than the 15 digits that every double has. */
const FINEST_SHARE = 1e-13;
const FINEST_STEP = 1e-300;

/** The least of 1, 2 or 5 times a power of ten that cuts a range into at most `count` parts. */
export function roundStep(min: number, max: number, count: number): number {
  // The ends are divided first, since their difference may overflow.
  const wanted = Math.max(max / count - min / count, Math.max(-min, max) * FINEST_SHARE, FINEST_STEP);
  const power = Math.floor(Math.log10(wanted));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`));
  return Math.min(1e308, steps.find((step) => step >= wanted * (1 - FINEST_SHARE)) ?? steps[3]);
}

/** A multiple of a round step as people write it: 0.3, not 0.30000000000000004. It is never infinite. */
export function multipleOf(step: number, count: number): number {
  const multiple = Number((step * count).toPrecision(15));
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, multiple));
}

/** Where a value lies between two ends, from 0 to 1. If the ends are the same, that is the middle. */
export const shareBetween = (value: number, min: number, max: number): number =>
  max > min ? (value / 2 - min / 2) / (max / 2 - min / 2) : 0.5;
