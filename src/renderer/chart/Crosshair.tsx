import type { ReactNode } from 'react';
import type { ProbedPoint } from '../../core/model/chart';
import type { View } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { formatTime } from '../../core/model/time-text';
import { useRequest } from '../engine/use-request';
import { t } from '../text/text';
import { word } from '../text/word';
import { closerLook, exactTime } from './aim';
import type { Aim } from './aim';
import { contentsOf } from './lines';
import { fractionOf, timeAt } from './range';
import { MARGIN, plotWidth, tracesOf } from './scene';
import type { Scene } from './scene';
import { Swatch, TraceName } from './TraceName';

const REACH_PX = 60;

/** As the point's own tab shows it. */
function recordedText({ time, clock }: NonNullable<ProbedPoint['recorded']>, chart: Clock): string {
  const zone = clock.isElapsed || (clock.zone === chart.zone && !chart.isElapsed) ? '' : ` ${clock.zone}`;
  return t('recordedAt', { time: formatTime(time, clock) + zone });
}

interface Props {
  view: View;
  scene: Scene;
  aim: Aim;
  /** The part of the window in which the scene scrolls. The readout keeps to its top, and may reach beyond its bottom. */
  frame: DOMRect;
}

/** The stored values nearest to a time, from the engine: what is drawn has lost digits. */
export function Crosshair({ view, scene, aim, frame }: Props): ReactNode {
  const { range, clock } = scene;
  const traces = tracesOf(scene);
  const widthPx = plotWidth(scene.widthPx);
  const look = useRequest('chart', closerLook(view, scene, aim), { delayMs: 10 });
  const time = exactTime(aim, look.reply);
  const x = fractionOf(time, range);
  const within = { from: timeAt(x - REACH_PX / widthPx, range), to: timeAt(x + REACH_PX / widthPx, range) };
  const probe = useRequest('probe', look.loading ? undefined : { ...contentsOf(view, clock, traces), time, within }, {
    delayMs: 10,
  });
  const points = probe.error ? [] : (probe.latest ?? []);
  const distance = (other: bigint): number => Math.abs(Number(other - time));
  const nearest = points.toSorted((a, b) => distance(a.time) - distance(b.time))[0]?.time ?? time;
  const leftPx = MARGIN.left + x * widthPx;
  const side = x < 0.5 ? { left: frame.left + leftPx + 14 } : { right: innerWidth - frame.left - leftPx + 14 };
  return (
    <>
      <div className="crosshair" style={{ left: leftPx, bottom: MARGIN.bottom }} />
      <div className="readout" role="tooltip" style={{ ...side, top: frame.top + 2, maxWidth: widthPx / 2 }}>
        <strong>{formatTime(nearest, clock)}</strong>
        {probe.error && <span className="problem">{word(probe.error.data, clock)}</span>}
        {probe.latest && points.length === 0 && !probe.error && <span className="muted">{t('noPointsNear')}</span>}
        {traces.map((trace) => {
          const { series, origin } = trace;
          const point = points.find(({ id }) => id === trace.id);
          return (
            point && (
              <div key={`${trace.id} ${trace.path}`} className="row">
                <Swatch trace={trace} />
                <span className="clip grow muted">
                  {origin && `${origin} · `}
                  <TraceName trace={trace} />
                </span>
                {point.recorded && <small>{recordedText(point.recorded, clock)}</small>}
                {!point.recorded && point.time !== nearest && <small>{formatTime(point.time, clock)}</small>}
                <span className="value">
                  {point.text}
                  {series.valueUnit && <span className="value-unit"> {series.valueUnit}</span>}
                </span>
              </div>
            )
          );
        })}
      </div>
    </>
  );
}
