// The thread that holds DuckDB. Each job gets a database of its own, in memory.
import { availableParallelism, totalmem } from 'node:os';
import type { Connection } from '@duckdb/node-bindings';
import { TidescopeError } from '../model/errors';
import { groupBatches, packFrame } from '../model/frame';
import { say } from '../model/messages/sql';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { serveJobs } from '../threads/pool';
import { sendStream } from '../threads/stream';
import { duckdb } from './duckdb';
import { sqlError } from './errors';
import type { NativeProgress, ResultItem, SqlJob } from './job';
import { findDamage, nativeViews } from './native-scan';
import { makeReady } from './prepare';
import type { Ready } from './prepare';
import { batchesOf, readersOf } from './read-result';
import { TableFunctions } from './table-function';

const FRAME_CELLS = 1 << 16;
const FRAMES_AHEAD = 4;
const PROGRESS_MS = 100;
/** Sorts and joins beyond this share of the machine's memory spill to disk. */
const MEMORY_SHARE = 0.25;

function configuration(job: SqlJob): ReturnType<typeof duckdb.create_config> {
  const config = duckdb.create_config();
  const settings = {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    // One core is left for decoding. An idle thread of DuckDB would otherwise keep that core busy while it waits.
    threads: String(Math.max(1, availableParallelism() - 1)),
    temp_directory: job.spillFolder,
    memory_limit: `${Math.floor((totalmem() * MEMORY_SHARE) / 2 ** 20)}MiB`,
  };
  for (const [name, value] of Object.entries(settings)) duckdb.set_config(config, name, value);
  return config;
}

async function* resultOf(
  connection: Connection,
  job: SqlJob,
  { translation, prepared, natives, plainSql }: Ready,
  functions: TableFunctions,
  task: Task,
): AsyncGenerator<ResultItem> {
  const result = await duckdb
    .execute_prepared_streaming(prepared)
    .catch((error) => Promise.reject(sqlError(error, translation)));
  const readers = await readersOf(result);
  yield {
    fields: readers.map(({ field }, at) => ({
      ...field,
      name: translation.columnNames?.[at] ?? duckdb.column_name(result, at),
    })),
    computedTimes: translation.timeNames,
    nativeFunctions: natives.map((table) => job.functions.indexOf(table)),
  };
  for await (const batches of groupBatches(batchesOf(result, readers), FRAME_CELLS)) yield packFrame(batches);
  if (duckdb.result_return_type(result) !== duckdb.ResultType.INVALID) return;
  // A streamed result that fails just ends, without its error. Evaluating every column again without streaming makes
  // DuckDB throw that error.
  throwIfCancelled(task);
  const again = ['rollback', ...natives.flatMap(nativeViews), `select max(hash(result)) from (\n${plainSql}\n) result`];
  if (!functions.failure) await duckdb.query(connection, again.join(';\n'));
  throw new TidescopeError('sql', say.failedSilently());
}

/** No scan of ours can tell how far a query is that reads its files itself, so DuckDB is asked. */
function reportProgress(connection: Connection, { scans }: SqlJob): NodeJS.Timeout {
  let reached = 0;
  return setInterval(() => {
    const fraction = duckdb.query_progress(connection).percentage / 100;
    if (fraction <= reached) return;
    reached = fraction;
    scans.postMessage({ fraction } satisfies NativeProgress);
  }, PROGRESS_MS);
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
  let reports: NodeJS.Timeout | undefined;
  try {
    ready = await makeReady(connection, job, functions, openFiles);
    throwIfCancelled(task);
    if (ready?.natives.length === functions.plans.size && ready.natives.length > 0)
      reports = reportProgress(connection, job);
    if (ready) yield* resultOf(connection, job, ready, functions, task);
    return ready !== undefined;
  } catch (cause) {
    const error = sqlError(cause, undefined);
    throw functions.failure ?? (await findDamage(connection, ready?.natives ?? [], functions, error)) ?? error;
  } finally {
    task.signal.removeEventListener('abort', interrupt);
    clearInterval(interrupts);
    clearInterval(reports);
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
