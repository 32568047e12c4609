// The charts of a selection of stored series.
import type { Charts, ChartSeriesRef } from '../model/chart';
import { seriesId } from '../model/picks';
import type { DeviceBatch } from '../model/series';
import { intersect } from '../model/time';
import { hasHeight } from './m4';
import type { SeriesView } from './scan';
import type { SchemaTree } from './schema-tree';
import { deviceId } from './select';
import { chartSeries, trueExtent, walkSeries } from './series-chart';
import type { StoredSeries } from './series-chart';

const CHARTED_AT_FIRST = 4;

function refOf({ store, device, series }: StoredSeries): ChartSeriesRef {
  const info = store.catalog.devices[device];
  const { name, type } = info.series[series];
  return { id: seriesId(deviceId(info), name), label: `${info.path}.${name}`, type };
}

/** The first few numbers; booleans if there are no numbers, and anything if there are neither. */
function firstSeries({ store, layout }: SeriesView): ChartSeriesRef[] {
  const ranks = [
    (ref: ChartSeriesRef) => hasHeight(ref.type) && ref.type !== 'BOOLEAN',
    (ref: ChartSeriesRef) => hasHeight(ref.type),
    () => true,
  ];
  for (const fits of ranks) {
    const found: ChartSeriesRef[] = [];
    for (const { index, series } of layout.devices)
      for (const at of series) {
        const ref = refOf({ store, device: index, series: at });
        if (fits(ref) && found.push(ref) === CHARTED_AT_FIRST) return found;
      }
    if (found.length) return found;
  }
  return [];
}

export function storeCharts(view: SeriesView, tree: () => SchemaTree): Charts {
  return {
    defaults: firstSeries(view),
    async draw(ids, asked, widthPx, task) {
      const found = ids.flatMap((id) => tree().find(id) ?? []);
      const range = asked ?? (await trueExtent(found, view.range, task));
      const window = { selected: view.range, visible: range ?? { from: 0n, to: 0n }, widthPx };
      const series = [];
      for (const stored of found) series.push(await chartSeries(stored, refOf(stored), window, task));
      return { range, series };
    },
    async *points(id, asked, task) {
      const stored = tree().find(id);
      const range = intersect(asked, view.range);
      if (!stored || range.from > range.to) return;
      const { type } = refOf(stored);
      for await (const rows of walkSeries(stored, range, () => 'open', task)) yield { ...(rows as DeviceBatch), type };
    },
  };
}
