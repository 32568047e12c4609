// Stored series with formulas added to their devices: as a store for files of series, and as points for the others.
import type { SeriesInput } from '../../export/input';
import { describeSeries, headOfDevice, trimSchema } from '../../export/series-rows';
import { deviceKey, withoutEmptyRows } from '../../model/device-rows';
import type { Catalog, DeviceBatch, DeviceHead, DeviceRows, SeriesStore, TableSchema } from '../../model/series';
import type { Task } from '../../model/task';
import { hull, intersect, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { PointSource } from '../../table/point-source';
import { selectedRange, selectEverywhere } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { lastPoint } from '../../table/series-chart';
import { addSeries } from './add-series';
import type { ComputedSeries } from './computed-series';

/** Formulas come after a device's own series, and a device that is new after the others, so every index holds. */
class ExtendedCatalog implements Catalog {
  readonly tables: Catalog['tables'];
  readonly devices: Catalog['devices'];
  /** By the indexes of the device and of the series. */
  private readonly formulas = new Map<string, ComputedSeries>();

  constructor(stored: Catalog, formulas: readonly ComputedSeries[]) {
    this.tables = [...stored.tables];
    this.devices = [...stored.devices];
    for (const formula of formulas) this.add(formula);
  }

  private add(formula: ComputedSeries): void {
    const { tables, devices } = this;
    const { device, info } = formula;
    if (device.table) {
      const at = tables.findIndex(({ name }) => name === device.table!.name);
      // A server lists only the tables that are being read.
      if (at < 0) return;
      const { columns } = tables[at];
      if (!columns.some(({ name }) => name === info.name))
        tables[at] = { ...tables[at], columns: [...columns, { name: info.name, type: info.type, category: 'field' }] };
    }
    const known = devices.findIndex((other) => deviceKey(other) === deviceKey(device));
    const index = known < 0 ? devices.length : known;
    const own = devices[index] ?? { ...device, series: [] };
    devices[index] = { ...own, series: [...own.series, info], range: hull([own.range, info.range]) };
    this.formulas.set(`${index} ${own.series.length}`, formula);
  }

  formulaAt(device: number, series: number): ComputedSeries | undefined {
    return this.formulas.get(`${device} ${series}`);
  }

  storedOf(device: number, series: readonly number[]): number[] {
    return series.filter((at) => !this.formulaAt(device, at));
  }

  /** The rows at which one of `series` has a value. `stored` has those of the stored ones, with the wanted of them. */
  async *rows(
    { device, series, wanted }: { device: number; series: readonly number[]; wanted: readonly number[] },
    stored: AsyncIterable<DeviceBatch> | undefined,
    ranges: readonly TimeRange[],
    task: Task,
  ): AsyncGenerator<DeviceBatch> {
    const computed = series.filter((at) => this.formulaAt(device, at));
    if (computed.length === 0) {
      yield* stored ?? [];
      return;
    }
    const columns = [...this.storedOf(device, wanted), ...computed];
    const kinds = columns.map((at) => VECTOR_KIND[this.devices[device].series[at].type]);
    const added = computed.map((at) => ({
      column: columns.indexOf(at),
      labels: [],
      read: () => this.formulaAt(device, at)!.points(ranges, task),
    }));
    const places = wanted.map((at) => columns.indexOf(at));
    for await (const { times, vectors } of addSeries(stored, kinds, added, task))
      yield { times, vectors: places.map((place) => vectors[place]) };
  }
}

export function extendStore(store: SeriesStore, formulas: readonly ComputedSeries[]): SeriesStore {
  const catalog = new ExtendedCatalog(store.catalog, formulas);
  return {
    catalog,
    scan(request, task) {
      const { device, everyRow, ranges } = request;
      const [series, wanted] = [request.series, request.wanted].map((all) => catalog.storedOf(device, all));
      const stored = series.length > 0 || everyRow ? store.scan({ ...request, series, wanted }, task) : undefined;
      return catalog.rows(request, stored, ranges, task);
    },
    spans: (walk, task) => (catalog.formulaAt(walk.device, walk.series) ?? store).spans(walk, task),
    close: async () => {},
  };
}

export function extendPoints(source: PointSource, formulas: readonly ComputedSeries[]): PointSource {
  const catalog = new ExtendedCatalog(source.catalog, formulas);
  const storedPart = (device: SelectedDevice): SelectedDevice => ({
    ...device,
    series: catalog.storedOf(device.index, device.series),
  });
  return {
    ...source,
    catalog,
    async extent(devices, range, task) {
      const stored = devices.map(storedPart).filter(({ series }) => series.length > 0);
      const computed = devices.flatMap(({ index, series }) => series.map((at) => catalog.formulaAt(index, at)));
      const extents = computed.flatMap((formula) => formula?.info.range ?? []).map((own) => intersect(own, range));
      return hull([await source.extent(stored, range, task), ...unite(extents)]);
    },
    points(device, range, task) {
      const { index, series } = device;
      const own = storedPart(device);
      const stored = own.series.length > 0 ? source.points(own, range, task) : undefined;
      return catalog.rows({ device: index, series, wanted: series }, stored, [range], task);
    },
    figures: async (device, at, request, task) =>
      catalog.formulaAt(device.index, at) ? undefined : source.figures?.(storedPart(device), at, request, task),
    lastPoint:
      source.lastPoint &&
      ((device, at, range, task) => {
        const store = catalog.formulaAt(device.index, at);
        if (store) return lastPoint({ store, device: 0, series: 0 }, range, task);
        return source.lastPoint!(storedPart(device), at, range, task);
      }),
  };
}

/** The selected series of the tree and of every table, a device at a time. */
export function seriesOfPoints(source: PointSource, mayRepeat: boolean, task: Task): SeriesInput {
  const { catalog, selection, clock } = source;
  const range = selectedRange(selection, clock);
  const groups = selectEverywhere(catalog, selection, task);
  const exported = (schema: TableSchema): TableSchema => source.exportedSchema?.(schema) ?? schema;
  const selected = groups.flatMap(({ table, devices }) => {
    const schema = table && exported(trimSchema(table, devices));
    return devices.map((device): { device: SelectedDevice; head: DeviceHead } => {
      const head = headOfDevice(device, schema);
      return { device, head: source.exportedHead?.(head) ?? head };
    });
  });
  async function* rows(): AsyncGenerator<DeviceRows> {
    for (const { device, head } of selected)
      for await (const batch of source.points(device, range, task)) {
        const piece = device.everyRow ? batch : withoutEmptyRows(batch);
        if (piece.times.length > 0) yield { ...piece, ...head };
      }
  }
  const described = describeSeries(groups, selection, clock);
  const devices = selected.map(({ head }) => head);
  const rowEstimate = described.rowEstimate || undefined;
  return { ...described, devices, tables: described.tables.map(exported), rowEstimate, mayRepeat, rows: rows() };
}
