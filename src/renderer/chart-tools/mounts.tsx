// The two places at which the chart holds its tools. The tools' own code is loaded when one is first opened.
import { Ruler } from 'lucide-react';
import { lazy, Suspense, useEffect } from 'react';
import type { ReactNode } from 'react';
import { CHART_TOOLS } from '../../core/model/chart-tools';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { closeTool, openTool, setHasChart, TOOL_NAMES } from './state';

const OpenTool = lazy(() => import('./OpenTool'));

export function ToolsButton({ tab }: { tab: Tab }): ReactNode {
  const open = tab.chartTools?.open;
  useEffect(() => {
    setHasChart(tab.id, true);
    return () => setHasChart(tab.id, false);
  }, [tab.id]);
  const items = CHART_TOOLS.map((tool) => ({
    label: t(TOOL_NAMES[tool]),
    checked: tool === open,
    run: () => (tool === open ? closeTool(tab) : openTool(tab, tool)),
  }));
  return (
    <Tool icon={Ruler} label={t('chartTools')} className={open && 'on'} onClick={(event) => showMenu(event, items)} />
  );
}

/** It stands beside the plot, over which the open tool lays its marks. The tool's panel takes the place of the rows. */
export const ToolsOnPlot = ({ tab }: { tab: Tab }): ReactNode => (
  <Suspense>{tab.chartTools?.open && <OpenTool tab={tab} tool={tab.chartTools.open} />}</Suspense>
);
