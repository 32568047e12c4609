// The charts of a selection of stored series.
import type { Charts, ChartSeriesRef } from '../model/chart';
import { seriesId } from '../model/picks';
import type { Catalog, DeviceBatch, SpanWalk } from '../model/series';
import type { Progress } from '../model/task';
import { covers, intersect } from '../model/time';
import { chartDevicesOfLayout } from './chart-devices';
import { keptPointsOf } from './kept-points';
import { hasHeight } from './m4';
import type { SeriesView } from './scan';
import type { SchemaTree, SeriesPlace } from './schema-tree';
import { deviceId } from './select';
import type { SelectedDevice } from './select';
import { chartSeries, trueExtent, walkSeries } from './series-chart';
import type { StoredSeries } from './series-chart';

const CHARTED_AT_FIRST = 4;

export function chartRefOf(catalog: Catalog, { device, series }: SeriesPlace): ChartSeriesRef {
  const info = catalog.devices[device];
  const { name, type } = info.series[series];
  return { id: seriesId(deviceId(info), name), label: `${info.path}.${name}`, type };
}

/** The series that are charted at first: a few numeric ones, or booleans if there are none, or else any. */
export function firstSeries(catalog: Catalog, devices: readonly SelectedDevice[]): ChartSeriesRef[] {
  const ranks = [
    (ref: ChartSeriesRef) => hasHeight(ref.type) && ref.type !== 'BOOLEAN',
    (ref: ChartSeriesRef) => hasHeight(ref.type),
    () => true,
  ];
  for (const fits of ranks) {
    const found: ChartSeriesRef[] = [];
    for (const { index, series } of devices)
      for (const at of series) {
        const ref = chartRefOf(catalog, { device: index, series: at });
        if (fits(ref) && found.push(ref) === CHARTED_AT_FIRST) return found;
      }
    if (found.length) return found;
  }
  return [];
}

export function storeCharts(view: SeriesView, tree: () => SchemaTree): Charts {
  const { store } = view;
  const find = (id: string): StoredSeries | undefined => {
    const place = tree().find(id);
    return place && { ...place, store };
  };
  return {
    defaults: firstSeries(store.catalog, view.layout.devices),
    devices: () => chartDevicesOfLayout(view.layout),
    storedReader(id) {
      const place = tree().find(id);
      if (!place) return undefined;
      return async function* read(asked, task, suffices) {
        const range = intersect(asked, view.range);
        const decide: SpanWalk['decide'] = (span) => (covers(range, span) && suffices?.(span) ? 'take' : 'open');
        if (range.from <= range.to)
          yield* store.spans({ ...place, range, statistics: Boolean(suffices), decide }, task);
      };
    },
    async draw(ids, asked, widthPx, task) {
      const found = ids.flatMap((id) => find(id) ?? []);
      const range = asked ?? (await trueExtent(found, view.range, task));
      const kept = keptPointsOf(store);
      const visible = range ?? { from: 0n, to: 0n };
      const window = { selected: view.range, visible, widthPx, kept, shareBytes: kept.limitBytes / found.length };
      const series = [];
      for (const [at, stored] of found.entries()) {
        const progress = ({ unit, done }: Progress): void =>
          task.progress({ unit, done: at + done, total: found.length });
        series.push(await chartSeries(stored, chartRefOf(store.catalog, stored), window, { ...task, progress }));
      }
      return { range, series };
    },
    async *points(id, asked, task) {
      const stored = find(id);
      const range = intersect(asked, view.range);
      if (!stored || range.from > range.to) return;
      const { type } = chartRefOf(store.catalog, stored);
      for await (const rows of walkSeries(stored, range, () => 'open', task)) yield { ...(rows as DeviceBatch), type };
    },
  };
}
