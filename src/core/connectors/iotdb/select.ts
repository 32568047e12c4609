// A selection of an IoTDB server, as a table in any form or as series.
import { isEmpty, splitTime } from './client/bounds';
import { alignedDevices, isOwnTable, locateTable, showTables, tableDevices, tableSchema } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { identifier } from './client/names';
import type { Server } from './client/server';
import { StatusError } from './client/status';
import { tableDevice } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/iotdb';
import { groupId, pickState, ROOT_ID } from '../../model/picks';
import type { Selection } from '../../model/selection';
import type { Catalog, DeviceHead, DeviceRows, TableSchema } from '../../model/series';
import type { ScanRequest } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { intersect } from '../../model/time';
import type { Clock } from '../../model/time';
import { uniteTimes } from '../../model/time-merge';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { chartDevicesOfLayout } from '../../table/chart-devices';
import { layOut } from '../../table/layout';
import type { Layout } from '../../table/layout';
import { Projection } from '../../table/projection';
import { narrowKeys } from '../../table/row-keys';
import { chooseTable, requireMatch, selectedRange, selectEverywhere, selectSeries } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import type { Piece } from '../../table/sweep';
import type { SeriesInput } from '../../export/input';
import { serverCharts } from './charts';
import { readSteps, seriesPerQuery, tableReader, treeReader } from './read';
import { treeCatalog } from './tree-series';
import { headOfDevice, trimSchema } from '../../export/series-rows';
import type { SelectedTable } from '../source';

export interface Holdings {
  server: Server;
  clock: Clock;
}

const TREE_NAMES: Record<string, string> = { time: 'Time', device: 'Device' };

/** Whether a selection means tables. Without a database in the address, a table is named as DATABASE.TABLE. */
export const selectsTables = (server: Server, { table }: Selection): boolean =>
  server.usesTables || (server.isAtLeast(2) && table !== undefined);

export interface TableCatalog extends Catalog {
  tables: ServerTable[];
}

/** Of several tables, those that the user may not read are left out and named. */
export async function tableCatalog(server: Server, names: string[], task: Task): Promise<TableCatalog> {
  const catalog: TableCatalog = { tables: [], devices: [] };
  for (const name of names)
    try {
      const schema = await tableSchema(server, name, task);
      catalog.devices = catalog.devices.concat(await tableDevices(server, schema, task));
      catalog.tables.push(schema);
    } catch (error) {
      if (names.length === 1 || !(error instanceof StatusError) || error.meaning !== 'permission') throw error;
      task.notify(createNotice('loss', 'general', say.tableDenied({ user: server.user, name })));
    }
  return catalog;
}

/**
 * The catalog for a selection. In the table model it has the one table that is meant, or with `everyTable` all tables
 * unless the selection names one.
 */
export async function catalogOf(
  server: Server,
  selection: Selection,
  everyTable: boolean,
  task: Task,
): Promise<TableCatalog> {
  if (pickState(selection.picks, ROOT_ID) === false) return { tables: [], devices: [] };
  if (!selectsTables(server, selection)) return { ...(await treeCatalog(server, selection, task)), tables: [] };
  const names = (await showTables(server, task)).filter(
    (name) => server.database || isOwnTable(name) || name === selection.table?.toLowerCase(),
  );
  if (everyTable && selection.table === undefined) return tableCatalog(server, names, task);
  const ticked = selection.picks && names.find((name) => pickState(selection.picks, groupId([name])) !== false);
  const tables = names.map((name) => ({ name, columns: [] }));
  const chosen = chooseTable({ tables, devices: [] }, selection.table ?? ticked, task);
  return tableCatalog(server, chosen ? [chosen.name] : [], task);
}

/** A table without a time is shown as it is stored. */
function timelessRows({ server, clock }: Holdings, catalog: TableCatalog, selection: Selection): SelectedTable {
  const [{ name, columns: all }] = catalog.tables;
  if (selection.from || selection.to) throw new TidescopeError('usage', say.noTimeForRange({ name }));
  const devices = selectSeries(catalog, catalog.tables[0], selection);
  requireMatch(devices, selection);
  const fields = (devices[0]?.series ?? []).map((at) => ({ name: all[at].name, type: all[at].type }));
  const { home, ownName } = locateTable(server, name);
  const sql = `select ${fields.map((field) => identifier(field.name)).join(', ')} from ${identifier(ownName)}`;
  async function* scan({ columns }: ScanRequest, task: Task): AsyncGenerator<Batch> {
    if (fields.length === 0) return;
    for await (const { length, vectors } of (await home.run(sql, task)).batches)
      yield { length, vectors: columns.map((at) => vectors[at]) };
  }
  return { name, fields, clock, scan };
}

function stepProjector(layout: Layout, columns: readonly number[]): (step: Piece[]) => Batch {
  const projection = new Projection(layout, columns);
  const places = layout.devices.map(({ series }, device) => {
    const byIndex = new Map(series.map((index, at) => [index, at]));
    return projection.wanted[device].map((index) => byIndex.get(index)!);
  });
  return (step) => {
    const pieces = step.map((piece) => ({ ...piece, vectors: places[piece.device].map((at) => piece.vectors[at]) }));
    if (layout.form === 'wide') return projection.wide(pieces, uniteTimes(pieces.map(({ times }) => times)));
    return pieces.length === 1 ? projection.single(pieces[0]) : projection.narrow(pieces, narrowKeys(pieces));
  };
}

