// Converts our vectors to DuckDB's.
import { isUtf8 } from 'node:buffer';
import type { LogicalType, Vector as DuckVector } from '@duckdb/node-bindings';
import { daysFromDate, formatDate, isValidDate } from '../model/dates';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { MAX_DECIMAL_DIGITS } from '../model/types';
import type { Field } from '../model/types';
import { decodeText } from '../model/value-text';
import { bytesViewAt, isNull } from '../model/vector';
import type { BytesVector, Vector } from '../model/vector';
import { packValidity } from '../model/vector-ops';
import { CHUNK_ROWS, duckdb, INLINE_BYTES, STRING_BYTES } from './duckdb';

const scratch = new ArrayBuffer(CHUNK_ROWS * STRING_BYTES);
const scratchBytes = new Uint8Array(scratch);
const scratchWords = new Int32Array(scratch);

export function logicalTypeOf({ type, unit, scale }: Field): LogicalType {
  const { Type } = duckdb;
  if (type === 'DECIMAL') return duckdb.create_decimal_type(MAX_DECIMAL_DIGITS, scale ?? 0);
  const stamps = { ms: Type.TIMESTAMP_MS, us: Type.TIMESTAMP, ns: Type.TIMESTAMP_NS };
  const ids = {
    BOOLEAN: Type.BOOLEAN,
    INT32: Type.INTEGER,
    INT64: Type.BIGINT,
    FLOAT: Type.FLOAT,
    DOUBLE: Type.DOUBLE,
    TEXT: Type.VARCHAR,
    STRING: Type.VARCHAR,
    BLOB: Type.BLOB,
    DATE: Type.DATE,
    TIMESTAMP: unit ? stamps[unit] : Type.BIGINT,
  };
  return duckdb.create_logical_type(ids[type]);
}

function copy(target: DuckVector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  duckdb.copy_data_to_vector(target, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}

function writeDates(target: DuckVector, field: Field, vector: Vector, dates: Int32Array): void {
  for (let row = 0; row < dates.length; row++) {
    if (isNull(vector, row)) continue;
    if (!isValidDate(dates[row]))
      throw new TidescopeError('corrupt', say.notCalendarDay({ column: field.name, date: formatDate(dates[row]) }));
    scratchWords[row] = daysFromDate(dates[row]);
  }
  copy(target, scratchWords.subarray(0, dates.length));
}

function writeDecimals(target: DuckVector, { scale = 0 }: Field, vector: BytesVector): void {
  const halves = new BigInt64Array(scratch, 0, vector.length * 2);
  for (let row = 0; row < vector.length; row++) {
    const [whole, fraction = ''] = isNull(vector, row) ? ['0'] : decodeText(bytesViewAt(vector, row)).split('.');
    const value = BigInt(whole + fraction.padEnd(scale, '0'));
    halves[2 * row] = value;
    halves[2 * row + 1] = value >> 64n;
  }
  copy(target, halves);
}

function isConstant({ starts, ends, valid }: BytesVector): boolean {
  for (let row = 1; row < starts.length; row++) if (starts[row] !== starts[0] || ends[row] !== ends[0]) return false;
  return valid === null;
}

/** Short ASCII strings are built in place and copied in bulk; the others take a call each. */
function writeStrings(target: DuckVector, vector: BytesVector, isBlob: boolean): void {
  const { bytes, starts, ends, valid, length } = vector;
  if (!isBlob && isConstant(vector) && !bytesViewAt(vector, 0).includes(0))
    return duckdb.vector_reference_value(target, duckdb.create_varchar(decodeText(bytesViewAt(vector, 0))));
  const others: number[] = [];
  scratchBytes.fill(0, 0, length * STRING_BYTES);
  for (let row = 0; row < length; row++) {
    if (valid && !valid[row]) continue;
    const size = ends[row] - starts[row];
    let bits = size > INLINE_BYTES ? 0x80 : 0;
    for (let i = 0; size <= INLINE_BYTES && i < size; i++) {
      const byte = bytes[starts[row] + i];
      scratchBytes[row * STRING_BYTES + 4 + i] = byte;
      bits |= byte;
    }
    if (bits & 0x80) others.push(row);
    else scratchWords[row * 4] = size;
  }
  copy(target, scratchBytes.subarray(0, length * STRING_BYTES));
  for (const row of others) {
    const value = bytesViewAt(vector, row);
    // DuckDB would turn text that is not valid UTF-8 into null, so its bad bytes are replaced first.
    duckdb.vector_assign_string_element_len(
      target,
      row,
      isBlob || isUtf8(value) ? value : Buffer.from(decodeText(value)),
    );
  }
}

/** Fills one of a chunk's vectors with at most CHUNK_ROWS rows. */
export function writeVector(target: DuckVector, field: Field, vector: Vector): void {
  if (vector.kind === 'i32' && field.type === 'DATE') writeDates(target, field, vector, vector.values);
  else if (vector.kind !== 'bytes') copy(target, vector.values);
  else if (field.type === 'DECIMAL') writeDecimals(target, field, vector);
  else writeStrings(target, vector, field.type === 'BLOB');
  if (!vector.valid?.includes(0)) return;
  const bits = packValidity(vector.valid);
  duckdb.vector_ensure_validity_writable(target);
  duckdb.copy_data_to_vector_validity(target, 0, bits.buffer as ArrayBuffer, 0, bits.length);
}
