import type { ReactNode } from 'react';
import { timeLabels } from './option';
import { MARGIN, plotWidth } from './scene';
import type { Scene } from './scene';

/** A copy of the time axis that stays in view while the lanes scroll. */
export function TimeAxis({ scene }: { scene: Scene }): ReactNode {
  return (
    <div className="time-axis" aria-hidden style={{ height: MARGIN.bottom, marginTop: -MARGIN.bottom }}>
      <div style={{ marginLeft: MARGIN.left, width: plotWidth(scene.widthPx) }}>
        {timeLabels(scene).map(({ x, label, endsAtTick }) => (
          <span key={x} style={{ left: `${x * 100}%`, translate: endsAtTick ? '-100%' : '-50%' }}>
            {label}
          </span>
        ))}
      </div>
    </div>
  );
}
