// Reads the definition of a database of tables.
import type { TableSchema } from '../../../model/series';
import type { Task } from '../../../model/task';
import { valueText } from '../../../model/value-text';
import { describeTable, INFORMATION_SCHEMA } from '../client/catalog';
import { identifier } from '../client/names';
import { ttlOf } from '../client/schema';
import type { Row, Server } from '../client/server';
import type { DatabaseDefinition, TableDefinition } from './definition';
import { partitionOf } from './describe-tree';

type Columns = TableDefinition['columns'];

/** The databases of the table model that hold users' data. */
export async function listTableDatabases(server: Server, task: Task): Promise<Row[]> {
  const rows = server.isAtLeast(2) ? await server.inTables().all('show databases', task) : [];
  return rows.filter(({ database }) => database !== INFORMATION_SCHEMA);
}

/** The columns that describe a device. */
export const deviceColumns = (columns: Columns): Columns =>
  columns.filter(({ category }) => category === 'TAG' || category === 'ATTRIBUTE');

async function* cellsOf(home: Server, sql: string, columns: Columns, task: Task): AsyncGenerator<(string | null)[]> {
  const { fields, batches } = await home.run(sql, task);
  const places = columns.map(({ name }) => fields.findIndex((field) => field.name === name));
  for await (const { length, vectors } of batches)
    for (let row = 0; row < length; row++) yield places.map((at) => valueText('STRING', vectors[at], row));
}

/** A device outlives its rows, and keeps its attributes. */
async function findIdleDevices(
  home: Server,
  table: string,
  columns: Columns,
  task: Task,
): Promise<TableDefinition['idleDevices']> {
  const described = deviceColumns(columns);
  const tags = described.filter(({ category }) => category === 'TAG');
  if (tags.length === 0) return [];
  const [from, list] = [identifier(table), tags.map(({ name }) => identifier(name)).join(', ')];
  const idle = new Map<string, (string | null)[]>();
  for await (const cells of cellsOf(home, `show devices from ${from}`, described, task))
    idle.set(JSON.stringify(cells.filter((_, at) => described[at].category === 'TAG')), cells);
  for await (const cells of cellsOf(home, `select ${list}, count(*) from ${from} group by ${list}`, tags, task))
    idle.delete(JSON.stringify(cells));
  return [...idle.values()];
}

/** `selected` has the tables and columns that are copied. Devices without rows count only if `hasEveryDevice`. */
export async function describeDatabase(
  home: Server,
  selected: readonly TableSchema[],
  hasEveryDevice: boolean,
  task: Task,
): Promise<DatabaseDefinition> {
  const name = home.database!;
  const own = (await listTableDatabases(home, task)).find(({ database }) => database === name) ?? {};
  const ttls = new Map((await home.all('show tables', task)).map((row) => [row.tablename, ttlOf(row)?.toString()]));
  const tables: TableDefinition[] = [];
  for (const table of selected) {
    const columns = ((await describeTable(home, table.name, task)) as Columns).filter(
      (column) => column.category === 'TIME' || table.columns.some((kept) => kept.name === column.name),
    );
    const idleDevices = hasEveryDevice ? await findIdleDevices(home, table.name, columns, task) : [];
    tables.push({ name: table.name, ttlMs: ttls.get(table.name), columns, idleDevices });
  }
  return { name, ttlMs: ttlOf(own)?.toString(), partitionMs: partitionOf(own), tables };
}
