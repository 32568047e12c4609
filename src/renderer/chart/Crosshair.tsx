import type { ReactNode } from 'react';
import type { View } from '../../core/model/selection';
import { formatTime } from '../../core/model/time-text';
import { useRequest } from '../engine/use-request';
import { t } from '../text/text';
import { word } from '../text/word';
import { closerLook, exactTime } from './aim';
import type { Aim } from './aim';
import { seriesColor, useColors } from './colors';
import { fractionOf, timeAt } from './range';
import { MARGIN, plotWidth, tracesOf } from './scene';
import type { Scene } from './scene';

const REACH_PX = 60;

/** The stored values nearest to a time, from the engine: what is drawn has lost digits. */
export function Crosshair({ view, scene, aim }: { view: View; scene: Scene; aim: Aim }): ReactNode {
  const colors = useColors();
  const { range, clock } = scene;
  const traces = tracesOf(scene);
  const widthPx = plotWidth(scene.widthPx);
  const look = useRequest('chart', closerLook(view, scene, aim), { delayMs: 10 });
  const time = exactTime(aim, look.reply);
  const x = fractionOf(time, range);
  const within = { from: timeAt(x - REACH_PX / widthPx, range), to: timeAt(x + REACH_PX / widthPx, range) };
  const probe = useRequest(
    'probe',
    look.loading ? undefined : { view, series: traces.map(({ series }) => series.id), time, within },
    { delayMs: 10 },
  );
  const points = probe.error ? [] : (probe.latest ?? []);
  const distance = (other: bigint): number => Math.abs(Number(other - time));
  const nearest = points.toSorted((a, b) => distance(a.time) - distance(b.time))[0]?.time ?? time;
  const leftPx = MARGIN.left + x * widthPx;
  const side = x < 0.5 ? { left: leftPx + 14 } : { right: scene.widthPx - leftPx + 14 };
  return (
    <>
      <div className="crosshair" style={{ left: leftPx, bottom: MARGIN.bottom }} />
      <div className="readout" role="tooltip" style={side}>
        <strong>{formatTime(nearest, clock)}</strong>
        {probe.error && <span className="problem">{word(probe.error.data, clock)}</span>}
        {probe.latest && points.length === 0 && !probe.error && <span className="muted">{t('noPointsNear')}</span>}
        {traces.map(({ series, index }) => {
          const point = points.find(({ id }) => id === series.id);
          return (
            point && (
              <div key={series.id} className="row">
                <span className="swatch" style={{ background: seriesColor(colors, index) }} />
                <span className="clip grow muted">{series.label}</span>
                {point.time !== nearest && <small>{formatTime(point.time, clock)}</small>}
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
