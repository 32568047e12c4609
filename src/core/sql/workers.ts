import { WorkerPool } from '../threads/pool';
import type { SqlJob } from './job';

/**
 * Loading DuckDB takes about as long as opening a large file. Call `warm` before opening the file, so that both happen
 * at once.
 */
export const sqlWorkers = new WorkerPool<SqlJob>('sql-worker.js');
