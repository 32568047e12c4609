// Makes a statement ready to run: seals the database, translates the text, and plans the scans.
import { availableParallelism } from 'node:os';
import type { Connection, PreparedStatement } from '@duckdb/node-bindings';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { BUCKET_FUNCTION, registerBucketFunction } from './bucket-function';
import { keepAsTyped, translate } from './dialect/translate';
import type { Translation } from './dialect/translate';
import { duckdb } from './duckdb';
import { sqlError } from './errors';
import type { SqlFunction, SqlJob } from './job';
import { defineMacros } from './macros';
import { allowFiles, nativeViews, suitsNativeScan, touchesNoFile } from './native-scan';
import { functionsCalled, planScans } from './plan';
import { evaluateTexts } from './read-result';
import { sessionZone } from './session-zone';
import { MEAN_FUNCTION, registerMeanFunction } from './statistics/integer-mean';
import { rewriteForStatistics } from './statistics/rewrite';
import type { TableFunctions } from './table-function';
import { quoteName, quoteString } from './tokens';

const ONLY_QUERIES = say.onlyQueries();
/** Table functions that change settings in spite of the lock. A log that cannot be written would abort the process. */
const SETTERS = ['enable_logging', 'enable_profiling'];

/** DuckDB measures a query's progress only for its own bar, which must not be printed. */
const TRACK_PROGRESS = ['set enable_progress_bar_print = false', 'set enable_progress_bar = true'];

const SEAL = [
  'set enable_external_access = false',
  "set allowed_configs = ['disabled_optimizers', 'threads']",
  'set lock_configuration = true',
];

/**
 * DuckDB's plan as JSON. The rule that turns a long IN list into a join is switched off, because pruning could not see
 * the list there.
 */
async function planOf(connection: Connection, sql: string): Promise<string> {
  await duckdb.query(connection, "set disabled_optimizers = 'in_clause'");
  const [plan] = await evaluateTexts(connection, [
    `json_serialize_plan(${quoteString(sql)}, optimize := true)::varchar`,
  ]);
  await duckdb.query(connection, 'reset disabled_optimizers');
  return plan;
}

async function prepare(connection: Connection, sql: string, trusted: boolean): Promise<PreparedStatement> {
  const { extracted_statements: statements, statement_count: count } = await duckdb.extract_statements(connection, sql);
  if (count === 0) throw new Error(duckdb.extract_statements_error(statements));
  const prepared = count === 1 && (await duckdb.prepare_extracted_statement(connection, statements, 0));
  if (!prepared) throw new TidescopeError('sql', say.oneStatement());
  if (!trusted && duckdb.prepared_statement_type(prepared) !== duckdb.StatementType.SELECT)
    throw new TidescopeError('sql', ONLY_QUERIES);
  return prepared;
}

/** Translates a user's statement, and defines the functions of ours that it calls. */
async function translateAndDefine(connection: Connection, { sql, clock, functions }: SqlJob): Promise<Translation> {
  let hasBucketFunction = false;
  async function defineFunctions(text: string): Promise<void> {
    const macros = defineMacros(text, clock);
    if (!hasBucketFunction && macros.some((macro) => macro.includes(BUCKET_FUNCTION))) {
      registerBucketFunction(connection, clock.zone);
      hasBucketFunction = true;
    }
    if (macros.length) await duckdb.query(connection, macros.join(';\n'));
  }
  async function columnNames(text: string): Promise<string[] | undefined> {
    await defineFunctions(text);
    const prepared = await prepare(connection, text, false).catch(() => undefined);
    if (!prepared) return undefined;
    const length = duckdb.prepared_statement_column_count(prepared);
    return Array.from({ length }, (_, at) => duckdb.prepared_statement_column_name(prepared, at));
  }
  const evaluate = (expressions: string[]): Promise<string[]> => evaluateTexts(connection, expressions);
  const translation = await translate(sql, { clock, functions, evaluate, columnNames });
  await defineFunctions(translation.sql);
  return translation;
}

