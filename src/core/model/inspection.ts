// The physical layout of TsFiles, for the inspector and `tidescope check`.
import type { Message } from './message';
import type { TimeRange } from './time';

export interface FileSummary {
  location: string;
  sizeBytes: number;
  /** Absent for a file that could not be opened. */
  version?: number;
  sealed: boolean;
  deletions: number;
  problem?: Message;
}

export type ByteUse = 'time' | 'values' | 'headers' | 'index' | 'footer' | 'unreadable';

export interface FileLayout extends FileSummary {
  devices: number;
  series: number;
  chunkGroups: number;
  chunks: number;
  /** Adds up to the file's size. */
  bytesByUse: Partial<Record<ByteUse, number>>;
  /** The largest series, largest first. */
  bytesBySeries: { name: string; bytes: number }[];
  properties: Record<string, string>;
}

/** A row of the inspector: a device holds chunk groups, which hold chunks, which hold pages. */
export interface LayoutNode {
  id: string;
  kind: 'device' | 'chunk-group' | 'chunk' | 'page';
  /** The device or measurement; empty for a time chunk, a chunk group and a page. */
  name: string;
  hasChildren: boolean;
  offsetBytes?: number;
  storedBytes: number;
  /** Before compression, where known. */
  rawBytes?: number;
  type?: string;
  encoding?: string;
  compressor?: string;
  count?: number;
  range?: TimeRange;
  /** As stored in the file, in exact text. */
  statistics?: Partial<Record<'min' | 'max' | 'first' | 'last' | 'sum', string>>;
  problem?: Message;
  /** Whether it holds one of the request's `damagedAt`. */
  holdsDamage?: boolean;
}

/** What `check` has read, and how much of it was damaged. The damage itself is reported as notices. */
export interface CheckReport {
  files: number;
  chunks: number;
  pages: number;
  points: number;
  damagedFiles: number;
  damagedPages: number;
}

/** The values that are hidden because another file has one for the same series and time. */
export interface Overwrites {
  values: number;
  series: number;
  /** Set for a server's own files, which overwrite each other by design. */
  isDataDirectory: boolean;
}
