// DolphinDB's fixed-width values as our vectors. Each type's lowest value stands for null.
import { dateFromDays } from '../../../model/dates';
import { TICKS_PER_SECOND } from '../../../model/time';
import { decimalText } from '../../../model/value-text';
import { fixedVector, halvesOf, nullVector, vectorOf } from '../../../model/vector';
import type { Vector } from '../../../model/vector';
import { daysFromMonth, SECOND_NS, TYPE, TYPES } from './types';

const FLOAT_NULL = -3.4028234663852886e38;
const INT_NULL = -(2 ** 31);

function validity(length: number, isNull: (row: number) => boolean): Uint8Array | null {
  const valid = new Uint8Array(length);
  for (let row = 0; row < length; row++) valid[row] = isNull(row) ? 0 : 1;
  return valid.includes(0) ? valid : null;
}

/** Each slot of a wide type as hexadecimal digits, highest first. */
const hexSlots = (buffer: ArrayBuffer, length: number, width: number): string[] =>
  Array.from({ length }, (_, row) =>
    Buffer.from(buffer, row * width, width)
      .reverse()
      .toString('hex'),
  );

function wideText(code: number, buffer: ArrayBuffer, length: number, scale: number): (string | null)[] {
  const width = TYPES[code]!.widthBytes!;
  return hexSlots(buffer, length, width).map((hex) => {
    if (code === TYPE.UUID) return /^0+$/.test(hex) ? null : hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    return /^80+$/.test(hex) ? null : decimalText(BigInt.asIntN(width * 8, BigInt(`0x${hex}`)), scale);
  });
}

function fromInt32(code: number, values: Int32Array): Vector {
  const { type, tickNs, unit } = TYPES[code]!;
  const valid = validity(values.length, (row) => values[row] === INT_NULL);
  const present = values.map((value) => (value === INT_NULL ? 0 : value));
  if (type === 'INT32') return fixedVector('i32', values, valid);
  if (type === 'DATE')
    return fixedVector(
      'i32',
      present.map((value) => dateFromDays(code === TYPE.MONTH ? daysFromMonth(value) : value)),
      valid,
    );
  const factor = (tickNs! * TICKS_PER_SECOND[unit!]) / SECOND_NS;
  return fixedVector(
    'i64',
    BigInt64Array.from(present, (value) => BigInt(value) * factor),
    valid,
  );
}

/** `buffer` holds `length` little-endian slots of a type in `TYPES`, and is taken over. */
export function fixedWidthVector(code: number, buffer: ArrayBuffer, length: number, scale: number): Vector {
  const { type, widthBytes } = TYPES[code]!;
  if (code === TYPE.VOID) return nullVector('bytes', length);
  if (code === TYPE.UUID || type === 'DECIMAL') return vectorOf('bytes', wideText(code, buffer, length, scale));
  if (widthBytes === 1) {
    const bytes = new Uint8Array(buffer);
    if (code === TYPE.CHAR)
      return vectorOf(
        'bytes',
        Array.from(bytes, (byte) => (byte === 0x80 ? null : String.fromCharCode(byte))),
      );
    return fixedVector(
      'bool',
      bytes.map((byte) => Number(byte !== 0)),
      validity(length, (row) => bytes[row] === 0x80),
    );
  }
  if (type === 'FLOAT' || type === 'DOUBLE') {
    const values = type === 'FLOAT' ? new Float32Array(buffer) : new Float64Array(buffer);
    const marker = type === 'FLOAT' ? FLOAT_NULL : -Number.MAX_VALUE;
    return fixedVector(
      type === 'FLOAT' ? 'f32' : 'f64',
      values,
      validity(length, (row) => values[row] === marker),
    );
  }
  if (widthBytes === 2)
    return fromInt32(
      code,
      Int32Array.from(new Int16Array(buffer), (value) => (value === -32_768 ? INT_NULL : value)),
    );
  if (widthBytes === 4) return fromInt32(code, new Int32Array(buffer));
  const values = new BigInt64Array(buffer);
  const halves = halvesOf(values);
  return fixedVector(
    'i64',
    values,
    validity(length, (row) => halves[2 * row + 1] === INT_NULL && halves[2 * row] === 0),
  );
}
