// Converts columns to the types that a series can store.
import { daysFromDate } from '../model/dates';
import { TidescopeError } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/table';
import { createNotice } from '../model/task';
import type { Notice, Task } from '../model/task';
import { convertTime, fitsIn64Bits, floorDivide, MAX_TIME, MIN_TIME, TICKS_PER_SECOND } from '../model/time';
import type { Clock, TimeUnit } from '../model/time';
import { formatTime } from '../model/time-text';
import { instantOfWallClock, isFarFromClockChange, isSkippedTime, localZoneOf, offsetRule } from '../model/time-zone';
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
    if (!fitsIn64Bits(value))
      throw new TidescopeError('limit', say.integerTooLarge({ value: String(value), column: field.name }));
    values[row] = value;
  }
  return fixedVector('i64', values, vector.valid);
}

/** Reads the source's local times as instants. `onSkipped` hears of those that the clocks jumped over. */
function wallClockReader(clock: Clock, onSkipped?: (wall: bigint) => void): (wall: bigint) => bigint {
  const rule = offsetRule(localZoneOf(clock));
  const second = TICKS_PER_SECOND[clock.unit];
  // Within a day of a time that is far from any change of the clocks, the offset is known.
  let steady = { from: MAX_TIME, to: MIN_TIME, offset: 0n };
  return (wall) => {
    if (wall >= steady.from && wall <= steady.to) return wall - steady.offset;
    const seconds = Number(floorDivide(wall, second));
    const instant = instantOfWallClock(seconds, rule);
    const offset = BigInt(seconds - instant) * second;
    if (isFarFromClockChange(seconds, rule))
      steady = { from: wall - 86_400n * second, to: wall + 86_400n * second, offset };
    else if (isSkippedTime(seconds, instant, rule)) onSkipped?.(wall);
    return wall - offset;
  };
}

/** Says that a time does not exist in the zone. `place` says where it stands, and `text` how it is spelled. */
export const skippedTimeNotice = (place: Message, text: string, zone: string): Notice =>
  createNotice('warning', 'general', say.skippedTime({ place, zone, text }));

/**
 * Converts a TIMESTAMP column to the given clock, since a series uses one clock for its times and its values. `label`
 * is what a notice calls the column.
 */
export function timestampColumn(
  field: Field,
  clock: Clock,
  task: Task,
  label: Message | string = field.name,
): StorableColumn {
  const { unit = clock.unit, zoneless } = field;
  let hasToldOfSkip = false;
  const fromWallClock = wallClockReader(clock, (wall) => {
    if (hasToldOfSkip) return;
    hasToldOfSkip = true;
    task.notify(
      skippedTimeNotice(
        say.column({ name: field.name }),
        formatTime(wall, { ...clock, zone: 'UTC' }),
        localZoneOf(clock),
      ),
    );
  });
  const convert = (vector: Vector): Vector => {
    const { values } = vector as VectorOf<'i64'>;
    const message = say.digitsDropped({ column: label, unit: clock.unit });
    if (!keepsDigits(values, vector.valid, unit, clock.unit))
      task.notify(createNotice('warning', 'precision', message));
    return mapToLongs(field, vector, (row) => {
      const time = unit === clock.unit ? values[row] : convertTime(values[row], unit, clock.unit);
      return zoneless ? fromWallClock(time) : time;
    });
  };
  return { type: 'TIMESTAMP', convert: unit === clock.unit && !zoneless ? (vector) => vector : convert };
}

function keepsDigits(values: BigInt64Array, valid: Uint8Array | null, from: TimeUnit, to: TimeUnit): boolean {
  const tick = TICKS_PER_SECOND[from] / TICKS_PER_SECOND[to];
  return tick <= 1n || values.every((value, row) => value % tick === 0n || valid?.[row] === 0);
}

const textsOf = (type: DataType, vector: Vector): (string | null)[] =>
  Array.from({ length: vector.length }, (_, row) => valueText(type, vector, row));

function decimalColumn(field: Field, task: Task): StorableColumn {
  if (!field.scale)
    return {
      type: 'INT64',
      convert: (vector) => mapToLongs(field, vector, (row) => BigInt(valueText('DECIMAL', vector, row)!)),
    };
  const message = say.decimalAsDouble({ column: field.name });
  task.notify(createNotice('info', 'types', message));
  return { type: 'DOUBLE', convert: (vector) => vectorOf('f64', textsOf('DECIMAL', vector)) };
}

export function storableColumn(field: Field, clock: Clock, task: Task, keepsDecimals = false): StorableColumn {
  if (field.type === 'TIMESTAMP') return timestampColumn(field, clock, task);
  return field.type === 'DECIMAL' && !keepsDecimals
    ? decimalColumn(field, task)
    : { type: field.type, convert: (vector) => vector };
}

/** Whether `storableColumn` could change or refuse some of this column's values. */
export const mayLoseDigits = ({ type, unit }: Field, clock: Clock): boolean =>
  type === 'DECIMAL' || (type === 'TIMESTAMP' && unit !== undefined && unit !== clock.unit);

/** A double holds every decimal of this many digits. */
const DOUBLE_DIGITS = 15;

/** Whether `storableColumn` keeps every digit of these values. */
export function isStoredExactly(field: Field, vector: Vector, clock: Clock): boolean {
  if (!mayLoseDigits(field, clock)) return true;
  if (vector.kind === 'i64') {
    const { values, valid } = vector;
    const staysInRange = (value: bigint, row: number): boolean =>
      isNull(vector, row) || fitsIn64Bits(convertTime(value, field.unit!, clock.unit));
    return keepsDigits(values, valid, field.unit!, clock.unit) && values.every(staysInRange);
  }
  const { starts, ends } = vector as BytesVector;
  return starts.every((start, row) => {
    const text = ends[row] - start > DOUBLE_DIGITS && valueText('DECIMAL', vector, row);
    if (!text) return true;
    if (!field.scale) return fitsIn64Bits(BigInt(text));
    const shortest = text.replace(/\.?0*$/, '');
    return shortest.replace(/\D/g, '').replace(/^0+/, '').length <= DOUBLE_DIGITS || String(Number(text)) === shortest;
  });
}

/**
 * Reads a column as the times of rows, which may be null. A DATE stands for its midnight. Each value is multiplied by
 * `step`.
 */
export function timeReader(field: Field, clock: Clock, task: Task, step = 1n): (vector: Vector) => VectorOf<'i64'> {
  const { type, convert } = storableColumn(field, clock, task);
  if (!['TIMESTAMP', 'INT64', 'INT32', 'DATE'].includes(type))
    throw new TidescopeError('usage', say.badTimeColumn({ column: field.name, type: field.type }));
  const day = 86_400n * TICKS_PER_SECOND[clock.unit];
  const fromWallClock = wallClockReader(clock);
  return (vector) => {
    const midnight = (row: number): bigint =>
      fromWallClock(BigInt(daysFromDate((vector as VectorOf<'i32'>).values[row])) * day);
    const times = type === 'DATE' ? mapToLongs(field, vector, midnight) : widenVector(convert(vector), 'i64');
    const { values } = times as VectorOf<'i64'>;
    return (step === 1n ? times : mapToLongs(field, times, (row) => values[row] * step)) as VectorOf<'i64'>;
  };
}

/** Devices and tags are text, whatever their column's type. */
export const labelVector = ({ type }: Field, vector: Vector): BytesVector =>
  (vector.kind === 'bytes' && type !== 'BLOB' ? vector : vectorOf('bytes', textsOf(type, vector))) as BytesVector;
