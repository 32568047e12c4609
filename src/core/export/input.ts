// What an export reads. The engine supplies it; an export uses just one of the ways to read the rows,
// and may ask for it again to start over.
import type { SecretLookup } from '../model/secrets';
import type { Selection, SourceRef } from '../model/selection';
import type { Catalog, DeviceHead, DeviceRows, Measurement, TableSchema } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';

export interface SeriesInput {
  rows: AsyncIterable<DeviceRows>;
  /** The name and type of every selected tree-model series. They may repeat. */
  measurements: readonly Measurement[];
  /** The selected devices, those without rows too, where they are known before the rows. */
  devices?: readonly DeviceHead[];
  /** The selected tables, those without rows too. */
  tables: readonly TableSchema[];
  /** For a flat file: all its series, selected or not, with the types that they have in `rows`. */
  catalog?: Catalog;
  rowEstimate?: number;
  /** Set where a device may have several rows of one time. Each device's rows then come in time order. */
  mayRepeat?: boolean;
  clock: Clock;
}

/** The rows of a flat file with their roles, which a target of series can take directly. */
export interface WholeRows {
  /** Until `settle` has been called, its types and devices are a guess, and a scan may end in `StartOver`. */
  table(): Table;
  /** Reads the file through, unless that has been done. Tells whether a device may have two rows of one time. */
  settle(task: Task): Promise<{ mayRepeat: boolean }>;
  readonly isSettled: boolean;
}

/** Where plain series come from, for a target that can take over more than their values. */
export interface Origin {
  ref: SourceRef;
  selection: Selection;
  /** Reads another source, such as one file of a folder. It stays open until the export ends. */
  readSeries(ref: SourceRef, selection: Selection): Promise<SeriesInput>;
}

export interface ExportInput {
  table(): Promise<Table>;
  /** Present when the selection is plain series, which then keep their stored types. */
  series?(): Promise<SeriesInput>;
  /** Present with `series`, except on a cluster and where they are resampled. */
  origin?: Origin;
  /** Present when all of a flat file is wanted. */
  wholeRows?: WholeRows;
  /** The canonical locations of the files being read. */
  sourceFiles: string[];
  /** How their server is reached. If absent, it is taken to be reached as the target's is. */
  sourceConnection?: SourceRef['connection'];
  /** Fails if those files have changed since they were opened. */
  confirmSource?(): Promise<void>;
  /** The device of columns that name none. */
  device?: string;
  /** The levels that become tags when a tree becomes a table. */
  unfold?: string[];
  secrets: SecretLookup;
}
