// An IoTDB server as a source: its tree, or the tables of one database.
import { say } from '../../model/messages/iotdb';
import { createNotice } from '../../model/task';
import { namesOf, showTables, tableSchema } from './client/catalog';
import { levelsOf } from './client/names';
import { runStatement, withTreeRoles } from './client/query';
import { Server } from './client/server';
import { readStatement } from './client/statement';
import type { Select } from './client/statement';
import { TidescopeError } from '../../model/errors';
import type { Form, Selection, SqlQuery } from '../../model/selection';
import { streamedTable } from '../../model/table';
import type { Task } from '../../model/task';
import { zonesOf } from '../../model/time-zone';
import type { Field } from '../../model/types';
import { constantText } from '../../model/vector';
import type { Batch } from '../../model/vector';
import { findTable, selectedRange } from '../../table/select';
import { selectRows, selectSeriesRows } from './select';
import type { Holdings } from './select';
import { ServerTree } from './tree';
import type { SelectedTable, SourceOpener } from '../source';

/** Rows of one table keep its name and tags, so that charts and exports can tell its devices apart. */
async function withTableRoles(
  { server, tables }: Holdings,
  fields: Field[],
  select: Select | undefined,
  task: Task,
): Promise<{ name?: string; fields: Field[] }> {
  const name = select && findTable(await tables(task).catch(() => []), select.from.replaceAll('"', ''));
  const tags = name === undefined ? [] : namesOf(await tableSchema(server, name, task), 'tag');
  const time = fields.find((field) => field.type === 'TIMESTAMP' && field.name.toLowerCase() === 'time');
  const roleOf = (field: Field): Field['role'] => {
    if (field === time) return 'time';
    return tags.includes(field.name) ? 'tag' : undefined;
  };
  return { name, fields: fields.map((field) => ({ ...field, role: roleOf(field) })) };
}

async function* appendDoneRow(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  yield* batches;
  yield { length: 1, vectors: [constantText('Done', 1)] };
}

/** A result of aggregates has no time column, but can still be shown wide or narrow. */
function formOfResult(fields: Field[]): Form | undefined {
  if (fields[0].role === 'device' && fields.length > 1) return 'narrow';
  return fields.every(({ series }) => series) ? 'wide' : undefined;
}

async function query(holdings: Holdings, sql: SqlQuery, selection: Selection, task: Task): Promise<SelectedTable> {
  const { server, clock } = holdings;
  const statement = readStatement(sql.text, server.database !== undefined);
  const { select, changesData } = statement;
  if (changesData && !sql.confirmed) throw new TidescopeError('confirm', say.mayChangeData({ server: server.label }));
  const bounds = { range: selectedRange(selection, clock), partitions: selection.partitions };
  const { fields, batches, script } = await runStatement(server, sql.text, statement, bounds, task);
  const head = { clock, script, changedData: changesData };
  if (fields.length === 0)
    return streamedTable({ ...head, fields: [{ name: 'Result', type: 'TEXT' }] }, appendDoneRow(batches));
  if (server.database)
    return streamedTable({ ...head, ...(await withTableRoles(holdings, fields, select, task)) }, batches);
  const named = withTreeRoles(fields, changesData ? undefined : select, (path) => levelsOf(server, path));
  return { ...streamedTable({ ...head, fields: named }, batches), form: formOfResult(named) };
}

export const openSource: SourceOpener = async (ref, secrets, task) => {
  const { zone } = zonesOf(ref);
  const server = await Server.connect(ref.locations[0], { ...ref.connection, zone, secrets }, task);
  const { version, unit } = server.traits;
  const holdings: Holdings = { server, clock: { unit, zone }, tables: (own) => showTables(server, own) };
  if (ref.timeUnit && ref.timeUnit !== unit)
    task.notify(createNotice('info', 'precision', say.serverUnit({ server: server.label, unit })));
  // A database that does not exist has no tables. It still opens, because SQL may be about to create it.
  const allowMissingDatabase = (error: unknown): string[] => {
    if (error instanceof TidescopeError && error.code === 'not-found') return [];
    server.close();
    throw error;
  };
  const tree = new ServerTree(holdings);
  return {
    info: {
      kind: 'iotdb',
      title: server.database ?? server.address,
      format: `IoTDB ${version}`,
      models: server.database ? ['table'] : ['tree'],
      tables: server.database ? await holdings.tables(task).catch(allowMissingDatabase) : [],
      clock: holdings.clock,
      unitGuessed: false,
      remote: true,
      hasDeletions: false,
    },
    files: async () => [],
    children: (request, own) => tree.children(request, own),
    select: (selection, own) => selectRows(holdings, selection, own),
    series: (selection, own) => selectSeriesRows(holdings, selection, own),
    query: (sql, selection, own) => query(holdings, sql, selection, own),
    close: async () => server.close(),
  };
};
