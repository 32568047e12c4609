import type { RowCount } from '../model/protocol';
import type { Task } from '../model/task';
import type { Batch } from '../model/vector';

/** What a grid needs of a table. See the requests of the same names in model/protocol.ts. */
export interface RowAccess {
  rows(start: number, count: number, columns: readonly number[], task: Task): Promise<Batch>;
  count(atLeast: number | undefined, task: Task): Promise<RowCount>;
  locate(time: bigint, task: Task): Promise<number>;
  close(): Promise<void>;
}
