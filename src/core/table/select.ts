// Which series a selection means.
import { TidescopeError } from '../model/errors';
import { timeValue } from '../model/message';
import { say } from '../model/messages/table';
import { pathMatcher, splitPath } from '../model/paths';
import { coversNode, idOfDevice, isPicked, seriesId } from '../model/picks';
import type { Selection } from '../model/selection';
import type { Catalog, DeviceInfo, TableSchema } from '../model/series';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { MAX_TIME, MIN_TIME } from '../model/time';
import type { Clock, TimeRange } from '../model/time';
import { parseTime } from '../model/time-text';

export interface SelectedDevice {
  /** Its index in the catalog. */
  index: number;
  info: DeviceInfo;
  series: number[];
  /** A table-model device with all its fields selected, whose rows count even when they hold only nulls. */
  everyRow: boolean;
}

export const deviceId = ({ path, table }: DeviceInfo): string => idOfDevice(path, table?.name);

export function selectedRange({ from, to }: Selection, clock: Clock): TimeRange {
  const range = { from: from ? parseTime(from, clock, 'up') : MIN_TIME, to: to ? parseTime(to, clock) : MAX_TIME };
  if (from && parseTime(from, clock) > range.to)
    throw new TidescopeError(
      'usage',
      say.backwardsRange({
        from,
        to: to!,
        start: timeValue(range.from, clock.unit),
        end: timeValue(range.to, clock.unit),
      }),
    );
  return range;
}

export const findTable = (names: readonly string[], wanted: string): string | undefined =>
  names.find((name) => name === wanted) ?? names.find((name) => name.toLowerCase() === wanted.toLowerCase());

/** Fails if several databases have a table of this name, because it is then unclear which is meant. */
function refuseSharedName(tables: readonly TableSchema[], name: string): void {
  const names = tables.filter(({ home }) => home?.ownName.toLowerCase() === name.toLowerCase()).map(({ name }) => name);
  if (names.length > 1) throw new TidescopeError('usage', say.tableInSeveralDatabases({ name, names }));
}

/** The table that a selection means, or undefined for the tree model. */
export function chooseTable(
  { tables, devices }: Catalog,
  wanted: string | undefined,
  task: Task,
): TableSchema | undefined {
  const names = tables.map(({ name }) => name);
  if (wanted !== undefined) {
    const found = findTable(names, wanted);
    if (found !== undefined) return tables[names.indexOf(found)];
    const inDatabase = tables.find(({ home }) => home?.fullName.toLowerCase() === wanted.toLowerCase());
    if (inDatabase) return inDatabase;
    refuseSharedName(tables, wanted);
    const known = names.length ? say.tablesAre({ names }) : say.noTables();
    throw new TidescopeError('not-found', say.noTable({ wanted, known }));
  }
  const hasTree = devices.some((device) => !device.table);
  if (!hasTree && tables[0]?.home) refuseSharedName(tables, tables[0].home.ownName);
  const others = names.slice(hasTree ? 0 : 1);
  if (others.length) {
    const shown = hasTree ? say.treeSeries() : say.theTable({ name: names[0] });
    task.notify(createNotice('info', 'table', say.showing({ shown, others })));
  }
  return hasTree ? undefined : tables[0];
}

/** Tells, for one device, which measurement names the selection includes. */
export function seriesFilter({ patterns = [], picks }: Selection): (device: DeviceInfo) => (name: string) => boolean {
  if (patterns.length === 0 && !picks?.length) return () => () => true;
  const matchers = patterns.map(pathMatcher);
  return (device) => {
    const id = deviceId(device);
    const levels = splitPath(device.path);
    const own = picks?.filter((pick) => coversNode(pick.id, id) || pick.id.startsWith(id));
    if (matchers.length === 0 && !own?.some((pick) => pick.search !== undefined || !coversNode(pick.id, id))) {
      const isOn = isPicked(own, id);
      return () => isOn;
    }
    return (name) =>
      isPicked(own, seriesId(id, name)) && (matchers.length === 0 || matchers.some((fits) => fits([...levels, name])));
  };
}

export function selectSeries(catalog: Catalog, table: TableSchema | undefined, selection: Selection): SelectedDevice[] {
  const filterFor = seriesFilter(selection);
  const fields = table?.columns.filter(({ category }) => category === 'field') ?? [];
  return catalog.devices.flatMap((info, index) => {
    if (info.table?.name !== table?.name) return [];
    const includes = filterFor(info);
    const series = info.series.map((_, at) => at).filter((at) => includes(info.series[at].name));
    const everyRow = table !== undefined && (fields.length ? fields.every(({ name }) => includes(name)) : includes(''));
    // A device of a flat file may have rows and yet no values.
    const hasOnlyRows = !table && info.series.length === 0 && includes('');
    return series.length || everyRow || hasOnlyRows ? [{ index, info, series, everyRow }] : [];
  });
}

export function requireMatch(devices: readonly SelectedDevice[], { patterns }: Selection): void {
  if (devices.length || !patterns?.length) return;
  throw new TidescopeError('not-found', say.noMatch({ patterns }));
}

/** The selected devices of the tree and of every table, unless the selection names one table. */
export function selectEverywhere(
  catalog: Catalog,
  selection: Selection,
  task: Task,
): { table: TableSchema | undefined; devices: SelectedDevice[] }[] {
  const tables =
    selection.table === undefined ? [undefined, ...catalog.tables] : [chooseTable(catalog, selection.table, task)];
  const groups = tables.map((table) => ({ table, devices: selectSeries(catalog, table, selection) }));
  requireMatch(
    groups.flatMap(({ devices }) => devices),
    selection,
  );
  return groups;
}
