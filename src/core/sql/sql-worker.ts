// The thread that holds DuckDB. Each job gets a database of its own, in memory.
import { availableParallelism, totalmem } from 'node:os';
import type { Connection, PreparedStatement, Result } from '@duckdb/node-bindings';
import { TidescopeError } from '../model/errors';
import { groupBatches, packFrame } from '../model/frame';
import { say } from '../model/messages/sql';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { valueText } from '../model/value-text';
import type { Batch } from '../model/vector';
import { serveJobs } from '../threads/pool';
import { sendStream } from '../threads/stream';
import { duckdb } from './duckdb';
import { sqlError } from './errors';
import type { ResultItem, SqlFunction, SqlJob } from './job';
import { allowFiles, findDamage, nativeViews, suitsNativeScan, touchesNoFile } from './native-scan';
import { functionsCalled, planScans } from './plan';
import { TableFunctions } from './table-function';
import { quoteName, quoteString } from './tokens';
import { columnReader } from './vectors-out';
import type { ColumnReader } from './vectors-out';

const FRAME_CELLS = 1 << 16;
const FRAMES_AHEAD = 4;
/** Sorts and joins beyond this share of the machine's memory spill to disk. */
const MEMORY_SHARE = 0.25;

const ONLY_QUERIES = say.onlyQueries();
/** Table functions that change settings in spite of the lock. A log that cannot be written would abort the process. */
const SETTERS = ['enable_logging', 'enable_profiling'];

const SEAL = [
  'set enable_external_access = false',
  "set allowed_configs = ['disabled_optimizers', 'threads']",
  'set lock_configuration = true',
];

function configuration(job: SqlJob): ReturnType<typeof duckdb.create_config> {
  const config = duckdb.create_config();
  const settings = {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    // One core is the decoder's. A thread of DuckDB with nothing to do would spin on it.
    threads: String(Math.max(1, availableParallelism() - 1)),
    temp_directory: job.spillFolder,
    memory_limit: `${Math.floor((totalmem() * MEMORY_SHARE) / 2 ** 20)}MiB`,
  };
  for (const [name, value] of Object.entries(settings)) duckdb.set_config(config, name, value);
  return config;
}

const readersOf = (result: Result): Promise<ColumnReader[]> =>
  Promise.all(
    Array.from({ length: duckdb.column_count(result) }, (_, at) =>
      columnReader(duckdb.column_logical_type(result, at)),
    ),
  );

async function* batchesOf(result: Result, readers: ColumnReader[]): AsyncGenerator<Batch> {
  for (;;) {
    const chunk = await duckdb.fetch_chunk(result);
    const length = chunk ? duckdb.data_chunk_get_size(chunk) : 0;
    if (!chunk || length === 0) break;
    yield {
      length,
      vectors: readers.map((reader, at) => reader.read(duckdb.data_chunk_get_vector(chunk, at), length)),
    };
  }
}

/** A long IN list would become a join, and hide from pruning. */
async function planOf(connection: Connection, sql: string): Promise<string> {
  await duckdb.query(connection, "set disabled_optimizers = 'in_clause'");
  const result = await duckdb.query(
    connection,
    `select json_serialize_plan(${quoteString(sql)}, optimize := true)::varchar`,
  );
  const { value } = await batchesOf(result, await readersOf(result)).next();
  await duckdb.query(connection, 'reset disabled_optimizers');
  return valueText('STRING', (value as Batch).vectors[0], 0)!;
}

async function prepare(connection: Connection, { sql, trusted }: SqlJob): Promise<PreparedStatement> {
  const { extracted_statements: statements, statement_count: count } = await duckdb.extract_statements(connection, sql);
  if (count === 0) throw new Error(duckdb.extract_statements_error(statements));
  const prepared = count === 1 && (await duckdb.prepare_extracted_statement(connection, statements, 0));
  if (!prepared) throw new TidescopeError('sql', say.oneStatement());
  if (!trusted && duckdb.prepared_statement_type(prepared) !== duckdb.StatementType.SELECT)
    throw new TidescopeError('sql', ONLY_QUERIES);
  return prepared;
}

/** A statement that is ready to run, and the tables whose files DuckDB will read itself. */
interface Ready {
  prepared: PreparedStatement;
  natives: SqlFunction[];
}

/**
 * With `openFiles`, the files of the tables that have a `native` stay readable. It then returns undefined if the query
 * should run in a database that is sealed whole.
 */
