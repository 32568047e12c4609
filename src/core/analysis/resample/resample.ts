// A resampled selection of any source: as a table in one of the forms, or as series for a target that stores those.
import type { SelectedTable, Source } from '../../connectors/source';
import type { SeriesInput } from '../../export/input';
import { headOfDevice, trimSchema } from '../../export/series-rows';
import { withoutEmptyRows } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { resampleMessages as say } from '../../model/messages/resample';
import { aggregatesFor, parseInterval, resultTypeOf, widthOf } from '../../model/resampling';
import type { Aggregate, Selection } from '../../model/selection';
import type { DeviceRows, TableSchema } from '../../model/series';
import { closeWithTask, createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { layOut } from '../../table/layout';
import type { Column, Layout } from '../../table/layout';
import { estimateRows } from '../../table/partitions';
import type { RowAccess } from '../../table/row-access';
import { RowIndex } from '../../table/row-index';
import { scanSeries } from '../../table/scan';
import type { SeriesView } from '../../table/scan';
import { selectedRange, selectEverywhere } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { BucketGrid } from './bucket-grid';
import { withZeros } from './fill';
import { openPoints } from './open-points';
import { resampledCharts } from './resampled-charts';
import { requireFillable, ResampledStore, resultName, resultsOf } from './resampled-store';
import type { Resampling } from './tally-device';

async function beginResampling(
  from: Source,
  selection: Selection,
  everyTable: boolean,
  task: Task,
): Promise<Resampling> {
  const width = widthOf(parseInterval(selection.every!));
  if (selection.form === 'rows') throw new TidescopeError('usage', say.notAsSaved());
  const source = await openPoints(from, selection, everyTable, task);
  closeWithTask(source, task);
  const { clock } = source;
  const aggregates = [...new Set(selection.aggregates)];
  const range = selectedRange(selection, clock);
  return { source, grid: new BucketGrid(width, clock), range, aggregates, fill: selection.fill };
}

/** Says which series have none of the aggregates. */
function tellOfLeftOut(devices: readonly SelectedDevice[], aggregates: Aggregate[], task: Task): void {
  const all = devices.flatMap(({ info, series }) => series.map((at) => ({ path: info.path, ...info.series[at] })));
  const leftOut = all.filter(({ type }) => aggregatesFor(type, aggregates).length === 0);
  if (leftOut.length === 0) return;
  if (leftOut.length === all.length) throw new TidescopeError('usage', say.nothingToAddUp({ aggregates }));
  const example = `${leftOut[0].path}.${leftOut[0].name}`;
  task.notify(createNotice('warning', 'types', say.leftOut({ aggregates, n: leftOut.length, example })));
}

const everySeriesOf = ({ catalog }: ResampledStore): SelectedDevice[] =>
  catalog.devices.map((info, index) => ({ index, info, series: [...info.series.keys()], everyRow: false }));

type ResultColumn = Column & { aggregate?: Aggregate };

/** Each column of values gives way to one for each of its aggregates. */
function resultColumns({ source, aggregates }: Resampling, layout: Layout, store: ResampledStore): ResultColumn[] {
  const fields = source.fieldsOf?.(layout) ?? layout.columns.map(({ field }) => field);
  const places = store.outputs.map(
    (own) => new Map(own.map(({ series, aggregate }, place) => [`${series.at} ${aggregate}`, place])),
  );
  return layout.columns.flatMap((column, at): ResultColumn[] => {
    if (column.kind !== 'values') return [{ ...column, field: fields[at] }];
    const { name, type, series } = fields[at];
    const measurements =
      series && resultsOf({ name: series.measurement, type }, layout.table !== undefined, aggregates);
    return aggregatesFor(type, aggregates).map((aggregate, order) => {
      const field: Field = {
        ...(aggregate !== 'count' && fields[at]),
        name: resultName(name, aggregate, aggregates),
        type: resultTypeOf(aggregate, type),
        ...(series && { series: { ...series, measurement: measurements![order].name } }),
      };
      const cells = column.cells.map((cell) => ({
        device: cell.device,
        series: places[cell.device].get(`${cell.series} ${aggregate}`)!,
      }));
      return { kind: 'values', field, cells, aggregate };
    });
  });
}

function rowsOfView(view: SeriesView, columns: ResultColumn[]): Pick<SelectedTable, 'scan' | 'windows'> {
  // In a row that is there for other series, a count is 0, as it is in SQL.
  const withCounts = ({ length, vectors }: Batch, asked: readonly number[]): Batch => ({
    length,
    vectors: vectors.map((vector, at) => (columns[asked[at]].aggregate === 'count' ? withZeros(vector) : vector)),
  });
  return {
    async *scan({ columns: asked, ordered }, task) {
      for await (const batch of scanSeries(view, { columns: asked, ordered }, task)) yield withCounts(batch, asked);
    },
    windows(): RowAccess {
      const index = new RowIndex(view);
      return {
        rows: async (start, count, asked, task) => withCounts(await index.rows(start, count, asked, task), asked),
        count: (atLeast, task) => index.count(atLeast, task),
        locate: (time, task) => index.locate(time, task),
        close: () => index.close(),
      };
    },
  };
}

/** The result is worked out at once, and is kept for as long as the task lasts. */
export async function resampledTable(from: Source, selection: Selection, task: Task): Promise<SelectedTable> {
  const job = await beginResampling(from, selection, false, task);
  const { source } = job;
  const layout = layOut(source.catalog, source.selection, task);
  tellOfLeftOut(layout.devices, job.aggregates, task);
  await requireFillable(job, layout.devices, task);
  const store = await ResampledStore.build(job, layout.devices, task);
  closeWithTask(store, task);
  await source.close?.();
  const columns = resultColumns(job, layout, store);
  const view = { store, layout: { ...layout, devices: everySeriesOf(store), columns }, range: ALL_TIME };
  return {
    name: layout.table,
    form: layout.form,
    fields: columns.map(({ field }) => field),
    clock: source.shownClock ?? source.clock,
    range: store.extent,
    rowEstimate: estimateRows(view),
    ...rowsOfView(view, columns),
    // A plain table is charted by its columns.
    charts: (from.store ?? from.series) && resampledCharts(store, source.catalog, layout),
  };
}

function resultSchema(schema: TableSchema, aggregates: Aggregate[]): TableSchema {
  const columns = schema.columns.flatMap((column) =>
    column.category === 'tag' ? [column] : resultsOf(column, true, aggregates).map((each) => ({ ...column, ...each })),
  );
  return { ...schema, columns };
}

async function* rowsOfDevices(
  job: Resampling,
  devices: SelectedDevice[],
  schema: TableSchema | undefined,
  task: Task,
): AsyncGenerator<DeviceRows> {
  const store = await ResampledStore.build(job, devices, { ...task, progress() {} });
  try {
    for (const device of everySeriesOf(store)) {
      const { index, series } = device;
      if (series.length === 0) continue;
      const own = headOfDevice(device, schema);
      const head = job.source.exportedHead?.(own) ?? own;
      for await (const batch of store.scan({ device: index, series, wanted: series, ranges: [ALL_TIME] }, task)) {
        // Only a table can store a row without values.
        const rows = schema ? { ...head, ...batch } : withoutEmptyRows({ ...head, ...batch });
        if (rows.times.length > 0) yield rows;
      }
    }
  } finally {
    await store.close();
  }
}

/** The tree and every table, with their devices as they are. The source must be made of series. */
export async function resampledSeries(from: Source, selection: Selection, task: Task): Promise<SeriesInput> {
  const job = await beginResampling(from, selection, true, task);
  const { source, aggregates } = job;
  const groups = selectEverywhere(source.catalog, source.selection, task).map(({ table, devices }) => {
    const schema = table && resultSchema(trimSchema(table, devices), aggregates);
    return { devices, schema: schema && (source.exportedSchema?.(schema) ?? schema) };
  });
  const all = groups.flatMap(({ devices }) => devices);
  tellOfLeftOut(all, aggregates, task);
  for (const { devices } of groups) await requireFillable(job, devices, task);
  async function* rows(): AsyncGenerator<DeviceRows> {
    // A fill runs from the first bucket of any device to the last. Without one, each device can be done by itself.
    for (const { devices, schema } of groups)
      for (const some of job.fill ? [devices] : devices.map((device) => [device]))
        yield* rowsOfDevices(job, some, schema, task);
  }
  const measurements = all.flatMap(({ info, series }) =>
    info.table ? [] : series.flatMap((at) => resultsOf(info.series[at], false, aggregates)),
  );
  return { rows: rows(), measurements, tables: groups.flatMap(({ schema }) => schema ?? []), clock: source.clock };
}