/** The tree's results call their first columns Time and Device, unless a series has that name. */
export function fieldsOf({ columns, table }: Layout, timeName: string | undefined): Field[] {
  const fields = columns.map(({ field }) => field);
  const nameOf = ({ name, role }: Field): string => {
    const own = table === undefined ? role && TREE_NAMES[role] : role === 'time' && timeName;
    return own && !fields.some((other) => other.name === own) ? own : name;
  };
  return fields.map((field) => ({ ...field, name: nameOf(field), alias: undefined }));
}

export async function selectRows(holdings: Holdings, selection: Selection, task: Task): Promise<SelectedTable> {
  const { server, clock } = holdings;
  const range = selectedRange(selection, clock);
  const catalog = await catalogOf(server, selection, false, task);
  const [schema] = catalog.tables;
  if (schema?.hasTime === false) return timelessRows(holdings, catalog, selection);
  const layout = layOut(
    catalog,
    { ...selection, table: selectsTables(server, selection) ? schema?.name : selection.table },
    task,
  );
  const readerOf = (devices: SelectedDevice[], own: Task): ReturnType<typeof treeReader> =>
    schema ? tableReader(server, schema, devices, true, own) : treeReader(server, devices, own, selection.partitions);

  async function* scan({ columns, partition }: ScanRequest, own: Task): AsyncGenerator<Batch> {
    const project = stepProjector(layout, columns);
    const [part, count] = partition ? [intersect(range, partition.range), 1] : [range, selection.partitions];
    for await (const step of readSteps(server, readerOf(layout.devices, own), part, count, own)) yield project(step);
  }

  return {
    name: layout.table,
    form: layout.form,
    fields: fieldsOf(layout, schema?.timeName),
    clock,
    scan,
    extent: async (own) => (layout.devices.length ? readerOf(layout.devices, own).extent() : undefined),
    partitions: async (count, own) =>
      isEmpty(range)
        ? []
        : (await splitTime(server, range, count, readerOf(layout.devices, own).extent)).map((part) => ({
            range: part,
          })),
    charts: { ...serverCharts(server, schema, layout.devices, range), devices: () => chartDevicesOfLayout(layout) },
  };
}

/** Fails for a table without a time, whose rows cannot be read as series. */
export function requireTimes({ tables }: TableCatalog): void {
  const timeless = tables.find(({ hasTime }) => !hasTime);
  if (timeless) throw new TidescopeError('unsupported', say.noTimeForSeries({ name: timeless.name }));
}

/** The head with what a catalog does not say: whether a tree's device is aligned, or the exported name of its table. */
export function exportedHead({ device, schema, measurements }: DeviceHead, aligned: ReadonlySet<string>): DeviceHead {
  if (schema) return { device: tableDevice(schema.name, device.table!.tags), schema, measurements };
  return { device: { path: device.path, aligned: aligned.has(device.path) }, measurements };
}

/** Runs of whole devices that one query can read. */
function* deviceBatches(devices: SelectedDevice[], maxSeries: number): Generator<SelectedDevice[]> {
  let batch: SelectedDevice[] = [];
  let seriesCount = 0;
  for (const device of devices) {
    if (batch.length > 0 && seriesCount + device.series.length > maxSeries) {
      yield batch;
      batch = [];
      seriesCount = 0;
    }
    batch.push(device);
    seriesCount += device.series.length;
  }
  if (batch.length > 0) yield batch;
}

/** Reads the selected series in batches, each batch from its first time to its last. */
export async function selectSeriesRows(holdings: Holdings, selection: Selection, task: Task): Promise<SeriesInput> {
  const { server, clock } = holdings;
  const range = selectedRange(selection, clock);
  const catalog = await catalogOf(server, selection, true, task);
  requireTimes(catalog);
  const groups = selectEverywhere(catalog, selection, task);
  // A table that is exported alone leaves the name of its database behind.
  const schemas = groups.map(
    ({ table, devices }): TableSchema | undefined =>
      table && {
        name: selection.table === undefined ? table.name : locateTable(server, table.name).ownName,
        columns: trimSchema(table, devices).columns,
      },
  );
  const tree = groups.flatMap(({ table, devices }) => (table ? [] : devices));
  const aligned = await alignedDevices(
    server,
    tree.map(({ info }) => info.path),
    task,
  );

  const heads = new Map<SelectedDevice, DeviceHead>();
  for (const [at, { devices }] of groups.entries())
    for (const device of devices) heads.set(device, exportedHead(headOfDevice(device, schemas[at]), aligned));

  async function* rows(): AsyncGenerator<DeviceRows> {
    for (const { table, devices: all } of groups)
      for (const devices of table ? [all] : deviceBatches(all, seriesPerQuery(selection.partitions))) {
        const reader = table
          ? tableReader(server, table as ServerTable, devices, false, task)
          : treeReader(server, devices, task, selection.partitions);
        for await (const step of readSteps(server, reader, range, selection.partitions, task))
          for (const { device, times, vectors } of step) yield { ...heads.get(devices[device])!, times, vectors };
      }
  }

  return {
    rows: rows(),
    devices: [...heads.values()],
    measurements: tree.flatMap(({ info, series }) => series.map((at) => info.series[at])),
    tables: schemas.filter((schema) => schema !== undefined),
    clock,
  };
}
