// A spectrum as the heights that are drawn for it.
import { NOISE_BANDWIDTH_BINS } from '../../core/model/chart-tools';
import type { SavedChartTools, Spectrum } from '../../core/model/chart-tools';
import { shareOn } from './axes';
import type { Axis } from './axes';

/** The mean was taken out, so the frequency 0 is left out: height n is at n + 1 times `stepHz`. */
export interface Curve {
  stepHz: number;
  heights: Float64Array;
}

export function curveOf(
  { amplitudes, segmentLength, stepSeconds }: Spectrum,
  scale: NonNullable<SavedChartTools['spectrumScale']>,
): Curve {
  const stepHz = 1 / (segmentLength * stepSeconds);
  const heights = amplitudes.slice(1);
  // A sine has half the square of its amplitude as its power. At half the sampling rate it has all of it.
  const powerOf = (amplitude: number, at: number): number => amplitude ** 2 / (at === heights.length - 1 ? 1 : 2);
  const densityOf = (amplitude: number, at: number): number => powerOf(amplitude, at) / (NOISE_BANDWIDTH_BINS * stepHz);
  return { stepHz, heights: scale === 'density' ? heights.map(densityOf) : heights };
}

/** The index of the highest of the heights from `first` to `last`. */
export function highestOf(heights: Float64Array, first = 0, last = heights.length - 1): number {
  let highest = first;
  for (let at = first; at <= last; at++) if (heights[at] > heights[highest]) highest = at;
  return highest;
}

/** An SVG path through the lowest and the highest height of each pixel, so that no peak is lost. */
export function pathOf({ stepHz, heights }: Curve, x: Axis, y: Axis, widthPx: number, heightPx: number): string {
  const pixels = new Map<number, { low: number; high: number }>();
  heights.forEach((height, at) => {
    const pixel = Math.round(widthPx * shareOn(x, (at + 1) * stepHz));
    const { low = height, high = height } = pixels.get(pixel) ?? {};
    pixels.set(pixel, { low: Math.min(low, height), high: Math.max(high, height) });
  });
  const topOf = (height: number): string => (heightPx * (1 - shareOn(y, height))).toFixed(1);
  return `M${[...pixels].map(([pixel, { low, high }]) => `${pixel} ${topOf(low)}V${topOf(high)}`).join('L')}`;
}