async function makeReady(
  connection: Connection,
  job: SqlJob,
  functions: TableFunctions,
  openFiles: boolean,
): Promise<Ready | undefined> {
  functions.register(connection);
  const views = job.functions.flatMap(({ name, views }) =>
    views.map((view) => `create view ${quoteName(view)} as from ${name}()`),
  );
  const seal = job.trusted ? [] : [...(openFiles ? [allowFiles(job.functions)] : []), ...SEAL];
  // One transaction, so that now() is the same in the plan that prunes and in the query.
  await duckdb.query(connection, ['set errors_as_json = true', ...job.setUp, ...views, ...seal, 'begin'].join(';\n'));
  const prepareOrExplain = (): Promise<PreparedStatement> =>
    prepare(connection, job).catch((error) => Promise.reject(sqlError(error, job.sql)));
  const prepared = await prepareOrExplain();
  if (job.trusted) return { prepared, natives: [] };
  const plan = await planOf(connection, job.sql);
  functions.plans = planScans(plan, new Map(job.functions.map(({ name, fields }) => [name, fields])));
  const called = functionsCalled(plan);
  if (called?.some((name) => SETTERS.includes(name))) throw new TidescopeError('sql', ONLY_QUERIES);
  if (!openFiles) return { prepared, natives: [] };
  if (!touchesNoFile(called, job.functions)) return undefined;
  const natives = job.functions.filter((table) => suitsNativeScan(table, functions.plans.get(table.name)));
  if (natives.length === 0) return { prepared, natives };
  const isDecoderIdle = natives.length === functions.plans.size;
  const threads = isDecoderIdle ? [`set threads = ${availableParallelism()}`] : [];
  try {
    await duckdb.query(connection, [...natives.flatMap(nativeViews), ...threads].join(';\n'));
    return { prepared: await prepareOrExplain(), natives };
  } catch {
    // DuckDB cannot open a file that our reader could.
    return undefined;
  }
}

async function* resultOf(
  connection: Connection,
  job: SqlJob,
  { prepared, natives }: Ready,
  functions: TableFunctions,
  task: Task,
): AsyncGenerator<ResultItem> {
  const result = await duckdb
    .execute_prepared_streaming(prepared)
    .catch((error) => Promise.reject(sqlError(error, job.sql)));
  const readers = await readersOf(result);
  yield {
    fields: readers.map(({ field }, at) => ({ ...field, name: duckdb.column_name(result, at) })),
    nativeFunctions: natives.map((table) => job.functions.indexOf(table)),
  };
  for await (const batches of groupBatches(batchesOf(result, readers), FRAME_CELLS)) yield packFrame(batches);
  if (duckdb.result_return_type(result) !== duckdb.ResultType.INVALID) return;
  // A stream that fails just ends, and keeps its message. Evaluating every column again, unstreamed, brings it out.
  throwIfCancelled(task);
  const again = ['rollback', ...natives.flatMap(nativeViews), `select max(hash(result)) from (\n${job.sql}\n) result`];
  if (!functions.failure) await duckdb.query(connection, again.join(';\n'));
  throw new TidescopeError('sql', say.failedSilently());
}

/** Returns false, having yielded nothing, if the query must run again without `openFiles`. */
async function* runInDatabase(
  job: SqlJob,
  functions: TableFunctions,
  openFiles: boolean,
  task: Task,
): AsyncGenerator<ResultItem, boolean> {
  const database = await duckdb.open(':memory:', configuration(job));
  const connection = await duckdb.connect(database);
  // An interrupt that comes between two statements is forgotten, so it is repeated.
  let interrupts: NodeJS.Timeout | undefined;
  const interrupt = (): void => {
    interrupts = setInterval(() => duckdb.interrupt(connection), 5);
  };
  task.signal.addEventListener('abort', interrupt);
  let ready: Ready | undefined;
  try {
    ready = await makeReady(connection, job, functions, openFiles);
    throwIfCancelled(task);
    if (ready) yield* resultOf(connection, job, ready, functions, task);
    return ready !== undefined;
  } catch (cause) {
    const error = sqlError(cause, undefined);
    throw functions.failure ?? (await findDamage(connection, ready?.natives ?? [], functions, error)) ?? error;
  } finally {
    task.signal.removeEventListener('abort', interrupt);
    clearInterval(interrupts);
    // Closing waits for DuckDB's threads, which may be waiting for this one. A further statement ends them first.
    if (ready) functions.stop();
    await duckdb.query(connection, 'rollback').catch(() => {});
    duckdb.disconnect_sync(connection);
    duckdb.close_sync(database);
  }
}

async function* run(job: SqlJob, task: Task): AsyncGenerator<ResultItem> {
  const functions = new TableFunctions(job);
  const mayReadNatively = job.prune && !job.trusted && job.functions.some(({ native }) => native);
  try {
    const isDone = mayReadNatively && (yield* runInDatabase(job, functions, true, task));
    if (!isDone) yield* runInDatabase(job, functions, false, task);
  } finally {
    functions.close();
  }
}

serveJobs<SqlJob>((job, port) => sendStream(port, (task) => run(job, task), { window: FRAMES_AHEAD }));
