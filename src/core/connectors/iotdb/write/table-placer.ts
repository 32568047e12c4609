// Matches tables with the server's: the category and type of each column, and the TTL. Names match in any case.
import type { Findings } from '../../../export/plan-findings';
import { groupRows } from '../../../export/split-rows';
import { distinctRows } from '../../../kernels/distinct';
import { tableDevice, tagNamesOf } from '../../../model/device-rows';
import { TidescopeError } from '../../../model/errors';
import type { TargetRef } from '../../../model/export';
import { say } from '../../../model/messages/iotdb';
import { planMessages } from '../../../model/messages/plan';
import type { DeviceRows, TableSchema } from '../../../model/series';
import type { Task } from '../../../model/task';
import { valueText } from '../../../model/value-text';
import { constantText } from '../../../model/vector';
import type { BytesVector } from '../../../model/vector';
import { labelVector } from '../../../table/storable';
import { identifier, storedLevel } from '../client/names';
import type { PlacedColumn, PlacedRows } from '../client/placed-rows';
import { isAdministrator } from '../client/rights';
import { readTables } from '../client/schema';
import type { StoredTable } from '../client/schema';
import type { Server } from '../client/server';
import { compareTypes } from './placement';
import type { Placer } from './placement';

interface Layout {
  /** The table with the tags that tell its devices apart on the server. */
  schema: TableSchema;
  /** Our columns that are not tags there, by our names. */
  columns: Map<string, PlacedColumn>;
  ttlMs: bigint | undefined;
}

/** For each table that a copy creates before it writes, the names of its ATTRIBUTE columns. Such a table has no TTL yet. */
export type DeclaredTables = ReadonlyMap<string, readonly string[]>;

/** A tablet's table is parsed as a path, and 2.0.1 then writes a name such as line-1 to some other table. */
export const takesRows = (server: Server, table: string): boolean =>
  storedLevel(server, table) === table && !table.includes('`');

function requireLegalNames(server: Server, { name, columns }: TableSchema): void {
  if (!takesRows(server, name)) throw new TidescopeError('usage', say.illegalTable({ name }));
  const names = ['time', ...columns.map((column) => column.name.toLowerCase())];
  const twice = names.find((other, at) => names.indexOf(other) !== at);
  if (twice !== undefined) throw new TidescopeError('usage', say.columnTwice({ table: name, column: twice }));
}

const declaration = ({ name, type, category }: TableSchema['columns'][number]): string =>
  `${identifier(name)} ${type} ${category}`;

function distinctTexts(vector: BytesVector): (string | null)[] {
  return Array.from(distinctRows([vector], vector.length).firstRows, (row) => valueText('TEXT', vector, row));
}

export class TablePlacer implements Placer {
  private readonly layouts = new Map<string, Layout>();
  /** The statements that create what is missing. */
  private readonly statements: string[] = [];
  /** The value that each attribute of each device has had so far. */
  private readonly attributes = new Map<string, string | null>();

  private constructor(
    private readonly server: Server,
    private readonly findings: Findings,
    private readonly onRepeat: TargetRef['onRepeat'],
    private readonly task: Task,
  ) {}

  static async open(
    server: Server,
    ours: readonly TableSchema[],
    onRepeat: TargetRef['onRepeat'],
    findings: Findings,
    task: Task,
    declared?: DeclaredTables,
  ): Promise<TablePlacer> {
    for (const table of ours) requireLegalNames(server, table);
    const placer = new TablePlacer(server, findings, onRepeat, task);
    const names = ours.map(({ name }) => name);
    const { database, tables } = await readTables(server, names, task);
    if (!isAdministrator(server)) findings.add('info', planMessages.rightsUnknown, { subject: server.user });
    if (!database && ours.length) {
      findings.add('info', planMessages.newDatabases, { subject: server.database! });
      placer.statements.push(`create database if not exists ${identifier(server.database!)}`);
    }
    for (const table of ours) {
      const stored = tables.get(table.name.toLowerCase());
      const attributes = declared?.get(table.name);
      const ttlMs = (stored ?? (attributes ? undefined : database))?.ttlMs;
      placer.layouts.set(table.name, { ...placer.compare(table, stored, attributes), ttlMs });
    }
    return placer;
  }

