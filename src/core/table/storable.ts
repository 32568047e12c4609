// Columns as the types that series can have.
import { daysFromDate } from '../model/dates';
import { TidescopeError } from '../model/errors';
import type { Task } from '../model/task';
import { convertTime, floorDivide, MAX_TIME, MIN_TIME, TICKS_PER_SECOND } from '../model/time';
import type { Clock } from '../model/time';
import { instantOfWallClock, offsetRule } from '../model/time-zone';
import type { DataType, Field } from '../model/types';
import { valueText } from '../model/value-text';
import { fixedVector, isNull, vectorOf } from '../model/vector';
import type { BytesVector, Vector, VectorOf } from '../model/vector';
import { widenVector } from '../model/vector-ops';

export interface StorableColumn {
  type: DataType;
  convert(vector: Vector): Vector;
}

function mapToLongs(field: Field, vector: Vector, valueAt: (row: number) => bigint): Vector {
  const values = new BigInt64Array(vector.length);
  for (let row = 0; row < vector.length; row++) {
    if (isNull(vector, row)) continue;
    const value = valueAt(row);
    if (value < MIN_TIME || value > MAX_TIME)
      throw new TidescopeError('limit', `The value ${value} of ${field.name} does not fit a 64-bit integer.`);
    values[row] = value;
  }
  return fixedVector('i64', values, vector.valid);
}

function fromWallClock(wall: bigint, { unit, zone }: Clock): bigint {
  const seconds = Number(floorDivide(wall, TICKS_PER_SECOND[unit]));
  return wall + BigInt(instantOfWallClock(seconds, offsetRule(zone)) - seconds) * TICKS_PER_SECOND[unit];
}

/** A series has one clock for its times and its TIMESTAMP values. */
function timestampColumn(field: Field, clock: Clock, task: Task): StorableColumn {
  const { unit = clock.unit, zoneless } = field;
  const convert = (vector: Vector): Vector => {
    const { values } = vector as VectorOf<'i64'>;
    let isCut = false;
    const result = mapToLongs(field, vector, (row) => {
      const time = convertTime(values[row], unit, clock.unit);
      isCut ||= convertTime(time, clock.unit, unit) !== values[row];
      return zoneless ? fromWallClock(time, clock) : time;
    });
    const message = `${field.name} has digits finer than ${clock.unit}, which are dropped.`;
    if (isCut) task.notify({ level: 'warning', kind: 'precision', message });
    return result;
  };
  return { type: 'TIMESTAMP', convert: unit === clock.unit && !zoneless ? (vector) => vector : convert };
}

const textsOf = (type: DataType, vector: Vector): (string | null)[] =>
  Array.from({ length: vector.length }, (_, row) => valueText(type, vector, row));

function decimalColumn(field: Field, task: Task): StorableColumn {
  if (!field.scale)
    return {
      type: 'INT64',
      convert: (vector) => mapToLongs(field, vector, (row) => BigInt(valueText('DECIMAL', vector, row)!)),
    };
  const message = `Series have no DECIMAL type, so ${field.name} becomes DOUBLE, which keeps about 15 digits.`;
  task.notify({ level: 'info', kind: 'types', message });
  return { type: 'DOUBLE', convert: (vector) => vectorOf('f64', textsOf('DECIMAL', vector)) };
}

export function storableColumn(field: Field, clock: Clock, task: Task): StorableColumn {
  if (field.type === 'TIMESTAMP') return timestampColumn(field, clock, task);
  return field.type === 'DECIMAL' ? decimalColumn(field, task) : { type: field.type, convert: (vector) => vector };
}

/** Reads a column as the times of rows. A DATE stands for its midnight. */
export function timeReader(field: Field, clock: Clock, task: Task): (vector: Vector) => BigInt64Array {
  const { type, convert } = storableColumn(field, clock, task);
  if (!['TIMESTAMP', 'INT64', 'INT32', 'DATE'].includes(type))
    throw new TidescopeError(
      'usage',
      `The time column ${field.name} is ${field.type}; it must hold integers, dates or timestamps.`,
    );
  const day = 86_400n * TICKS_PER_SECOND[clock.unit];
  return (vector) => {
    if (vector.valid?.includes(0))
      throw new TidescopeError(
        'corrupt',
        `The time column ${field.name} has a null; every row of a series needs a time.`,
      );
    const midnight = (row: number): bigint =>
      fromWallClock(BigInt(daysFromDate((vector as VectorOf<'i32'>).values[row])) * day, clock);
    const times = type === 'DATE' ? mapToLongs(field, vector, midnight) : widenVector(convert(vector), 'i64');
    return (times as VectorOf<'i64'>).values;
  };
}

/** Devices and tags are text, whatever their column's type. */
export const labelVector = ({ type }: Field, vector: Vector): BytesVector =>
  (vector.kind === 'bytes' && type !== 'BLOB' ? vector : vectorOf('bytes', textsOf(type, vector))) as BytesVector;
