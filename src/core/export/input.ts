// What an export reads. The engine supplies it; an export uses just one of the views of the rows,
// but may ask for it anew to start over.
import type { SecretLookup } from '../model/secrets';
import type { DeviceRows, Measurement, TableSchema } from '../model/series';
import type { Table } from '../model/table';
import type { Clock } from '../model/time';

export interface SeriesInput {
  rows: AsyncIterable<DeviceRows>;
  /** The name and type of every selected tree-model series. They may repeat. */
  measurements: readonly Measurement[];
  /** The selected tables, those without rows too. */
  tables: readonly TableSchema[];
  rowEstimate?: number;
  clock: Clock;
}

export interface ExportInput {
  table(): Promise<Table>;
  /** Present when the selection is plain series: device by device, in time order, with their stored types. */
  series?(): Promise<SeriesInput>;
  /** Present when all of a flat file is wanted: its rows as they stand, which a target of series can take directly. */
  rawRows?(): Promise<Table>;
  /** The canonical locations of the files being read. */
  sourceFiles: string[];
  /** The device of columns that name none. */
  device?: string;
  /** The levels that become tags when a tree becomes a table. */
  unfold?: string[];
  secrets: SecretLookup;
}
