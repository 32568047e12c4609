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

/** True from when the user opens a tool until it has the focus. A tool that comes back with its tab does not take it. */
export const useWantsFocus = create<boolean>(() => false);

export const setTools = ({ id }: Tab, changes: SavedChartTools): void =>
  adjustTab(id, { chartTools: { ...tabWithId(id)?.chartTools, ...changes } });

export function openTool(tab: Tab, open: ChartTool): void {
  if (!tab.chartHidden && !document.querySelector('.chart-frame')) toast('info', t('toolNeedsChart'));
  adjustTab(tab.id, { chartHidden: undefined, panel: undefined, chartTools: { ...tab.chartTools, open } });
  useWantsFocus.setState(true, true);
}

export function closeTool(tab: Tab): void {
  setTools(tab, { open: undefined });
  // The grid can take the focus only once it is uncovered.
  setTimeout(() => linkOf(tab).actions.grid?.());
}
