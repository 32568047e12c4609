// Users' SQL over open tables.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { streamedTable } from '../model/table';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { isText } from '../model/types';
import type { Field } from '../model/types';
import { setUpStatements } from './macros';
import { distinctNames, Names, outerName } from './names';
import { rewrite, timeAliases } from './rewrite';
import { runStatement } from './run';
import { foldCase, isName, isOneOf, tokenize } from './tokens';
import type { Token } from './tokens';

export const MAIN_TABLE = 'tsfile_table';

/** A table that SQL may name. It is opened only if the text does. */
export interface NamedTable {
  names: string[];
  open(): Promise<Table>;
}

export interface QueryOptions {
  clock: Clock;
  /** Off only to show that neither pruning nor DuckDB's own reader changes an answer. */
  prune?: boolean;
}

export interface QueryResult extends Table {
  /** The tables that DuckDB reads from their files, so that their `scan` is not called. */
  readonly nativeTables: Table[];
}

const isRawTime = ({ type, unit }: Field): boolean => type === 'TIMESTAMP' && unit === undefined;

/** SQL forgets what a column means. One that keeps a source column's name and type is taken to be that column. */
export function restoreMeaning(fields: Field[], sources: Field[], timeNames: ReadonlySet<string>): Field[] {
  const byName = new Map(sources.toReversed().map((field) => [field.name, field]));
  const names = distinctNames(fields.map(({ name }) => outerName(name)));
  const restored = fields.map((field, at): Field => {
    const name = names[at];
    const source = byName.get(name);
    const returnsTime = timeNames.has(foldCase(name)) || /^(bucket\(|to_time\(|(min|max)\("?time"?\)$)/.test(name);
    const sameType =
      source?.type === field.type ? source.unit === field.unit : isText(field.type) && source && isText(source.type);
    if (source && (sameType || (isRawTime(source) && field.type === 'INT64'))) return { ...source, scale: field.scale };
    return field.type === 'INT64' && returnsTime
      ? { name, type: 'TIMESTAMP' }
      : { ...field, name, series: source?.series };
  });
  const hasTime = restored.some(({ role }) => role === 'time');
  const time = hasTime
    ? restored.findIndex(({ role }) => role === 'time')
    : restored.findIndex(({ type }) => type === 'TIMESTAMP');
  return restored.map(({ role, ...field }, at) => {
    if (at === time) return { ...field, role: 'time' };
    return role && role !== 'time' ? { ...field, role } : field;
  });
}

function statementTokens(text: string): Token[] {
  const tokens = tokenize(text);
  while (isOneOf(tokens.at(-1), ';')) tokens.pop();
  if (tokens.length === 0) throw new TidescopeError('sql', say.noSql({ table: MAIN_TABLE }));
  if (text.includes('\0')) throw new TidescopeError('sql', say.holdsNul());
  return tokens;
}

async function openNamed(
  tokens: Token[],
  candidates: readonly NamedTable[],
): Promise<{ table: Table; names: string[] }[]> {
  const unclaimed = new Set(tokens.filter(isName).map(({ value }) => foldCase(value)));
  const tables = [];
  for (const candidate of candidates) {
    const names = candidate.names.filter((name) => unclaimed.delete(foldCase(name)));
    if (names.length) tables.push({ table: await candidate.open(), names });
  }
  return tables;
}

/** Starts a query. Where two candidates share a name, the first has it. The result can be scanned once. */
export async function runQuery(
  text: string,
  candidates: readonly NamedTable[],
  { clock, prune = true }: QueryOptions,
  task: Task,
): Promise<QueryResult> {
  const tokens = statementTokens(text);
  const opened = await openNamed(tokens, candidates);
  const sources = opened.flatMap(({ table }) => table.fields);
  const names = new Names(opened.map(({ table }) => table.fields.map(({ name }) => name)));
  const timeColumns = new Set(['time', ...sources.filter(isRawTime).map(({ name }) => foldCase(name))]);
  // A table of another system may hold real timestamps under that name.
  for (const field of sources) if (!isRawTime(field)) timeColumns.delete(foldCase(field.name));
  const { text: sql, origin } = rewrite(text, tokens, { names, clock, timeColumns });
  const tables = opened.map((entry) => ({
    ...entry,
    columns: entry.table.fields.map(({ name }) => names.inner(name)),
  }));
  try {
    const { fields, nativeTables, batches } = await runStatement(
      { sql, setUp: setUpStatements(tokens, clock), tables, trusted: false, prune },
      task,
    );
    const timeNames = new Set(['time', ...timeAliases(tokens, timeColumns)]);
    return streamedTable(
      { name: opened[0]?.table.name, fields: restoreMeaning(fields, sources, timeNames), clock, nativeTables },
      batches,
    );
  } catch (cause) {
    if (!(cause instanceof TidescopeError) || cause.code !== 'sql') throw cause;
    const tables = [...new Set(candidates.flatMap((candidate) => candidate.names))];
    const [, reason] = /^(.*Table with name .* does not exist)!/.exec(cause.message) ?? [];
    const message = reason ? say.knownTables({ reason, tables }) : cause.data;
    throw new TidescopeError('sql', message, { cause, position: cause.position && origin(cause.position.start) });
  }
}
