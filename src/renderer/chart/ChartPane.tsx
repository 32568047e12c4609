import { Crop, ImageDown, ListPlus, Undo2 } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { TimeRange } from '../../core/model/time';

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
import { Legend } from './Legend';
import { Overview } from './Overview';
import { Plot } from './Plot';
import { centreRange } from './range';
import { layOut, plotWidth } from './scene';
import { useFilteredSeries } from './use-filtered-series';
import { useZoomAtEnd } from './use-zoom-at-end';

/** Widths are asked for in steps, so that resizing the window does not ask at every pixel. */
const WIDTH_STEP_PX = 200;
const MAX_MENU_COLUMNS = 200;

export interface ChartProps {
  tab: Tab;
  view: View;
  info: ViewInfo;
  ids: string[];
  /** Whether what is charted is chosen from a menu of columns, not in the schema tree. */
  byColumn: boolean;
  choose(ids: string[]): void;
}

export default function ChartPane({ tab, view, info, ids: chosen, byColumn, choose }: ChartProps): ReactNode {
  const filtered = useFilteredSeries(tab, info, chosen);
  const ids = filtered.ids ?? chosen;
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
    delayMs: 30,
  });
  const current = zoom ? part : all;
  const data = (zoom && part.latest) || all.latest;
  const whole = all.latest?.range;
  const overlay = tab.chartLayout === 'overlay';
  const idsKey = keyOf(ids);

  const scene = useMemo(() => {
    const range = zoom ?? whole;
    const order = JSON.parse(idsKey) as string[];
    const series = order.flatMap((id, index) =>
      (data?.series ?? []).filter((one) => one.id === id).map((one) => ({ series: one, index })),
    );
    const { clock } = info;
    return range && series.length
      ? layOut({ series, overlay, range, clock, widthPx: size.width, heightPx: size.height })
      : undefined;
  }, [data, idsKey, zoom, whole, info, overlay, size]);

  useZoomAtEnd(link, Boolean(tab.follow), whole, all.answered?.view.source.version);
  const zoomTo = (range: TimeRange | undefined): void =>
    link.setState({ zoom: range, ...(range && { goTo: { time: range.from } }) });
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
  const failed = [all, part].find(({ error }) => error);

  return (
    <section className="chart" aria-label={t('chart')} aria-busy={current.loading}>
      <div className="chart-bar">
        <span className="clip selectable" role="status" aria-label={t('chartRange')}>
          {scene && formatRange(scene.range, scene.clock)}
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
        <Tool
          icon={ImageDown}
          label={t('saveChart')}
          disabled={!scene}
          onClick={(event) => showMenu(event, saveItems)}
        />
      </div>
      <div ref={area} className="chart-area">
        {failed && <Failure error={failed.error!} retry={failed.retry} />}
        {!failed && all.reply && !scene && (
          <p className="placeholder">{t(chosen.length ? 'noPoints' : 'nothingCharted')}</p>
        )}
        {!failed && scene && whole && (
          <div
            className={`chart-scene ${all.loading ? 'stale' : ''}`}
            onContextMenu={(event) => showMenu(event, saveItems)}
          >
            <Plot view={view} scene={scene} whole={whole} link={link} losses={losses} zoomTo={zoomTo} />
            <Legend scene={scene} stale={current.loading} remove={toggle} />
          </div>
        )}
      </div>
      {whole && !failed && <Overview series={all.latest?.series[0]} whole={whole} zoom={zoom} zoomTo={zoomTo} />}
    </section>
  );
}
