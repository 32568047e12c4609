import { Crop, ImageDown, ListPlus, Undo2 } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { isFirstFiles } from '../../core/model/first-files';
import { ROOT_ID } from '../../core/model/picks';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { Clock, TimeRange } from '../../core/model/time';

import { ToolsButton, ToolsOnPlot } from '../chart-tools/mounts';
import { useLosses } from '../damage/losses';
import { desktop } from '../desktop';
import { useRequest } from '../engine/use-request';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { updateTab } from '../state/store';
import { narrowToZoom, stemOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { formatRange } from '../text/format';
import { t } from '../text/text';
import { Segments, Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { Failure, Working } from '../ui/panels';
import { useSize } from '../ui/use-size';
import { toggleCharted } from '../workspace/charted';
import { useColors } from './colors';
import { ChartContext } from './context';
import { Legend } from './Legend';
import { Overview } from './Overview';
import { Plot } from './Plot';
import { centreRange } from './range';
import { layOut, plotWidth } from './scene';
import { useDrawnChoice } from './use-drawn-choice';
import { useFilteredSeries } from './use-filtered-series';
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

/** The view with just these series ticked, which stays the same when others are ticked or unticked. */
function withOnly(view: View, ids: string[]): View {
  const picks = [{ id: ROOT_ID, on: false }, ...ids.map((id) => ({ id, on: true }))];
  return { ...view, selection: { ...view.selection, picks } };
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
  const request = size.width > 0 && filtered.ids ? { view, series: ids, widthPx } : undefined;
  const all = useRequest('chart', request, { notify: link.noteView });
  const part = useRequest('chart', request && zoom && { ...request, range: zoom }, {
    notify: link.noteView,
    delayMs: isStored ? 0 : ZOOM_DELAY_MS,
  });
  const current = zoom ? part : all;
  const drawnZoom = useDrawnChoice(zoom, current.loading);
  const data = (drawnZoom && part.latest) || all.latest;
  const whole = all.latest?.range;
  const isOfFirstFiles = [all, ...(drawnZoom ? [part] : [])].some(({ latestAnswered }) =>
    isFirstFiles(latestAnswered?.view.source),
  );
  const overlay = tab.chartLayout === 'overlay';
  const idsKey = useDrawnChoice(keyOf(ids), current.loading);
  const viewKey = keyOf({ source: view.source, selection: view.selection, sql: view.sql });
  const clockKey = keyOf(info.clock);

  const scene = useMemo(() => {
    const range = drawnZoom ?? whole;
    const order = JSON.parse(idsKey) as string[];
    const series = order.flatMap((id, index) =>
      (data?.series ?? [])
        .filter((one) => one.id === id)
        .map((one) => ({ series: one, line: { view: JSON.parse(viewKey) as View, series: id }, index })),
    );
    const clock = JSON.parse(clockKey) as Clock;
    return range && series.length
      ? layOut({ series, overlay, range, clock, widthPx: size.width, heightPx: size.height })
      : undefined;
  }, [data, idsKey, drawnZoom, whole, viewKey, clockKey, overlay, size]);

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

  async function save(format: 'png' | 'svg'): Promise<void> {
    const { drawPicture } = await import('./picture');
    await desktop.call('savePicture', `${stemOf(tab.source)}.${format}`, await drawPicture(scene!, colors, format));
  }
  const saveItems = (['png', 'svg'] as const).map((format) => ({
    label: t('saveAs', { format: format.toUpperCase() }),
    run: () => void save(format).catch(reportError),
  }));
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
          <span className="grow clip muted hint" title={filtered.hint}>
            {filtered.hint || (!zoom && t('dragToZoom'))}
          </span>
          {byColumn && (
            <Tool icon={ListPlus} label={t('columns')} spelled onClick={(event) => showMenu(event, columnItems)} />
          )}
          <Segments<Tab['chartLayout']>
            label={t('chartLayout')}
            value={overlay ? 'overlay' : 'lanes'}
            options={
              [
                ['lanes', t('lanes')],
                ['overlay', t('overlay')],
              ] as const
            }
            onChange={(chartLayout) => updateTab(tab.id, { chartLayout })}
          />
          <ToolsButton tab={tab} />
          <Tool
            icon={ImageDown}
            label={t('saveChart')}
            disabled={!scene || isOfFirstFiles}
            onClick={(event) => showMenu(event, saveItems)}
          />
        </div>
        <div ref={area} className="chart-area">
          {failed && <Failure error={failed.error!} retry={failed.retry} />}
          {!failed && all.reply && !scene && !isOfFirstFiles && (
            <p className="placeholder">{t(chosen.length ? 'noPoints' : 'nothingCharted')}</p>
          )}
          {!failed && scene && whole && (
            <div
              className={`chart-scene ${all.loading ? 'stale' : ''}`}
              onContextMenu={isOfFirstFiles ? undefined : (event) => showMenu(event, saveItems)}
            >
              <Plot view={view} scene={scene} whole={whole} link={link} losses={losses} zoomTo={zoomTo} />
              <Legend scene={scene} stale={current.loading} hasFigures={!isOfFirstFiles} remove={toggle} />
              <ToolsOnPlot tab={tab} />
            </div>
          )}
        </div>
        {whole && !failed && <Overview series={all.latest?.series[0]} whole={whole} zoom={zoom} zoomTo={zoomTo} />}
      </section>
    </ChartContext>
  );
}
