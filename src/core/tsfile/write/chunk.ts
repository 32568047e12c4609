// One column of a chunk group as bytes: the chunk's header, then its pages.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/tsfile';
import type { Task } from '../../model/task';
import type { DataType } from '../../model/types';
import { fixedVector, halvesOf } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { sliceVector } from '../../model/vector-ops';
import { COMPRESSOR_CODE, ENCODING_CODE, MARKER, TIME_COLUMN_BIT, TYPE_CODE, VALUE_COLUMN_BIT } from '../codes';
import type { ValueType } from '../codes';
import { MAX_PAGE_BYTES } from '../limits';
import { withoutNulls } from '../scan/ranges';
import { ByteWriter } from './byte-writer';
import type { Compress, WritableCompressor } from './compressors';
import { chunkEncoder } from './encoders';
import type { WritableEncoding } from './encoders';
import { mergeStatistics, NO_STATISTICS, statisticsOf, writeStatistics } from './statistics';
import type { ChunkType, Statistics } from './statistics';
import { encodeTs2Diff } from './ts2diff';

export interface ChunkSettings {
  encoding?: WritableEncoding;
  compressor: WritableCompressor;
  compress: Compress;
  task: Task;
}

export interface ChunkColumn {
  name: string;
  type: ChunkType;
  /** `TIME_COLUMN_BIT` or `VALUE_COLUMN_BIT` in an aligned device, else 0. */
  bit: number;
}

export const TIME_COLUMN: ChunkColumn = { name: '', type: 'VECTOR', bit: TIME_COLUMN_BIT };

/**
 * This is below the 10,000 rows of a page in Apache's Java writer, and fills a whole number of bytes in the bitmap of
 * nulls.
 */
const PAGE_ROWS = 8192;
const PAGE_TEXT_BYTES = 1 << 20;
/** Apache's C++ library reads 1,024 bytes for a page's header, and the header's other fields take up to 50 of them. */
const PAGE_HEADER_TEXT_BYTES = 960;

// Encoding is synchronous, so all chunks can share these buffers.
const page = new ByteWriter(1 << 16);
const pageTimes = new ByteWriter(1 << 16);
const pages = new ByteWriter(1 << 16);

/** How many rows go in each page, for columns whose pages must all end at the same rows. */
export function pageRowsFor(vectors: readonly Vector[]): number {
  let rows = PAGE_ROWS;
  for (const vector of vectors) {
    if (vector.kind !== 'bytes') continue;
    let size = 1;
    for (let row = 0; row < vector.length; row++)
      if (vector.valid?.[row] !== 0) size += vector.ends[row] - vector.starts[row];
    rows = Math.min(rows, Math.ceil((PAGE_TEXT_BYTES * vector.length) / size));
  }
  return rows;
}

/**
 * Whether the texts in a page's statistics could make its header longer than Apache's C++ library reads. A chunk of one
 * page has no such statistics.
 */
export function outgrowsPageHeader(type: DataType, vector: Vector): boolean {
  if (vector.kind !== 'bytes' || type === 'BLOB') return false;
  const longest = PAGE_HEADER_TEXT_BYTES / (type === 'STRING' ? 4 : 2);
  for (let row = 0; row < vector.length; row++)
    if (vector.ends[row] - vector.starts[row] > longest && vector.valid?.[row] !== 0) return true;
  return false;
}

/**
 * Writes the row count and a bitmap (high bit first) with 1 for each row that has a value. Returns the count of values.
 */
function writePresence(valid: Uint8Array | null, start: number, end: number): number {
  page.i32(end - start).reserve((end - start) / 8 + 8);
  let count = 0;
  if (valid === null) for (; count < end - start; count += 32) writeOnes(Math.min(32, end - start - count));
  else
    for (let row = start; row < end; row++) {
      page.bits(valid[row], 1);
      count += valid[row];
    }
  page.endBits();
  return Math.min(count, end - start);
}

const writeOnes = (count: number): void => page.bits(-1 >>> (32 - count), count);

function writeHeader(
  out: ByteWriter,
  column: ChunkColumn,
  paged: boolean,
  encoding: WritableEncoding,
  compressor: WritableCompressor,
): void {
  out
    .u8((paged ? MARKER.chunk : MARKER.onePageChunk) | column.bit)
    .varString(column.name)
    .uvar(pages.length);
  out.u8(TYPE_CODE[column.type]).u8(COMPRESSOR_CODE[compressor]).u8(ENCODING_CODE[encoding]);
}

/** A page that our own reader would refuse must not be written. */
function requireReadable({ name }: ChunkColumn, bytes: number): void {
  if (bytes > MAX_PAGE_BYTES)
    throw new TidescopeError('limit', say.pageTooLarge({ name, bytes, limit: MAX_PAGE_BYTES }));
}

/** Appends the chunk of a column whose `times` rise strictly. The time column of an aligned device has no `vector`. */
export function writeChunk(
  out: ByteWriter,
  column: ChunkColumn,
  times: BigInt64Array,
  vector: Vector | undefined,
  pageRows: number,
  settings: ChunkSettings,
): Statistics {
  const points = withoutNulls({ times, vector: vector ?? fixedVector('i64', times) });
  const encoder = vector
    ? chunkEncoder(column.type as ValueType, points.vector, settings.encoding, settings.task)
    : chunkEncoder('INT64', points.vector, 'TS_2DIFF', settings.task);
  const isAlignedValue = column.bit === VALUE_COLUMN_BIT;
  // An aligned column's pages include its nulls, so that they match the time pages. A column of only nulls has no
  // pages.
  const rows = isAlignedValue && points.times.length ? times.length : points.times.length;
  const paged = rows > pageRows;
  let total = NO_STATISTICS;
  pages.clear();
  for (let start = 0; start < rows; start += pageRows) {
    const end = Math.min(rows, start + pageRows);
    page.clear();
    const count = isAlignedValue ? writePresence(vector!.valid, start, end) : end - start;
    if (count === 0) {
      pages.uvar(0);
      continue;
    }
    const ownTimes = points.times.subarray(total.count, total.count + count);
    const values = sliceVector(encoder.values, total.count, total.count + count);
    if (column.bit === 0) {
      encodeTs2Diff(pageTimes.clear(), { words: halvesOf(ownTimes), wide: true });
      page.uvar(pageTimes.length).raw(pageTimes.borrow());
    }
    encoder.encode(page, values);
    const stored = settings.compress(page.borrow());
    requireReadable(column, Math.max(page.length, stored.length));
    const statistics = statisticsOf(column.type, ownTimes, values);
    pages.uvar(page.length).uvar(stored.length);
    if (paged) writeStatistics(pages, column.type, statistics);
    pages.raw(stored);
    total = mergeStatistics(total, statistics);
  }
  writeHeader(out, column, paged, encoder.encoding, settings.compressor);
  out.raw(pages.borrow());
  return total;
}
