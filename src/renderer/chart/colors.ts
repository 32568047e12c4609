import { useSyncExternalStore } from 'react';

/** After Okabe and Ito's set for colour-blind readers, tuned for each background. Further series are dashed. */
const LIGHT = {
  series: ['#0072b2', '#d55e00', '#009e73', '#b8589a', '#c98a00', '#3d9fd6', '#3a3f47', '#8a8200'],
  text: '#1c232b',
  muted: '#5b6672',
  grid: '#e9edf1',
  axis: '#c9d0d8',
  limit: '#b92d22',
  background: '#ffffff',
};
const DARK: typeof LIGHT = {
  series: ['#56b4e9', '#f0883e', '#2fc79a', '#dc8fbd', '#f0e442', '#6f8dff', '#d5dae0', '#c9a227'],
  text: '#dfe5ec',
  muted: '#97a3b0',
  grid: '#232a32',
  axis: '#3b4550',
  limit: '#ff8f85',
  background: '#14181d',
};

export type Colors = typeof LIGHT;

export const MAX_CHARTED = 16;
export const seriesColor = (colors: Colors, index: number): string => colors.series[index % colors.series.length];

/** Each round through the colours has its own pattern of dashes and gaps, in pixels. The first is solid. */
const DASHES = [undefined, [5, 3], [2, 2], [7, 2, 2, 2]];
export const SWATCH_PX = 14;
export const seriesDashes = (colors: Colors, index: number): number[] | undefined =>
  DASHES[Math.floor(index / colors.series.length) % DASHES.length];

const dark = matchMedia('(prefers-color-scheme: dark)');

function subscribe(listener: () => void): () => void {
  dark.addEventListener('change', listener);
  return () => dark.removeEventListener('change', listener);
}

export const useColors = (): Colors => useSyncExternalStore(subscribe, () => (dark.matches ? DARK : LIGHT));
