// The encodings of a page's levels and values. The common ones are decoded straight into vectors here, because
// hyparquet makes an array element or an object of each value; the others are left to it.
import type { DataPageHeader, Encoding, SchemaElement } from 'hyparquet';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { allocateVector, bytesVector, fixedVector, vectorOf } from '../../model/vector';
import type { FixedVector, Scalar, Vector, VectorKind } from '../../model/vector';
import { unpackValidity } from '../../model/vector-ops';
import { Unsound } from '../columnar/unsound';

const KINDS: Partial<Record<string, VectorKind>> = {
  BOOLEAN: 'bool',
  INT32: 'i32',
  INT64: 'i64',
  FLOAT: 'f32',
  DOUBLE: 'f64',
};
const LIBRARY_ENCODINGS = /^(RLE|DELTA_\w+|BYTE_STREAM_SPLIT|ALP)$/;
const INT96_BYTES = 12;
/** A value of up to this many bits lies within four bytes, wherever in a byte it begins. */
const MAX_NARROW_BITS = 25;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function expectBytes(bytes: Uint8Array, needed: number): void {
  if (!(needed >= 0 && needed <= bytes.length)) throw new Unsound(say.pageEndsEarly());
}

function unpackBits(bytes: Uint8Array, width: number, out: Uint8Array | Int32Array): void {
  const mask = width === 32 ? -1 : 2 ** width - 1;
  for (let i = 0, at = 0, shift = 0; i < out.length; i++) {
    let word = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> shift;
    if (width > MAX_NARROW_BITS && shift > 0) word |= bytes[at + 4] << (32 - shift);
    out[i] = word & mask;
    at += (shift + width) >> 3;
    shift = (shift + width) & 7;
  }
}

/** Fills `out` from the hybrid of repeated and bit-packed runs, in which levels and dictionary indexes are stored. */
export function decodeRuns<Out extends Uint8Array | Int32Array>(bytes: Uint8Array, width: number, out: Out): Out {
  if (width > 32) throw new Unsound(say.wideIndexes({ width }));
  if (width === 0) return out;
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let done = 0; done < out.length;) {
    expectBytes(bytes, reader.offset + 1);
    const header = readVarInt(reader) >>> 0;
    const isPacked = header & 1;
    const count = Math.min(out.length - done, isPacked ? (header >>> 1) * 8 : header >>> 1);
    expectBytes(bytes, reader.offset + Math.ceil((isPacked ? count * width : width) / 8));
    if (isPacked) {
      unpackBits(bytes.subarray(reader.offset), width, out.subarray(done, done + count));
      reader.offset += (header >>> 1) * width;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[reader.offset++] << shift;
      out.fill(value, done, done + count);
    }
    done += count;
  }
  return out;
}

function decodeByteArrays(bytes: Uint8Array, count: number, width: number | undefined): Vector {
  expectBytes(bytes, count * (width ?? 4));
  const view = viewOf(bytes);
  const starts = new Int32Array(count);
  const ends = new Int32Array(count);
  for (let i = 0, at = 0; i < count; i++) {
    const start = width === undefined ? at + 4 : at;
    at = start + (width ?? view.getUint32(at, true));
    expectBytes(bytes, at);
    starts[i] = start;
    ends[i] = at;
  }
  return bytesVector(bytes, starts, ends);
}

function decodePlain(bytes: Uint8Array, count: number, { type, type_length: width }: SchemaElement): Vector {
  if (type === 'BYTE_ARRAY') return decodeByteArrays(bytes, count, undefined);
  if (type === 'FIXED_LEN_BYTE_ARRAY') return decodeByteArrays(bytes, count, width ?? -1);
  if (type === 'INT96') return decodeByteArrays(bytes, count, INT96_BYTES);
  expectBytes(bytes, Math.ceil(count / 8));
  if (type === 'BOOLEAN') return fixedVector('bool', unpackValidity(bytes, count));
  const vector = allocateVector(KINDS[type!]!, count) as FixedVector;
  expectBytes(bytes, vector.values.byteLength);
  new Uint8Array(vector.values.buffer).set(bytes.subarray(0, vector.values.byteLength));
  return vector;
}

/** `count` values, none of them null, in their physical type. */
export function decodeValues(bytes: Uint8Array, count: number, encoding: Encoding, element: SchemaElement): Vector {
  if (encoding === 'PLAIN' || count === 0) return decodePlain(bytes, count, element);
  if (!LIBRARY_ENCODINGS.test(encoding) || (encoding === 'RLE' && element.type !== 'BOOLEAN'))
    throw new TidescopeError('unsupported', say.unreadEncoding({ encoding: encoding ?? say.unknownEncoding() }));
  // With no path in the schema, the library expects no levels. In a copy, it cannot read past the page's end.
  const decoder = { type: element.type, element, schemaPath: [] } as unknown as Parameters<typeof readDataPage>[2];
  const { dataPage } = readDataPage(bytes.slice(), { num_values: count, encoding } as DataPageHeader, decoder);
  const kind = KINDS[element.type!] ?? 'bytes';
  const isTyped = !Array.isArray(dataPage);
  if (isTyped !== (kind !== 'bytes' && kind !== 'bool'))
    throw new Unsound(say.unsuitedEncoding({ encoding, type: element.type! }));
  return isTyped ? fixedVector(kind as 'i32', dataPage as Int32Array) : vectorOf(kind, dataPage as Scalar[]);
}
