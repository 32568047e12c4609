// The tables of many files as one schema each.
import { say } from '../../model/messages/tsfile';
import { compareNames } from '../../model/paths';
import type { TableSchema } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { typedName, widenAll } from '../../model/types';
import type { DataType } from '../../model/types';
import { valueTypeOf } from '../codes';
import { treePath } from '../device-id';
import type { Segments } from '../device-id';
import type { DeviceEntry, StoredColumn } from '../structure/contents';
import type { OpenFile } from './open-file';

/** Gives each type that is stored under one name its column. If that takes several columns, a notice says so. */
export function columnsByType(
  owner: string,
  name: string,
  types: DataType[],
  task: Task,
  taken = false,
): Map<DataType, { name: string; type: DataType }> {
  const widened = widenAll(types);
  const distinct = [...new Set(widened.values())];
  const split = taken || distinct.length > 1;
  if (split) {
    const message = say.splitByType({ owner, name, columns: distinct.map((type) => typedName(name, type)) });
    task.notify(createNotice('warning', 'types', message));
  }
  const columns = new Map(distinct.map((type) => [type, { name: split ? typedName(name, type) : name, type }]));
  return new Map([...widened].map(([stored, type]) => [stored, columns.get(type)!]));
}

export class Table {
  readonly tags: string[] = [];
  /** Each name in the order first declared, with the types it has as a field. */
  private readonly declared = new Map<string, Set<DataType>>();
  private readonly fields = new Map<string, ReturnType<typeof columnsByType>>();
  readonly schema: TableSchema;

  constructor(name: string) {
    this.schema = { name, columns: [] };
  }

  declare({ name, type, category }: StoredColumn): void {
    if (category === 'time' && name !== 'time') this.schema.timeName = name;
    if (category === 'time' || type === 'VECTOR') return;
    if (!this.declared.has(name)) this.declared.set(name, new Set());
    if (category === 'field') this.declared.get(name)!.add(valueTypeOf(type));
    else if (!this.tags.includes(name)) this.tags.push(name);
  }

  settle(task: Task): void {
    const { columns, name: table } = this.schema;
    if (this.declared.has(this.schema.timeName!)) delete this.schema.timeName;
    for (const [name, types] of this.declared) {
      const isTag = this.tags.includes(name);
      if (isTag) columns.push({ name, type: 'STRING', category: 'tag' });
      if (types.size === 0) continue;
      this.fields.set(name, columnsByType(table, name, [...types], task, isTag));
      for (const column of new Set(this.fields.get(name)!.values())) columns.push({ ...column, category: 'field' });
    }
    this.tags.splice(0, Infinity, ...columns.filter(({ category }) => category === 'tag').map(({ name }) => name));
  }

  /** The position among the schema's columns of a stored field, or -1 if it was dropped. */
  positionOf(name: string, type: DataType): number {
    const column = this.fields.get(name)?.get(type);
    return this.schema.columns.findIndex((other) => other.name === column?.name);
  }
}

export class Tables {
  private readonly tables = new Map<string, Table>();
  private readonly treeDevices = new Set<string>();
  /** For each name of a table, the databases that have one. */
  private readonly databases = new Map<string, Set<string>>();

  constructor(
    files: readonly OpenFile[],
    private readonly applyDeletions: boolean,
    task: Task,
  ) {
    for (const file of files.some(({ tables }) => !tables) ? files : [])
      for (const { segments } of file.tables ? file.devices : [])
        if (!file.tables!.has(segments[0]!)) this.treeDevices.add(treePath(segments));
    for (const file of files) this.noteDatabase(file);
    for (const file of files) this.declareSchemas(file);
    for (const file of files) this.declareStoredFields(file, task);
    for (const table of this.tables.values()) table.settle(task);
  }

  private keepsTable(file: OpenFile, name: string): boolean {
    return !(this.applyDeletions && file.deletions?.dropsTable(name));
  }

  private keepsColumn(file: OpenFile, table: string, column: string): boolean {
    return !(this.applyDeletions && file.deletions?.drops(table, column));
  }

