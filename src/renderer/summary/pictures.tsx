// The two small pictures in a row of the summary. Both span the time of the whole summary.
import type { ReactNode } from 'react';
import type { ChartSeries } from '../../core/model/chart';
import { shareBetween } from '../../core/model/round-steps';
import { STRIP_CELLS } from '../../core/model/summary';
import type { TimeRange } from '../../core/model/time';
import { heightRangeOf, kindOf, pointsOf } from '../chart/trace';
import { t } from '../text/text';

export const PICTURE_PX = STRIP_CELLS;
const SPARKLINE_HEIGHT_PX = 18;
const STRIP_HEIGHT_PX = 10;

/** An SVG path from the series' lowest value to its highest. A point that no line reaches is a dot. */
export function sparklinePath(series: ChartSeries, range: TimeRange): string {
  const points = pointsOf(series, range);
  const { min, max } = heightRangeOf(points);
  const kind = kindOf(series);
  return points
    .map(({ x, y }, at) => {
      if (Number.isNaN(y)) return '';
      const share = shareBetween(y, min, max);
      const [left, top] = [x * PICTURE_PX, (1 - share) * SPARKLINE_HEIGHT_PX].map((px) => px.toFixed(1));
      if (kind === 'markers') return `M${left} ${top}m0-3v6`;
      if (!Number.isFinite(points[at - 1]?.y)) return `M${left} ${top}h0`;
      return kind === 'steps' ? `H${left}V${top}` : `L${left} ${top}`;
    })
    .join('');
}

export const Sparkline = ({ path }: { path: string }): ReactNode => (
  <svg className="sparkline" width={PICTURE_PX} height={SPARKLINE_HEIGHT_PX} aria-hidden>
    <path d={path} />
  </svg>
);

export function Strip({ cells }: { cells: Uint8Array }): ReactNode {
  const filled = [...cells.keys()].filter((at) => cells[at]);
  const label = t('summaryStripShare', { n: filled.length, total: cells.length });
  return (
    <svg className="strip" width={PICTURE_PX} height={STRIP_HEIGHT_PX} role="img" aria-label={label}>
      <path d={filled.map((at) => `M${at} 0h1v${STRIP_HEIGHT_PX}h-1z`).join('')} />
    </svg>
  );
}
