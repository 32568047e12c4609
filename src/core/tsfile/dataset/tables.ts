// The tables of many files as one schema each.
import { tagNamesOf } from '../../model/device-rows';
import { say } from '../../model/messages/tsfile';
import { compareNames } from '../../model/paths';
import type { TableSchema } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { typedName, widenAll } from '../../model/types';
import type { DataType } from '../../model/types';
import { valueTypeOf } from '../codes';
import type { StoredColumn } from '../structure/contents';
import type { StoredDevice } from './inventory';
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
    this.tags.splice(0, Infinity, ...tagNamesOf({ columns }));
  }

  /** The position among the schema's columns of a stored field, or -1 if it was dropped. */
  positionOf(name: string, type: DataType): number {
    const column = this.fields.get(name)?.get(type);
    return this.schema.columns.findIndex((other) => other.name === column?.name);
  }
}

/** The tables that a file declares, without those that were dropped after it was written. */
const keptTables = ({ tables, deletions }: OpenFile): [string, StoredColumn[]][] =>
  [...(tables ?? [])].filter(([name]) => !deletions?.dropsTable(name));

export class Tables {
  private readonly tables = new Map<string, Table>();
  /** For each name of a table, the databases that have one. */
  private readonly databases = new Map<string, Set<string>>();

  /** `devices` holds none of a table that was dropped. */
  constructor(files: readonly OpenFile[], devices: readonly StoredDevice[], task: Task) {
    const inTables = devices.filter(({ naming }) => naming.inTable);
    for (const file of files) for (const [name] of keptTables(file)) this.noteDatabase(name, file.database);
    for (const { segments, naming } of inTables) this.noteDatabase(segments[0]!, naming.database);
    for (const file of files) this.declareSchemas(file);
    for (const device of inTables) this.declareStoredFields(device, task);
    for (const table of this.tables.values()) table.settle(task);
  }

  private noteDatabase(table: string, database: string | undefined): void {
    if (database !== undefined)
      this.databases.set(table, (this.databases.get(table) ?? new Set<string>()).add(database));
  }

  private declareSchemas(file: OpenFile): void {
    for (const [name, columns] of keptTables(file)) {
      const table = this.table(file.database, name);
      for (const column of columns) if (!file.deletions?.drops(name, column.name)) table.declare(column);
      const origin = file.properties[`tidescope.origin.${name}`];
      if (origin === 'paths' || origin === 'levels') table.schema.origin = origin;
      const timeName = file.properties[`tidescope.time.${name}`];
      if (timeName) table.declare({ name: timeName, type: 'TIMESTAMP', category: 'time' });
    }
  }

  private declareStoredFields(device: StoredDevice, task: Task): void {
    const table = this.table(device.naming.database, device.segments[0]!);
    this.nameTags(table, device, task);
    for (const { name, type, count } of device.tallies) if (count > 0) table.declare({ name, type, category: 'field' });
  }

  /** A table is called DATABASE.TABLE where several databases have one of its name. */
  private table(database: string | undefined, ownName: string): Table {
    const home = database === undefined ? undefined : { fullName: `${database}.${ownName}`, ownName };
    const name = home && this.databases.get(ownName)!.size > 1 ? home.fullName : ownName;
    if (!this.tables.has(name)) this.tables.set(name, new Table(name));
    const table = this.tables.get(name)!;
    if (home) table.schema.home = home;
    return table;
  }

  private nameTags(table: Table, { segments, location }: StoredDevice, task: Task): void {
    while (table.tags.length < segments.length - 1) {
      let name = `tag${table.tags.length + 1}`;
      while (table.tags.includes(name)) name += '_';
      table.declare({ name, type: 'STRING', category: 'tag' });
      task.notify(createNotice('warning', 'table', say.numberedTags({ location, table: table.schema.name })));
    }
  }

  /** The table of a device, and its tags in that table's order. Undefined in the tree model. */
  place({ segments, naming }: StoredDevice): { table: Table; tags: (string | null)[] } | undefined {
    if (!naming.inTable) return undefined;
    const table = this.table(naming.database, segments[0]!);
    const own = naming.tags ?? [];
    const order = [...own, ...table.tags.filter((tag) => !own.includes(tag))];
    return { table, tags: table.tags.map((tag) => segments[order.indexOf(tag) + 1] ?? null) };
  }

  schemas(): TableSchema[] {
    return [...this.tables.values()].map(({ schema }) => schema).sort((a, b) => compareNames(a.name, b.name));
  }
}