  private noteDatabase(file: OpenFile): void {
    if (file.database === undefined) return;
    const names =
      file.tables?.keys() ??
      file.devices.filter((device) => this.isTableDevice(file, device)).map(({ segments }) => segments[0]!);
    for (const name of names)
      if (this.keepsTable(file, name))
        this.databases.set(name, (this.databases.get(name) ?? new Set<string>()).add(file.database));
  }

  private declareSchemas(file: OpenFile): void {
    for (const [name, columns] of file.tables ?? []) {
      if (!this.keepsTable(file, name)) continue;
      const table = this.table(file, name);
      for (const column of columns) if (this.keepsColumn(file, name, column.name)) table.declare(column);
      const origin = file.properties[`tidescope.origin.${name}`];
      if (origin === 'paths' || origin === 'levels') table.schema.origin = origin;
      const timeName = file.properties[`tidescope.time.${name}`];
      if (timeName) table.declare({ name: timeName, type: 'TIMESTAMP', category: 'time' });
    }
  }

  private declareStoredFields(file: OpenFile, task: Task): void {
    for (const device of file.devices) {
      if (!this.isTableDevice(file, device) || this.isDropped(file, device)) continue;
      const tableName = device.segments[0]!;
      const table = this.table(file, tableName);
      this.nameTags(table, file, device.segments, task);
      for (const { name, type, count } of device.series)
        if (count > 0 && this.keepsColumn(file, tableName, name)) table.declare({ name, type, category: 'field' });
    }
  }

  /** A table is called DATABASE.TABLE where several databases have one of its name. */
  private table({ database }: OpenFile, ownName: string): Table {
    const home = database === undefined ? undefined : { fullName: `${database}.${ownName}`, ownName };
    const name = home && this.databases.get(ownName)!.size > 1 ? home.fullName : ownName;
    if (!this.tables.has(name)) this.tables.set(name, new Table(name));
    const table = this.tables.get(name)!;
    if (home) table.schema.home = home;
    return table;
  }

  /** Whether the device belongs to a table that was dropped after this file was written. */
  isDropped(file: OpenFile, device: DeviceEntry): boolean {
    return !this.keepsTable(file, device.segments[0]!) && this.isTableDevice(file, device);
  }

  /** Without a footer, a table's device is recognised by its shape: it is aligned, and is not below `root`. */
  private isTableDevice(file: OpenFile, { segments, series }: DeviceEntry): boolean {
    const name = segments[0] ?? '';
    if (file.tables) return file.tables.has(name);
    return (
      !/^root(\.|$)/.test(name) &&
      series.every(({ role }) => role !== 'own') &&
      !this.treeDevices.has(treePath(segments))
    );
  }

  private nameTags(table: Table, file: OpenFile, segments: Segments, task: Task): void {
    while (table.tags.length < segments.length - 1) {
      let name = `tag${table.tags.length + 1}`;
      while (table.tags.includes(name)) name += '_';
      table.declare({ name, type: 'STRING', category: 'tag' });
      const message = say.numberedTags({ location: file.location, table: table.schema.name });
      task.notify(createNotice('warning', 'table', message));
    }
  }

  /** The table of a device, and its tags in that table's order. Undefined in the tree model. */
  place(file: OpenFile, device: DeviceEntry): { table: Table; tags: (string | null)[] } | undefined {
    if (!this.isTableDevice(file, device)) return undefined;
    const table = this.table(file, device.segments[0]!);
    const own =
      file.tables
        ?.get(device.segments[0]!)!
        .filter(({ category }) => category === 'tag')
        .map(({ name }) => name) ?? [];
    const order = [...own, ...table.tags.filter((tag) => !own.includes(tag))];
    return { table, tags: table.tags.map((tag) => device.segments[order.indexOf(tag) + 1] ?? null) };
  }

  schemas(): TableSchema[] {
    return [...this.tables.values()].map(({ schema }) => schema).sort((a, b) => compareNames(a.name, b.name));
  }
}
