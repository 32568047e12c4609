import { useMemo } from 'react';
import type { PointerEvent, ReactNode } from 'react';
import type { ChartSeries } from '../../core/model/chart';
import { shareBetween } from '../../core/model/round-steps';
import type { TimeRange } from '../../core/model/time';
import { t } from '../text/text';
import { followDrag } from '../ui/pointer';
import { rangeBetween, centreRange, fractionOf, panRange, timeAt } from './range';
import { MARGIN } from './scene';
import { heightRangeOf, pointsOf } from './trace';

/** The outline of a series in a box of 1000 by 100. */
function outline(series: ChartSeries, whole: TimeRange): string {
  const points = pointsOf(series, whole);
  const { min, max } = heightRangeOf(points);
  const step = ({ x, y }: (typeof points)[0], index: number): string => {
    if (Number.isNaN(y)) return '';
    const place = `${(x * 1000).toFixed(1)} ${(90 - shareBetween(y, min, max) * 80).toFixed(1)}`;
    return Number.isFinite(points[index - 1]?.y) ? `L${place}` : `M${place}h0.5`;
  };
  return points.map(step).join('');
}

interface Props {
  series: ChartSeries | undefined;
  whole: TimeRange;
  zoom: TimeRange | undefined;
  zoomTo(range: TimeRange | undefined): void;
}

/** The whole range, with the zoomed part as a window to drag. The plot's own keys do the same. */
export function Overview({ series, whole, zoom, zoomTo }: Props): ReactNode {
  const path = useMemo(() => series && outline(series, whole), [series, whole]);
  const [from, to] = zoom ? [fractionOf(zoom.from, whole), fractionOf(zoom.to, whole)] : [0, 1];

  function onPointerDown(down: PointerEvent): void {
    const { left, width } = down.currentTarget.getBoundingClientRect();
    const at = ({ clientX }: { clientX: number }): number => (clientX - left) / width;
    const part = (down.target as HTMLElement).dataset.part;
    if (!zoom || part === 'start' || part === 'end') {
      // The end that is not dragged stays where it is.
      const fixed = { start: to, end: from }[part ?? ''] ?? at(down);
      return followDrag(down, (event) => zoomTo(rangeBetween(whole, whole, fixed, at(event))));
    }
    const held = part === 'window' ? zoom : (centreRange(zoom, whole, timeAt(at(down), whole)) ?? whole);
    zoomTo(held);
    followDrag(down, (event) =>
      zoomTo(
        panRange(held, whole, ((at(event) - at(down)) * Number(whole.to - whole.from)) / Number(held.to - held.from)),
      ),
    );
  }

  return (
    <div
      className="overview"
      title={t('overview')}
      style={{ marginLeft: MARGIN.left, marginRight: MARGIN.right }}
      onPointerDown={onPointerDown}
    >
      <svg viewBox="0 0 1000 100" preserveAspectRatio="none" aria-hidden>
        <path d={path} />
      </svg>
      {zoom && (
        <div className="window" data-part="window" style={{ left: `${from * 100}%`, width: `${(to - from) * 100}%` }}>
          <span data-part="start" />
          <span data-part="end" />
        </div>
      )}
    </div>
  );
}
