// A view's SQL, run on Spark. The source is opened there, so this machine need not be able to see it.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/spark';
import { backquote } from '../model/paths';
import type { SecretLookup } from '../model/secrets';
import type { SourceRef, View } from '../model/selection';
import { doneTable, streamedTable } from '../model/table';
import type { Task } from '../model/task';
import { offsetRule, systemZone, zonesOf } from '../model/time-zone';
import type { Field } from '../model/types';
import type { Batch } from '../model/vector';
import type { Column, Relation } from './client/messages';
import { SparkSession } from './client/session';
import { applyEdits } from '../sql/edits';
import { MAIN_TABLE } from '../sql/query';
import { restoreMeaning, timeAliases } from '../sql/result-fields';
import { joinTableNames } from '../sql/table-names';
import { isName, isOneOf, tokenize } from '../sql/tokens';
import type { Token } from '../sql/tokens';
import { absoluteLocation } from '../storage/locations';
import type { SelectedTable } from '../connectors/source';
import { fromNodeNotice } from './contract';
import type { PlanNote, SparkTask } from './contract';
import { computedNames, needsOf } from './needs';
import { readResult } from './result';

export const FORMAT = 'tidescope';
export const EVERY_ROW = `select * from ${MAIN_TABLE}`;
const READING_VERBS = ['select', 'with', 'from', 'values', 'table', '(', 'show', 'describe', 'desc', 'explain'];

const zoneOf = (source: SourceRef): string => zonesOf(source).zone;

export function openSession(
  spark: string,
  source: SourceRef,
  secrets: SecretLookup,
  task: Task,
): Promise<SparkSession> {
  offsetRule(zoneOf(source));
  const settings = {
    'spark.sql.session.timeZone': zoneOf(source),
    // Without this, Spark reads "root.a.b" as a string. Everywhere else in Tidescope it names a column.
    'spark.sql.ansi.doubleQuotedIdentifiers': 'true',
  };
  return SparkSession.open(spark, settings, secrets, task);
}

export const readRelation = (app: SparkTask, locations: string[] = []): Relation => ({
  read: { source: { format: FORMAT, options: { paths: JSON.stringify(locations), app: JSON.stringify(app) } } },
});

const metadataOf = <Value>({ metadata }: Column, key: string): Value =>
  JSON.parse((JSON.parse(metadata) as Record<string, string>)[key]) as Value;
export const noteOf = <Note>([first]: Column[]): Note => metadataOf(first, 'tidescope.note');

export interface Planned extends PlanNote {
  fields: Field[];
}

/** Has the driver plan a selection, and names it for the session's SQL. */
export async function createView(
  session: SparkSession,
  name: string,
  ref: SourceRef,
  request: SparkTask,
  task: Task,
): Promise<Planned> {
  const { locations, revision, version, ...source } = ref;
  const input = readRelation(
    { ...request, source: { ...source, timeZone: ref.timeZone ?? systemZone() } },
    locations.map(absoluteLocation),
  );
  const quoted = backquote(name);
  await session.run({ command: { createView: { input, name: quoted } } });
  const columns = await session.columns({ sql: { text: `select * from ${quoted}` } });
  const note = noteOf<PlanNote>(columns);
  for (const notice of note.notices) task.notify(fromNodeNotice(notice));
  const fields = request.copies ? [] : columns.map((column) => metadataOf<{ field: Field }>(column, FORMAT).field);
  return { ...note, fields };
}

