// The charts of a selection, which also draw its formulas by their ids.
import type { ChartDevice, Charts, ChartSeries, ChartSeriesRef } from '../../model/chart';
import { formulaId } from '../../model/formulas';
import type { Formula } from '../../model/selection';
import type { Task } from '../../model/task';
import { covers, hull, intersect, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { chartSeries, trueExtent } from '../../table/series-chart';
import type { StoredSeries } from '../../table/series-chart';
import { chartRefOf } from '../../table/store-charts';
import type { ComputedSeries } from './computed-series';

/** A formula's points, which stay open until they are released. Absent, after a notice, if it cannot be computed. */
export type LeaseFormula = (formula: Formula, task: Task) => Promise<{ value?: ComputedSeries; release(): void }>;

export interface ChartedFormulas {
  /** Any of these can be drawn, and is computed when it is. */
  all: readonly Formula[];
  /** Those that the table has, each with its device. */
  shown: { series: ComputedSeries; device: ChartDevice }[];
  selected: TimeRange;
  lease: LeaseFormula;
}

const placeOf = (store: ComputedSeries): StoredSeries => ({ store, device: 0, series: 0 });
const refOf = (series: ComputedSeries): ChartSeriesRef => chartRefOf(series.catalog, placeOf(series));

function withDevices(stored: ChartDevice[], added: ChartDevice[]): ChartDevice[] {
  const byPath = new Map(stored.map((device) => [device.path, device]));
  for (const device of added) {
    const known = byPath.get(device.path);
    byPath.set(device.path, known ? { ...known, series: [...known.series, ...device.series] } : device);
  }
  return [...byPath.values()];
}

export function extendCharts(stored: Charts, { all, shown, selected, lease }: ChartedFormulas): Charts {
  const formulaWith = (id: string): Formula | undefined => all.find((formula) => formulaId(formula) === id);

  async function drawWith(
    computed: ComputedSeries[],
    ...[ids, asked, widthPx, task]: Parameters<Charts['draw']>
  ): ReturnType<Charts['draw']> {
    const computedIds = computed.map((series) => refOf(series).id);
    const storedIds = ids.filter((id) => !computedIds.includes(id));
    let drawn = storedIds.length > 0 ? await stored.draw(storedIds, asked, widthPx, task) : undefined;
    const range = asked ?? hull([drawn?.range, await trueExtent(computed.map(placeOf), selected, task)]);
    if (drawn && range && !(drawn.range && covers(drawn.range, range)))
      drawn = await stored.draw(storedIds, range, widthPx, task);
    const series: ChartSeries[] = [...(drawn?.series ?? [])];
    for (const each of computed) {
      const { kept } = each;
      const window = { selected, visible: range ?? { from: 0n, to: 0n }, widthPx, kept, shareBytes: kept.limitBytes };
      series.push(await chartSeries(placeOf(each), refOf(each), window, task));
    }
    return { range, series: series.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)) };
  }

  return {
    defaults: [...stored.defaults, ...shown.map(({ series }) => refOf(series))],
    devices:
      stored.devices &&
      (() =>
        withDevices(
          stored.devices!(),
          shown.map(({ device }) => device),
        )),
    async draw(ids, asked, widthPx, task) {
      const leases: Awaited<ReturnType<LeaseFormula>>[] = [];
      try {
        for (const formula of ids.flatMap((id) => formulaWith(id) ?? [])) leases.push(await lease(formula, task));
        const computed = leases.flatMap(({ value }) => value ?? []);
        return await drawWith(computed, ids, asked, widthPx, task);
      } finally {
        for (const { release } of leases) release();
      }
    },
    async *points(id, asked, task) {
      const formula = formulaWith(id);
      const { value, release } = formula ? await lease(formula, task) : { value: undefined, release() {} };
      try {
        if (!value) yield* stored.points(id, asked, task);
        else
          for await (const points of value.points(unite([intersect(asked, selected)]), task))
            yield { ...points, type: value.info.type };
      } finally {
        release();
      }
    },
  };
}
