import { useMemo } from 'react';
import type { ChartContents, ChartData } from '../../core/model/chart';
import type { Guest } from '../../core/model/chart-setup';
import type { Clock } from '../../core/model/time';
import { nanosPerTick, roughNanosOf } from '../../core/model/time-shift';
import { storedSource } from '../../core/model/version';
import { keyOf } from '../state/key';
import { useApp } from '../state/store';
import type { Tab } from '../state/tab';
import { planLines } from './lines';
import type { OwnSeries, PlannedLine } from './lines';
import type { DrawnLine } from './scene';
import type { Setup } from './setup';

/** A guest is read at the version that an open tab shows. Without one it is read as it is, and anew when the host is reloaded. */
function withCurrentSource(guest: Guest, host: Tab, tabs: readonly Tab[]): Guest {
  const shows = ({ source }: Tab): boolean =>
    source.version !== undefined && keyOf(storedSource(source)) === keyOf(storedSource(guest.source));
  return {
    ...guest,
    source: [host, ...tabs].find(shows)?.source ?? { ...guest.source, revision: host.source.revision },
  };
}

export function currentSetup(tab: Tab): Setup {
  const { tabs } = useApp.getState();
  return { chartSetup: tab.chartSetup, guests: tab.guests?.map((guest) => withCurrentSource(guest, tab, tabs)) };
}

/** The lines of a tab's chart under a setup. The list stays the same object for as long as they do not change. */
export function useLines(tab: Tab, own: OwnSeries, { chartSetup, guests }: Setup): PlannedLine[] {
  const guestsKey = useApp(({ tabs }) => keyOf(guests?.map((guest) => withCurrentSource(guest, tab, tabs)) ?? []));
  const ownKey = keyOf(own);
  return useMemo(
    () => planLines(JSON.parse(ownKey) as OwnSeries, { chartSetup, guests: JSON.parse(guestsKey) as Guest[] }),
    [ownKey, chartSetup, guestsKey],
  );
}

/**
 * Pairs each line with its points. Those of a line whose shift has changed since they were asked for are moved by the
 * difference, so that the line follows a drag at once.
 */
export function withPoints(lines: PlannedLine[], data: ChartData, asked: ChartContents, clock: Clock): DrawnLine[] {
  return lines.flatMap((line) => {
    const answered = asked.lines?.find(({ id }) => id === line.id);
    // The id of an added line that has been taken off may be given to the next.
    if (answered && answered.series !== line.line.series) return [];
    const ticks = (roughNanosOf(line.line.shift) - roughNanosOf(answered?.shift)) / nanosPerTick(clock.unit);
    return data.series
      .filter(({ id }) => id === line.id)
      .map((series) => ({
        ...line,
        series: ticks ? { ...series, times: series.times.map((time) => time + ticks) } : series,
      }));
  });
}
