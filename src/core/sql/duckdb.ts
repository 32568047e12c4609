// DuckDB's C API, loaded without the object layer of @duckdb/node-api, which takes longer to load than most queries run.
import { createRequire } from 'node:module';
import type * as Bindings from '@duckdb/node-bindings';

export const duckdb = createRequire(import.meta.url)('@duckdb/node-bindings') as typeof Bindings;

/** The most rows in one of DuckDB's chunks. */
export const CHUNK_ROWS = 2048;

/** A string is 16 bytes: its length, then up to 12 bytes in place, or else a prefix of 4 and a pointer. */
export const STRING_BYTES = 16;
export const INLINE_BYTES = 12;
