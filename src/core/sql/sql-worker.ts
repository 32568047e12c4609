// The thread that holds DuckDB. Each job gets a database of its own, in memory.
import { availableParallelism, totalmem } from 'node:os';
import type { Connection, PreparedStatement, Result } from '@duckdb/node-bindings';
import { TidescopeError } from '../model/errors';
import { groupBatches, packFrame } from '../model/frame';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { valueText } from '../model/value-text';
import type { Batch } from '../model/vector';
import { serveJobs } from '../threads/pool';
import { sendStream } from '../threads/stream';
import { duckdb } from './duckdb';
import { sqlError } from './errors';
import type { ResultItem, SqlJob } from './job';
import { planScans } from './plan';
import { TableFunctions } from './table-function';
import { quoteString } from './tokens';
import { columnReader } from './vectors-out';
import type { ColumnReader } from './vectors-out';

const FRAME_CELLS = 1 << 16;
const FRAMES_AHEAD = 4;
/** Sorts and joins beyond this share of the machine's memory spill to disk. */
const MEMORY_SHARE = 0.25;

const SEAL = [
  'set enable_external_access = false',
  "set allowed_configs = ['disabled_optimizers']",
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
  for (let chunk, length; (chunk = await duckdb.fetch_chunk(result)) && (length = duckdb.data_chunk_get_size(chunk));)
    yield {
      length,
      vectors: readers.map((reader, at) => reader.read(duckdb.data_chunk_get_vector(chunk!, at), length!)),
    };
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
  if (!prepared) throw new TidescopeError('sql', 'Run one statement at a time; for PIVOT, list its values with IN.');
  if (!trusted && duckdb.prepared_statement_type(prepared) !== duckdb.StatementType.SELECT)
    throw new TidescopeError('sql', 'Only queries run here: SQL reads what is open, and changes and writes nothing.');
  return prepared;
}

async function* execute(
  connection: Connection,
  job: SqlJob,
  functions: TableFunctions,
  task: Task,
): AsyncGenerator<ResultItem> {
  const seal = job.trusted ? [] : SEAL;
  // One transaction, so that now() is the same in the plan that prunes and in the query.
  await duckdb.query(connection, ['set errors_as_json = true', ...job.setUp, ...seal, 'begin'].join(';\n'));
  const prepared = await prepare(connection, job).catch((error) => Promise.reject(sqlError(error, job.sql)));
  if (!job.trusted) {
    const tables = new Map(job.functions.map(({ name, fields }) => [name, fields]));
    functions.plans = await planOf(connection, job.sql).then((json) => planScans(json, tables));
  }
  throwIfCancelled(task);
  const result = await duckdb
    .execute_prepared_streaming(prepared)
    .catch((error) => Promise.reject(sqlError(error, job.sql)));
  const readers = await readersOf(result);
  yield { fields: readers.map(({ field }, at) => ({ ...field, name: duckdb.column_name(result, at) })) };
  for await (const batches of groupBatches(batchesOf(result, readers), FRAME_CELLS)) yield packFrame(batches);
  if (duckdb.result_return_type(result) !== duckdb.ResultType.INVALID) return;
  // A stream that fails just ends, and keeps its message. Evaluating every column again, unstreamed, brings it out.
  throwIfCancelled(task);
  if (!functions.failure)
    await duckdb.query(connection, `rollback; select max(hash(result)) from (\n${job.sql}\n) result`);
  throw new TidescopeError('sql', 'The query failed part of the way through, and gave no reason.');
}

async function* run(job: SqlJob, task: Task): AsyncGenerator<ResultItem> {
  const database = await duckdb.open(':memory:', configuration(job));
  const connection = await duckdb.connect(database);
  const functions = new TableFunctions(job);
  // An interrupt that comes between two statements is forgotten, so it is repeated.
  let interrupts: NodeJS.Timeout | undefined;
  const interrupt = (): void => void (interrupts = setInterval(() => duckdb.interrupt(connection), 5));
  task.signal.addEventListener('abort', interrupt);
  try {
    functions.register(connection);
    yield* execute(connection, job, functions, task);
  } catch (error) {
    throw functions.failure ?? sqlError(error, undefined);
  } finally {
    task.signal.removeEventListener('abort', interrupt);
    clearInterval(interrupts);
    // Closing waits for DuckDB's threads, which may be waiting for this one. A further statement ends them first.
    functions.stop();
    await duckdb.query(connection, 'rollback').catch(() => {});
    functions.close();
    duckdb.disconnect_sync(connection);
    duckdb.close_sync(database);
  }
}

serveJobs<SqlJob>((job, port) => sendStream(port, (task) => run(job, task), { window: FRAMES_AHEAD }));
