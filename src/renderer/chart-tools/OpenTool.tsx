import type { ComponentType, ReactNode } from 'react';
import type { ChartTool } from '../../core/model/chart-tools';
import { isFirstFiles } from '../../core/model/first-files';
import { useChart } from '../chart/context';
import { tracesOf } from '../chart/scene';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { EventsTool } from './EventsTool';
import { HistogramTool } from './HistogramTool';
import { MeasureTool } from './MeasureTool';
import { ScatterTool } from './ScatterTool';
import { SpectrumTool } from './SpectrumTool';
import { setTools } from './state';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

const TOOLS: Record<ChartTool, ComponentType<ToolProps>> = {
  measure: MeasureTool,
  histogram: HistogramTool,
  scatter: ScatterTool,
  spectrum: SpectrumTool,
  events: EventsTool,
};

export default function OpenTool({ tab, tool }: { tab: Tab; tool: ChartTool }): ReactNode {
  const chart = useChart();
  if (!chart) return null;
  const traces = tracesOf(chart.scene).filter(({ series }) => !series.texts);
  // Figures of a folder's first files could be taken for those of the whole.
  const isPartial = traces.some(({ line }) => isFirstFiles(line.view.source));
  if (isPartial || traces.length === 0)
    return (
      <ToolPanel tab={tab}>
        <p className="placeholder">{t(isPartial ? 'toolWaitsForFiles' : 'toolNeedsNumbers')}</p>
      </ToolPanel>
    );
  const Tool = TOOLS[tool];
  return (
    <Tool {...chart} tab={tab} traces={traces} saved={tab.chartTools!} save={(changes) => setTools(tab, changes)} />
  );
}
