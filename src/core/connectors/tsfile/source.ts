// TsFiles, on any storage, as a source.
import type { SourceInfo } from '../../model/protocol';
import type { Selection, SourceRef } from '../../model/selection';
import type { DeviceInfo } from '../../model/series';
import type { Task } from '../../model/task';
import { ALL_TIME, guessTimeUnit, hull, intersect, unite } from '../../model/time';
import { zonesOf } from '../../model/time-zone';
import { nameOf } from '../../storage/locations';
import { condenserOf } from '../../table/condense';
import { keptPointsOf } from '../../table/kept-points';
import { layOut } from '../../table/layout';
import { estimateRows, splitByTime } from '../../table/partitions';
import { RowIndex } from '../../table/row-index';
import { SchemaTree } from '../../table/schema-tree';
import { selectedRange } from '../../table/select';
import { measureSeries, trueExtent } from '../../table/series-chart';
import type { StoredSeries } from '../../table/series-chart';
import { storeCharts } from '../../table/store-charts';
import { narrowToTop } from '../../table/top-rows';
import type { TsFileStore } from '../../tsfile/store';
import { openStore } from './open-store';
import { scanPartitioned } from './partitioned-scan';
import type { SelectedTable, Source, SourceOpener } from '../source';

export interface TsFileSource extends Source {
  store(task: Task): Promise<TsFileStore>;
}

let openings = 0;

function* everySeries(store: TsFileStore): Generator<StoredSeries> {
  for (const [device, info] of store.catalog.devices.entries())
    for (const series of info.series.keys()) yield { store, device, series };
}

function modelOf({ table, aligned }: DeviceInfo): SourceInfo['models'][number] {
  if (table) return 'table';
  return aligned ? 'aligned' : 'tree';
}

async function describeTsFiles(ref: SourceRef, store: TsFileStore, task: Task): Promise<SourceInfo> {
  const { devices, tables } = store.catalog;
  const versions = [...new Set(store.files.flatMap(({ version }) => version ?? []))].sort();
  const models = new Set(devices.map(modelOf));
  if (tables.length) models.add('table');
  // A table's rows count even where all their fields are null.
  const rowRanges = store.hasDeletions ? [] : devices.map(({ table, range }) => table && range);
  const fullNames = tables.flatMap(({ name, home }) => (home ? [[name, home.fullName] as const] : []));
  const others = ref.locations.length - 1;
  return {
    kind: 'tsfile',
    title: nameOf(ref.locations[0]) + (others ? ` +${others}` : ''),
    format: `TsFile ${versions.map((version) => `v${version}`).join(', ')}`,
    models: (['tree', 'aligned', 'table'] as const).filter((model) => models.has(model)),
    tables: tables.map(({ name }) => name),
    ...(fullNames.length > 0 && { fullTableNames: Object.fromEntries(fullNames) }),
    clock: {
      unit: ref.timeUnit ?? guessTimeUnit(hull(devices.map(({ range }) => range))),
      ...zonesOf(ref),
    },
    unitGuessed: ref.timeUnit === undefined,
    remote: false,
    hasDeletions: store.hasDeletions,
    range: hull([await trueExtent(everySeries(store), ALL_TIME, task), ...rowRanges]),
    files: store.files.length,
    sizeBytes: store.files.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    devices: devices.length,
    series: devices.reduce((sum, { series }) => sum + series.length, 0),
  };
}

export const openSource: SourceOpener = async (ref, _secrets, task, { files, earlier }): Promise<TsFileSource> => {
  const earlierFiles =
    earlier?.source.info.kind === 'tsfile'
      ? { store: await (earlier.source as TsFileSource).store(task), kept: earlier.kept }
      : undefined;
  const { storage, store, fingerprint, close } = await openStore(ref, files, task, earlierFiles);
  const info = await describeTsFiles(ref, store, task).catch((error) => close().then(() => Promise.reject(error)));
  const opening = { id: String(openings++), ref, version: files.asVersion, fingerprint };
  let built: SchemaTree | undefined;
  const tree = (): SchemaTree => {
    built ??= new SchemaTree(store.catalog, (place, own) => measureSeries({ ...place, store }, ALL_TIME, own));
    return built;
  };

  async function select(selection: Selection, task: Task): Promise<SelectedTable> {
    const view = { store, layout: layOut(store.catalog, selection, task), range: selectedRange(selection, info.clock) };
    const extent = hull(view.layout.devices.map((device) => device.info.range));
    return {
      name: view.layout.table,
      form: view.layout.form,
      fields: view.layout.columns.map(({ field }) => field),
      clock: info.clock,
      range: extent && unite([intersect(intersect(extent, view.range), info.range ?? extent)])[0],
      rowEstimate: estimateRows(view),
      hasUniqueRows: true,
      async *scan(request, own) {
        yield* scanPartitioned(view, { opening, selection, request: await narrowToTop(view, request, own) }, own);
      },
      condenser: condenserOf(view, info.clock),
      partitions: (count, own) => splitByTime(view, count, own),
      windows: () => new RowIndex(view),
      charts: storeCharts(view, tree),
    };
  }

  return {
    info,
    files: () => Promise.all(store.files.map(({ location }) => storage.canonical(location))),
    children: (request, own) => tree().children(request, own),
    select,
    store: async () => store,
    heldBytes: () => store.heldBytes + keptPointsOf(store).usedBytes,
    close,
  };
};
