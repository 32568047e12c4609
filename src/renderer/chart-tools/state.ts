// Which tool a tab's chart has open, and what has been set in it.
import { create } from 'zustand';
import type { ChartTool, SavedChartTools } from '../../core/model/chart-tools';
import { linkOf } from '../state/link';
import { adjustTab, tabWithId } from '../state/store';
import type { Tab } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';

export const TOOL_NAMES = {
  measure: 'measure',
  histogram: 'histogram',
  scatter: 'scatter',
  spectrum: 'spectrum',
  events: 'findEvents',
} as const;

/** The id of the tab whose tool the user has just opened, until that has the focus. A restored tool does not take it. */
export const useTabToFocus = create<number | undefined>(() => undefined);

export const setTools = ({ id }: Tab, changes: SavedChartTools): void =>
  adjustTab(id, { chartTools: { ...tabWithId(id)?.chartTools, ...changes } });

export function setHasChart(id: number, hasChart: boolean): void {
  linkOf({ id }).hasChart = hasChart;
}

export function openTool(tab: Tab, open: ChartTool): void {
  if (!tab.chartHidden && !linkOf(tab).hasChart) toast('info', t('toolNeedsChart'));
  adjustTab(tab.id, { chartHidden: undefined, panel: undefined, chartTools: { ...tab.chartTools, open } });
  useTabToFocus.setState(tab.id, true);
}

export function closeTool(tab: Tab): void {
  setTools(tab, { open: undefined });
  // The grid can take the focus only once it is uncovered.
  setTimeout(() => linkOf(tab).actions.grid?.());
}
