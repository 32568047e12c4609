// A selection as the series it is made of, for targets that store series. Each keeps its stored type.
import type { Selection } from '../model/selection';
import type { DeviceRows, SeriesStore, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import { unite } from '../model/time';
import type { Clock } from '../model/time';
import { pace } from '../table/pace';
import { selectedRange, selectEverywhere } from '../table/select';
import type { SelectedDevice } from '../table/select';
import type { SeriesInput } from './input';

/** Without the fields that the selection leaves out of every device. */
export function trimmed(schema: TableSchema, devices: SelectedDevice[]): TableSchema {
  if (devices.length === 0 || devices.some(({ everyRow }) => everyRow)) return schema;
  const kept = new Set(devices.flatMap(({ info, series }) => series.map((at) => info.series[at].name)));
  return { ...schema, columns: schema.columns.filter(({ name, category }) => category === 'tag' || kept.has(name)) };
}

export function seriesRows(store: SeriesStore, selection: Selection, clock: Clock, task: Task): SeriesInput {
  const groups = selectEverywhere(store.catalog, selection, task);
  const all = groups.flatMap(({ devices }) => devices);
  const ranges = unite([selectedRange(selection, clock)]);

  async function* rows(): AsyncGenerator<DeviceRows> {
    for (const { table, devices } of ranges.length ? groups : []) {
      const schema = table && trimmed(table, devices);
      for (const { index, info, series, everyRow } of devices) {
        const device = { path: info.path, aligned: info.aligned, table: info.table };
        const measurements = series.map((at) => ({ name: info.series[at].name, type: info.series[at].type }));
        for await (const batch of store.scan({ device: index, series, wanted: series, everyRow, ranges }, task)) {
          yield { device, schema, measurements, ...batch };
          await pace(task);
        }
      }
    }
  }

  const longest = ({ info, series }: SelectedDevice): number =>
    series.reduce((most, at) => Math.max(most, info.series[at].count), 0);
  const rowEstimate =
    selection.from || selection.to ? undefined : all.reduce((sum, device) => sum + longest(device), 0);
  const measurements = all.flatMap(({ info, series }) => (info.table ? [] : series.map((at) => info.series[at])));
  const tables = groups.flatMap(({ table, devices }) => (table ? [trimmed(table, devices)] : []));
  return { rows: rows(), measurements, tables, rowEstimate, clock };
}
