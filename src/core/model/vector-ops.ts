import { allocateVector, bytesVector, fixedVector, halvesOf } from './vector';
import type { Batch, BytesVector, FixedVector, Vector, VectorKind } from './vector';

/** Rows [start, end) as a view. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end === vector.length) return vector;
  const valid = vector.valid && vector.valid.subarray(start, end);
  if (vector.kind !== 'bytes') return fixedVector(vector.kind, vector.values.subarray(start, end), valid);
  return bytesVector(vector.bytes, vector.starts.subarray(start, end), vector.ends.subarray(start, end), valid);
}

export const sliceBatch = (batch: Batch, start: number, end: number): Batch => ({
  length: end - start,
  vectors: batch.vectors.map((vector) => sliceVector(vector, start, end)),
});

/** The slots of a vector as integers, so that one loop serves all types and NaN payloads survive. */
function wordsOf({ values }: FixedVector): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
}

function gather8(from: Uint8Array, rows: Int32Array, to: Uint8Array): Uint8Array {
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) to[i] = from[rows[i]];
  return to;
}

function gather32(from: Int32Array, rows: Int32Array, to: Int32Array): Int32Array {
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) to[i] = from[rows[i]];
  return to;
}

function gather64(from: Int32Array, rows: Int32Array, to: Int32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const at = rows[i] * 2;
    if (at < 0) continue;
    to[2 * i] = from[at];
    to[2 * i + 1] = from[at + 1];
  }
}

function gatherValid(valid: Uint8Array | null, rows: Int32Array, hasGaps: boolean): Uint8Array | null {
  if (valid) return gather8(valid, rows, new Uint8Array(rows.length));
  if (!hasGaps) return null;
  const present = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) present[i] = ~rows[i] >>> 31;
  return present;
}

/** The given rows of a vector, in that order; row -1 gives null. `hasGaps` spares the search for one. */
export function takeVector(vector: Vector, rows: Int32Array, hasGaps = rows.includes(-1)): Vector {
  const valid = gatherValid(vector.valid, rows, hasGaps);
  if (vector.kind === 'bytes') {
    const pick = (from: Int32Array): Int32Array => gather32(from, rows, new Int32Array(rows.length));
    return bytesVector(vector.bytes, pick(vector.starts), pick(vector.ends), valid);
  }
  const result = allocateVector(vector.kind, rows.length, valid) as FixedVector;
  if (vector.kind === 'bool') gather8(vector.values, rows, result.values as Uint8Array);
  else if (vector.values.BYTES_PER_ELEMENT === 4) gather32(wordsOf(vector), rows, wordsOf(result));
  else gather64(wordsOf(vector), rows, wordsOf(result));
  return result;
}

export const takeBatch = (batch: Batch, rows: Int32Array): Batch => ({
  length: rows.length,
  vectors: batch.vectors.map((vector) => takeVector(vector, rows, false)),
});

/**
 * Sorts rows by a number from 0 to `count` - 1 that each has, keeping the order of those with the same one. The rows
 * of number n are `rows[starts[n]..starts[n + 1])`.
 */
export function groupByCode(codes: Int32Array, count: number): { rows: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < codes.length; row++) starts[codes[row] + 1]++;
  for (let code = 0; code < count; code++) starts[code + 1] += starts[code];
  const rows = new Int32Array(codes.length);
  const next = starts.slice();
  for (let row = 0; row < codes.length; row++) rows[next[codes[row]]++] = row;
  return { rows, starts };
}

export const takeTimes = (times: BigInt64Array, rows: Int32Array): BigInt64Array => {
  const result = new BigInt64Array(rows.length);
  gather64(halvesOf(times), rows, halvesOf(result));
  return result;
};

/** The rows whose flag is not 0. */
export function rowsWhere(flags: Uint8Array): Int32Array {
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row]) rows[count++] = row;
  return rows.subarray(0, count);
}

