import type { ChartLine } from '../../core/model/chart';
import type { SavedChartTools } from '../../core/model/chart-tools';
import type { ShownChart } from '../chart/context';
import type { Trace } from '../chart/scene';
import { keyOf } from '../state/key';
import type { Tab } from '../state/tab';

/** What each tool is given. */
export interface ToolProps extends ShownChart {
  tab: Tab;
  /** The charted numbers and booleans. There is at least one. */
  traces: Trace[];
  saved: SavedChartTools;
  save(changes: SavedChartTools): void;
}

/** A run of wheel turns, or a drag, asks only for its last range. */
export const REQUEST_DELAY_MS = 80;

export const traceWithId = (traces: Trace[], id: string | undefined): Trace | undefined =>
  traces.find(({ series }) => series.id === id);

/** The last reply, which stays on screen while the next one loads, unless it is about other series than these. */
export function latestAbout<Reply>(
  lines: readonly ChartLine[],
  { latest, latestAnswered }: { latest?: Reply; latestAnswered?: { lines: readonly ChartLine[] } },
): Reply | undefined {
  const idsOf = (some: readonly ChartLine[] = []): string => keyOf(some.map(({ series }) => series));
  return idsOf(latestAnswered?.lines) === idsOf(lines) ? latest : undefined;
}
