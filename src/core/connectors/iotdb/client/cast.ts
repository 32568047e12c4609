// Converts values to the type that a series has on the server, where that changes none of them.
import { isValidDate } from '../../../model/dates';
import { isNumeric, isText, VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { formatFloat, valueText } from '../../../model/value-text';
import { allocateVector, isNull, vectorOf } from '../../../model/vector';
import type { FixedVector, Scalar, Vector } from '../../../model/vector';

type Value = number | bigint;

export interface Cast {
  /** A value that does not fit is null here. */
  vector: Vector;
  /** 1 for each value that does not fit. Absent if all do. */
  misfits?: Uint8Array;
}

const INTEGER = /^-?(0|[1-9]\d*)$/;
const DECIMAL = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,2})?|NaN|-?Infinity)$/;

/** An integer fits if it is exactly a double, or is how a double is printed. */
function toDouble(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  const double = Number(value);
  return Number.isSafeInteger(double) || BigInt(double) === value || String(double) === String(value)
    ? double
    : undefined;
}

/** Every decimal of up to six digits reads back from a float. Testing for that is much quicker than printing one. */
function hasSixDigits(value: number, scale: number): boolean {
  const digits = Math.round(value * scale);
  return Math.abs(digits) < 1e6 && digits / scale === value;
}

/** A double fits if it is exactly a float, or is the shortest decimal of one. */
function toFloat(value: Value): number | undefined {
  const double = toDouble(value);
  if (double === undefined) return undefined;
  const float = Math.fround(double);
  if (Object.is(float, double) || hasSixDigits(double, 1e2) || hasSixDigits(double, 1e4)) return float;
  return Number(formatFloat(float)) === double ? float : undefined;
}

function toInt32(value: Value): number | undefined {
  const number = Number(value);
  return (number | 0) === number ? number : undefined;
}

/** A double beyond 2^53 may have been rounded when it was read, so it is not taken for an integer. */
function toInt64(value: Value): bigint | undefined {
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : undefined;
  return Number.isSafeInteger(value) ? BigInt(value) : undefined;
}

const FROM_NUMBER: Partial<Record<DataType, (value: Value) => Value | undefined>> = {
  BOOLEAN: (value) => (Number(value) === 0 || Number(value) === 1 ? Number(value) : undefined),
  INT32: toInt32,
  INT64: toInt64,
  TIMESTAMP: toInt64,
  FLOAT: toFloat,
  DOUBLE: toDouble,
};

/** Only the spellings that we write ourselves are read. */
function fromText(text: string, type: DataType): Scalar | undefined {
  if (type === 'BLOB') return /^0x([\da-f]{2})*$/i.test(text) ? Buffer.from(text.slice(2), 'hex') : undefined;
  if (type === 'DATE') {
    const date = Number(text.replaceAll('-', ''));
    return /^\d{4}-\d\d-\d\d$/.test(text) && isValidDate(date) ? date : undefined;
  }
  if (type === 'BOOLEAN' && /^(true|false)$/i.test(text)) return Number(text.toLowerCase() === 'true');
  if (INTEGER.test(text)) return FROM_NUMBER[type]!(BigInt(text));
  return DECIMAL.test(text) ? FROM_NUMBER[type]!(Number(text)) : undefined;
}

/** Gives a row's value in the new type, or undefined if it does not fit. */
function readerOf(vector: Vector, from: DataType, to: DataType): (row: number) => Scalar | undefined {
  // As text, a TIMESTAMP would be a bare integer, which is not what its source showed.
  if (isText(to)) return (row) => (from === 'TIMESTAMP' ? undefined : valueText(from, vector, row));
  if (isText(from)) return (row) => fromText(valueText(from, vector, row)!, to);
  const convert = isNumeric(from) || (from === 'TIMESTAMP' && to === 'INT64') ? FROM_NUMBER[to] : undefined;
  return (row) => convert?.((vector as FixedVector).values[row]);
}

export function castVector(vector: Vector, from: DataType, to: DataType): Cast {
  if (from === to || (isText(from) && isText(to))) return { vector };
  const { length } = vector;
  const [read, kind] = [readerOf(vector, from, to), VECTOR_KIND[to]];
  const [valid, misfits] = [new Uint8Array(length), new Uint8Array(length)];
  const fixed = kind === 'bytes' ? undefined : (allocateVector(kind, length) as FixedVector);
  const values: Record<number, Scalar> = fixed?.values ?? Array<Scalar>(length).fill(null);
  for (let row = 0; row < length; row++) {
    if (isNull(vector, row)) continue;
    const value = read(row);
    (value === undefined ? misfits : valid)[row] = 1;
    if (value !== undefined) values[row] = value;
  }
  return {
    vector: fixed ? { ...fixed, valid: valid.includes(0) ? valid : null } : vectorOf(kind, values as Scalar[]),
    misfits: misfits.includes(1) ? misfits : undefined,
  };
}
