// SQL over a source, and the reshaping and refining of what comes out.
import { runsOnCluster } from '../cluster';
import type { SelectedTable, Source } from '../connectors/source';
import { TidescopeError } from '../model/errors';
import { usesFormulas } from '../model/formulas';
import { formulaMessages } from '../model/messages/formulas';
import { resampleMessages } from '../model/messages/resample';
import { isResampled } from '../model/resampling';
import type { Form, Selection, SourceRef, SqlQuery, View } from '../model/selection';
import { createNotice, createTask } from '../model/task';
import type { Task } from '../model/task';
import type { Field } from '../model/types';
import { MAIN_TABLE, runQuery } from '../sql/query';
import type { NamedTable, QueryResult } from '../sql/query';
import { refineSql } from '../sql/refine';
import { foldCase } from '../sql/tokens';
import { quickAnswer } from './quick-answer';
import { selectTable } from './resampling';

/** Opens a source and keeps it open for as long as the result is. */
export type Borrow = (ref: SourceRef) => Promise<Source>;

function formOf(fields: readonly Field[]): Form | undefined {
  const others = fields.filter(({ role }) => role !== 'time');
  if (others.length === fields.length || others.length === 0) return undefined;
  if (others.every(({ series }) => series)) return 'wide';
  return others.length > 1 && others.some(({ role }) => role === 'device') ? 'narrow' : undefined;
}

type Select = (selection: Selection, task: Task) => Promise<SelectedTable>;

/** The selection, and the source's tables by their own names. */
function ownTables(source: Source, { selection, sql }: View, select: Select, task: Task): NamedTable[] {
  // Naming a table says which is meant, so there is no need to be told of the others.
  const quiet = createTask({ signal: task.signal, progress: task.progress });
  const isTaken = (name: string): boolean => source.info.tables.some((table) => foldCase(table) === foldCase(name));
  const fullNames = new Map(Object.entries(source.info.fullTableNames ?? {}));
  const ownNames = sql?.ownName && !isTaken(sql.ownName) ? [sql.ownName] : [];
  return [
    { names: [MAIN_TABLE, ...ownNames], open: () => select(selection, task) },
    ...source.info.tables.map((table) => ({
      names: [...new Set([table, fullNames.get(table) ?? table])],
      open: () => select({ ...selection, table, form: undefined }, quiet),
    })),
  ];
}

async function runLocally(
  source: Source,
  view: View,
  { text, joins = [] }: SqlQuery,
  borrow: Borrow,
  task: Task,
): Promise<SelectedTable> {
  const run = (tables: NamedTable[], own: Task): Promise<QueryResult> =>
    runQuery(text, tables, { clock: source.info.clock }, own);
  const isComputed = isResampled(view.selection) || usesFormulas(view.selection);
  if (source.rows && source.info.isPartial && joins.length === 0 && !isComputed) {
    const answer = await quickAnswer(source.rows, (guess, own) => run(ownTables(source, view, guess, own), own), task);
    if (answer) return answer;
  }
  await source.rows?.settle(task);
  const scripted: SelectedTable[] = [];
  const selectFrom = async (from: Source, chosen: Selection, own: Task): Promise<SelectedTable> => {
    scripted.push(await selectTable(from, chosen, own));
    return scripted.at(-1)!;
  };
  const joined = joins.map((join) => ({
    names: [join.name],
    open: async () => selectFrom(await borrow(join.source), join.selection, task),
  }));
  const own = ownTables(source, view, (chosen, asker) => selectFrom(source, chosen, asker), task);
  return {
    ...(await run([...own, ...joined], task)),
    // What servers were sent is known only once the scans have begun.
    get script() {
      return scripted.flatMap(({ script }) => script ?? []).join('\n') || undefined;
    },
  };
}

export async function runSql(
  source: Source,
  view: View,
  sql: SqlQuery,
  borrow: Borrow,
  task: Task,
): Promise<SelectedTable> {
  // SQL that was meant for a cluster reads the selection, also when it is run here.
  const isForServer = source.query !== undefined && !runsOnCluster(sql);
  if (isForServer && isResampled(view.selection))
    throw new TidescopeError('usage', resampleMessages.notWithOwnSql({ format: source.info.format }));
  if (isForServer && usesFormulas(view.selection))
    task.notify(createNotice('info', 'general', formulaMessages.notInOwnSql({ format: source.info.format })));
  const result = await (isForServer
    ? source.query!(sql, view.selection, task)
    : runLocally(source, view, sql, borrow, task));
  return inAskedForm(result, sql, task);
}

/** A result in the form that its query asks for. */
export async function inAskedForm(result: SelectedTable, sql: SqlQuery, task: Task): Promise<SelectedTable> {
  const timed = formOf(result.fields);
  // A result of aggregates has no time column, but can still be shown wide or narrow.
  const form = timed ?? result.form;
  if (!form || !sql.reshape || sql.reshape === form || sql.reshape === 'rows') return Object.assign(result, { form });
  const { reshape, reshapeTimeless } = await import('./reshape');
  return timed ? reshape(result, sql.reshape, task) : reshapeTimeless(result, sql.reshape, task);
}

/** The rows that the filters of the grid's headers leave, in the order they ask for. */
export async function refine(table: SelectedTable, view: View, task: Task): Promise<SelectedTable> {
  const result = await runQuery(
    refineSql(table, view),
    [{ names: [MAIN_TABLE], open: async () => table }],
    { clock: table.clock },
    task,
  );
  return { ...result, fields: table.fields, isUnordered: table.isUnordered };
}
