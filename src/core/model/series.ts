// Data seen as series: what a TsFile, or a set of them, offers the layers above.
import type { Task } from './task';
import type { TimeRange } from './time';
import type { DataType } from './types';
import type { Vector } from './vector';

export interface Measurement {
  name: string;
  type: DataType;
}

export interface SeriesInfo extends Measurement {
  /** From stored statistics. */
  count: number;
  range: TimeRange | undefined;
  /** False where deletions or overlapping chunks make `count` and `range` mere upper bounds; `spans` gives the truth. */
  exact: boolean;
}

export interface TableSchema {
  name: string;
  /** Tags and fields as declared, without time. */
  columns: (Measurement & { category: 'tag' | 'field' })[];
  /** For a table made from a tree: whether its tags are whole device paths or their levels below `root`. */
  origin?: 'paths' | 'levels';
  /** In a data directory: DATABASE.TABLE, and TABLE alone. Where several databases have a TABLE, `name` is `fullName`. */
  home?: { fullName: string; ownName: string };
  /** What the schema calls the time column, if not `time`. */
  timeName?: string;
}

export interface DeviceIdentity {
  /** Unique: the tree path, or `tableDevicePath` in the table model. */
  path: string;
  aligned: boolean;
  /** In the table model: the table's name, and one value for each of its tags. */
  table?: { name: string; tags: (string | null)[] };
}

export interface DeviceInfo extends DeviceIdentity {
  /**
   * By name in the tree model, as declared in the table model. Names are unique: one stored with two types is widened
   * (`widenAll`) or split (`typedName`). A table-model device lists only the fields it has chunks for.
   */
  series: SeriesInfo[];
  /** Covers every row of the device. */
  range: TimeRange | undefined;
}

export interface Catalog {
  /** By name. */
  tables: TableSchema[];
  /** Tree-model devices by path, then each table's by `compareTags`. */
  devices: DeviceInfo[];
}

export interface DeviceScan {
  /** An index into the catalog's devices; `series` and `wanted` index that device's series. */
  device: number;
  /**
   * These decide the rows: a row is a time at which one of them has a value. With `everyRow` (table model) it is any
   * time of the device's time column, even one whose fields are all null.
   */
  series: readonly number[];
  everyRow?: boolean;
  /** The series whose values are returned, in this order: a subset of `series`, possibly empty. */
  wanted: readonly number[];
  /** Sorted and disjoint. Pages outside them are not decoded. */
  ranges: readonly TimeRange[];
  /** Set for browsing: read little at first, and keep decoded pages in the cache. Otherwise read ahead and keep none. */
  interactive?: boolean;
}

/** At least one row of one device, times strictly rising within and between batches. */
export interface DeviceBatch {
  times: BigInt64Array;
  vectors: Vector[];
}

/** True statistics of numbers. BOOLEAN counts as 0 and 1; 64-bit integers are bigint. */
export interface SpanStatistics {
  min: number | bigint;
  max: number | bigint;
  first: number | bigint;
  last: number | bigint;
  sum: number;
}

/** A stretch of one series that is described without decoding it: a chunk, a page, or a cluster that overlaps. */
export interface Span extends TimeRange {
  count: number;
  /** Whether `count`, `from` and `to` are true. Otherwise they are upper bounds. */
  exact: boolean;
  /** Only where asked for and true of the decoded values: no deletion, overlap, lossy encoding, NaN or infinity. */
  statistics?: SpanStatistics;
}

export interface SpanWalk {
  device: number;
  series: number;
  range: TimeRange;
  /** Whether spans should carry statistics, which can cost a read of the chunk's header. */
  statistics: boolean;
  /**
   * Asked about each span that touches `range`, coarsest first; the span may reach beyond the range. `take` yields it.
   * `split` looks at its pages and yields it only if it has none. `open` looks at its pages, and decodes if it has none.
   */
  decide(span: Span): 'take' | 'split' | 'open' | 'skip';
  interactive?: boolean;
}

/** Asks about the rows that a scan with the same properties would give. */
export type RowWalk = Pick<DeviceScan, 'device' | 'series' | 'everyRow' | 'ranges'> & Pick<SpanWalk, 'decide'>;

export interface SeriesStore {
  readonly catalog: Catalog;
  /** Deletions and overwrites are applied. Damage is skipped and reported to the task as a `loss`. */
  scan(request: DeviceScan, task: Task): AsyncIterable<DeviceBatch>;
  /** Disjoint pieces in time order. Decoded ones are cut to the range and hold one vector, without nulls. */
  spans(walk: SpanWalk, task: Task): AsyncIterable<Span | DeviceBatch>;
  /**
   * Like `spans`, for some hundred series of one device and one range, which is quicker where files are many. Pieces
   * come in any order, each with the position of its walk.
   */
  spansTogether?(walks: readonly SpanWalk[], task: Task): AsyncIterable<[number, Span | DeviceBatch]>;
  /** In how many files a device lies. */
  filesOf?(device: number): number;
  /** Like `spans`, for a device's rows. Only the times of decoded pieces count, and they may lie between the ranges. */
  rowSpans?(walk: RowWalk, task: Task): AsyncIterable<Span | DeviceBatch>;
  close(): Promise<void>;
}

/** Rows on their way to a target that stores series. Times may be unsorted and repeat; the last value wins. */
export interface DeviceRows {
  device: DeviceIdentity;
  /** The schema of `device.table`, in the table model. */
  schema?: TableSchema;
  measurements: readonly Measurement[];
  times: BigInt64Array;
  vectors: Vector[];
}

export type DeviceHead = Omit<DeviceRows, 'times' | 'vectors'>;
