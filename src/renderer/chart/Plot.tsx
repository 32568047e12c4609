import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { View } from '../../core/model/selection';
import { covers, overlaps } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { lostName, touchesSeries } from '../damage/losses';
import { ask } from '../engine/client';
import type { Link, Loss } from '../state/link';
import { reportError } from '../state/toasts';
import { formatRange } from '../text/format';
import { t } from '../text/text';
import { clamp, followDrag } from '../ui/pointer';
import { closerLook, exactTime } from './aim';
import type { Aim } from './aim';
import { useColors } from './colors';
import { placeBetween, placeOver } from './context';
import { Crosshair } from './Crosshair';
import { init } from './echarts';
import type { EChartsType } from './echarts';
import { chartOption, plotPoint } from './option';
import { rangeBetween, panRange, timeAt, zoomRange } from './range';
import { MARGIN, plotWidth } from './scene';
import type { Scene } from './scene';

const SNAP_PX = 5;
const MIN_DRAG_PX = 4;
const WHEEL_PX_PER_DOUBLING = 240;

interface Props {
  view: View;
  scene: Scene;
  whole: TimeRange;
  link: Link;
  losses: Loss[];
  zoomTo(range: TimeRange | undefined): void;
}

type Spot = { clientX: number; clientY: number };

export function Plot({ view, scene, whole, link, losses, zoomTo }: Props): ReactNode {
  const colors = useColors();
  const canvas = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(undefined);
  const [hover, setHover] = useState<Aim>();
  const [brush, setBrush] = useState<[number, number]>();
  const gridRange = useStore(link, (state) => state.gridRange);
  const markedTime = useStore(link, (state) => state.markedTime);
  const { range } = scene;
  const widthPx = plotWidth(scene.widthPx);

  useLayoutEffect(() => {
    const made = init(canvas.current);
    chart.current = made;
    return () => made.dispose();
  }, []);
  useLayoutEffect(() => {
    const drawn = chart.current!;
    const [width, height] = [scene.widthPx, Math.floor(scene.heightPx)];
    if (drawn.getWidth() !== width || drawn.getHeight() !== height) drawn.resize({ width, height });
    drawn.setOption(chartOption(scene, colors), { notMerge: true });
  }, [scene, colors]);

  const fractionAt = ({ clientX }: Spot): number =>
    (clientX - canvas.current!.getBoundingClientRect().left - MARGIN.left) / widthPx;

  /** Prefers the drawn point nearest to the pointer, so that a spike can be read without zooming to it. */
  function aimAt(spot: Spot): Aim {
    const x = fractionAt(spot);
    const yPx = spot.clientY - canvas.current!.getBoundingClientRect().top;
    const gridIndex = scene.lanes.findLastIndex(({ traces }) => traces[0].legendTopPx <= yPx);
    const lane = scene.lanes[gridIndex];
    const near = (lane?.traces ?? []).flatMap(({ series, points, kind }) =>
      points
        .filter(
          (point) => Math.abs(point.x - x) * widthPx <= SNAP_PX && point.time !== undefined && !Number.isNaN(point.y),
        )
        .map((point) => {
          const [, y] = chart.current!.convertToPixel({ gridIndex }, plotPoint(point, lane));
          const drawn = series.raw || kind === 'markers' ? undefined : { id: series.id, value: point.y };
          return { time: point.time!, drawn, distance: Math.hypot((point.x - x) * widthPx, y - yPx) };
        }),
    );
    return near.sort((a, b) => a.distance - b.distance)[0] ?? { time: timeAt(x, range) };
  }

  async function showInGrid(aim: Aim): Promise<void> {
    const look = closerLook(view, scene, aim);
    link.setState({ goTo: { time: exactTime(aim, look && (await ask('chart', look))), select: true } });
  }

  function onPointerDown(down: PointerEvent): void {
    const start = fractionAt(down);
    if (down.button === 1 || (down.button === 0 && down.shiftKey))
      return followDrag(down, (to) => zoomTo(panRange(range, whole, start - fractionAt(to))));
    if (down.button !== 0) return;
    const isDrag = (to: Spot): boolean => Math.abs(to.clientX - down.clientX) >= MIN_DRAG_PX;
    const end = (to: Spot): void => {
      setBrush(undefined);
      setHover(undefined);
      if (isDrag(to)) zoomTo(rangeBetween(range, whole, start, fractionAt(to)));
      else showInGrid(aimAt(to)).catch(reportError);
    };
    followDrag(down, (to) => setBrush(isDrag(to) ? [start, fractionAt(to)] : undefined), end);
  }

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    setHover(undefined);
    const now = link.getState().zoom ?? whole;
    const sidewaysPx = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.shiftKey || Math.abs(sidewaysPx) > Math.abs(event.deltaY))
      zoomTo(panRange(now, whole, sidewaysPx / widthPx));
    else zoomTo(zoomRange(now, whole, clamp(fractionAt(event), 0, 1), 2 ** (event.deltaY / WHEEL_PX_PER_DOUBLING)));
  });
  useEffect(() => canvas.current!.addEventListener('wheel', (event) => onWheel(event), { passive: false }), []);

  function onKeyDown(event: KeyboardEvent): void {
    const now = link.getState().zoom ?? whole;
    const moves: Record<string, () => TimeRange | undefined> = {
      '+': () => zoomRange(now, whole, 0.5, 0.5),
      '=': () => zoomRange(now, whole, 0.5, 0.5),
      '-': () => zoomRange(now, whole, 0.5, 2),
      ArrowLeft: () => panRange(now, whole, -0.2),
      ArrowRight: () => panRange(now, whole, 0.2),
      0: () => undefined,
    };
    if (!(event.key in moves) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    zoomTo(moves[event.key]());
  }

  const lostBands = scene.lanes.flatMap(({ traces, topPx, heightPx }, lane) =>
    losses
      .filter((loss) => overlaps(loss, range) && traces.some(({ series }) => touchesSeries(loss, series.label)))
      .map((loss) => (
        <div
          key={`${lane} ${loss.key}`}
          className="lost-band"
          style={{ ...placeOver(scene, loss), top: topPx, height: heightPx }}
        >
          <span aria-hidden>{t('lostCell')}</span>
          <span className="unseen">
            {t('lostInChart', { name: lostName(loss), range: formatRange(loss, scene.clock) })}
          </span>
        </div>
      )),
  );
  const mark = markedTime === undefined ? undefined : { from: markedTime, to: markedTime };

  return (
    <>
      <div
        ref={canvas}
        className="plot"
        role="img"
        tabIndex={0}
        aria-label={t('plotHelp')}
        style={{ height: Math.floor(scene.heightPx) }}
        onPointerDown={onPointerDown}
        onPointerMove={(event) => setHover(event.buttons || fractionAt(event) < -0.01 ? undefined : aimAt(event))}
        onPointerLeave={() => setHover(undefined)}
        onDoubleClick={() => zoomTo(undefined)}
        onKeyDown={onKeyDown}
      />
      {gridRange && overlaps(gridRange, range) && !covers(gridRange, range) && (
        <div className="grid-band" style={placeOver(scene, gridRange)} />
      )}
      {lostBands}
      {mark && covers(range, mark) && <div className="time-mark" style={placeOver(scene, mark)} />}
      {brush && <div className="brush" style={placeBetween(scene, brush)} />}
      {hover !== undefined && <Crosshair view={view} scene={scene} aim={hover} />}
    </>
  );
}
