import { TidescopeError } from '../model/errors';
import type { FlatFileOptions } from '../model/selection';
import type { Task } from '../model/task';
import type { TimeUnit } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { allocateVector } from '../model/vector';
import type { Batch } from '../model/vector';

/** The rows of CSV, JSON Lines, Parquet or Arrow files, in the order they stand. */
export interface FlatReader {
  /** They carry the roles that the file records. They may change when `batches` throws `StartOver`. */
  readonly fields: readonly Field[];
  /** Where the file tells. */
  readonly unit?: TimeUnit;
  readonly tableName?: string;
  readonly rowEstimate?: number;
  /** The first rows. */
  readonly sample: Batch;
  /** What was detected about a text file. */
  readonly options?: FlatFileOptions;
  /** An example of how the time column is spelled. */
  readonly timeExample?: string;
  /** Makes the fields final, by reading everything if need be. */
  settle?(task: Task): Promise<void>;
  batches(task: Task): AsyncIterable<Batch>;
}

/** Such files are no one run of rows, though their series can still be joined. */
export class ColumnsDiffer extends TidescopeError {
  constructor(name: string, first: string) {
    super('unsupported', `${name} has other columns than ${first}; open them apart.`);
  }
}

export async function firstBatch(fields: readonly Field[], batches: AsyncIterable<Batch>): Promise<Batch> {
  for await (const batch of batches) return batch;
  return { length: 0, vectors: fields.map(({ type }) => allocateVector(VECTOR_KIND[type], 0)) };
}
