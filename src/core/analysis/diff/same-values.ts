// Whether two values mean the same, also where their columns have different types.
import { convertTime, TICKS_PER_SECOND } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import { isFloat, isNumeric, isText } from '../../model/types';
import type { DataType } from '../../model/types';
import { valueText } from '../../model/value-text';
import { bytesViewAt } from '../../model/vector';
import type { BytesVector, FixedVector, Vector, VectorOf } from '../../model/vector';

export interface Values {
  type: DataType;
  /** The unit of a TIMESTAMP. */
  unit: TimeUnit;
  vector: Vector;
  /** Set where the type was only guessed from text, so that a text may well be a number. */
  isGuessed: boolean;
}

/** Neither row may be null. */
export type SameAt = (rowOfA: number, rowOfB: number) => boolean;

export const finerUnit = (a: TimeUnit, b: TimeUnit): TimeUnit => (TICKS_PER_SECOND[a] > TICKS_PER_SECOND[b] ? a : b);

const DECIMAL_NUMBER = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** One spelling for each number, whatever its zeros and its exponent. Undefined for other text. */
export function normalDigits(text: string): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL_NUMBER.exec(text.trim()) ?? [];
  if (whole + fraction === '') return undefined;
  const digits = (whole + fraction).replace(/^0+/, '');
  const significant = digits.replace(/0+$/, '');
  const power = Number(exponent) - fraction.length + digits.length - significant.length;
  return significant === '' ? '0' : `${sign === '-' ? '-' : ''}${significant}e${power}`;
}

/** Integers beyond 53 bits are subtracted exactly. */
function distance(x: number | bigint, y: number | bigint): number {
  const areWhole = [x, y].every((value) => typeof value === 'bigint' || Number.isInteger(value));
  return Math.abs(areWhole ? Number(BigInt(x) - BigInt(y)) : Number(x) - Number(y));
}

/** A FLOAT is the same as any DOUBLE that rounds to it, since 0.1 becomes one or the other by way of text. */
function sameNumbers(a: FixedVector, b: FixedVector, tolerance: number): SameAt {
  const [xs, ys] = [a.values, b.values];
  const rounds = (a.kind === 'f32' && b.kind === 'f64') || (a.kind === 'f64' && b.kind === 'f32');
  return (rowOfA, rowOfB) => {
    const x = xs[rowOfA];
    const y = ys[rowOfB];
    // These two compare a bigint with a number exactly.
    if (x >= y && x <= y) return true;
    if (Number.isNaN(x) || Number.isNaN(y)) return Number.isNaN(x) && Number.isNaN(y);
    if (rounds && Math.fround(x as number) === Math.fround(y as number))
      return Number.isFinite(Math.fround(x as number));
    return tolerance > 0 ? distance(x, y) <= tolerance : false;
  };
}

function sameInstants(a: Values, b: Values): SameAt {
  const unit = finerUnit(a.unit, b.unit);
  const [xs, ys] = [a, b].map(({ vector }) => (vector as VectorOf<'i64'>).values);
  return (rowOfA, rowOfB) => convertTime(xs[rowOfA], a.unit, unit) === convertTime(ys[rowOfB], b.unit, unit);
}

const sameBytes =
  (a: BytesVector, b: BytesVector): SameAt =>
  (rowOfA, rowOfB) =>
    Buffer.compare(bytesViewAt(a, rowOfA), bytesViewAt(b, rowOfB)) === 0;

/** A large float is spelled with the fewest digits that tell it apart, which a reader may take for an integer. */
function sameSpelling(a: Values, b: Values, tolerance: number): SameAt {
  const mayBeNumber = ({ type, isGuessed }: Values): boolean => isNumeric(type) || (isGuessed && isText(type));
  const asNumbers = mayBeNumber(a) && mayBeNumber(b) && (isNumeric(a.type) || isNumeric(b.type));
  return (rowOfA, rowOfB) => {
    const x = valueText(a.type, a.vector, rowOfA)!;
    const y = valueText(b.type, b.vector, rowOfB)!;
    if (x === y || !asNumbers) return x === y;
    const [digitsOfX, digitsOfY] = [normalDigits(x), normalDigits(y)];
    if (digitsOfX === undefined || digitsOfY === undefined) return false;
    return digitsOfX === digitsOfY || (tolerance > 0 && Math.abs(Number(x) - Number(y)) <= tolerance);
  };
}

const isFixedNumber = ({ type }: Values): boolean => (isNumeric(type) && type !== 'DECIMAL') || type === 'TIMESTAMP';

/** NaN is the same as NaN, and -0 as 0. `tolerance` is how far two numbers may be apart. */
export function sameValues(a: Values, b: Values, tolerance: number): SameAt {
  if (a.type === 'TIMESTAMP' && b.type === 'TIMESTAMP') return sameInstants(a, b);
  if (isFixedNumber(a) && isFixedNumber(b)) {
    const exactly = sameNumbers(a.vector as FixedVector, b.vector as FixedVector, tolerance);
    if (isFloat(a.type) === isFloat(b.type) || !(isFloat(a.type) ? b : a).isGuessed) return exactly;
    const spelled = sameSpelling(a, b, 0);
    return (rowOfA, rowOfB) => exactly(rowOfA, rowOfB) || spelled(rowOfA, rowOfB);
  }
  if (a.type === b.type && a.vector.kind !== 'bytes') return sameNumbers(a.vector, b.vector as FixedVector, 0);
  if ((isText(a.type) && isText(b.type)) || (a.type === 'BLOB' && b.type === 'BLOB'))
    return sameBytes(a.vector as BytesVector, b.vector as BytesVector);
  return sameSpelling(a, b, tolerance);
}

const bytesOf = ({ values }: FixedVector): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** Whether two columns without nulls, of the same length, are the same in every row. */
export function areAllSame(a: Values, b: Values, sameAt: SameAt): boolean {
  const { vector } = a;
  const hasSameLayout = a.type === b.type && (a.type !== 'TIMESTAMP' || a.unit === b.unit) && vector.kind !== 'bytes';
  if (hasSameLayout && Buffer.compare(bytesOf(vector), bytesOf(b.vector as FixedVector)) === 0) return true;
  for (let row = 0; row < vector.length; row++) if (!sameAt(row, row)) return false;
  return true;
}
