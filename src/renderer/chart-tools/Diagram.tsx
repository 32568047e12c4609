// Two axes around the marks of a histogram, a scatter or a spectrum.
import { useRef } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import { clamp } from '../ui/pointer';
import { useSize } from '../ui/use-size';
import { shareOn, ticksOn, tickText } from './axes';
import type { Axis } from './axes';

const MARGIN = { top: 22, right: 28, bottom: 34, leastLeft: 60 };
const DIGIT_PX = 6.5;
const LEAST_TICK_PX = { x: 70, y: 26 };

/** The size of the area inside the axes. Its origin is at the top left. */
export interface Area {
  widthPx: number;
  heightPx: number;
}

/** For a diagram with items along its X axis, one of which is read out. */
interface Picking {
  count: number;
  index: number;
  /** The item at a share of the width. `pixelShare` is the share that one pixel takes. */
  indexAt(share: number, pixelShare: number): number;
  pick(index: number): void;
}

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  readout: string;
  picking?: Picking;
  children(area: Area): ReactNode;
}

function pickByKey(event: KeyboardEvent, { count, index, pick }: Picking): void {
  const page = Math.ceil(count / 20);
  const moves: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -page,
    PageDown: page,
    Home: -count,
    End: count,
  };
  if (!(event.key in moves) || event.altKey) return;
  event.preventDefault();
  pick(clamp(index + moves[event.key], 0, count - 1));
}

const widthOfTicks = (ticks: number[]): number => DIGIT_PX * Math.max(0, ...ticks.map((tick) => tickText(tick).length));

export function Diagram({ label, x, y, readout, picking, children }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(box);
  const heightPx = Math.max(1, height - MARGIN.top - MARGIN.bottom);
  const yTicks = ticksOn(y, Math.max(2, heightPx / LEAST_TICK_PX.y));
  const leftPx = Math.max(MARGIN.leastLeft, widthOfTicks(yTicks) + 16);
  const widthPx = Math.max(1, width - leftPx - MARGIN.right);
  const tickPx = Math.max(LEAST_TICK_PX.x, widthOfTicks(ticksOn(x, widthPx / LEAST_TICK_PX.x)) + 24);
  const shareAt = (clientX: number): number =>
    clamp((clientX - box.current!.getBoundingClientRect().left - leftPx) / widthPx, 0, 1);
  return (
    <div ref={box} className="diagram">
      <svg
        role="img"
        aria-label={label}
        tabIndex={picking && 0}
        onKeyDown={picking && ((event) => pickByKey(event, picking))}
        onPointerMove={picking && (({ clientX }) => picking.pick(picking.indexAt(shareAt(clientX), 1 / widthPx)))}
      >
        <g transform={`translate(${leftPx} ${MARGIN.top})`}>
          {yTicks.map((tick) => (
            <g key={tick} transform={`translate(0 ${heightPx * (1 - shareOn(y, tick))})`}>
              <line x2={widthPx} />
              <text x={-8} y={3.5} textAnchor="end">
                {tickText(tick)}
              </text>
            </g>
          ))}
          {ticksOn(x, Math.max(2, widthPx / tickPx)).map((tick) => (
            <g key={tick} transform={`translate(${widthPx * shareOn(x, tick)} 0)`}>
              <line y2={heightPx + 3} />
              <text y={heightPx + 15} textAnchor="middle">
                {tickText(tick)}
              </text>
            </g>
          ))}
          <line className="baseline" x2={widthPx} y1={heightPx} y2={heightPx} />
          <text x={widthPx / 2} y={heightPx + 29} textAnchor="middle">
            {x.title}
          </text>
          {width > 0 && children({ widthPx, heightPx })}
        </g>
      </svg>
      <div className="row diagram-head">
        <span className="clip grow muted">{y.title}</span>
        <output className="selectable">{readout}</output>
      </div>
    </div>
  );
}
