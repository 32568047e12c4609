// All that the engine asks of a source, answered from rows whose census has been taken: those of a flat file, or of a
// result that is shown in another form.
import type { SeriesInput } from '../export/input';
import { describeSeries, headOfDevice, trimSchema } from '../export/series-rows';
import { timelessRowsNotice } from '../export/timed-rows';
import type { ChartDevice } from '../model/chart';
import { deviceKey, withoutEmptyRows } from '../model/device-rows';
import type { Selection } from '../model/selection';
import type { Catalog, DeviceRows, Measurement } from '../model/series';
import type { Partition } from '../model/table';
import { doneOnce } from '../model/task';
import type { Task } from '../model/task';
import { ALL_TIME, covers, hull, intersect, overlaps, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import { fixedVector } from '../model/vector';
import type { Batch } from '../model/vector';
import { chartDeviceOf, savedLabelsOf } from '../table/chart-devices';
import { extentOfTimes } from '../table/frame-store';
import type { FrameStore } from '../table/frame-store';
import { splitSpans } from '../table/partitions';
import { isLabel } from '../table/roles';
import type { Census } from '../table/rows/census';
import { devicePoints, pointsOfSeries } from '../table/rows/device-points';
import type { DevicePoints, PointRequest } from '../table/rows/device-points';
import { planForm } from '../table/rows/form-plan';
import type { FormPlan } from '../table/rows/form-plan';
import { formTable } from '../table/rows/form-table';
import type { RowOrigin } from '../table/rows/form-table';
import { FormWindows } from '../table/rows/form-windows';
import { PointCache, pointCharts } from '../table/rows/point-charts';
import type { PointOrigin } from '../table/rows/point-charts';
import { catalogOfRows, valueUnitOfSeries } from '../table/rows/row-catalog';
import type { RowCatalog } from '../table/rows/row-catalog';
import { readWithProgress, storedRows, withoutPadding } from '../table/rows/saved-rows';
import type { SavedRows } from '../table/rows/saved-rows';
import { sortByTime } from '../table/rows/sort-by-time';
import { withWholeTimes } from '../table/rows/whole-times';
import { SchemaTree } from '../table/schema-tree';
import { selectedRange, selectEverywhere } from '../table/select';
import type { SelectedDevice } from '../table/select';
import { storableColumn } from '../table/storable';
import type { StorableColumn } from '../table/storable';
import type { ListedSeries, SelectedTable, SeriesOptions } from './source';

/** About what the census and the catalog keep for a series. */
const SERIES_BYTES = 400;

const seriesByDevice = (devices: readonly SelectedDevice[]): PointRequest['series'] =>
  new Map(devices.map(({ index, series }) => [index, series]));

/** The rows must be in time order, and a request must begin with the time. */
const inWholeTimes = (rows: SavedRows): SavedRows => ({
  ...rows,
  read: (request, task) => withWholeTimes(rows.read(request, task)),
});

/** `startRow` must be the first row of a batch, and the rows must be able to seek unless it is 0. */
const rowsFrom = (rows: SavedRows, startRow: number): SavedRows =>
  startRow === 0 ? rows : { ...rows, read: (request, task) => rows.read({ ...request, startRow }, task) };

const reportingProgress = (rows: SavedRows, total: number): SavedRows => ({
  ...rows,
  async *read(request, task) {
    for await (const batch of rows.read(request, task)) {
      task.progress({ unit: 'rows', done: Math.min(total, batch.startRow + batch.length), total });
      yield batch;
    }
  },
});

function chartDevicesOf({ columns, devices }: FormPlan): ChartDevice[] {
  const labelColumns = columns.filter(({ field }) => isLabel(field));
  const fields = labelColumns.map(({ field }) => field);
  return devices.map((device) => {
    const saved = savedLabelsOf(fields, device.info);
    return chartDeviceOf(
      device,
      labelColumns.map(({ labelOf }, at) => (labelOf ? labelOf(device.info) : saved[at])),
    );
  });
}

export class RowForms {
  private readonly known: RowCatalog;
  private readonly origin: RowOrigin;
  private readonly points: PointCache;
  private sorted: FrameStore | undefined;
  private builtTree: SchemaTree | undefined;

  /** `earlier` has the first of these rows. The points that it has copied out for charts are not read again. */
  constructor(
    readonly census: Census,
    earlier?: RowForms,
  ) {
    const { rows, grouper, isInOrder } = census;
    this.known = catalogOfRows(census);
    const inTimeOrder = isInOrder ? async (): Promise<SavedRows> => rows : doneOnce((task) => this.sort(task));
    this.origin = { saved: { ...rows, rowEstimate: census.rowCount }, grouper, isInOrder, inTimeOrder };
    const pointOrigin: PointOrigin = {
      rowCount: census.rowCount,
      nameOf: ({ device, series }) => {
        const info = this.catalog.devices[device];
        return JSON.stringify([deviceKey(info), info.series[series].name, info.series[series].type]);
      },
      read: (series, startRow, task) =>
        this.readPoints(
          reportingProgress(rowsFrom(rows, startRow), census.rowCount),
          { series, range: ALL_TIME },
          task,
        ),
    };
    this.points = new PointCache(pointOrigin, earlier?.points);
  }

  get catalog(): Catalog {
    return this.known.catalog;
  }

  /** Covers the times of all rows. */
  get range(): TimeRange | undefined {
    return hull(this.census.groups.values());
  }

  /** About how much memory it holds. */
  get heldBytes(): number {
    const seriesCount = this.catalog.devices.reduce((sum, { series }) => sum + series.length + 1, 0);
    return seriesCount * SERIES_BYTES + this.points.heldBytes + (this.sorted?.memoryBytes ?? 0);
  }

  tree(): SchemaTree {
    const { catalog } = this;
    this.builtTree ??= new SchemaTree(catalog, async ({ device, series }) => {
      const { count, range } = catalog.devices[device].series[series];
      return { count, range };
    });
    return this.builtTree;
  }

  private async sort(task: Task): Promise<SavedRows> {
    const rows = this.origin.saved;
    async function* unpadded(): AsyncGenerator<Batch> {
      for await (const batch of readWithProgress(rows, [...rows.fields.keys()], task)) yield withoutPadding(batch);
    }
    this.sorted = await sortByTime(unpadded(), rows.timeColumn, task);
    return storedRows(rows, this.sorted);
  }

  private readPoints(rows: SavedRows, request: PointRequest, task: Task): AsyncGenerator<DevicePoints> {
    return devicePoints(rows, this.census.grouper, this.known, request, task);
  }

  select(selection: Selection, task: Task): SelectedTable {
    const { census, origin, catalog, range: extent } = this;
    const plan = planForm(census, this.known, selection, task);
    const view = { origin, plan, range: selectedRange(selection, census.rows.clock) };
    const readsSaved = plan.form === 'rows' || census.isInOrder;
    const { devices } = plan;
    return {
      ...formTable(view),
      form: plan.form,
      range: extent && unite([intersect(extent, view.range)])[0],
      isUnordered: plan.form === 'rows' && !census.isInOrder,
      partitions: async (count) => splitDevices(devices, view.range, count),
      windows: readsSaved && !census.rows.canSeek ? undefined : () => new FormWindows(view, census),
      charts: {
        devices: () => chartDevicesOf(plan),
        ...pointCharts({
          cache: this.points,
          catalog,
          tree: () => this.tree(),
          valueUnitOf: (place) => valueUnitOfSeries(this.known, census.rows.fields, place),
          devices,
          selected: view.range,
        }),
      },
    };
  }

  async listSeries(selection: Selection, task: Task): Promise<ListedSeries[]> {
    const range = selectedRange(selection, this.census.rows.clock);
    const devices = selectEverywhere(this.catalog, selection, task).flatMap((group) => group.devices);
    const isWhole = covers(range, ALL_TIME);
    const listed = new Map(
      devices.map(({ index, info, series }) => [
        index,
        series.map((at): ListedSeries => {
          const { name, type, count, range: own } = info.series[at];
          const extent = isWhole ? { count, range: own } : { count: 0, range: undefined };
          return { name: `${info.path}.${name}`, type, table: info.table?.name, ...extent };
        }),
      ]),
    );
    const request = { series: seriesByDevice(devices), range };
    for await (const points of isWhole ? [] : this.readPoints(this.census.rows, request, task))
      listed.get(points.device)!.forEach((series, at) => {
        const { times } = pointsOfSeries(points, at);
        series.count! += times.length;
        series.range = hull([series.range, extentOfTimes(fixedVector('i64', times))]);
      });
    return [...listed.values()].flat();
  }

  /** How a series whose column has kept its own type or unit is stored by a target of series. */
  private storableSeries(task: Task, keepsDecimals?: boolean): Map<string, StorableColumn> {
    const { rows, inexactColumns } = this.census;
    const storable = new Map<string, StorableColumn>();
    for (const { device, columns } of inexactColumns.size ? this.known.bindings.values() : [])
      for (const [series, column] of columns)
        if (inexactColumns.has(column))
          storable.set(`${device} ${series}`, storableColumn(rows.fields[column], rows.clock, task, keepsDecimals));
    return storable;
  }

  async series(selection: Selection, task: Task, options?: SeriesOptions): Promise<SeriesInput> {
    const { rows, mayRepeat, timelessRows } = this.census;
    const range = selectedRange(selection, rows.clock);
    const storable = this.storableSeries(task, options?.keepsDecimals);
    const catalog = withStoredTypes(this.catalog, storable);
    const groups = selectEverywhere(catalog, selection, task);
    const selected = new Map(
      groups.flatMap(({ table, devices }) => {
        const schema = table && trimSchema(table, devices);
        return devices.map((device) => [device.index, { ...device, head: headOfDevice(device, schema) }] as const);
      }),
    );
    if (timelessRows && covers(range, ALL_TIME)) task.notify(timelessRowsNotice(timelessRows));
    const source = mayRepeat ? inWholeTimes(await this.origin.inTimeOrder(task)) : rows;
    const points = this.readPoints(source, { series: seriesByDevice([...selected.values()]), range }, task);
    async function* deviceRows(): AsyncGenerator<DeviceRows> {
      for await (const { device, times, vectors } of points) {
        const { head, series, everyRow } = selected.get(device)!;
        const stored = vectors.map((vector, at) => storable.get(`${device} ${series[at]}`)?.convert(vector) ?? vector);
        const piece = { ...head, times, vectors: stored };
        yield everyRow ? piece : withoutEmptyRows(piece);
      }
    }
    return { ...describeSeries(groups, selection, rows.clock), catalog, rows: deviceRows(), mayRepeat };
  }

  async close(): Promise<void> {
    await this.points.close();
    await this.sorted?.close();
  }
}

function splitDevices(devices: readonly SelectedDevice[], range: TimeRange, count: number): Partition[] {
  const all = devices.flatMap(({ info, series }) => series.map((at) => info.series[at]));
  const spans = all.flatMap((series) => (series.range ? [{ ...series.range, count: series.count }] : []));
  const touching = spans.filter((span) => overlaps(span, range));
  return splitSpans(touching, range, count);
}

function withStoredTypes({ tables, devices }: Catalog, storable: ReadonlyMap<string, StorableColumn>): Catalog {
  const stored = devices.map((device, index) => ({
    ...device,
    series: device.series.map((series, at) => ({ ...series, type: (storable.get(`${index} ${at}`) ?? series).type })),
  }));
  const retype = <Column extends Measurement>(table: string, column: Column): Column => {
    if (column.type !== 'DECIMAL') return column;
    const own = stored.flatMap((device) => (device.table?.name === table ? device.series : []));
    return { ...column, type: own.find(({ name }) => name === column.name)!.type };
  };
  return {
    devices: stored,
    tables: tables.map((table) => ({ ...table, columns: table.columns.map((column) => retype(table.name, column)) })),
  };
}
