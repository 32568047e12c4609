// What passes between the engine's thread and the thread that holds DuckDB.
import type { MessagePort } from 'node:worker_threads';
import type { Frame } from '../model/frame';
import type { ScanRequest } from '../model/table';
import type { Field } from '../model/types';

export interface SqlJob {
  sql: string;
  setUp: string[];
  /** Each is scanned as `name()`; field names are those used inside DuckDB. */
  functions: { name: string; fields: Field[]; rowEstimate?: number }[];
  /** A statement of our own, which may touch files. Users' text never is. */
  trusted: boolean;
  prune: boolean;
  /** Where DuckDB spills what does not fit in memory. */
  spillFolder: string;
  /** The worker sends `ScanOrder`s here. */
  scans: MessagePort;
  /** Shared memory, indexed by `Signal`. */
  signals: Int32Array;
}

export const Signal = {
  /** Counts the packets sent to scans: DuckDB's callbacks are synchronous, so the worker sleeps on this. */
  packets: 0,
  cancelled: 1,
} as const;

/** Asks for a stream of frames on `port`. */
export interface ScanOrder {
  function: number;
  request: ScanRequest;
  port: MessagePort;
}

/** A result is its fields, then its frames. */
export type ResultItem = Frame | { fields: Field[]; buffer?: undefined };
