// All that the library offers. What is declared here is promised to keep working in every later release.
import type { RecordBatch } from 'apache-arrow';

/**
 * Opens a path, a folder, a glob or an address such as `iotdb://user@host:6667`. Several are read as one source.
 * The options hold for each later call on the source, unless that call gives them again.
 */
export function open(location: string | readonly string[], options?: OpenOptions): Promise<Source>;

/** Does what `tidescope convert` does. The target's ending or scheme picks its format. */
export function convert(
  source: string | readonly string[],
  target: string,
  options?: ConvertOptions,
): Promise<ConvertResult>;

/** Files are read as they were when the source was opened. Open it again to see what has been added. */
export interface Source {
  /** What `tidescope info --json` prints. */
  info(options?: OpenOptions): Promise<SourceInfo>;
  /**
   * The rows of the selection, or of `sql` over it. Each loop over the result runs the query, and reads only as fast as
   * it takes the batches. A result without rows is one empty batch.
   */
  query(options?: QueryOptions): AsyncIterable<RecordBatch>;
  /** A row for each series, as `tidescope summary` prints them. */
  summary(options?: SummaryOptions): AsyncIterable<RecordBatch>;
  /** A row for each series that differs in another source, as `tidescope diff` prints them. */
  diff(other: string | readonly string[], options?: DiffOptions): AsyncIterable<RecordBatch>;
  /** Cancels the calls that are under way, and closes all files and connections. */
  close(): Promise<void>;
}

/** A time in the source's unit, or a date such as `2026-03-04 08:00` on the clock of `timeZone`. */
export type Time = bigint | number | string | Date;
export type Aggregate = 'mean' | 'min' | 'max' | 'first' | 'last' | 'sum' | 'count' | 'weighted';

export interface OpenOptions {
  /** Cancels the call, which then fails with the code `cancelled`. */
  signal?: AbortSignal;
  /** Is called at most ten times a second. */
  onProgress?: (progress: Progress) => void;
  /** Hears notes and warnings. Without it, a call that has to skip data fails with the code `skipped`. */
  onNotice?: (notice: Notice) => void;

  /** Wide has a column for each series, narrow a row for each time and device, and rows is a flat file as saved. */
  form?: 'wide' | 'narrow' | 'rows';
  /** Narrow, with the device's path split into these columns. */
  unfold?: string | readonly string[];
  allColumns?: boolean;
  /** The table to read. In a conversion, a name that the source lacks is that of the new table. */
  table?: string;
  /** Patterns such as `root.plant.*.flow`. */
  series?: string | readonly string[];
  /** Inclusive. */
  from?: Time;
  /** Inclusive. */
  to?: Time;
  partitions?: number;
  /** The device of columns that name none. */
  device?: string;

  timeUnit?: 'ms' | 'us' | 'ns' | 's';
  /** Such as `Europe/Berlin` or `+08:00`. By default the machine's. */
  timeZone?: string;
  showDeleted?: boolean;

  // These are for flat files, and each is detected unless it is given.
  timeColumn?: string;
  deviceColumns?: string | readonly string[];
  separator?: string;
  csvEncoding?: string;
  csvDialect?: 'rfc' | 'iotdb' | 'excel';
  decimalMark?: '.' | ',';
  sheet?: string;
  dateOrder?: 'ymd' | 'dmy' | 'mdy';
  timePattern?: string;
  badCells?: 'null';
  /** The line of the header, from 1; 0 for none. */
  headerRow?: number;
  /** Each is NAME=TYPE, such as `load=FLOAT`. */
  columnType?: string | readonly string[];

  // These are for servers.
  tls?: boolean;
  compact?: boolean;
  caFile?: string;
  datanodeHostnames?: boolean;
  gatewayPath?: string;
  keytab?: string;
}

interface RowOptions extends OpenOptions {
  /** Resamples to a row for each stretch of this length, such as `15m`. */
  every?: string;
  aggregate?: Aggregate | readonly Aggregate[];
  fill?: 'null' | 'previous' | 'linear';
  /** Times are 64-bit integers by default. In a batch, `datetime` makes them timestamps with a unit and a zone. */
  timeFormat?: 'raw' | 'iso' | 'datetime';
}

