import type { ReactNode } from 'react';
import { seriesColor, seriesDashes, SWATCH_PX, useColors } from './colors';
import type { Trace } from './scene';
import { hasDots } from './trace';

/** A sample of how a line is drawn. */
export function Swatch({ trace }: { trace: Trace }): ReactNode {
  const colors = useColors();
  const color = seriesColor(colors, trace.index);
  const dashes = seriesDashes(colors, trace.index)?.join(' ');
  return (
    <svg className="line-swatch" width={SWATCH_PX} height={8} aria-hidden>
      {hasDots(trace) ? (
        <circle cx={SWATCH_PX / 2} cy={4} r={3} fill={color} />
      ) : (
        <path d={`M0 4h${SWATCH_PX}`} stroke={color} strokeWidth={2.5} strokeDasharray={dashes} />
      )}
    </svg>
  );
}

/** Only the part that differs is seen. A screen reader gets the whole name. */
export function TraceName({ trace: { name } }: { trace: Trace }): ReactNode {
  const { opening, start, own, middle, end } = name;
  return (
    <bdi>
      {opening}
      {start && <span className="shared-levels">{start}</span>}
      {middle ? own.slice(0, -1) : own}
      {middle && (
        <span className="elided">
          <span className="shared-levels">.{middle}</span>
        </span>
      )}
      {end}
    </bdi>
  );
}
