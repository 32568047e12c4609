// The shading of events on the chart.
import type { ReactNode } from 'react';
import type { FoundEvent } from '../../core/model/chart-tools';
import { overlaps } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { placeOver } from '../chart/context';
import { ticksPerPx } from '../chart/scene';
import type { Scene } from '../chart/scene';

/** Events that are closer together than this share a band, so there are never more bands than the width allows. */
const APART_PX = 2;

const rangeOf = ({ start, end }: FoundEvent): TimeRange => ({ from: start, to: end });

function bandsOf(events: readonly FoundEvent[], scene: Scene): TimeRange[] {
  const { range } = scene;
  const apartTicks = APART_PX * ticksPerPx(scene);
  const bands: TimeRange[] = [];
  for (const event of events) {
    if (event.end < range.from || event.start > range.to) continue;
    const last = bands.at(-1);
    if (last && event.start - last.to < apartTicks) last.to = event.end;
    else bands.push(rangeOf(event));
  }
  return bands;
}

interface Props {
  scene: Scene;
  /** In time order. */
  events: readonly FoundEvent[];
  current: FoundEvent | undefined;
}

export const EventBands = ({ scene, events, current }: Props): ReactNode => (
  <>
    {bandsOf(events, scene).map((band, at) => (
      <div key={at} className="event-band" style={placeOver(scene, band)} />
    ))}
    {current && overlaps(rangeOf(current), scene.range) && (
      <div className="event-band current" style={placeOver(scene, rangeOf(current))} />
    )}
  </>
);
