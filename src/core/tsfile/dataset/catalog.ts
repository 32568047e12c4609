// The union of many files' series.
import { groupBy } from '../../model/lists';
import { say } from '../../model/messages/tsfile';
import { compareNames, compareTags, tableDevicePath } from '../../model/paths';
import type { Catalog, DeviceInfo, Measurement, SeriesInfo } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { compareTimes, hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { DataType } from '../../model/types';
import { valueTypeOf } from '../codes';
import { treePath } from '../device-id';
import type { Inventory, StoredDevice, Tally } from './inventory';
import type { OpenFile } from './open-file';
import { columnsByType, Tables } from './tables';
import type { Table } from './tables';

/** A series in all files, or a device's time column. */
export interface Column {
  info: SeriesInfo;
  tallies: Tally[];
}

export interface Device {
  info: DeviceInfo;
  stored: StoredDevice[];
  /** In the same order as `info.series`. */
  columns: Column[];
  time: Column;
}

interface Draft {
  path: string;
  place: ReturnType<Tables['place']>;
  stored: StoredDevice[];
  tallies: Tally[];
  timeTallies: Tally[];
  /** Whether no two of the files that hold it share a time. */
  hasFilesApart(): boolean;
}

/** What a stored series is called, unless its types split it. */
export const shownName = ({ naming }: StoredDevice, name: string): string => naming.given?.series.get(name) ?? name;

const areApart = (ranges: readonly TimeRange[]): boolean =>
  ranges.length < 2 ||
  ranges
    .toSorted((a, b) => compareTimes(a.from, b.from))
    .every(({ from }, at, all) => at === 0 || all[at - 1].to < from);

function isExact(tallies: Tally[], { hasFilesApart }: Draft): boolean {
  if (tallies.some(({ isUntidy }) => isUntidy)) return false;
  if (!tallies.some(({ isInterleaved }) => isInterleaved) && areApart(tallies)) return true;
  // Two tallies of one stored device may come from one file, and overlap within it.
  return new Set(tallies.map(({ device }) => device)).size === tallies.length && hasFilesApart();
}

function buildColumn({ name, type }: Measurement, tallies: Tally[], draft: Draft): Column {
  const count = tallies.reduce((sum, tally) => sum + tally.count, 0);
  const range = tallies.length === 1 ? { from: tallies[0].from, to: tallies[0].to } : hull(tallies);
  return { info: { name, type, count, range, exact: isExact(tallies, draft) }, tallies };
}

const valueTypeOfTally = ({ type }: Tally): DataType => valueTypeOf(type);

function treeColumns(draft: Draft, task: Task): Column[] {
  const columns: Column[] = [];
  for (const [name, all] of groupBy(draft.tallies, (tally) => shownName(tally.device, tally.name))) {
    const named = all.filter(({ count }) => count > 0);
    const type = valueTypeOfTally(named[0] ?? all[0]);
    if (named.every((tally) => valueTypeOfTally(tally) === type))
      columns.push(buildColumn({ name, type }, named, draft));
    else {
      const targets = columnsByType(draft.path, name, named.map(valueTypeOfTally), task);
      for (const [target, own] of groupBy(named, (tally) => targets.get(valueTypeOfTally(tally))!))
        columns.push(buildColumn(target, own, draft));
    }
  }
  return columns.sort((a, b) => compareNames(a.info.name, b.info.name));
}

function tableColumns(table: Table, draft: Draft): Column[] {
  return [...groupBy(draft.tallies, (tally) => table.positionOf(tally.name, valueTypeOfTally(tally)))]
    .filter(([position]) => position >= 0)
    .sort(([a], [b]) => a - b)
    .map(([position, own]) => buildColumn(table.schema.columns[position], own, draft));
}

function buildDevice(draft: Draft, task: Task): Device {
  const { path, place, stored, timeTallies } = draft;
  const columns = place ? tableColumns(place.table, draft) : treeColumns(draft, task);
  const time = buildColumn({ name: '', type: 'BOOLEAN' }, timeTallies, draft);
  const series = columns.map(({ info }) => info);
  const range = hull([...series.map((info) => info.range), place && time.info.range]);
  const info: DeviceInfo = { path, aligned: timeTallies.length > 0, series, range };
  if (place) info.table = { name: place.table.schema.name, tags: place.tags };
  return { info, stored, columns, time };
}

function compareDevices({ info: a }: Device, { info: b }: Device): number {
  if (a.table && b.table) return compareNames(a.table.name, b.table.name) || compareTags(a.table.tags, b.table.tags);
  if (a.table) return 1;
  return b.table ? -1 : compareNames(a.path, b.path);
}

function beginDraft(path: string, place: Draft['place'], extents: Map<number, TimeRange | undefined>): Draft {
  const stored: StoredDevice[] = [];
  let isApart: boolean | undefined;
  const hasFilesApart = (): boolean => {
    isApart ??= areApart(stored.flatMap(({ serials }) => serials.flatMap((serial) => extents.get(serial) ?? [])));
    return isApart;
  };
  return { path, place, stored, tallies: [], timeTallies: [], hasFilesApart };
}

/** The inventories must be those of exactly these files. */
export function buildCatalog(
  files: readonly OpenFile[],
  inventories: readonly Inventory[],
  task: Task,
): { catalog: Catalog; devices: Device[] } {
  const all = inventories.flatMap(({ devices }) => devices);
  const tables = new Tables(files, all, task);
  const extents = new Map(files.map(({ serial, extent }) => [serial, extent]));
  const drafts = new Map<string, Draft>();
  const objectNames = new Set<string>();
  for (const stored of all) {
    const place = tables.place(stored);
    const path = place
      ? tableDevicePath(place.table.schema.name, place.tags)
      : (stored.naming.given?.path ?? treePath(stored.segments));
    const key = place ? `\0${path}` : path;
    if (!drafts.has(key)) drafts.set(key, beginDraft(path, place, extents));
    const draft = drafts.get(key)!;
    draft.stored.push(stored);
    for (const tally of stored.tallies) {
      const { role, type, name, location } = tally;
      // A tree series of nulls only still has its column; a table's columns come from its schema.
      if (tally.count === 0 && (place || role === 'time')) continue;
      if (type === 'OBJECT') objectNames.add(name);
      if (role === 'time') draft.timeTallies.push(tally);
      else if (type !== 'VECTOR') draft.tallies.push(tally);
      else task.notify(createNotice('loss', 'types', say.unreadType({ location, device: path, name, type })));
    }
  }
  for (const name of objectNames) task.notify(createNotice('warning', 'types', say.objectsAsReferences({ name })));
  const devices = [...drafts.values()]
    .map((draft) => buildDevice(draft, task))
    .filter(({ info }) => info.range || info.series.length > 0)
    .sort(compareDevices);
  return { catalog: { tables: tables.schemas(), devices: devices.map(({ info }) => info) }, devices };
}
