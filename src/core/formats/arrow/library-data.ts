// Columns that the Arrow library has decoded, as a server's results are, as our vectors.
import * as arrow from 'apache-arrow';
import { fromArrowData } from '../../model/arrow';
import { dateFromDays } from '../../model/dates';
import { TIME_UNITS } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { decimalText } from '../../model/value-text';
import { fixedVector, nullVector, vectorOf } from '../../model/vector';
import type { Scalar, Vector, VectorOf } from '../../model/vector';
import { concatVectors, takeVector } from '../../model/vector-ops';

const { DataType } = arrow;

export interface ArrowColumn extends Omit<Field, 'name'> {
  read(data: arrow.Data): Vector;
}

const direct = (type: Field['type']): ArrowColumn => ({ type, read: (data) => fromArrowData(data, VECTOR_KIND[type]) });

/** For the types whose layout is not one of ours. */
function oneByOne(type: Field['type'], convert: (value: never) => Scalar = (value) => value): ArrowColumn {
  const read = (data: arrow.Data): Vector =>
    vectorOf(
      VECTOR_KIND[type],
      Array.from(new arrow.Vector([data]), (value) => (value === null ? null : convert(value as never))),
    );
  return { type, read };
}

function decimalColumn({ scale, bitWidth }: arrow.Decimal): ArrowColumn {
  const digitsOf = (words: Uint32Array): bigint =>
    BigInt.asIntN(
      bitWidth,
      Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
    );
  return {
    ...oneByOne('DECIMAL', (words: Uint32Array) => decimalText(digitsOf(words), scale)),
    scale: Math.max(0, scale),
  };
}

function timestampColumn({ unit, timezone }: arrow.Timestamp): ArrowColumn {
  const column = {
    ...direct('TIMESTAMP'),
    unit: TIME_UNITS[Math.max(0, unit - 1)],
    zoneless: timezone ? undefined : true,
  };
  if (unit !== arrow.TimeUnit.SECOND) return column;
  const read = (data: arrow.Data): Vector => {
    const { values, valid } = column.read(data) as VectorOf<'i64'>;
    return fixedVector(
      'i64',
      values.map((seconds) => seconds * 1000n),
      valid,
    );
  };
  return { ...column, read };
}

function dictionaryColumn({ dictionary, indices }: arrow.Dictionary<arrow.DataType>): ArrowColumn | undefined {
  const column = columnOf(dictionary);
  if (!column) return undefined;
  const known = new WeakMap<arrow.Vector, Vector>();
  const read = (data: arrow.Data): Vector => {
    const entries = data.dictionary!;
    if (!known.has(entries)) known.set(entries, concatVectors(VECTOR_KIND[column.type], entries.data.map(column.read)));
    const rows = Int32Array.from(new arrow.Vector([data.clone(indices)]), (index) => Number(index ?? -1));
    return takeVector(known.get(entries)!, rows);
  };
  return { ...column, read };
}

export function columnOf(type: arrow.DataType): ArrowColumn | undefined {
  if (DataType.isBool(type)) return direct('BOOLEAN');
  if (DataType.isInt(type)) {
    if (type.isSigned && type.bitWidth >= 32) return direct(type.bitWidth === 32 ? 'INT32' : 'INT64');
    return type.bitWidth === 64
      ? { ...oneByOne('DECIMAL', String), scale: 0 }
      : oneByOne(type.bitWidth === 32 ? 'INT64' : 'INT32');
  }
  if (DataType.isFloat(type))
    return type.precision === arrow.Precision.HALF
      ? oneByOne('FLOAT')
      : direct(type.precision === arrow.Precision.SINGLE ? 'FLOAT' : 'DOUBLE');
  if (DataType.isUtf8(type)) return direct('STRING');
  if (DataType.isBinary(type)) return direct('BLOB');
  if (DataType.isLargeUtf8(type) || DataType.isUtf8View(type)) return oneByOne('STRING');
  if (DataType.isLargeBinary(type) || DataType.isFixedSizeBinary(type) || DataType.isBinaryView(type))
    return oneByOne('BLOB');
  if (DataType.isDate(type)) return oneByOne('DATE', (ms: number) => dateFromDays(Math.floor(ms / 86_400_000)));
  if (DataType.isTimestamp(type)) return timestampColumn(type);
  if (DataType.isDecimal(type)) return decimalColumn(type);
  if (DataType.isDuration(type) || DataType.isTime(type)) return oneByOne('INT64');
  if (DataType.isDictionary(type)) return dictionaryColumn(type as arrow.Dictionary<arrow.DataType>);
  return DataType.isNull(type) ? { type: 'TEXT', read: ({ length }) => nullVector('bytes', length) } : undefined;
}
