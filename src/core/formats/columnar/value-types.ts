// The types that Parquet and Arrow share, and how the stored values of each become a column of ours.
import { dateFromDays, MAX_DAYS, pad } from '../../model/dates';
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/columnar';
import { fitsIn64Bits } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import { MAX_DECIMAL_DIGITS } from '../../model/types';
import type { DataType, Field } from '../../model/types';
import { decimalText, displayText, valueText } from '../../model/value-text';
import { bytesVector, bytesViewAt, fixedVector, halvesOf, isNull, nullVector, vectorOf } from '../../model/vector';
import type { BytesVector, FixedVector, Vector, VectorOf } from '../../model/vector';
import { widenVector } from '../../model/vector-ops';
import { Unsound } from './unsound';

export type StoredUnit = TimeUnit | 's';

export interface ValueType {
  field: Omit<Field, 'name'>;
  /** Takes numbers as the file stores them, and anything of another width as its bytes. */
  convert(stored: Vector): Vector;
  /** Set for a duration or a time of day, whose stored values count this unit. */
  elapsed?: { unit: StoredUnit; isTimeOfDay: boolean };
  /** Set where a number is not in the unit in which it is stored. */
  isRescaled?: boolean;
  /** Set where the text is JSON already. */
  isJson?: boolean;
  /** What the user should know about such a column, as the end of a sentence that begins with its name. */
  remark?: Message;
}

/** Far above the 76 digits of Arrow's widest decimal. It bounds the text that a damaged scale could ask for. */
const MAX_SCALE = 1000;
const FRACTION_DIGITS = { s: 0, ms: 3, us: 6, ns: 9 };
const UNIT_NAMES = { s: say.seconds, ms: say.milliseconds, us: say.microseconds, ns: say.nanoseconds };

export const storedAs = (type: DataType): ValueType => ({ field: { type }, convert: (stored) => stored });

export const NULL_TYPE: ValueType = { field: { type: 'TEXT' }, convert: ({ length }) => nullVector('bytes', length) };
export const JSON_TYPE: ValueType = { ...storedAs('STRING'), isJson: true };

/** Like `vectorOf`, but several times faster for ASCII, which is encoded in one call. */
export function textVector(texts: readonly (string | null)[]): Vector {
  const joined = texts.join('');
  const bytes = new TextEncoder().encode(joined);
  if (bytes.length !== joined.length) return vectorOf('bytes', texts);
  const offsets = new Int32Array(texts.length + 1);
  for (let row = 0; row < texts.length; row++) offsets[row + 1] = offsets[row] + (texts[row]?.length ?? 0);
  const valid = texts.includes(null) ? Uint8Array.from(texts, (text) => Number(text !== null)) : null;
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), valid);
}

function spellRows(stored: Vector, spell: (row: number) => string): Vector {
  const texts = Array.from({ length: stored.length }, (_, row) => (isNull(stored, row) ? null : spell(row)));
  return textVector(texts);
}

function bufferAt(stored: Vector, row: number): Buffer {
  const { buffer, byteOffset, length } = bytesViewAt(stored as BytesVector, row);
  return Buffer.from(buffer, byteOffset, length);
}

const integerAt = (stored: Vector, row: number): bigint => BigInt((stored as FixedVector).values[row]);

export const UINT32_TYPE: ValueType = {
  field: { type: 'INT64' },
  convert(stored) {
    const values = new BigInt64Array(stored.length);
    const halves = halvesOf(values);
    const words = (stored as VectorOf<'i32'>).values;
    for (let row = 0; row < words.length; row++) halves[2 * row] = words[row];
    return fixedVector('i64', values, stored.valid);
  },
};

export const UINT64_TYPE: ValueType = {
  field: { type: 'DECIMAL', scale: 0 },
  convert: (stored) => spellRows(stored, (row) => String(BigInt.asUintN(64, integerAt(stored, row)))),
};

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

export const HALF_FLOAT_TYPE: ValueType = {
  field: { type: 'FLOAT' },
  convert(stored) {
    const { bytes, starts, valid } = stored as BytesVector;
    const values = Float32Array.from(starts, (at) => halfFloat(bytes[at] | (bytes[at + 1] << 8)));
    return fixedVector('f32', values, valid);
  },
};

export const UUID_TYPE: ValueType = {
  field: { type: 'STRING' },
  convert: (stored) =>
    spellRows(stored, (row) =>
      bufferAt(stored, row)
        .toString('hex')
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
    ),
};

