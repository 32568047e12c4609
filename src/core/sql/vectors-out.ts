// Converts DuckDB's vectors to ours.
import type { LogicalType, Vector as DuckVector } from '@duckdb/node-bindings';
import { dateFromDays, MAX_DAYS } from '../model/dates';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { decimalText } from '../model/value-text';
import { bytesVector, fixedVector, vectorOf } from '../model/vector';
import type { Vector } from '../model/vector';
import { unpackValidity } from '../model/vector-ops';
import { duckdb, INLINE_BYTES, STRING_BYTES } from './duckdb';

type Read = (source: DuckVector, length: number, valid: Uint8Array | null) => Vector;

export interface ColumnReader {
  field: Omit<Field, 'name'>;
  read(source: DuckVector, length: number): Vector;
}

interface ArrayType<Values> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

function dataOf<Values>(source: DuckVector, type: ArrayType<Values>, length: number): Values {
  const { buffer, byteOffset } = duckdb.vector_get_data(source, length * type.BYTES_PER_ELEMENT);
  return new type(buffer, byteOffset, length);
}

const readStrings: Read = (source, length, valid) => {
  const raw = dataOf(source, Uint8Array, length * STRING_BYTES);
  const words = new Int32Array(raw.buffer, raw.byteOffset, length * 4);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + (valid && !valid[row] ? 0 : words[row * 4]);
  const bytes = new Uint8Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    const size = offsets[row + 1] - offsets[row];
    const at = row * STRING_BYTES;
    if (size > INLINE_BYTES)
      bytes.set(duckdb.get_data_from_pointer(raw.buffer, raw.byteOffset + at + 8, size), offsets[row]);
    else for (let i = 0; i < size; i++) bytes[offsets[row] + i] = raw[at + 4 + i];
  }
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), valid);
};

const readDates: Read = (source, length, valid) => {
  const toDate = (days: number, row: number): number => {
    if (valid && !valid[row]) return 0;
    if (Math.abs(days) > MAX_DAYS) throw new TidescopeError('sql', say.distantDate());
    return dateFromDays(days);
  };
  return fixedVector('i32', dataOf(source, Int32Array, length).map(toDate), valid);
};

/** Integers of any width, as the digits of a DECIMAL. */
function decimalReader(widthBytes: number, signed: boolean, scale: number): Read {
  return (source, length, valid) => {
    const raw = dataOf(source, Uint8Array, length * widthBytes);
    const texts = Array.from({ length }, (_, row) => {
      if (valid && !valid[row]) return null;
      const value = BigInt(
        `0x${Buffer.from(raw.subarray(row * widthBytes, (row + 1) * widthBytes))
          .reverse()
          .toString('hex')}`,
      );
      return decimalText(signed ? BigInt.asIntN(widthBytes * 8, value) : value, scale);
    });
    return vectorOf('bytes', texts);
  };
}

/** Lists, structs, intervals and the rest, as DuckDB spells them. */
async function textReader(): Promise<Read> {
  const { DuckDBVector } = await import('@duckdb/node-api');
  return (source, length) =>
    vectorOf(
      'bytes',
      DuckDBVector.create(source, length)
        .toArray()
        .map((value) => (value === null ? null : String(value))),
    );
}

/** How many bytes DuckDB keeps a decimal in. */
function decimalBytes(digits: number): 2 | 4 | 8 | 16 {
  if (digits <= 4) return 2;
  if (digits <= 9) return 4;
  return digits <= 18 ? 8 : 16;
}

async function chooseReader(type: LogicalType): Promise<[ColumnReader['field'], Read]> {
  const { Type } = duckdb;
  const readAsStored = (field: ColumnReader['field'], array: ArrayType<unknown>): [ColumnReader['field'], Read] => [
    field,
    (source, length, valid) =>
      fixedVector(VECTOR_KIND[field.type] as 'i32', dataOf(source, array, length) as Int32Array, valid),
  ];
  const readAsInt32 = (array: ArrayType<ArrayLike<number>>): [ColumnReader['field'], Read] => [
    { type: 'INT32' },
    (source, length, valid) => fixedVector('i32', new Int32Array(dataOf(source, array, length)), valid),
  ];
  const readAsInt64 =
    (array: ArrayType<Iterable<number | bigint>>, factor: bigint): Read =>
    (source, length, valid) =>
      fixedVector(
        'i64',
        BigInt64Array.from(dataOf(source, array, length) as Iterable<bigint>, (value) => BigInt(value) * factor),
        valid,
      );
  const whole = { type: 'DECIMAL', scale: 0 } as const;
  switch (duckdb.get_type_id(type)) {
    case Type.BOOLEAN:
      return readAsStored({ type: 'BOOLEAN' }, Uint8Array);
    case Type.TINYINT:
      return readAsInt32(Int8Array);
    case Type.UTINYINT:
      return readAsInt32(Uint8Array);
    case Type.SMALLINT:
      return readAsInt32(Int16Array);
    case Type.USMALLINT:
      return readAsInt32(Uint16Array);
    case Type.INTEGER:
      return readAsStored({ type: 'INT32' }, Int32Array);
    case Type.UINTEGER:
      return [{ type: 'INT64' }, readAsInt64(Uint32Array, 1n)];
    case Type.BIGINT:
      return readAsStored({ type: 'INT64' }, BigInt64Array);
    case Type.UBIGINT:
      return [whole, decimalReader(8, false, 0)];
    case Type.HUGEINT:
      return [whole, decimalReader(16, true, 0)];
    case Type.UHUGEINT:
      return [whole, decimalReader(16, false, 0)];
    case Type.FLOAT:
      return readAsStored({ type: 'FLOAT' }, Float32Array);
    case Type.DOUBLE:
      return readAsStored({ type: 'DOUBLE' }, Float64Array);
    case Type.VARCHAR:
      return [{ type: 'STRING' }, readStrings];
    case Type.BLOB:
      return [{ type: 'BLOB' }, readStrings];
    case Type.DATE:
      return [{ type: 'DATE' }, readDates];
    case Type.TIMESTAMP_S:
      return [{ type: 'TIMESTAMP', unit: 'ms', zoneless: true }, readAsInt64(BigInt64Array, 1000n)];
    case Type.TIMESTAMP_MS:
      return readAsStored({ type: 'TIMESTAMP', unit: 'ms', zoneless: true }, BigInt64Array);
    case Type.TIMESTAMP:
      return readAsStored({ type: 'TIMESTAMP', unit: 'us', zoneless: true }, BigInt64Array);
    case Type.TIMESTAMP_NS:
      return readAsStored({ type: 'TIMESTAMP', unit: 'ns', zoneless: true }, BigInt64Array);
    case Type.TIMESTAMP_TZ:
      return readAsStored({ type: 'TIMESTAMP', unit: 'us' }, BigInt64Array);
    case Type.DECIMAL: {
      const [digits, scale] = [duckdb.decimal_width(type), duckdb.decimal_scale(type)];
      return [{ type: 'DECIMAL', scale }, decimalReader(decimalBytes(digits), true, scale)];
    }
    default:
      return [{ type: 'STRING' }, await textReader()];
  }
}

export async function columnReader(type: LogicalType): Promise<ColumnReader> {
  const [field, read] = await chooseReader(type);
  return {
    field,
    read(source, length) {
      const bits = duckdb.vector_get_validity(source, Math.ceil(length / 64) * 8);
      return read(source, length, bits ? unpackValidity(bits, length) : null);
    },
  };
}
