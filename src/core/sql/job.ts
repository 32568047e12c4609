// What passes between the engine's thread and the thread that holds DuckDB.
import type { MessagePort } from 'node:worker_threads';
import type { Condensing } from '../model/condensing';
import type { Frame } from '../model/frame';
import type { NativeScan, ScanRequest } from '../model/table';
import type { Clock } from '../model/time';
import type { Field } from '../model/types';

/** A table, which is scanned as `name()` and shown by its `views`. Field names are those used inside DuckDB. */
export interface SqlFunction {
  name: string;
  views: string[];
  fields: Field[];
  rowEstimate?: number;
  native?: NativeScan;
  mayGainColumns?: boolean;
  /** Set for a table whose `Condenser` may be used. */
  coveredTicks?: number;
  /** Set for a table that is condensed from the function at the position `source`. */
  condensed?: { source: number; condensing: Condensing };
}

export interface SqlJob {
  sql: string;
  clock: Clock;
  functions: SqlFunction[];
  /** Set for a statement of our own, which may touch files. A user's statement is never trusted. */
  trusted: boolean;
  prune: boolean;
  /** Where DuckDB spills what does not fit in memory. */
  spillFolder: string;
  /** The worker sends `ScanOrder`s and `NativeProgress` here. */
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
  /** Set where the function's table is to be condensed. */
  condensing?: Condensing;
  request: ScanRequest;
  port: MessagePort;
}

/** How far a query is that reads its files itself, from 0 to 1. */
export interface NativeProgress {
  fraction: number;
}

export interface ResultHead {
  fields: Field[];
  /** The names of the columns that are known to hold times because the statement's translation computes them. */
  computedTimes: string[];
  /** The positions of the functions whose files DuckDB reads itself. */
  nativeFunctions: number[];
  buffer?: undefined;
}

/** A result is its head, then its frames. */
export type ResultItem = ResultHead | Frame;
