// A selection as the series it is made of, for targets that store series. Each keeps its stored type.
import type { Selection } from '../model/selection';
import type { DeviceHead, DeviceRows, SeriesStore, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import { unite } from '../model/time';
import type { Clock } from '../model/time';
import { pace } from '../storage/pace';
import { selectedRange, selectEverywhere } from '../table/select';
import type { SelectedDevice } from '../table/select';
import type { SeriesInput } from './input';

/** A table's schema without the fields that the selection leaves out of every device. */
export function trimSchema(schema: TableSchema, devices: SelectedDevice[]): TableSchema {
  if (devices.length === 0 || devices.some(({ everyRow }) => everyRow)) return schema;
  const kept = new Set(devices.flatMap(({ info, series }) => series.map((at) => info.series[at].name)));
  return { ...schema, columns: schema.columns.filter(({ name, category }) => category === 'tag' || kept.has(name)) };
}

/** The selected devices of the tree, and those of each table. */
export type SelectedGroups = ReturnType<typeof selectEverywhere>;

/** What stays the same in all the rows of a selected device. */
export function headOfDevice({ info, series }: SelectedDevice, schema: TableSchema | undefined): DeviceHead {
  const measurements = series.map((at) => ({ name: info.series[at].name, type: info.series[at].type }));
  return { device: { path: info.path, aligned: info.aligned, table: info.table }, schema, measurements };
}

/** Describes the selected series to a target: everything in a `SeriesInput` except the rows. */
export function describeSeries(groups: SelectedGroups, selection: Selection, clock: Clock): Omit<SeriesInput, 'rows'> {
  const all = groups.flatMap(({ devices }) => devices);
  const longest = ({ info, series }: SelectedDevice): number =>
    series.reduce((most, at) => Math.max(most, info.series[at].count), 0);
  const rowEstimate =
    selection.from || selection.to ? undefined : all.reduce((sum, device) => sum + longest(device), 0);
  const measurements = all.flatMap(({ info, series }) => (info.table ? [] : series.map((at) => info.series[at])));
  const tables = groups.flatMap(({ table, devices }) => (table ? [trimSchema(table, devices)] : []));
  const heads = groups.flatMap(({ table, devices }) => devices.map((device) => headOfDevice(device, table)));
  return { devices: heads, measurements, tables, rowEstimate, clock };
}

export function seriesRows(store: SeriesStore, selection: Selection, clock: Clock, task: Task): SeriesInput {
  const groups = selectEverywhere(store.catalog, selection, task);
  const ranges = unite([selectedRange(selection, clock)]);

  async function* rows(): AsyncGenerator<DeviceRows> {
    for (const { table, devices } of ranges.length ? groups : []) {
      const schema = table && trimSchema(table, devices);
      for (const selected of devices) {
        const { index, series, everyRow } = selected;
        const head = headOfDevice(selected, schema);
        for await (const batch of store.scan({ device: index, series, wanted: series, everyRow, ranges }, task)) {
          yield { ...head, ...batch };
          await pace(task);
        }
      }
    }
  }

  return { ...describeSeries(groups, selection, clock), rows: rows() };
}
