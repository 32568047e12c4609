import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { View } from '../../core/model/selection';
import { covers, overlaps, unite } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { mapTimes } from '../../core/model/time-shift';
import { lostName, touchesSeries } from '../damage/losses';
import { ask } from '../engine/client';
import type { Link, Loss } from '../state/link';
import { reportError } from '../state/toasts';
import { formatRange } from '../text/format';
import { t } from '../text/text';
import { clamp, followDrag } from '../ui/pointer';
import { closerLook, exactTime } from './aim';
import type { Aim } from './aim';
import { fractionOn } from './axis';
import { useColors } from './colors';
import { placeBetween, placeOver } from './context';
import { Crosshair } from './Crosshair';
import { init } from './echarts';
import type { EChartsType } from './echarts';
import { usualTarget } from './lines';
import { chartOption } from './option';
import { rangeBetween, panRange, timeAt, zoomRange } from './range';
import { MARGIN, plotWidth } from './scene';
import type { Scene, Trace } from './scene';
import type { Point } from './trace';
import { draggedNanos, shiftStep } from './use-shifter';
import type { Shifter } from './use-shifter';

const SNAP_PX = 5;
const MIN_DRAG_PX = 4;
const WHEEL_PX_PER_DOUBLING = 240;
const LARGE_SHIFT_STEPS = 10n;

interface Props {
  view: View;
  scene: Scene;
  whole: TimeRange;
  link: Link;
  losses: Loss[];
  shifter: Shifter;
  zoomTo(range: TimeRange | undefined): void;
}

type Spot = { clientX: number; clientY: number };

/** The damage to the tab's own series among these, with where it falls on the chart under each shift that they have. */
function lossesOnChart(losses: Loss[], traces: Trace[], { range, clock }: Scene): { loss: Loss; drawn: TimeRange }[] {
  return losses.flatMap((loss) => {
    const touched = traces.filter(({ guest, path }) => guest === undefined && touchesSeries(loss, path));
    const stretches = touched.map(({ line }) => {
      const { toChart } = mapTimes(clock.unit, clock, line.shift);
      return { from: toChart(loss.from), to: toChart(loss.to) };
    });
    return unite(stretches).flatMap((drawn) => (overlaps(drawn, range) ? { loss, drawn } : []));
  });
}

export function Plot({ view, scene, whole, link, losses, shifter, zoomTo }: Props): ReactNode {
  const colors = useColors();
  const canvas = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(undefined);
  const [hover, setHover] = useState<{ aim: Aim; frame: DOMRect }>();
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
    const [width, height] = [scene.widthPx + scene.gutterPx, Math.floor(scene.heightPx)];
    if (drawn.getWidth() !== width || drawn.getHeight() !== height) drawn.resize({ width, height });
    drawn.setOption(chartOption(scene, colors), { notMerge: true });
  }, [scene, colors]);
  useEffect(() => {
    if (shifter.armed) canvas.current!.focus({ preventScroll: true });
  }, [shifter.armed]);

  const fractionAt = ({ clientX }: Spot): number =>
    (clientX - canvas.current!.getBoundingClientRect().left - MARGIN.left) / widthPx;

  /** The drawn points of the lane under the pointer that are at most `reachPx` to either side of it, the nearest first. */
  function pointsNear(spot: Spot, reachPx: number): { trace: Trace; point: Point; distance: number }[] {
    const x = fractionAt(spot);
    const yPx = spot.clientY - canvas.current!.getBoundingClientRect().top;
    const lane = scene.lanes.findLast(({ traces }) => traces[0].legendTopPx <= yPx);
    const near = lane?.traces.flatMap((trace) =>
      trace.points
        .filter(
          (point) => Math.abs(point.x - x) * widthPx <= reachPx && point.time !== undefined && !Number.isNaN(point.y),
        )
        .map((point) => {
          const y = lane.topPx + (1 - fractionOn(point.y, trace.axis)) * lane.heightPx;
          return { trace, point, distance: Math.hypot((point.x - x) * widthPx, y - yPx) };
        }),
    );
    return near?.sort((a, b) => a.distance - b.distance) ?? [];
  }

  /** Prefers the drawn point nearest to the pointer, so that a spike can be read without zooming to it. */
  function aimAt(spot: Spot): Aim {
    const [nearest] = pointsNear(spot, SNAP_PX);
    if (!nearest) return { time: timeAt(fractionAt(spot), range) };
    const { trace, point } = nearest;
    const isExact = trace.series.raw || trace.kind === 'markers';
    return { time: point.time!, drawn: isExact ? undefined : { id: trace.id, value: point.y } };
  }

  function onPointerMove(event: PointerEvent): void {
    const frame = canvas.current!.closest('.chart-area')!.getBoundingClientRect();
    setHover(event.buttons || fractionAt(event) < -0.01 ? undefined : { aim: aimAt(event), frame });
  }

  function shiftByDrag(down: PointerEvent): void {
    const nearest = shifter.armed ? undefined : pointsNear(down, Infinity)[0];
    const target = nearest ? usualTarget(nearest.trace) : shifter.armed;
    if (!target) return;
    const nanosTo = (to: Spot): bigint => draggedNanos(scene, to.clientX - down.clientX);
    followDrag(
      down,
      (to) => shifter.preview(target, nanosTo(to)),
      (to) => shifter.shift(target, nanosTo(to)),
    );
  }

  /** Returns whether the key did something. */
  function shiftByKey({ key, shiftKey }: KeyboardEvent): boolean {
    const steps = { ArrowLeft: -1n, ArrowRight: 1n }[key];
    if (!shifter.armed) return false;
    if (steps) shifter.shift(shifter.armed, steps * (shiftKey ? LARGE_SHIFT_STEPS : 1n) * shiftStep(scene));
    else if (key === 'Enter' || key === 'Escape') shifter.arm(undefined);
    else return false;
    return true;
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
    if (shifter.armed ?? down.altKey) return shiftByDrag(down);
    const isDrag = (to: Spot): boolean => Math.abs(to.clientX - down.clientX) >= MIN_DRAG_PX;
    const end = (to: Spot): void => {
      setBrush(undefined);
      setHover(undefined);
      if (!isDrag(to)) return void showInGrid(aimAt(to)).catch(reportError);
      const brushed = rangeBetween(range, whole, start, fractionAt(to));
      link.setState({ brushed });
      zoomTo(brushed);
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
    if (shiftByKey(event)) return event.preventDefault();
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
    lossesOnChart(losses, traces, scene).map(({ loss, drawn }) => (
      <div
        key={`${lane} ${loss.key} ${drawn.from}`}
        className="lost-band"
        style={{ ...placeOver(scene, drawn), top: topPx, height: heightPx }}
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
        className={shifter.armed ? 'plot shifting' : 'plot'}
        role="img"
        tabIndex={0}
        aria-label={t('plotHelp')}
        style={{ height: Math.floor(scene.heightPx) }}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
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
      {hover !== undefined && <Crosshair view={view} scene={scene} {...hover} />}
    </>
  );
}
