// The charts of resampled series. A series of the tree is drawn as its first aggregate, which its label names.
import type { Charts, ChartSeriesRef } from '../../model/chart';
import { seriesId } from '../../model/picks';
import { resultTypeOf } from '../../model/resampling';
import { hull } from '../../model/time';
import { chartDevicesOfLayout } from '../../table/chart-devices';
import type { Layout } from '../../table/layout';
import { M4 } from '../../table/m4';
import { deviceId } from '../../table/select';
import { firstSeries } from '../../table/store-charts';
import type { Catalog } from '../../model/series';
import { framesAround } from './resampled-store';
import type { ResampledStore } from './resampled-store';

interface Line {
  ref: ChartSeriesRef;
  device: number;
  series: number;
}

/** `catalog` and `layout` are those of the series before they were resampled. */
export function resampledCharts(store: ResampledStore, catalog: Catalog, layout: Layout): Charts {
  const lines = new Map<string, Line>();
  layout.devices.forEach(({ info }, device) => {
    const parentId = deviceId(info);
    store.outputs[device].forEach(({ series: { at, name, type }, aggregate }, series) => {
      const id = seriesId(parentId, info.series[at].name);
      const ref = { id, label: `${aggregate}(${name})`, type: resultTypeOf(aggregate, type) };
      if (!lines.has(id)) lines.set(id, { ref, device, series });
    });
  });
  const find = (ids: string[]): Line[] => ids.flatMap((id) => lines.get(id) ?? []);
  return {
    defaults: find(firstSeries(catalog, layout.devices).map(({ id }) => id)).map(({ ref }) => ref),
    devices: () => chartDevicesOfLayout(layout),
    async draw(ids, asked, widthPx, task) {
      const found = find(ids);
      const range =
        asked ?? hull(found.map(({ device, series }) => store.catalog.devices[device].series[series].range));
      const visible = range ?? { from: 0n, to: 0n };
      const drawn = [];
      for (const line of found) {
        const m4 = new M4(line.ref, visible, widthPx);
        // The nearest rows outside the range let the line reach the edges.
        const frames = framesAround(store.outputs[line.device][line.series].series, visible);
        const read = hull([visible, ...frames.map((frame) => frame.range)])!;
        for await (const { times, vectors } of store.spans({ ...line, range: read }, task))
          m4.addPoints(times, vectors[0]);
        drawn.push(m4.finish());
      }
      return { range, series: drawn };
    },
    async *points(id, range, task) {
      for (const line of find([id]))
        for await (const rows of store.spans({ ...line, range }, task)) yield { ...rows, type: line.ref.type };
    },
  };
}
