import { Crop, ImageDown, Layers, ListPlus, Undo2 } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { MouseEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import { isFirstFiles } from '../../core/model/first-files';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { Clock, TimeRange } from '../../core/model/time';

import { ToolsButton, ToolsOnPlot } from '../chart-tools/mounts';
import { useLosses } from '../damage/losses';
import { useRequest } from '../engine/use-request';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { updateTab } from '../state/store';
import { narrowToZoom, stemOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { useActions } from '../state/use-action';
import { formatRange } from '../text/format';
import { currentLanguage, t } from '../text/text';
import { Segments, Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { Failure, Working } from '../ui/panels';
import { useSize } from '../ui/use-size';
import { toggleCharted } from '../workspace/charted';
import { Arranger } from './arranger';
import { useColors } from './colors';
import { ChartContext } from './context';
import { DropZones } from './DropZones';
import { Legend } from './Legend';
import { LineFailures } from './LineFailures';
import { contentsOf, rangeOfView, withOnly } from './lines';
import { Overview } from './Overview';
import { pictureActions, pictureMenu } from './picture-actions';
import { Plot } from './Plot';
import { centreRange } from './range';
import { layOut, plotWidth } from './scene';
import { withLanes } from './setup';
import { ShiftingHint } from './ShiftingHint';
import { TimeAxis } from './TimeAxis';
import { useDrawnChoice } from './use-drawn-choice';
import { useFilteredSeries } from './use-filtered-series';
import { useLines, withPoints } from './use-lines';
import { useShifter } from './use-shifter';
import { useSuggestedSeries } from './use-suggested-series';
import { useZoomAtEnd } from './use-zoom-at-end';
import { zoomWithGrid } from './zoom-with-grid';

/** Widths are asked for in steps, so that resizing the window does not ask at every pixel. */
const WIDTH_STEP_PX = 200;
const MAX_MENU_COLUMNS = 200;
/** Where a chart is costly, a run of wheel turns asks only for its last range. */
const ZOOM_DELAY_MS = 30;

export interface ChartProps {
  tab: Tab;
  view: View;
  info: ViewInfo;
  ids: string[];
  /** Whether what is charted is chosen from a menu of columns, not in the schema tree. */
  byColumn: boolean;
  /** Whether the series are stored as such in files. They are then quick to chart, whatever else is ticked. */
  isStored: boolean;
  choose(ids: string[]): void;
}

export default function ChartPane(props: ChartProps): ReactNode {
  const { tab, info, byColumn, isStored, choose } = props;
  const chosen = useSuggestedSeries(props.ids, isStored && !tab.charted, info.table);
  const filtered = useFilteredSeries(tab, info, chosen);
  const ids = filtered.ids ?? chosen;
  const view = isStored ? withOnly(props.view, ids) : props.view;
  // A series that a filter only hides stays chosen. Those that stand in for the chosen ones become the choice.
  const toggle = (id: string): void =>
    choose(toggleCharted(ids.every((other) => chosen.includes(other)) ? chosen : ids, id));
  const losses = useLosses(tab);
  const link = linkOf(tab);
  const zoom = useStore(link, (state) => state.zoom);
  const colors = useColors();
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const widthPx = Math.ceil((plotWidth(size.width) * devicePixelRatio) / WIDTH_STEP_PX) * WIDTH_STEP_PX;
  const own = { view, ids, clock: info.clock };
  const shifter = useShifter(tab);
  const lines = useLines(tab, own, tab);
  const draftLines = useLines(tab, own, shifter.draft ?? tab);
  const contents = contentsOf(view, info.clock, lines);
  const within = contents.lines && rangeOfView(view, info.clock);
  const request = size.width > 0 && filtered.ids ? { ...contents, within, widthPx } : undefined;
  const all = useRequest('chart', request, { notify: link.noteView });
  const part = useRequest('chart', request && zoom && { ...request, range: zoom }, {
    notify: link.noteView,
    delayMs: isStored ? 0 : ZOOM_DELAY_MS,
  });
  const current = zoom ? part : all;
  const drawnZoom = useDrawnChoice(zoom, current.loading);
  const { latest: data, latestAnswered: asked } = drawnZoom && part.latest ? part : all;
  const whole = all.latest?.range;
  const isOfFirstFiles = [all, ...(drawnZoom ? [part] : [])].some(({ latestAnswered }) =>
    isFirstFiles(latestAnswered?.view.source),
  );
  const overlay = tab.chartLayout === 'overlay';
  const chosenLines = useDrawnChoice(lines, current.loading);
  const drawnLines = shifter.draft ? draftLines : chosenLines;
  const lanes = useDrawnChoice(tab.chartSetup?.lanes, current.loading);
  // A scene holds the legend's words, so it is laid out anew in another language.
  const settingKey = keyOf({ clock: info.clock, language: currentLanguage() });

  const scene = useMemo(() => {
    const range = drawnZoom ?? whole;
    const { clock } = JSON.parse(settingKey) as { clock: Clock };
    const drawn = data && asked ? withPoints(drawnLines, data, asked, clock) : [];
    return range && drawn.length
      ? layOut({ lines: drawn, lanes, overlay, range, clock, widthPx: size.width, heightPx: size.height })
      : undefined;
  }, [data, asked, drawnLines, lanes, drawnZoom, whole, settingKey, overlay, size]);

  useZoomAtEnd(link, Boolean(tab.follow), whole, isOfFirstFiles ? undefined : all.answered?.view.source.version);
  const zoomTo = (range: TimeRange | undefined): void => zoomWithGrid(link, range);
  const followGrid = useEffectEvent((time: bigint) => {
    if (zoom && whole && (time < zoom.from || time > zoom.to)) link.setState({ zoom: centreRange(zoom, whole, time) });
  });
  useEffect(
    () =>
      link.subscribe(
        ({ gridTime }, before) => gridTime !== undefined && gridTime !== before.gridTime && followGrid(gridTime),
      ),
    [link],
  );

  const arranger = new Arranger({ tab, own, lines, scene, unchart: toggle, startDragging: shifter.arm });
  const pictures = scene && !isOfFirstFiles ? pictureActions(scene, colors, stemOf(tab.source)) : undefined;
  useActions(link, { ...arranger.actions(), ...pictures });
  const showPictureMenu = pictures && ((event: MouseEvent) => showMenu(event, pictureMenu(pictures)));
  const columnItems = info.chartable
    .slice(0, MAX_MENU_COLUMNS)
    .map(({ id, label }) => ({ label, checked: ids.includes(id), run: () => toggle(id) }));
  const keepRange = (): void => zoom && updateTab(tab.id, narrowToZoom(tab, info.fields, zoom));
  // What fails for a folder's first files may work for the whole, which is asked next.
  const failed = [all, part].find(
    ({ error, answered }) => error && (error.code === 'cancelled' || !isFirstFiles(answered?.view.source)),
  );

  return (
    <ChartContext value={scene && whole && !failed ? { scene, whole, zoomTo } : undefined}>
      <section className="chart" aria-label={t('chart')} aria-busy={current.loading}>
        <div className="chart-bar">
          <span className="clip selectable" role="status" aria-label={t('chartRange')}>
            {isOfFirstFiles ? t('chartOfFirstFiles') : scene && formatRange(scene.range, scene.clock)}
          </span>
          {current.loading && <Working label={t('drawing')} progress={current.progress} cancel={current.cancel} />}
          {zoom && <Tool icon={Undo2} label={t('resetZoom')} spelled onClick={() => zoomTo(undefined)} />}
          {zoom && <Tool icon={Crop} label={t('keepRange')} spelled onClick={keepRange} />}
          {shifter.armed ? (
            <ShiftingHint tab={tab} scene={scene} shifter={shifter} />
          ) : (
            <span className="grow clip muted hint" title={filtered.hint}>
              {filtered.hint || (!zoom && t('dragToZoom'))}
            </span>
          )}
          {byColumn && (
            <Tool icon={ListPlus} label={t('columns')} spelled onClick={(event) => showMenu(event, columnItems)} />
          )}
          <Segments<Tab['chartLayout']>
            label={t('chartLayout')}
            value={lanes ? undefined : (tab.chartLayout ?? 'lanes')}
            options={
              [
                ['lanes', t('lanes')],
                ['overlay', t('overlay')],
              ] as const
            }
            onChange={(chartLayout) => updateTab(tab.id, { chartLayout, ...(lanes && withLanes(tab, undefined)) })}
          />
          <ToolsButton tab={tab} />
          <Tool
            icon={Layers}
            label={t('arrangeAndCompare')}
            onClick={(event) => showMenu(event, arranger.chartMenu())}
          />
          <Tool icon={ImageDown} label={t('saveChart')} disabled={!pictures} onClick={showPictureMenu} />
        </div>
        <LineFailures
          failures={data?.failures ?? []}
          lines={lines}
          retry={() => [all, part].forEach(({ retry }) => retry())}
          remove={(line) => arranger.remove(line)}
        />
        <div ref={area} className="chart-area">
          {failed && <Failure error={failed.error!} retry={failed.retry} />}
          {!failed && all.reply && !scene && !isOfFirstFiles && (
            <p className="placeholder">{t(chosen.length ? 'noPoints' : 'nothingCharted')}</p>
          )}
          {!failed && scene && whole && (
            <div className={`chart-scene ${all.loading ? 'stale' : ''}`} onContextMenu={showPictureMenu}>
              <Plot
                view={view}
                scene={scene}
                whole={whole}
                link={link}
                losses={losses}
                shifter={shifter}
                zoomTo={zoomTo}
              />
              <Legend
                scene={scene}
                stale={current.loading || shifter.draft !== undefined}
                hasFigures={!isOfFirstFiles}
                remove={(trace) => arranger.remove(trace)}
                menuFor={(trace) => arranger.lineMenu(trace)}
              />
              <ToolsOnPlot tab={tab} />
              {scene.heightPx > size.height && <TimeAxis scene={scene} />}
              <DropZones scene={scene} takesFromTree={!byColumn} drop={(...where) => arranger.drop(...where)} />
            </div>
          )}
        </div>
        {whole && !failed && <Overview series={all.latest?.series[0]} whole={whole} zoom={zoom} zoomTo={zoomTo} />}
      </section>
    </ChartContext>
  );
}