export interface QueryOptions extends RowOptions {
  /** A query over `tsfile_table`, or for IoTDB a statement of the server's own. */
  sql?: string;
  /** A Spark Connect server to run on, as `sc://HOST:PORT`. */
  spark?: string;
}

export interface SummaryOptions extends RowOptions {
  /** Adds the usual step, the gaps and the longest flat stretch, for which every point is read. */
  quality?: boolean;
}

export interface DiffOptions extends RowOptions {
  /** Numbers this far apart or less are the same. */
  tolerance?: number;
}

export interface ConvertOptions extends QueryOptions {
  /** Replaces a target that exists. */
  force?: boolean;
  /** Reads the target back, and fails with the code `different` unless it is the same. */
  verify?: boolean;
  dialect?: 'rfc' | 'iotdb' | 'excel';
  tsfileVersion?: 3 | 4;
  model?: 'tree' | 'aligned' | 'table';
  encoding?: 'PLAIN' | 'RLE' | 'TS_2DIFF' | 'GORILLA' | 'DICTIONARY';
  compressor?: 'UNCOMPRESSED' | 'SNAPPY' | 'GZIP' | 'LZ4' | 'ZSTD' | 'LZMA2';
  /** What a target of series does with a second value of one series and time. By default the last wins. */
  onRepeat?: 'last' | 'first' | 'spread' | 'fail';

  allDatabases?: boolean;
  /** Changes nothing on a server, and gives the `plan`. */
  dryRun?: boolean;
  /** A flat file for the rows that a server does not take. */
  refused?: string;

  sourceTls?: boolean;
  sourceCompact?: boolean;
  sourceCaFile?: string;
  sourceDatanodeHostnames?: boolean;
  sourceGatewayPath?: string;
  sourceKeytab?: string;
  targetTls?: boolean;
  targetCompact?: boolean;
  targetCaFile?: string;
  targetDatanodeHostnames?: boolean;
  targetGatewayPath?: string;
  targetKeytab?: string;
}

/** What was written. Each count is there if it means something for the target. */
export interface ConvertResult {
  rows?: number;
  points?: number;
  series?: number;
  files?: number;
  bytes?: number;
  /** Only from a dry run. A line of the level `error` is a cause for refusing the write. */
  plan?: { accepted: boolean; lines: { level: 'info' | 'warning' | 'error'; message: string }[] };
}

/** A time is a number where that holds it exactly, and otherwise a bigint, as times in nanoseconds are. */
export type ExactTime = number | bigint;

/** What is not known is null. */
export interface SourceInfo {
  format: string;
  models: ('tree' | 'aligned' | 'table')[];
  tables: string[];
  files: number | null;
  sizeBytes: number | null;
  devices: number | null;
  hasDeletions: boolean;
  timeUnit: 'ms' | 'us' | 'ns';
  timeUnitGuessed: boolean;
  timeZone: string;
  from: ExactTime | null;
  to: ExactTime | null;
  /** Only with the option `partitions`. */
  partitions?: { from: ExactTime; to: ExactTime }[];
  series: SeriesInfo[];
}

export interface SeriesInfo {
  name: string;
  /** Such as `DOUBLE` or `TEXT`. */
  type: string;
  table: string | null;
  count: number | null;
  from: ExactTime | null;
  to: ExactTime | null;
}

export interface Progress {
  unit: 'files' | 'rows' | 'points' | 'bytes' | 'tasks';
  done: number;
  /** Exact or estimated, and absent if unknown. */
  total?: number;
}

export interface Notice {
  /** `loss` means that data was skipped. */
  level: 'info' | 'warning' | 'loss';
  message: string;
}

/** What every call fails with. A later release may add codes. */
export interface TidescopeError extends Error {
  code:
    | 'usage'
    | 'not-found'
    | 'exists'
    | 'permission'
    | 'io'
    | 'corrupt'
    | 'changed'
    | 'unsupported'
    | 'limit'
    | 'ambiguous'
    | 'unreachable'
    | 'login'
    | 'server'
    | 'sql'
    | 'repeats'
    | 'skipped'
    | 'different'
    | 'cancelled'
    | 'crashed'
    | 'internal';
}

// Without this, what is not marked `export` would be exported too.
export {};
