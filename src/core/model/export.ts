// What an export is asked to do, and what it reports.
import type { ConnectionOptions } from './selection';

export type TargetFormat = 'tsfile' | 'csv' | 'parquet' | 'arrow' | 'jsonl' | 'iotdb';

export const WRITABLE_ENCODINGS = ['PLAIN', 'RLE', 'TS_2DIFF', 'GORILLA', 'DICTIONARY'] as const;
export const COMPRESSORS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZ4', 'ZSTD', 'LZMA2'] as const;
export const CSV_DIALECTS = ['rfc', 'iotdb', 'excel'] as const;
export const REPEAT_RULES = ['last', 'first', 'spread', 'fail'] as const;
export const TSFILE_MODELS = ['tree', 'aligned', 'table'] as const;

export interface TargetRef {
  /** A path or address. Its extension or scheme picks the format; without either it is a folder of TsFiles. */
  location: string;
  /** Replace an existing target. Without it that is an `exists` error. */
  force?: boolean;
  tsfileVersion?: 3 | 4;
  /** By default, as the source. */
  model?: (typeof TSFILE_MODELS)[number];
  /** The name of a new table. */
  table?: string;
  /** What a target of series does with a second value of one series and time. By default the last one is kept. */
  onRepeat?: (typeof REPEAT_RULES)[number];
  encoding?: (typeof WRITABLE_ENCODINGS)[number];
  compressor?: (typeof COMPRESSORS)[number];
  dialect?: (typeof CSV_DIALECTS)[number];
  /** How text formats spell times. The raw integer by default. */
  timeFormat?: 'raw' | 'iso';
  /** Files in a folder, or connections to a server. */
  partitions?: number;
  connection?: ConnectionOptions;
  /** `sc://host:15002`, to convert on Spark. */
  spark?: string;
}

export interface ExportSummary {
  format: TargetFormat;
  rows: number;
  /** For targets that store series. */
  points?: number;
  series?: number;
  /** Values replaced by a later one of the same series and time. */
  duplicates?: number;
  files?: number;
  bytes?: number;
}
