// A user's SQL, which the server runs, as a table.
import { tagNamesOf } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/iotdb';
import type { Form, Selection, SqlQuery } from '../../model/selection';
import { doneTable, streamedTable } from '../../model/table';
import type { Task } from '../../model/task';
import type { Field } from '../../model/types';
import { findTable, selectedRange } from '../../table/select';
import type { SelectedTable } from '../source';
import { locateTable, showTables, tableSchema } from './client/catalog';
import { levelsOf } from './client/names';
import { withTreeRoles } from './client/query';
import { checkScript, runScript } from './client/run-script';
import { readScript } from './client/script';
import type { ScriptStatement } from './client/script';
import type { Server } from './client/server';
import type { Select } from './client/statement';
import type { Holdings } from './select';

/** Rows of one table keep its name and tags, so that charts and exports can tell its devices apart. */
async function withTableRoles(
  server: Server,
  fields: Field[],
  select: Select | undefined,
  task: Task,
): Promise<{ name?: string; fields: Field[] }> {
  const name = select && findTable(await showTables(server, task).catch(() => []), select.from.replaceAll('"', ''));
  const schema = name === undefined ? undefined : await tableSchema(server, name, task);
  const tags = schema ? tagNamesOf(schema) : [];
  const timeName = schema?.timeName ?? 'time';
  const time = fields.find((field) => field.type === 'TIMESTAMP' && field.name.toLowerCase() === timeName);
  const roleOf = (field: Field): Field['role'] => {
    if (field === time) return 'time';
    return tags.includes(field.name) ? 'tag' : undefined;
  };
  return {
    name: name && locateTable(server, name).ownName,
    fields: fields.map((field) => ({ ...field, role: roleOf(field) })),
  };
}

/** A result of aggregates has no time column, but can still be shown wide or narrow. */
function formOfResult(fields: Field[]): Form | undefined {
  if (fields[0].role === 'device' && fields.length > 1) return 'narrow';
  return fields.every(({ series }) => series) ? 'wide' : undefined;
}

/**
 * The side of the server that a text starts on, and its statements. It is the table model if the address or the
 * selection's DATABASE.TABLE says so, or if the text begins with USE.
 */
export async function placeScript(
  server: Server,
  text: string,
  { table }: Selection,
  task: Task,
): Promise<{ side: Server; statements: ScriptStatement[] }> {
  const shown = table !== undefined && !server.database && findTable(await showTables(server, task), table);
  let side = shown ? locateTable(server, shown).home : server;
  if (!side.usesTables && server.isAtLeast(2) && readScript(text, side)[0].verb === 'use') side = server.inTables();
  return { side, statements: readScript(text, side) };
}

export async function runOwnSql(
  { server, clock }: Holdings,
  { text, confirmed }: SqlQuery,
  selection: Selection,
  task: Task,
): Promise<SelectedTable> {
  const { side, statements } = await placeScript(server, text, selection, task);
  const bounds = { range: selectedRange(selection, clock), partitions: selection.partitions };
  await checkScript(side, { text, statements }, bounds.range, task);
  const changedData = statements.some(({ changesData }) => changesData);
  if (changedData && !confirmed) throw new TidescopeError('confirm', say.mayChangeData({ server: server.label }));
  const { fields, batches, script } = await runScript(side, { text, statements }, bounds, task);
  const head = { clock, script, changedData };
  if (fields.length === 0) return doneTable(head, batches);
  const { select, changesData, usesTables, database } = statements.at(-1)!;
  if (usesTables)
    return streamedTable(
      { ...head, ...(await withTableRoles(server.inTables(database), fields, select, task)) },
      batches,
    );
  const named = withTreeRoles(fields, changesData ? undefined : select, (path) => levelsOf(server, path));
  return { ...streamedTable({ ...head, fields: named }, batches), form: formOfResult(named) };
}
