// Users' SQL over open tables.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { streamedTable } from '../model/table';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { FEWEST_POINTS_FOR_STATISTICS } from '../table/figures';
import { keepNamedColumns } from './named-columns';
import { Names, outerName } from './names';
import { isRawTime, restoreMeaning, timeAliases } from './result-fields';
import { runStatement } from './run';
import { respellNames } from './spelling';
import { joinTableNames } from './table-names';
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
  /** Off only to show that pruning, statistics and DuckDB's own reader change no answer. */
  prune?: boolean;
  /** Lower only in tests, whose files are small. */
  fewestPoints?: number;
}

export interface QueryResult extends Table {
  /** The tables that DuckDB reads from their files, so that their `scan` is not called. */
  readonly nativeTables: Table[];
}

function statementTokens(text: string): Token[] {
  const tokens = tokenize(text);
  while (isOneOf(tokens.at(-1), ';')) tokens.pop();
  if (tokens.length === 0) throw new TidescopeError('sql', say.noSql({ table: MAIN_TABLE }));
  if (text.includes('\0')) throw new TidescopeError('sql', say.holdsNul());
  return tokens;
}

interface OpenTable {
  table: Table;
  names: string[];
}

/** A statement, and the tables that it may name. */
interface Query {
  text: string;
  tokens: Token[];
  tableNames: string[];
}

async function openNamed(tokens: Token[], candidates: readonly NamedTable[]): Promise<OpenTable[]> {
  const unclaimed = new Set(tokens.filter(isName).map(({ value }) => foldCase(value)));
  const tables = [];
  for (const candidate of candidates) {
    const names = candidate.names.filter((name) => unclaimed.delete(foldCase(name)));
    if (names.length) tables.push({ table: await candidate.open(), names });
  }
  return tables;
}

async function start(
  { text, tokens, tableNames }: Query,
  opened: OpenTable[],
  { clock, prune = true, fewestPoints = FEWEST_POINTS_FOR_STATISTICS }: QueryOptions,
  task: Task,
): Promise<QueryResult> {
  const sources = opened.flatMap(({ table }) => table.fields);
  const names = new Names(opened.map(({ table }) => table.fields.map(({ name }) => name)));
  const timeColumns = new Set(['time', ...sources.filter(isRawTime).map(({ name }) => foldCase(name))]);
  // A table of another system may hold real timestamps under that name.
  for (const field of sources) if (!isRawTime(field)) timeColumns.delete(foldCase(field.name));
  const { text: sql, origin } = respellNames(text, tokens, names);
  const tables = opened.map((entry) => ({
    ...entry,
    columns: entry.table.fields.map(({ name }) => names.inner(name)),
  }));
  try {
    const { fields, computedTimes, nativeTables, batches } = await runStatement(
      { sql, clock, tables, trusted: false, prune, fewestPoints },
      task,
    );
    const computed = computedTimes.map((name) => foldCase(outerName(name)));
    const timeNames = new Set(['time', ...timeAliases(tokens, timeColumns), ...computed]);
    return streamedTable(
      { name: opened[0]?.table.name, fields: restoreMeaning(fields, sources, timeNames), clock, nativeTables },
      batches,
    );
  } catch (cause) {
    if (!(cause instanceof TidescopeError) || cause.code !== 'sql') throw cause;
    const [, reason] = /^(.*Table with name .* does not exist)!/.exec(cause.message) ?? [];
    const message = reason ? say.knownTables({ reason, tables: tableNames }) : cause.data;
    throw new TidescopeError('sql', message, { cause, position: cause.position && origin(cause.position.start) });
  }
}

/** Starts a query. Where two candidates share a name, the first has it. The result can be scanned once. */
export async function runQuery(
  text: string,
  candidates: readonly NamedTable[],
  options: QueryOptions,
  task: Task,
): Promise<QueryResult> {
  const tableNames = [...new Set(candidates.flatMap((candidate) => candidate.names))];
  const tokens = joinTableNames(statementTokens(text), tableNames);
  const query = { text, tokens, tableNames };
  const opened = await openNamed(tokens, candidates);
  const table = opened.length === 1 && options.prune !== false && keepNamedColumns(opened[0].table, tokens, tableNames);
  if (table && table !== opened[0].table)
    try {
      return await start(query, [{ ...opened[0], table }], options, task);
    } catch (error) {
      // For a misspelt name DuckDB suggests similar ones, which it can do only when it is shown them all.
      if (!(error instanceof TidescopeError && error.code === 'sql' && error.message.includes('Binder'))) throw error;
    }
  return start(query, opened, options, task);
}
