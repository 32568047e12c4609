// What a server holds, asked for in parts.
import { tableDevice, tagNamesOf } from '../../../model/device-rows';
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { compareNames, compareTags, isQuoted, splitPath } from '../../../model/paths';
import type { DeviceInfo, Measurement, SeriesInfo, TableSchema } from '../../../model/series';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import { anyDepth, identifier, levelsOf, sqlLevel, sqlPath } from './names';
import type { Row, Server } from './server';
import { StatusError } from './status';

export interface ListedSeries extends Measurement {
  /** The levels of its device. */
  device: string[];
  /** Its row in `show timeseries`. Absent if the user may read its values, but not its schema. */
  row?: Row;
}

/** Attributes count as fields, and an OBJECT as a BLOB. */
export interface ServerTable extends TableSchema {
  /** False for the tables that describe the server itself. */
  hasTime: boolean;
  /** The names of the OBJECT columns. */
  objects: string[];
}

/** The database in which a server describes itself. */
export const INFORMATION_SCHEMA = 'information_schema';

export const byName = (a: Measurement, b: Measurement): number => compareNames(a.name, b.name);
export const seriesWithoutCount = ({ name, type }: Measurement): SeriesInfo => ({
  name,
  type,
  count: 0,
  range: undefined,
  exact: false,
});

/** The rows of a listing. Servers before 1.0 fail on a path that matches nothing, which is taken as no rows. */
export async function* listRows(server: Server, sql: string, task: Task): AsyncGenerator<Row> {
  try {
    yield* server.rows(sql, task);
  } catch (error) {
    const isMissing = error instanceof StatusError && !server.isAtLeast(1) && /does not exist/.test(error.message);
    if (!isMissing) throw error;
  }
}

/** The statement that lists the databases of the tree. */
export const showDatabasesSql = (server: Server): string =>
  server.isAtLeast(1) ? 'show databases' : 'show storage group';

/** `pattern` is SQL. */
export async function* showSeries(server: Server, pattern: string, task: Task): AsyncGenerator<ListedSeries> {
  for await (const row of listRows(server, `show timeseries ${pattern}`, task)) {
    const { timeseries, datatype } = row;
    const device = levelsOf(server, timeseries!);
    const message = say.seriesLeftOut({ type: String(datatype) });
    if (Object.hasOwn(VECTOR_KIND, datatype!)) yield { name: device.pop()!, type: datatype as DataType, device, row };
    else task.notify(createNotice('warning', 'types', message));
  }
}

/** The paths in the first column of a listing, each with the rest of its row. */
export async function showPaths(server: Server, sql: string, task: Task): Promise<{ levels: string[]; row: Row }[]> {
  const found = [];
  for await (const row of listRows(server, sql, task))
    found.push({ levels: levelsOf(server, Object.values(row)[0]!), row });
  return found;
}

/** A pattern in the server's SQL that matches everything that ours does, and perhaps more. */
export function serverPattern(server: Server, pattern: string): string {
  const levels = splitPath(pattern);
  const wild = levels.findIndex((level) => level.includes('*') && !isQuoted(level));
  if (levels[0] !== 'root' || levels.length < 2 || levels.includes('')) return `root.${anyDepth(server)}`;
  if (wild < 0) return sqlPath(server, levels);
  if (!server.isAtLeast(0, 13)) return `${sqlPath(server, levels.slice(0, wild))}.*`;
  const spell = (level: string): string => {
    if (isQuoted(level) || !level.includes('*')) return sqlLevel(server, level);
    return level === '**' ? level : '*';
  };
  return ['root', ...levels.slice(1).map(spell)].join('.');
}

/** The paths of those of these devices that are aligned. It may include other aligned devices. */
export async function alignedDevices(server: Server, paths: string[], task: Task): Promise<Set<string>> {
  if (!server.isAtLeast(0, 13) || paths.length === 0) return new Set();
  const common = paths.map(splitPath).reduce((a, b) => {
    const differs = a.findIndex((level, at) => level !== b[at]);
    return differs < 0 ? a : a.slice(0, differs);
  });
  const prefix = sqlPath(server, common);
  const aligned = new Set<string>();
  for (const pattern of [...(common.length > 1 ? [prefix] : []), `${prefix}.**`])
    for (const { levels, row } of await showPaths(server, `show devices ${pattern}`, task))
      if (row.isaligned === 'true') aligned.add(levels.join('.'));
  return aligned;
}

