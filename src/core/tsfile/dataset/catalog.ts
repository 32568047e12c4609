// The union of many files' series.
import { say } from '../../model/messages/tsfile';
import { compareNames, compareTags, tableDevicePath } from '../../model/paths';
import type { Catalog, DeviceInfo, Measurement, SeriesInfo } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { compareTimes, hull, overlaps } from '../../model/time';
import type { DataType } from '../../model/types';
import { valueTypeOf } from '../codes';
import { treePath } from '../device-id';
import { givenNamesOf } from '../given-names';
import type { GivenNames } from '../given-names';
import type { DeviceEntry, SeriesEntry } from '../structure/contents';
import { appliesTo, isForAllTime } from './deletions';
import type { Deletion } from './mods';
import type { OpenFile } from './open-file';
import { columnsByType, Tables } from './tables';
import type { Table } from './tables';

/** What one file holds of a series. */
export interface Part {
  file: OpenFile;
  /** The device's path, for messages. */
  device: string;
  /** What the series is shown as. */
  name: string;
  entry: SeriesEntry;
  /** The time column of an aligned series. */
  time: SeriesEntry | undefined;
  /** The deletions that overlap its time range. */
  deletions: readonly Deletion[];
}

/** A series in all files, or a device's time column. */
export interface Column {
  info: SeriesInfo;
  parts: Part[];
}

export interface Device {
  info: DeviceInfo;
  /** In the same order as `info.series`. */
  columns: Column[];
  time: Column;
}

interface Draft {
  path: string;
  place: ReturnType<Tables['place']>;
  parts: Part[];
  timeParts: Part[];
}

const NONE: readonly Deletion[] = [];

export function partsOf(file: OpenFile, device: string, { series }: DeviceEntry, given?: GivenNames): Part[] {
  const time = series.find(({ role }) => role === 'time');
  return series.map((entry) => ({
    file,
    device,
    name: given?.series.get(entry.name) ?? entry.name,
    entry,
    time: entry.role === 'value' ? time : undefined,
    deletions: NONE,
  }));
}

/** Gives a part its deletions. Returns false if the series was deleted for all time. */
function attachDeletions(part: Part, device: DeviceEntry, inTable: boolean): boolean {
  const { file, entry } = part;
  const name = entry.role === 'time' ? undefined : entry.name;
  // In the tree model, nothing deletes from the time column itself.
  if (!inTable && name === undefined) return true;
  const all = inTable
    ? file.deletions!.ofTableColumn(device.segments, name)
    : file.deletions!.ofTreeSeries(treePath(device.segments), name!);
  part.deletions = all.filter((deletion) => overlaps(deletion, entry));
  return !all.some(
    (deletion) => isForAllTime(deletion) && entry.chunks().every((chunk) => appliesTo(deletion, chunk, file)),
  );
}

function buildColumn({ name, type }: Measurement, parts: Part[]): Column {
  let count = 0;
  let exact = true;
  let previous: SeriesEntry | undefined;
  for (const { entry, deletions } of parts.length > 1
    ? parts.toSorted((a, b) => compareTimes(a.entry.from, b.entry.from))
    : parts) {
    count += entry.count;
    exact &&= entry.rising && deletions.length === 0 && (!previous || previous.to < entry.from);
    previous = entry;
  }
  const range = parts.length === 1 ? { from: previous!.from, to: previous!.to } : hull(parts.map(({ entry }) => entry));
  return { info: { name, type, count, range, exact }, parts };
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const valueTypeOfPart = ({ entry }: Part): DataType => valueTypeOf(entry.type);

function treeColumns({ path, parts }: Draft, task: Task): Column[] {
  const columns: Column[] = [];
  for (const [name, all] of groupBy(parts, (part) => part.name)) {
    const named = all.filter(({ entry }) => entry.count > 0);
    const type = valueTypeOfPart(named[0] ?? all[0]);
    if (named.every((part) => valueTypeOfPart(part) === type)) columns.push(buildColumn({ name, type }, named));
    else {
      const targets = columnsByType(path, name, named.map(valueTypeOfPart), task);
      for (const [target, own] of groupBy(named, (part) => targets.get(valueTypeOfPart(part))!))
        columns.push(buildColumn(target, own));
    }
  }
  return columns.sort((a, b) => compareNames(a.info.name, b.info.name));
}

function tableColumns(table: Table, parts: Part[]): Column[] {
  return [...groupBy(parts, (part) => table.positionOf(part.entry.name, valueTypeOfPart(part)))]
    .filter(([position]) => position >= 0)
    .sort(([a], [b]) => a - b)
    .map(([position, own]) => buildColumn(table.schema.columns[position], own));
}

function buildDevice(draft: Draft, task: Task): Device {
  const { path, place, parts, timeParts } = draft;
  const columns = place ? tableColumns(place.table, parts) : treeColumns(draft, task);
  const time = buildColumn({ name: '', type: 'BOOLEAN' }, timeParts);
  const series = columns.map(({ info }) => info);
  const range = hull([...series.map((info) => info.range), place && time.info.range]);
  const info: DeviceInfo = { path, aligned: timeParts.length > 0, series, range };
  if (place) info.table = { name: place.table.schema.name, tags: place.tags };
  return { info, columns, time };
}

function compareDevices({ info: a }: Device, { info: b }: Device): number {
  if (a.table && b.table) return compareNames(a.table.name, b.table.name) || compareTags(a.table.tags, b.table.tags);
  if (a.table) return 1;
  return b.table ? -1 : compareNames(a.path, b.path);
}

export function buildCatalog(
  files: readonly OpenFile[],
  applyDeletions: boolean,
  task: Task,
): { catalog: Catalog; devices: Device[] } {
  const tables = new Tables(files, applyDeletions, task);
  const drafts = new Map<string, Draft>();
  const objectNames = new Set<string>();
  for (const file of files)
    for (const device of file.devices) {
      if (tables.isDropped(file, device)) continue;
      const place = tables.place(file, device);
      const stored = place ? tableDevicePath(place.table.schema.name, place.tags) : treePath(device.segments);
      // A server that has loaded the file knows its series by the stored names, and writes more files under those.
      const given = place || file.database !== undefined ? undefined : givenNamesOf(file.properties, stored);
      const path = given?.path ?? stored;
      const key = place ? `\0${path}` : path;
      if (!drafts.has(key)) drafts.set(key, { path, place, parts: [], timeParts: [] });
      const draft = drafts.get(key)!;
      for (const part of partsOf(file, path, device, given)) {
        const { role, type, name } = part.entry;
        if (applyDeletions && file.deletions && !attachDeletions(part, device, place !== undefined)) continue;
        // A tree series of nulls only still has its column; a table's columns come from its schema.
        if (part.entry.count === 0 && (place || role === 'time')) continue;
        if (type === 'OBJECT') objectNames.add(name);
        if (role === 'time') draft.timeParts.push(part);
        else if (type !== 'VECTOR') draft.parts.push(part);
        else
          task.notify(
            createNotice('loss', 'types', say.unreadType({ location: file.location, device: path, name, type })),
          );
      }
    }
  for (const name of objectNames) task.notify(createNotice('warning', 'types', say.objectsAsReferences({ name })));
  const devices = [...drafts.values()]
    .map((draft) => buildDevice(draft, task))
    .filter(({ info }) => info.range || info.series.length > 0)
    .sort(compareDevices);
  return { catalog: { tables: tables.schemas(), devices: devices.map(({ info }) => info) }, devices };
}
