// Columns in memory. Vectors are immutable once handed on: they may be views of cached pages, or shared.

interface Fixed<Kind, Values> {
  kind: Kind;
  length: number;
  /** One slot for each row; a null's slot holds anything. */
  values: Values;
  /** One byte for each row, 1 where there is a value; null when every row has one. */
  valid: Uint8Array | null;
}

/** Row i is `bytes[starts[i]..ends[i])`. Rows may share bytes, so dictionaries and constants need no copies. */
export interface BytesVector {
  kind: 'bytes';
  length: number;
  bytes: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
  valid: Uint8Array | null;
}

export type FixedVector =
  | Fixed<'bool', Uint8Array>
  | Fixed<'i32', Int32Array>
  | Fixed<'i64', BigInt64Array>
  | Fixed<'f32', Float32Array>
  | Fixed<'f64', Float64Array>;

export type Vector = FixedVector | BytesVector;
export type VectorKind = Vector['kind'];
export type VectorOf<Kind extends VectorKind> = Extract<Vector, { kind: Kind }>;

/** Rows as columns of equal length. */
export interface Batch {
  length: number;
  vectors: Vector[];
}

/** The array that holds the slots of each kind. */
export const ARRAYS = { bool: Uint8Array, i32: Int32Array, i64: BigInt64Array, f32: Float32Array, f64: Float64Array };
const NO_BYTES = new Uint8Array(0);
const encoder = new TextEncoder();

export function fixedVector<Kind extends FixedVector['kind']>(
  kind: Kind,
  values: VectorOf<Kind>['values'],
  valid: Uint8Array | null = null,
): VectorOf<Kind> {
  return { kind, length: values.length, values, valid } as VectorOf<Kind>;
}

export function bytesVector(
  bytes: Uint8Array,
  starts: Int32Array,
  ends: Int32Array,
  valid: Uint8Array | null = null,
): BytesVector {
  return { kind: 'bytes', length: starts.length, bytes, starts, ends, valid };
}

/** A vector of zeros or empty strings, to be filled. */
export function allocateVector(kind: VectorKind, length: number, valid: Uint8Array | null = null): Vector {
  if (kind === 'bytes') return bytesVector(NO_BYTES, new Int32Array(length), new Int32Array(length), valid);
  return fixedVector(kind, new ARRAYS[kind](length), valid);
}

export const nullVector = (kind: VectorKind, length: number): Vector =>
  allocateVector(kind, length, new Uint8Array(length));

export function constantText(text: string | null, length: number): Vector {
  if (text === null) return nullVector('bytes', length);
  const bytes = encoder.encode(text);
  return bytesVector(bytes, new Int32Array(length), new Int32Array(length).fill(bytes.length));
}

export type Scalar = boolean | number | bigint | string | Uint8Array | null;

/** Builds a vector from plain values. For small inputs: it handles one value at a time. */
export function vectorOf(kind: VectorKind, values: readonly Scalar[]): Vector {
  const valid = values.includes(null) ? Uint8Array.from(values, (value) => (value === null ? 0 : 1)) : null;
  if (kind === 'i64')
    return fixedVector(
      kind,
      BigInt64Array.from(values, (value) => BigInt((value as bigint) ?? 0)),
      valid,
    );
  if (kind !== 'bytes') return fixedVector(kind, new ARRAYS[kind](values.map(Number)), valid);
  const parts = values.map((value) => (value instanceof Uint8Array ? value : encoder.encode(String(value ?? ''))));
  const offsets = new Int32Array(values.length + 1);
  parts.forEach((part, row) => {
    offsets[row + 1] = offsets[row] + part.length;
  });
  const bytes = new Uint8Array(offsets[values.length]);
  parts.forEach((part, row) => bytes.set(part, offsets[row]));
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), valid);
}

export const isNull = (vector: Vector, row: number): boolean => vector.valid !== null && vector.valid[row] === 0;

export function countFlags(flags: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < flags.length; row++) count += flags[row];
  return count;
}

/** How many of a vector's values are not null. */
export const countPresent = ({ valid, length }: Vector): number => (valid ? countFlags(valid) : length);

/** A borrowed view of one row's bytes. */
export const bytesViewAt = (vector: BytesVector, row: number): Uint8Array =>
  vector.bytes.subarray(vector.starts[row], vector.ends[row]);

/** 64-bit slots as 32-bit halves, for loops that must not make a BigInt: slot i is low at 2i and high at 2i + 1. */
export const halvesOf = (values: BigInt64Array | Float64Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.length * 2);

/** `later[row]` less `earlier[earlierRow]`, for integers as `halvesOf` gives them. It is exact up to 53 bits. */
export const differenceOfSlots = (earlier: Int32Array, earlierRow: number, later: Int32Array, row: number): number =>
  (later[2 * row + 1] - earlier[2 * earlierRow + 1]) * 2 ** 32 +
  ((later[2 * row] >>> 0) - (earlier[2 * earlierRow] >>> 0));

export function vectorByteLength(vector: Vector): number {
  const own = vector.kind === 'bytes' ? vector.bytes.length + vector.length * 8 : vector.values.byteLength;
  return own + (vector.valid?.length ?? 0);
}

export const batchByteLength = (batch: Batch): number =>
  batch.vectors.reduce((sum, vector) => sum + vectorByteLength(vector), 0);
