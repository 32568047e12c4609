// The columns of the wide, narrow and unfolded forms, and where each takes its values from.
import { tagNamesOf } from '../model/device-rows';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/table';
import { compareNames, splitPath } from '../model/paths';
import type { Form, Selection } from '../model/selection';
import type { Catalog, Measurement, TableSchema } from '../model/series';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { typedName, widenAll } from '../model/types';
import type { DataType, Field } from '../model/types';
import { chooseTable, requireMatch, selectSeries, seriesFilter } from './select';
import type { SelectedDevice } from './select';
import { wideField, wideFields } from './wide-fields';
import type { WideField } from './wide-fields';

/** `device` is a position among the selected devices; `series` indexes that device's series. */
export interface Cell {
  device: number;
  series: number;
}

export type Column = { field: Field } & (
  | { kind: 'time' }
  | { kind: 'label'; labels: (string | null)[] } // one for each selected device
  | { kind: 'values'; cells: Cell[] }
);

export interface Layout {
  form: Form;
  table?: string;
  devices: SelectedDevice[];
  columns: Column[];
}

interface ValueColumn extends Measurement {
  cells: Cell[];
}

const TIME: Column = { kind: 'time', field: { name: 'time', type: 'TIMESTAMP', role: 'time' } };

const timeColumnOf = (table: TableSchema | undefined): Column =>
  table?.timeName ? { ...TIME, field: { ...TIME.field, alias: table.timeName } } : TIME;

/** This is well above the 20,000 series of a large plant, and low enough that "all columns" cannot exhaust memory. */
const MAX_COLUMNS = 2_000_000;

/** One column for each measurement name: `declared` ones first and in that order, the others by name. */
function measurementColumns(devices: SelectedDevice[], declared: Measurement[], task?: Task): ValueColumn[] {
  const groups = new Map<string, Map<DataType, Cell[]>>(declared.map(({ name }) => [name, new Map()]));
  devices.forEach(({ info, series: chosen }, device) => {
    for (const series of chosen) {
      const { name, type } = info.series[series];
      const types = groups.get(name) ?? groups.set(name, new Map()).get(name)!;
      (types.get(type) ?? types.set(type, []).get(type)!).push({ device, series });
    }
  });
  const names = [...groups.keys()];
  return [...names.slice(0, declared.length), ...names.slice(declared.length).sort(compareNames)].flatMap(
    (name, at) => {
      const types = groups.get(name)!;
      const targets = widenAll([...types.keys(), ...(at < declared.length ? [declared[at].type] : [])]);
      const kept = [...new Set(targets.values())];
      if (kept.length > 1) {
        const message = say.splitByType({ name, types: kept });
        task?.notify(createNotice('info', 'types', message));
      }
      return kept.map((type) => ({
        name: kept.length > 1 ? typedName(name, type) : name,
        type,
        cells: [...types].flatMap(([stored, cells]) => (targets.get(stored) === type ? cells : [])),
      }));
    },
  );
}

/** For "all columns": each measurement that a device lacks, in the first of the types that it has elsewhere. */
function missingPairs(devices: SelectedDevice[], declared: Measurement[]): WideField[] {
  const shared = measurementColumns(devices, declared);
  if (devices.length * shared.length > MAX_COLUMNS)
    throw new TidescopeError(
      'limit',
      say.tooManyColumns({ count: devices.length * shared.length, limit: MAX_COLUMNS }),
    );
  const types = new Map(
    shared
      .toReversed()
      .map(({ type, name, cells: [cell] }) => [cell ? devices[cell.device].info.series[cell.series].name : name, type]),
  );
  return devices.flatMap(({ index, info }) => {
    const own = new Set(info.series.map(({ name }) => name));
    return [...types].flatMap(([name, type]) => (own.has(name) ? [] : [wideField(info, { name, type }, index, -1)]));
  });
}

/** The column of a series whose device is at this position among the selected ones. Layouts share it while that stays. */
function wideColumn(wide: WideField, device: number): Column {
  const { field, series, lastColumn } = wide;
  if (lastColumn?.cells[0].device === device) return lastColumn;
  wide.lastColumn = { kind: 'values', field, cells: [{ device, series }] };
  return wide.lastColumn;
}

