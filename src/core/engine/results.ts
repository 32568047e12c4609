// SQL over a source, and the reshaping and refining of what comes out.
import type { Form, SourceRef, SqlQuery, View } from '../model/selection';
import { scanAll, streamedTable } from '../model/table';
import type { Table } from '../model/table';
import { createTask } from '../model/task';
import type { Task } from '../model/task';
import type { Field } from '../model/types';
import { allocateVector } from '../model/vector';
import type { Batch } from '../model/vector';
import { MAIN_TABLE, runQuery } from '../sql/query';
import type { NamedTable } from '../sql/query';
import { refineSql } from '../sql/refine';
import type { SelectedTable, Source } from '../connectors/source';

/** Opens a source and keeps it open for as long as the result is. */
export type Borrow = (ref: SourceRef) => Promise<Source>;

function formOf(fields: readonly Field[]): Form | undefined {
  const others = fields.filter(({ role }) => role !== 'time');
  if (others.length === fields.length || others.length === 0) return undefined;
  if (others.every(({ series }) => series)) return 'wide';
  return others.length > 1 && others.some(({ role }) => role === 'device') ? 'narrow' : undefined;
}

/** Stores the result as series and selects those in the other form. Time and device keep the result's own names. */
async function reshape(result: Table, form: Form, borrow: Borrow, task: Task): Promise<SelectedTable> {
  const { stageTable } = await import('./stage');
  const { unit, zone } = result.clock;
  const staged = await borrow({ locations: [await stageTable(result, {}, task)], timeUnit: unit, timeZone: zone });
  const table = await staged.select({ form }, task);
  const time = result.fields.find(({ role }) => role === 'time')!.name;
  const names: Record<string, string> = { time, device: time === 'Time' ? 'Device' : 'device_name' };
  return { ...table, fields: table.fields.map((field) => ({ ...field, name: names[field.role ?? ''] ?? field.name })) };
}

/** Aggregates are reshaped as rows of one time, which is then left out. */
async function reshapeTimeless(result: Table, form: Form, borrow: Borrow, task: Task): Promise<SelectedTable> {
  async function* batches(): AsyncGenerator<Batch> {
    for await (const { length, vectors } of scanAll(result, task))
      yield { length, vectors: [allocateVector('i64', length), ...vectors] };
  }
  const fields: Field[] = [{ name: 'Time', type: 'TIMESTAMP', role: 'time' }, ...result.fields];
  const timed = await reshape(streamedTable({ fields, clock: result.clock }, batches()), form, borrow, task);
  return {
    form,
    fields: timed.fields.slice(1),
    clock: timed.clock,
    scan: ({ columns, ordered }, own) => timed.scan({ columns: columns.map((at) => at + 1), ordered }, own),
  };
}

function namedTables(source: Source, { selection, sql }: View, borrow: Borrow, task: Task): NamedTable[] {
  // Naming a table says which is meant, so there is no need to be told of the others.
  const own = (table: string): Promise<Table> =>
    source.select({ ...selection, table, form: undefined }, createTask({ signal: task.signal }));
  return [
    { names: [MAIN_TABLE], open: () => source.select(selection, task) },
    ...source.info.tables.map((name) => ({ names: [name], open: () => own(name) })),
    ...(sql?.joins ?? []).map((join) => ({
      names: [join.name],
      open: async () => (await borrow(join.source)).select(join.selection, task),
    })),
  ];
}

async function runLocally(
  source: Source,
  view: View,
  { text }: SqlQuery,
  borrow: Borrow,
  task: Task,
): Promise<SelectedTable> {
  const opened: SelectedTable[] = [];
  const tables = namedTables(source, view, borrow, task).map(({ names, open }) => ({
    names,
    open: async () => opened[opened.push(await open()) - 1],
  }));
  const result = await runQuery(text, tables, { clock: source.info.clock }, task);
  return {
    ...result,
    // Known only once the scans have begun.
    get script() {
      return opened.flatMap(({ script }) => script ?? []).join('\n') || undefined;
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
  const result = await (source.query
    ? source.query(sql, view.selection, task)
    : runLocally(source, view, sql, borrow, task));
  return shaped(result, sql, borrow, task);
}

/** A result in the form that its query asks for. */
export async function shaped(result: SelectedTable, sql: SqlQuery, borrow: Borrow, task: Task): Promise<SelectedTable> {
  const timed = formOf(result.fields);
  const form = timed ?? result.form;
  return form && sql.reshape && sql.reshape !== form
    ? (timed ? reshape : reshapeTimeless)(result, sql.reshape, borrow, task)
    : Object.assign(result, { form });
}

/** The rows that the filters of the grid's headers leave, in the order they ask for. */
export async function refine(table: Table, view: View, task: Task): Promise<Table> {
  const result = await runQuery(
    refineSql(table, view),
    [{ names: [MAIN_TABLE], open: async () => table }],
    { clock: table.clock },
    task,
  );
  return { ...result, fields: table.fields };
}
