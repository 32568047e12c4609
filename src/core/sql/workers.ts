import type { MessagePort } from 'node:worker_threads';
import { WorkerPool } from '../threads/pool';
import type { SqlJob } from './job';

/** A job of null does nothing. */
class SqlWorkers extends WorkerPool<SqlJob | null> {
  /** To end a thread while it loads DuckDB aborts the process, so one that got no job is waited for. */
  private readonly awaitLoad = (): void => void this.start(null).on('message', () => {});

  override warm(): void {
    super.warm();
    process.off('beforeExit', this.awaitLoad).once('beforeExit', this.awaitLoad);
  }

  override start(job: SqlJob | null, ports?: MessagePort[]): MessagePort {
    process.off('beforeExit', this.awaitLoad);
    return super.start(job, ports);
  }
}

/** Loading DuckDB takes about as long as opening a large file: `warm` it first, and both happen at once. */
export const sqlWorkers = new SqlWorkers('sql-worker.js');