function wideColumns(
  catalog: Catalog,
  table: TableSchema | undefined,
  devices: SelectedDevice[],
  extra: WideField[],
  task: Task,
): Column[] {
  // By the index in the catalog: the position among the selected devices, and which of its series are selected.
  const chosen = new Array<{ device: number; flags: Uint8Array } | undefined>(catalog.devices.length);
  devices.forEach(({ index, info, series }, device) => {
    const flags = new Uint8Array(info.series.length);
    for (const at of series) flags[at] = 1;
    chosen[index] = { device, flags };
  });
  const { fields, hasRepeats } = wideFields(catalog, table, extra);
  const columns = [timeColumnOf(table)];
  for (const wide of fields) {
    const own = chosen[wide.index];
    if (wide.series < 0) columns.push({ kind: 'values', field: wide.field, cells: [] });
    else if (own?.flags[wide.series]) columns.push(wideColumn(wide, own.device));
  }
  return hasRepeats ? keepNamesApart(columns, task) : columns;
}

function unfoldedColumns(devices: SelectedDevice[], names: string[]): Column[] {
  const clash = names.find((name, at) => name === '' || name === 'time' || names.indexOf(name) !== at);
  if (clash !== undefined) throw new TidescopeError('usage', say.badLevelName({ name: clash }));
  const levels = devices
    .map(({ info }) => splitPath(info.path))
    .map((path) => (path[0] === 'root' ? path.slice(1) : path));
  const longest = levels.reduce((best, path, at) => (path.length > levels[best].length ? at : best), 0);
  if (levels[longest]?.length > names.length) {
    const message = say.tooFewLevels({
      device: devices[longest].info.path,
      needed: levels[longest].length,
      given: names.length,
    });
    throw new TidescopeError('usage', message);
  }
  return names.map((name, at) => ({
    kind: 'label',
    field: { name, type: 'STRING', role: 'tag' },
    labels: levels.map((path) => path[at] ?? null),
  }));
}

function labelColumns(
  devices: SelectedDevice[],
  table: TableSchema | undefined,
  unfold: string[],
  task: Task,
): Column[] {
  if (table) {
    if (unfold.length) task.notify(createNotice('info', 'table', say.tableNotUnfolded()));
    return tagNamesOf(table).map((name, at) => ({
      kind: 'label',
      field: { name, type: 'STRING', role: 'tag' },
      labels: devices.map(({ info }) => info.table!.tags[at] ?? null),
    }));
  }
  if (unfold.length) return unfoldedColumns(devices, unfold);
  const labels = devices.map(({ info }) => info.path);
  return [{ kind: 'label', field: { name: 'device_name', type: 'STRING', role: 'device' }, labels }];
}

/** A series may be called `time` or `device_name`; its column then gets a name of its own. */
function keepNamesApart(columns: Column[], task: Task): Column[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let { name } = column.field;
    while (taken.has(name)) name = typedName(name, column.field.type);
    taken.add(name);
    if (name === column.field.name) return column;
    const message = say.nameTaken({ wanted: column.field.name, name });
    task.notify(createNotice('info', 'general', message));
    return { ...column, field: { ...column.field, name } };
  });
}

function declaredFields(
  table: TableSchema | undefined,
  devices: SelectedDevice[],
  selection: Selection,
): Measurement[] {
  const filters = devices.map(({ info }) => info).map(seriesFilter(selection));
  const isChosen = (name: string): boolean => filters.length === 0 || filters.some((includes) => includes(name));
  return table?.columns.filter(({ name, category }) => category === 'field' && isChosen(name)) ?? [];
}

/** The form of a selection that names none. */
export function defaultForm({ unfold, allColumns }: Selection, isTable: boolean): Form {
  return unfold?.length || (isTable && !allColumns) ? 'narrow' : 'wide';
}

export function layOut(catalog: Catalog, selection: Selection, task: Task): Layout {
  const table = chooseTable(catalog, selection.table, task);
  const devices = selectSeries(catalog, table, selection);
  requireMatch(devices, selection);
  const { unfold = [], allColumns = false } = selection;
  if (selection.form === 'rows') throw new Error('The form of saved rows has no layout.');
  const form = selection.form ?? defaultForm(selection, table !== undefined);
  const declared = table ? declaredFields(table, devices, selection) : [];
  const layout = { form, table: table?.name, devices };
  if (form === 'wide')
    return {
      ...layout,
      columns: wideColumns(catalog, table, devices, allColumns ? missingPairs(devices, declared) : [], task),
    };
  const values = measurementColumns(devices, declared, task).map(({ name, type, cells }): Column => ({
    kind: 'values',
    field: { name, type },
    cells,
  }));
  return {
    ...layout,
    columns: keepNamesApart([timeColumnOf(table), ...labelColumns(devices, table, unfold, task)].concat(values), task),
  };
}