  private compare(
    table: TableSchema,
    stored: StoredTable | undefined,
    attributes: readonly string[] = [],
  ): Omit<Layout, 'ttlMs'> {
    const { findings, statements } = this;
    const unmatched = new Map(stored?.columns.map((column) => [column.name, column]));
    const tags: TableSchema['columns'] = [];
    const columns = new Map<string, PlacedColumn>();
    if (!stored) {
      findings.add('info', planMessages.newTables, { subject: table.name });
      statements.push(
        `create table if not exists ${identifier(table.name)} (${table.columns.map(declaration).join()})`,
      );
    }
    for (const column of table.columns) {
      const { name, type, category } = column;
      const [storedName, subject] = [name.toLowerCase(), `${table.name}.${name}`];
      const theirs = unmatched.get(storedName);
      const there = theirs?.category ?? (attributes.includes(name) ? 'ATTRIBUTE' : category.toUpperCase());
      unmatched.delete(storedName);
      if (stored && !theirs)
        statements.push(`alter table ${identifier(table.name)} add column if not exists ${declaration(column)}`);
      if (there === 'TAG') {
        tags.push({ name, type: 'STRING', category: 'tag' });
        if (!theirs) findings.add('info', planMessages.newTags, { subject });
        else if (category === 'field') findings.add('info', planMessages.fieldIsTag, { subject });
        continue;
      }
      const isAttribute = there === 'ATTRIBUTE';
      const storedType = theirs?.type ?? type;
      columns.set(name, { name, type: isAttribute ? 'STRING' : type, storedName, storedType, isAttribute });
      if (isAttribute) findings.add('info', planMessages.attributes, { subject });
      else if (category === 'tag') findings.add('error', planMessages.tagIsField, { subject });
      else if (theirs) compareTypes(findings, subject, type, storedType);
      else findings.add('info', planMessages.newFields, { subject, details: { type } });
    }
    for (const { name, category } of unmatched.values())
      if (category === 'TAG') findings.add('warning', planMessages.missingTags, { subject: `${table.name}.${name}` });
    return { schema: { name: table.name, columns: tags }, columns };
  }

  async prepare(): Promise<void> {
    const { server, task } = this;
    for (const sql of this.statements) await server.all(sql, task);
  }

  async place(rows: DeviceRows): Promise<PlacedRows[]> {
    const layout = this.layouts.get(rows.schema!.name)!;
    const { measurements, vectors, times } = rows;
    // Our fields that are tags there divide the rows among devices.
    const dividers = [...measurements.keys()].filter((at) => !layout.columns.has(measurements[at].name));
    if (dividers.length === 0) return [this.placeDevice(rows, layout)];
    const labels = dividers.map((at) => labelVector(measurements[at], vectors[at]));
    const { codes, firstRows } = distinctRows(labels, times.length);
    if (firstRows.length > 1 && (this.onRepeat === 'first' || this.onRepeat === 'spread'))
      for (const at of dividers)
        this.findings.add('error', planMessages.tagAfterRepeats, {
          subject: `${layout.schema.name}.${measurements[at].name}`,
        });
    return [...groupRows(rows, codes, firstRows.length)].map((group) => this.placeDevice(group, layout));
  }

  /** The rows are of one device on the server. */
  private placeDevice(rows: DeviceRows, { schema, columns, ttlMs }: Layout): PlacedRows {
    const { times } = rows;
    const ownTags = new Map(tagNamesOf(rows.schema!).map((name, at) => [name, rows.device.table!.tags[at] ?? null]));
    const fields = new Map(rows.measurements.map(({ name, type }, at) => [name, { name, type, at }]));
    const tags = schema.columns.map(({ name }) => {
      const field = fields.get(name);
      return field ? valueText(field.type, rows.vectors[field.at], 0) : (ownTags.get(name) ?? null);
    });
    const device = tableDevice(schema.name, tags);
    const [measurements, vectors]: [PlacedColumn[], DeviceRows['vectors']] = [[], []];
    for (const name of [...ownTags.keys(), ...fields.keys()]) {
      const [column, field] = [columns.get(name), fields.get(name)];
      let vector = field && rows.vectors[field.at];
      if (column?.isAttribute) {
        // An empty cell of a field says nothing, while a null tag tells a device apart.
        const values = field
          ? distinctTexts(labelVector(field, vector!)).filter((text) => text !== null)
          : [ownTags.get(name)!];
        this.requireSteady(device.path, name, values);
        // The server takes an attribute from the last row, and would erase it for a null.
        vector = (values[0] ?? null) === null ? undefined : constantText(values[0], times.length);
      }
      if (!column || !vector) continue;
      measurements.push(column);
      vectors.push(vector);
    }
    return { device, schema, measurements, times, vectors, ttlMs };
  }

  private requireSteady(device: string, name: string, values: (string | null)[]): void {
    const subject = `${device}\0${name}`;
    if (values.length && !this.attributes.has(subject)) this.attributes.set(subject, values[0]);
    const first = this.attributes.get(subject);
    const second = values.find((value) => value !== first);
    if (second === undefined) return;
    const example = planMessages.changeOf({ name, device, first: String(first), second: String(second) });
    this.findings.add('error', planMessages.attributeChanges, { subject, example });
  }
}