/** The tables that the text may name; the selection's own comes first. */
export async function createViews(
  session: SparkSession,
  { source, selection, sql }: View,
  text: string,
  request: SparkTask,
  task: Task,
): Promise<Planned[]> {
  const tokens = tokenize(text);
  const namesIn = (all: Token[]): Set<string> => new Set(all.filter(isName).map(({ value }) => value.toLowerCase()));
  const mentioned = namesIn(tokens);
  const anyTable = !mentioned.has(MAIN_TABLE);
  if (anyTable && !mentioned.has('from')) return [];
  const main = { ...request, selection, needs: needsOf(text), anyTable };
  const planned = [await createView(session, MAIN_TABLE, source, main, task)];
  const unclaimed = namesIn(joinTableNames(tokens, planned[0].tables));
  unclaimed.delete(MAIN_TABLE);
  const others = [
    ...planned[0].tables.map((name) => ({ name, source, selection: { ...selection, table: name, form: undefined } })),
    ...(sql?.ownName ? [{ name: sql.ownName, source, selection }] : []),
    ...(sql?.joins ?? []),
  ];
  for (const other of others)
    if (unclaimed.delete(other.name.toLowerCase()))
      planned.push(await createView(session, other.name, other.source, { selection: other.selection }, task));
  return planned;
}

/** Puts each DATABASE.TABLE in backquotes, because Spark would otherwise look for it in its own catalog. */
export function quoteTableNames(text: string, tables: readonly string[]): string {
  const tokens = tokenize(text);
  const typed = new Set(tokens);
  const joined = joinTableNames(tokens, tables);
  const edits = joined.flatMap((token, at) =>
    typed.has(token) ? [] : [{ first: at, last: at, text: backquote(token.value) }],
  );
  return edits.length ? applyEdits(text, joined, edits).text : text;
}

export function mayChangeData(sql: string): boolean {
  const tokens = tokenize(sql);
  const writes = tokens.some((token) => isOneOf(token, 'insert', 'update', 'delete', 'merge'));
  return !isOneOf(tokens[0], ...READING_VERBS) || (writes && isOneOf(tokens[0], 'with', 'from'));
}

async function* closeAfter(batches: AsyncIterable<Batch> | Batch[], session: SparkSession): AsyncGenerator<Batch> {
  try {
    yield* batches;
  } finally {
    await session.close();
  }
}

/** Makes a result's column a time again, if it is one of those that passed through Spark as integers. */
export function restoreNanoseconds(field: Field, integerTimes: readonly Field[]): Field {
  const time = integerTimes.find(({ name }) => name.toLowerCase() === field.name.toLowerCase());
  return time && field.type === 'INT64'
    ? { ...field, type: time.type, unit: time.unit, zoneless: time.zoneless }
    : field;
}

/** The result can be scanned once. Its session ends with the scan, or with the task. */
export async function queryOnSpark(
  view: View,
  secrets: SecretLookup,
  task: Task,
  request: SparkTask = {},
): Promise<SelectedTable & Pick<PlanNote, 'newTable'>> {
  const { text, spark, confirmed } = view.sql!;
  const tokens = tokenize(text);
  if (tokens.every((token) => isOneOf(token, ';'))) throw new TidescopeError('sql', say.noSql({ example: EVERY_ROW }));
  const changedData = mayChangeData(text);
  if (changedData && !confirmed) throw new TidescopeError('confirm', say.mayChangeData());
  const session = await openSession(spark!, view.source, secrets, task);
  try {
    const planned = await createViews(session, view, text, { ...request, computed: computedNames(text) }, task);
    const { name, newTable, clock = { unit: 'ms', zone: zoneOf(view.source) } }: Partial<Planned> = planned[0] ?? {};
    const head = { name, newTable, clock, changedData };
    const sql = { text: quoteTableNames(text, planned[0]?.tables ?? []) };
    const { fields, batches } = await readResult(session.execute({ relation: { sql } }, sql.text));
    if (fields.length === 0) return doneTable(head, closeAfter([], session));
    const timeNames = new Set(['time', ...timeAliases(tokens, new Set(['time']))]);
    const integerTimes = planned[0]?.integerTimes ?? [];
    const sources = [...integerTimes, ...planned.flatMap((table) => table.fields)];
    const typed = fields.map((field) => restoreNanoseconds(field, integerTimes));
    return streamedTable({ ...head, fields: restoreMeaning(typed, sources, timeNames) }, closeAfter(batches, session));
  } catch (error) {
    await session.close();
    throw error;
  }
}