export function decimalType(precision: number, scale: number, byteOrder: 'big' | 'little'): ValueType {
  if (Math.abs(scale) > MAX_SCALE) throw new Unsound(say.badScale({ scale }));
  function unscaledAt(stored: Vector, row: number): bigint {
    if (stored.kind !== 'bytes') return integerAt(stored, row);
    const bytes = bufferAt(stored, row);
    const hex = (byteOrder === 'big' ? bytes : Buffer.from(bytes).reverse()).toString('hex');
    return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${hex}`));
  }
  const convert = (stored: Vector): Vector => spellRows(stored, (row) => decimalText(unscaledAt(stored, row), scale));
  if (Math.max(precision, scale, precision - scale) <= MAX_DECIMAL_DIGITS)
    return { field: { type: 'DECIMAL', scale: Math.max(0, scale) }, convert };
  const remark = say.decimalAsText({ digits: MAX_DECIMAL_DIGITS });
  return { field: { type: 'STRING' }, convert, isJson: true, remark };
}

export function dateType(ticksPerDay: number): ValueType {
  function convert(stored: Vector): Vector {
    const dates = new Int32Array(stored.length);
    for (let row = 0; row < dates.length; row++) {
      if (isNull(stored, row)) continue;
      const days = Math.floor(Number((stored as FixedVector).values[row]) / ticksPerDay);
      if (Math.abs(days) > MAX_DAYS) throw new TidescopeError('unsupported', say.distantDate({ days }));
      dates[row] = dateFromDays(days);
    }
    return fixedVector('i32', dates, stored.valid);
  }
  return { field: { type: 'DATE' }, convert };
}

function secondsToMs(stored: Vector): Vector {
  const { values, valid } = widenVector(stored, 'i64') as VectorOf<'i64'>;
  const scaled = values.map((seconds, row) => {
    const ms = seconds * 1000n;
    if (!fitsIn64Bits(ms) && !isNull(stored, row))
      throw new TidescopeError('unsupported', say.distantTime({ seconds: String(seconds) }));
    return ms;
  });
  return fixedVector('i64', scaled, valid);
}

/** Seconds are held as milliseconds. */
export function timestampType(unit: StoredUnit, isZoned: boolean): ValueType {
  return {
    field: { type: 'TIMESTAMP', unit: unit === 's' ? 'ms' : unit, ...(isZoned ? {} : { zoneless: true }) },
    isRescaled: unit === 's',
    convert: unit === 's' ? secondsToMs : (stored) => widenVector(stored, 'i64'),
  };
}

/** The count stays as it is stored. Its field has the unit, in case the column is chosen as the time. */
export function durationType(unit: StoredUnit): ValueType {
  return {
    field: unit === 's' ? { type: 'INT64' } : { type: 'INT64', unit },
    convert: (stored) => stored,
    elapsed: { unit, isTimeOfDay: false },
    remark: say.isDuration({ unit: UNIT_NAMES[unit]() }),
  };
}

/** As 08:30:00.25, which is how SQL spells it. */
function clockText(ticks: bigint, unit: StoredUnit): string {
  if (ticks < 0n) return `-${clockText(-ticks, unit)}`;
  const perSecond = 10n ** BigInt(FRACTION_DIGITS[unit]);
  const seconds = ticks / perSecond;
  const fraction = `.${pad(ticks % perSecond, FRACTION_DIGITS[unit])}`.replace(/\.?0*$/, '');
  return `${pad(seconds / 3600n, 2)}:${pad((seconds / 60n) % 60n, 2)}:${pad(seconds % 60n, 2)}${fraction}`;
}

export function timeOfDayType(unit: StoredUnit, offsetText = ''): ValueType {
  return {
    field: { type: 'STRING' },
    convert: (stored) => spellRows(stored, (row) => clockText(integerAt(stored, row), unit) + offsetText),
    elapsed: { unit, isTimeOfDay: true },
  };
}

/** As "1 year 2 months 3 days 04:00:00", which is how SQL spells it. */
export function intervalType(partsOf: (bytes: Buffer) => [months: number, days: number, ns: bigint]): ValueType {
  function spell(bytes: Buffer): string {
    const [months, days, ns] = partsOf(bytes);
    const counts = Object.entries({ year: Math.trunc(months / 12), month: months % 12, day: days });
    const words = counts.flatMap(([word, count]) => (count ? `${count} ${word}${Math.abs(count) > 1 ? 's' : ''}` : []));
    if (ns !== 0n || words.length === 0) words.push(clockText(ns, 'ns'));
    return words.join(' ');
  }
  return { field: { type: 'STRING' }, convert: (stored) => spellRows(stored, (row) => spell(bufferAt(stored, row))) };
}

/** A converted value as part of a nested one. Numbers keep every digit, and what JSON has no number for is a string. */
export function jsonAt({ field, isJson, elapsed }: ValueType, vector: Vector, row: number): string {
  const text = valueText(field.type, vector, row);
  if (text === null) return 'null';
  if (isJson) return text;
  if (elapsed && !elapsed.isTimeOfDay) return `"${text} ${elapsed.unit}"`;
  if (field.type === 'TIMESTAMP') {
    const date = displayText({ name: '', ...field }, vector, row, { unit: 'ms', zone: 'UTC' })!;
    return `"${date.replace(' ', 'T')}${field.zoneless ? '' : 'Z'}"`;
  }
  const isBare = ['BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE', 'DECIMAL'].includes(field.type);
  return isBare && !/NaN|Infinity/.test(text) ? text : JSON.stringify(text);
}

/** A member of a JSON object. A key that is not a string becomes one. */
export const jsonMember = (keyJson: string, valueJson: string): string =>
  `${keyJson.startsWith('"') ? keyJson : JSON.stringify(keyJson)}:${valueJson}`;
