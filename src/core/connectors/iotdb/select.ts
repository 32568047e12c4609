// A selection of an IoTDB server, as a table in any form or as series.
import { isEmpty, splitTime } from './client/bounds';
import { alignedDevices, tableDevices, tableSchema, treeCatalog } from './client/catalog';
import type { Server } from './client/server';
import { groupId, pickState, ROOT_ID } from '../../model/picks';
import type { Selection } from '../../model/selection';
import type { Catalog, DeviceRows, TableSchema } from '../../model/series';
import type { ScanRequest } from '../../model/table';
import type { Task } from '../../model/task';
import { intersect } from '../../model/time';
import type { Clock } from '../../model/time';
import { uniteTimes } from '../../model/time-merge';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { layOut } from '../../table/layout';
import type { Layout } from '../../table/layout';
import { Projection } from '../../table/projection';
import { narrowKeys } from '../../table/row-keys';
import { chooseTable, selectedRange, selectEverywhere } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import type { Piece } from '../../table/sweep';
import type { SeriesInput } from '../../export/input';
import { serverCharts } from './charts';
import { readSteps, seriesPerQuery, tableReader, treeReader } from './read';
import { trimSchema } from '../../export/series-rows';
import type { SelectedTable } from '../source';

export interface Holdings {
  server: Server;
  clock: Clock;
  /** The names of the tables as they are now. */
  tables(task: Task): Promise<string[]>;
}

const TREE_NAMES: Record<string, string> = { time: 'Time', device: 'Device' };

/**
 * The catalog for a selection. In the table model it has the one table that is meant, or with `everyTable` all tables
 * unless the selection names one.
 */
async function catalogOf(
  { server, tables }: Holdings,
  selection: Selection,
  everyTable: boolean,
  task: Task,
): Promise<Catalog> {
  if (pickState(selection.picks, ROOT_ID) === false) return { tables: [], devices: [] };
  if (!server.database) return treeCatalog(server, selection, task);
  const named = (await tables(task)).map((name): TableSchema => ({ name, columns: [] }));
  const ticked = selection.picks && named.find(({ name }) => pickState(selection.picks, groupId([name])) !== false);
  const wanted =
    everyTable && selection.table === undefined
      ? named
      : [chooseTable({ tables: named, devices: [] }, selection.table ?? ticked?.name, task) ?? []].flat();
  const catalog: Catalog = { tables: [], devices: [] };
  for (const { name } of wanted) {
    const schema = await tableSchema(server, name, task);
    catalog.tables.push(schema);
    catalog.devices = catalog.devices.concat(await tableDevices(server, schema, task));
  }
  return catalog;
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
function fieldsOf({ columns, table }: Layout): Field[] {
  const fields = columns.map(({ field }) => field);
  const nameOf = ({ name, role }: Field): string => {
    const own = table === undefined && role && TREE_NAMES[role];
    return own && !fields.some((other) => other.name === own) ? own : name;
  };
  return fields.map((field) => ({ ...field, name: nameOf(field) }));
}

export async function selectRows(holdings: Holdings, selection: Selection, task: Task): Promise<SelectedTable> {
  const { server, clock } = holdings;
  const range = selectedRange(selection, clock);
  const catalog = await catalogOf(holdings, selection, false, task);
  const [schema] = catalog.tables;
  const layout = layOut(catalog, { ...selection, table: server.database ? schema?.name : selection.table }, task);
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
    fields: fieldsOf(layout),
    clock,
    scan,
    extent: async (own) => (layout.devices.length ? readerOf(layout.devices, own).extent() : undefined),
    partitions: async (count, own) =>
      isEmpty(range)
        ? []
        : (await splitTime(server, range, count, readerOf(layout.devices, own).extent)).map((part) => ({
            range: part,
          })),
    charts: serverCharts(server, schema, layout.devices, range),
  };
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
  const groups = selectEverywhere(await catalogOf(holdings, selection, true, task), selection, task);
  const tree = groups.flatMap(({ table, devices }) => (table ? [] : devices));
  const aligned = await alignedDevices(
    server,
    tree.map(({ info }) => info.path),
    task,
  );

  async function* rows(): AsyncGenerator<DeviceRows> {
    for (const { table, devices: all } of groups)
      for (const devices of table ? [all] : deviceBatches(all, seriesPerQuery(selection.partitions))) {
        const schema = table && trimSchema(table, devices);
        const heads = devices.map(({ info, series }) => ({
          device: { path: info.path, aligned: info.aligned || aligned.has(info.path), table: info.table },
          schema,
          measurements: series.map((at) => ({ name: info.series[at].name, type: info.series[at].type })),
        }));
        const reader = table
          ? tableReader(server, table, devices, false, task)
          : treeReader(server, devices, task, selection.partitions);
        for await (const step of readSteps(server, reader, range, selection.partitions, task))
          for (const { device, times, vectors } of step) yield { ...heads[device], times, vectors };
      }
  }

  return {
    rows: rows(),
    measurements: tree.flatMap(({ info, series }) => series.map((at) => info.series[at])),
    tables: groups.flatMap(({ table, devices }) => (table ? [trimSchema(table, devices)] : [])),
    clock,
  };
}