/** A statement that is ready to run, and the tables whose files DuckDB will read itself. */
export interface Ready {
  translation: Translation;
  prepared: PreparedStatement;
  natives: SqlFunction[];
  /** The condensed tables that the statement reads. They last only as long as the transaction. */
  condensed: SqlFunction[];
  /** The statement as it is without them. */
  plainSql: string;
}

function describeColumns(prepared: PreparedStatement): string {
  const length = duckdb.prepared_statement_column_count(prepared);
  const columns = Array.from({ length }, (_, at) => [
    duckdb.prepared_statement_column_name(prepared, at),
    duckdb.prepared_statement_column_type(prepared, at),
  ]);
  return JSON.stringify(columns);
}

/** The same statement with its aggregates taken from statistics, as far as they can be. */
async function useStatistics(
  connection: Connection,
  job: SqlJob,
  functions: TableFunctions,
  plain: Ready,
): Promise<Ready> {
  const rewritten = await rewriteForStatistics(plain.translation, job, (texts) => evaluateTexts(connection, texts));
  if (!rewritten) return plain;
  const { translation, functions: condensed } = rewritten;
  functions.register(connection, condensed);
  if (translation.sql.includes(MEAN_FUNCTION)) registerMeanFunction(connection);
  const prepared = await prepare(connection, translation.sql, false).catch(() => undefined);
  const isAlike = prepared && describeColumns(prepared) === describeColumns(plain.prepared);
  return isAlike ? { ...plain, translation, prepared, condensed } : plain;
}

/**
 * With `openFiles`, the files of the tables that have a `native` stay readable. It then returns undefined if the query
 * should run in a database that is sealed whole.
 */
export async function makeReady(
  connection: Connection,
  job: SqlJob,
  functions: TableFunctions,
  openFiles: boolean,
): Promise<Ready | undefined> {
  functions.register(connection);
  const views = job.functions.flatMap(({ name, views }) =>
    views.map((view) => `create view ${quoteName(view)} as from ${name}()`),
  );
  const zone = `set TimeZone = ${quoteString(sessionZone(job.clock.zone))}`;
  const seal = job.trusted ? [] : [zone, ...(openFiles ? [allowFiles(job.functions), ...TRACK_PROGRESS] : []), ...SEAL];
  await duckdb.query(connection, ['set errors_as_json = true', ...views, ...seal].join(';\n'));
  const translation = job.trusted ? keepAsTyped(job.sql) : await translateAndDefine(connection, job);
  // One transaction, so that now() is the same in the plan that prunes and in the query.
  await duckdb.query(connection, 'begin');
  const prepareOrExplain = (): Promise<PreparedStatement> =>
    prepare(connection, translation.sql, job.trusted).catch((error) => Promise.reject(sqlError(error, translation)));
  const prepared = await prepareOrExplain();
  const plain: Ready = { translation, prepared, natives: [], condensed: [], plainSql: translation.sql };
  if (job.trusted) return plain;
  const ready = job.prune && !openFiles ? await useStatistics(connection, job, functions, plain) : plain;
  const plan = await planOf(connection, ready.translation.sql);
  const tables = [...job.functions, ...ready.condensed];
  functions.plans = planScans(plan, new Map(tables.map(({ name, fields }) => [name, fields])));
  const called = functionsCalled(plan);
  if (called?.some((name) => SETTERS.includes(name))) throw new TidescopeError('sql', ONLY_QUERIES);
  if (!openFiles) return ready;
  if (!touchesNoFile(called, job.functions)) return undefined;
  const natives = job.functions.filter((table) => suitsNativeScan(table, functions.plans.get(table.name)));
  if (natives.length === 0) return ready;
  const isDecoderIdle = natives.length === functions.plans.size;
  const threads = isDecoderIdle ? [`set threads = ${availableParallelism()}`] : [];
  try {
    await duckdb.query(connection, [...natives.flatMap(nativeViews), ...threads].join(';\n'));
    return { ...ready, prepared: await prepareOrExplain(), natives };
  } catch {
    // DuckDB cannot open a file that our reader could.
    return undefined;
  }
}
