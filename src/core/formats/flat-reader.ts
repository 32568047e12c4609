// What every flat format offers: the rows of its files, in the order they were saved.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/csv';
import type { SheetNames } from '../model/protocol';
import type { FlatFileOptions, SourceRef } from '../model/selection';
import type { NativeScan } from '../model/table';
import type { Task } from '../model/task';
import type { TimeUnit } from '../model/time';
import type { Field } from '../model/types';
import type { Batch } from '../model/vector';
import type { Storage } from '../storage/storage';
import type { PlacedBatch, ReadRequest } from '../table/rows/saved-rows';

export type { ReadRequest };

/** The rows follow each other in one file, and are numbered through all the files. */
export interface FileBatch extends PlacedBatch {
  /** The file's position among those that were opened together. */
  file: number;
  /** Set where times were spelled without an offset, and have been read on the clock of the source's zone. */
  hasLocalTimes?: boolean;
}

export interface FlatReader {
  /** They carry the roles that the file records. They may change when `batches` throws `StartOver`. */
  readonly fields: readonly Field[];
  /** The unit of raw times, where the file tells. */
  readonly unit?: TimeUnit;
  /** The zone in which times without an offset were read, where the file names one. */
  readonly zone?: string;
  /** Whether the times count from a start or from midnight, and name no date. */
  readonly isElapsed?: boolean;
  /** Whether a dot in a column's name is only a dot, because the file is no export of series. */
  readonly hasBareNames?: boolean;
  readonly tableName?: string;
  /** The columns that the file's writer says identify a row, as the levels of a pandas index do. */
  readonly keyColumns?: readonly number[];
  readonly rowEstimate?: number;
  /** The first rows, some thousands at most, with every column. */
  readonly sample: Batch;
  /** Whether a column that is not asked for costs nothing. */
  readonly isColumnar: boolean;
  /** Whether `startRow` is reached without reading what comes before it, once the files have been read through. */
  readonly canSeek: boolean;
  readonly native?: NativeScan;
  /** What was detected about a text file. */
  readonly options?: FlatFileOptions;
  /** An example of how the time column is spelled. */
  readonly timeExample?: string;
  /** False until a file whose types are guessed has been read through. */
  readonly hasFinalTypes?: boolean;
  /** Makes the fields final, by reading everything if need be. Absent where the file declares its types. */
  settle?(task: Task): Promise<void>;
  batches(request: ReadRequest, task: Task): AsyncIterable<FileBatch>;
  /**
   * A reader of the same files after the last has grown, which has read only what is new. Undefined if the new rows do
   * not simply continue the old ones, as when they change a type. This reader stays as it is.
   */
  grow?(storage: Storage, task: Task): Promise<FlatReader | undefined>;
  /** Closes the files, but not their storage. */
  close(): Promise<void>;
}

/** Opens files as one run of rows. It throws `ColumnsDiffer` if they are not one, and leaves nothing open if it fails. */
export type OpenReader = (
  storage: Storage,
  locations: readonly string[],
  ref: SourceRef,
  task: Task,
) => Promise<FlatReader>;

/** What the reader of a format that takes the option `sheet` also exports, as `listSheets`. */
export type ListSheets = (storage: Storage, location: string, task: Task) => Promise<SheetNames>;

/** Files whose columns differ need a reader each. */
export class ColumnsDiffer extends TidescopeError {
  constructor(name: string, first: string) {
    super('unsupported', say.otherColumns({ name, first }));
  }
}