/** Copies the rows' bytes end to end, so that `starts` and `ends` are views of one array of offsets. */
export function packBytes(parts: readonly BytesVector[]): { bytes: Uint8Array; offsets: Int32Array } {
  const offsets = new Int32Array(parts.reduce((sum, part) => sum + part.length, 1));
  let row = 0;
  for (const { starts, ends, valid, length } of parts)
    for (let i = 0; i < length; i++, row++)
      offsets[row + 1] = offsets[row] + (valid && !valid[i] ? 0 : ends[i] - starts[i]);
  const bytes = new Uint8Array(offsets[row]);
  row = 0;
  for (const part of parts)
    for (let i = 0; i < part.length; i++, row++) {
      const start = part.starts[i];
      const size = offsets[row + 1] - offsets[row];
      // A view costs more than copying a short string byte by byte.
      if (size > 32) bytes.set(part.bytes.subarray(start, start + size), offsets[row]);
      else for (let k = 0, at = offsets[row]; k < size; k++) bytes[at + k] = part.bytes[start + k];
    }
  return { bytes, offsets };
}

/** Copies each part's byte pool whole where the pools are small (dictionaries, constants), else row by row. */
function joinBytes(parts: readonly BytesVector[], length: number, valid: Uint8Array | null): BytesVector {
  const poolBytes = parts.reduce((sum, part) => sum + part.bytes.length, 0);
  if (poolBytes > length * 4) {
    const { bytes, offsets } = packBytes(parts);
    return bytesVector(bytes, offsets.subarray(0, length), offsets.subarray(1), valid);
  }
  const result = bytesVector(new Uint8Array(poolBytes), new Int32Array(length), new Int32Array(length), valid);
  let row = 0;
  let base = 0;
  for (const { bytes, starts, ends } of parts) {
    result.bytes.set(bytes, base);
    for (let i = 0; i < starts.length; i++, row++) {
      result.starts[row] = starts[i] + base;
      result.ends[row] = ends[i] + base;
    }
    base += bytes.length;
  }
  return result;
}

/** The parts end to end, always in fresh memory: the result can be transferred to another thread. */
export function copyVectors(kind: VectorKind, parts: readonly Vector[]): Vector {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const valid = parts.some((part) => part.valid) ? new Uint8Array(length).fill(1) : null;
  const result =
    kind === 'bytes' ? joinBytes(parts as BytesVector[], length, valid) : allocateVector(kind, length, valid);
  let row = 0;
  for (const part of parts) {
    if (part.valid) valid?.set(part.valid, row);
    if (result.kind !== 'bytes') result.values.set((part as FixedVector).values as never, row);
    row += part.length;
  }
  return result;
}

export const concatVectors = (kind: VectorKind, parts: readonly Vector[]): Vector =>
  parts.length === 1 ? parts[0] : copyVectors(kind, parts);

export const concatBatches = (kinds: readonly VectorKind[], batches: readonly Batch[]): Batch => ({
  length: batches.reduce((sum, batch) => sum + batch.length, 0),
  vectors: kinds.map((kind, column) =>
    concatVectors(
      kind,
      batches.map((batch) => batch.vectors[column]),
    ),
  ),
});

/** The batches end to end. There must be at least one. */
export const joinBatches = (batches: readonly Batch[]): Batch =>
  concatBatches(
    batches[0].vectors.map(({ kind }) => kind),
    batches,
  );

/** Converts to the kind of a wider type (see `widen`), or sums of integers to doubles. */
export function widenVector(vector: Vector, kind: VectorKind): Vector {
  if (vector.kind === kind) return vector;
  if (kind === 'f64' && vector.kind === 'i64')
    return fixedVector(kind, Float64Array.from(vector.values, Number), vector.valid);
  if (kind === 'f64')
    return fixedVector(kind, new Float64Array((vector as FixedVector).values as Int32Array), vector.valid);
  const narrow = (vector as FixedVector).values as Int32Array;
  const values = new BigInt64Array(narrow.length);
  const halves = halvesOf(values);
  for (let i = 0; i < narrow.length; i++) {
    halves[2 * i] = narrow[i];
    halves[2 * i + 1] = narrow[i] >> 31;
  }
  return fixedVector('i64', values, vector.valid);
}

/** Validity as Arrow and DuckDB hold it: low bit first, 1 for a value, padded to whole 64-bit words. */
export function packValidity(valid: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(valid.length / 64) * 8);
  for (let row = 0; row < valid.length; row++) bits[row >> 3] |= valid[row] << (row & 7);
  return bits;
}

export function unpackValidity(bits: Uint8Array, length: number, firstBit = 0): Uint8Array {
  const valid = new Uint8Array(length);
  for (let row = 0, bit = firstBit; row < length; row++, bit++) valid[row] = (bits[bit >> 3] >> (bit & 7)) & 1;
  return valid;
}