/** Every table of every database as DATABASE.TABLE. A server that has no table model, or denies it, has none. */
async function showAllTables(server: Server, task: Task): Promise<string[]> {
  if (!server.isAtLeast(2)) return [];
  const rows = await server
    .inTables()
    .all(`select database, table_name from ${INFORMATION_SCHEMA}.tables`, task)
    .catch((error: unknown) => (error instanceof StatusError ? [] : Promise.reject(error)));
  return rows.map(({ database, tablename }) => `${database}.${tablename}`).sort(compareNames);
}

/** The database of a table that is named DATABASE.TABLE. The name of a database has no dot. */
export const databaseOfTable = (fullName: string): string => fullName.slice(0, fullName.indexOf('.'));

export const isOwnTable = (fullName: string): boolean => databaseOfTable(fullName) !== INFORMATION_SCHEMA;

/** Where a table of `showTables` is, and what it is called there. */
export function locateTable(server: Server, name: string): { home: Server; ownName: string } {
  if (server.database) return { home: server, ownName: name };
  const database = databaseOfTable(name);
  return { home: server.inTables(database), ownName: name.slice(database.length + 1) };
}

/** The tables of the server's database, or without one those of all databases. */
export async function showTables(server: Server, task: Task): Promise<string[]> {
  if (!server.database) return showAllTables(server, task);
  try {
    return (await server.all('show tables', task)).map(({ tablename }) => tablename!).sort(compareNames);
  } catch (cause) {
    if (!(cause instanceof StatusError) || cause.meaning !== 'no-schema') throw cause;
    throw new TidescopeError('not-found', say.noDatabase({ server: server.label, database: server.database }), {
      cause,
    });
  }
}

/** Every column, with the server's word for its category: TIME, TAG, ATTRIBUTE or FIELD. */
export async function describeTable(
  home: Server,
  name: string,
  task: Task,
): Promise<(Measurement & { category: string })[]> {
  const rows = await home.all(`describe ${identifier(name)}`, task);
  return rows.map((row) => ({ name: row.columnname!, type: row.datatype as DataType, category: row.category! }));
}

export async function tableSchema(server: Server, name: string, task: Task): Promise<ServerTable> {
  const { home, ownName } = locateTable(server, name);
  const rows = await home.all(`describe ${identifier(ownName)}`, task);
  const time = rows.find(({ category }) => category === 'TIME');
  const columns = rows
    .filter((row) => row !== time)
    .map(({ columnname, datatype, category }): ServerTable['columns'][number] => ({
      name: columnname!,
      type: datatype === 'OBJECT' ? 'BLOB' : (datatype as DataType),
      // Rows without a time belong to no device.
      category: time && category === 'TAG' ? 'tag' : 'field',
    }));
  const objects = rows.flatMap(({ columnname, datatype }) => (datatype === 'OBJECT' ? columnname! : []));
  const timeName = time && time.columnname !== 'time' ? time.columnname! : undefined;
  return { name, columns, timeName, hasTime: time !== undefined, objects };
}

/** SQL for the values of a table's column. */
export const columnTerm = ({ objects }: ServerTable, name: string): string =>
  objects.includes(name) ? `read_object(${identifier(name)})` : identifier(name);

export async function tableDevices(server: Server, schema: TableSchema, task: Task): Promise<DeviceInfo[]> {
  const { name, columns } = schema;
  const tagNames = tagNamesOf(schema);
  const all: (string | null)[][] = tagNames.length ? [] : [[]];
  if (tagNames.length) {
    const { home, ownName } = locateTable(server, name);
    const { fields, batches } = await home.run(`show devices from ${identifier(ownName)}`, task);
    const places = tagNames.map((tag) => fields.findIndex((field) => field.name === tag));
    for await (const { length, vectors } of batches)
      for (let row = 0; row < length; row++) all.push(places.map((at) => valueText('STRING', vectors[at], row)));
  }
  const series = columns.filter(({ category }) => category === 'field').map(seriesWithoutCount);
  return all.sort(compareTags).map((tags) => ({ ...tableDevice(name, tags), range: undefined, series }));
}
