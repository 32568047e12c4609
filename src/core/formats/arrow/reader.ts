// Arrow IPC files and streams as rows.
import * as arrow from 'apache-arrow';
import type { FileHandle } from 'node:fs/promises';
import { fromArrowData } from '../../model/arrow';
import { dateFromDays } from '../../model/dates';
import { messageOf, TidescopeError } from '../../model/errors';
import type { Task } from '../../model/task';
import { TIME_UNITS } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { decimalText } from '../../model/value-text';
import { fixedVector, nullVector, vectorOf } from '../../model/vector';
import type { Batch, Scalar, Vector, VectorOf } from '../../model/vector';
import { concatVectors, takeVector } from '../../model/vector-ops';
import { readPieces } from '../../storage/copy';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';
import { loadZstd } from '../../storage/zstd';
import { FIELD_KEY, TABLE_KEY } from './fields';
import type { TableNote } from './fields';
import { firstBatch } from '../flat-reader';
import type { FlatReader, OpenReader } from '../flat-reader';
import { joinReaders } from '../join-readers';

const { DataType } = arrow;
/** At both ends of a file; a stream has none. */
const FILE_MAGIC = 'ARROW1';
const END_OF_STREAM = 'ffffffff00000000';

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

function dictionaryColumn({ dictionary, indices }: arrow.Dictionary): ArrowColumn | undefined {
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
  if (DataType.isDictionary(type)) return dictionaryColumn(type);
  return DataType.isNull(type) ? { type: 'TEXT', read: ({ length }) => nullVector('bytes', length) } : undefined;
}

function noted<Note>(json: string | undefined): Partial<Note> {
  try {
    return JSON.parse(json ?? '{}') ?? {};
  } catch {
    return {};
  }
}

/** Another program may have changed a column and kept its metadata, so that counts only where it still fits. */
function fieldOf({ name, metadata }: arrow.Field, { read, ...found }: ArrowColumn): Field {
  const { type, role, series } = noted<Field>(metadata.get(FIELD_KEY));
  const fits =
    type === found.type ||
    (type === 'TIMESTAMP' && found.type === 'INT64') ||
    (type === 'TEXT' && found.type === 'STRING');
  const isSeries = series && name === `${series.device}.${series.measurement}`;
  return fits ? { name, ...found, type, role, series: isSeries ? series : undefined } : { name, ...found };
}

/** Feather files are compressed by default, with LZ4 frames. */
async function registerCodecs(): Promise<void> {
  if (arrow.compressionRegistry.get(arrow.CompressionType.LZ4_FRAME)) return;
  const [lz4, zstd] = await Promise.all([import('lz4-napi'), loadZstd()]);
  const decode = (bytes: Uint8Array): Uint8Array => new Uint8Array(lz4.decompressFrameSync(Buffer.from(bytes)));
  arrow.compressionRegistry.set(arrow.CompressionType.LZ4_FRAME, { decode });
  arrow.compressionRegistry.set(arrow.CompressionType.ZSTD, { decode: (bytes) => zstd.decompress(bytes) });
}

/** As much of Node's file handle as Arrow's reader uses. */
function asHandle(file: ReadableFile, task: Task): FileHandle {
  async function read(buffer: Uint8Array, offset: number, length: number, position: number): Promise<object> {
    if (position < 0 || position + length > file.size) throw new Error('it points beyond its end');
    buffer.set(await file.read(position, length, task.signal), offset);
    return { buffer, bytesRead: length };
  }
  return { fd: -1, stat: async () => ({ size: file.size }), read, close: async () => {} } as unknown as FileHandle;
}

async function openStream(file: ReadableFile, task: Task): Promise<arrow.RecordBatchReader> {
  const ends = (offset: number, length: number): Promise<Buffer> =>
    file.read(Math.max(0, offset), Math.min(length, file.size), task.signal).then((bytes) => Buffer.from(bytes));
  const [head, tail] = await Promise.all([ends(0, 8), ends(file.size - 8, 8)]);
  const isFile = head.toString('latin1').startsWith(FILE_MAGIC);
  if (!isFile && !head.toString('hex').startsWith('ffffffff')) throw new Error('it does not begin like one');
  if (isFile ? !tail.toString('latin1').endsWith(FILE_MAGIC) : tail.toString('hex') !== END_OF_STREAM)
    throw new Error('its end is missing');
  const reader = await (isFile
    ? arrow.RecordBatchReader.from(asHandle(file, task))
    : arrow.RecordBatchReader.from(readPieces(file, task)));
  return reader.open({ autoDestroy: false });
}

async function openArrow(file: ReadableFile, task: Task): Promise<FlatReader> {
  const name = nameOf(file.location);
  const fault = (cause: unknown): unknown =>
    cause instanceof TidescopeError
      ? cause
      : new TidescopeError('corrupt', `${name} is not a sound Arrow file: ${messageOf(cause).replace(/\.$/, '')}.`, {
          cause,
        });
  await registerCodecs();
  const { schema } = await openStream(file, task).catch((cause) => Promise.reject(fault(cause)));
  const columns = schema.fields.flatMap((field, index) => {
    const column = columnOf(field.type);
    if (!column)
      task.notify({
        level: 'warning',
        kind: 'types',
        message: `The column ${field.name} of ${name} is left out: series cannot hold ${field.type}.`,
      });
    return column ? [{ index, field: fieldOf(field, column), read: column.read }] : [];
  });
  async function* batches(own: Task): AsyncGenerator<Batch> {
    try {
      for await (const { numRows, data } of await openStream(file, own))
        if (numRows) yield { length: numRows, vectors: columns.map(({ index, read }) => read(data.children[index])) };
    } catch (cause) {
      throw fault(cause);
    }
  }
  const fields = columns.map(({ field }) => field);
  const note = noted<TableNote>(schema.metadata.get(TABLE_KEY));
  const tableName = typeof note.name === 'string' ? note.name : undefined;
  return {
    fields,
    unit: TIME_UNITS.find((unit) => unit === note.unit),
    tableName,
    sample: await firstBatch(fields, batches(task)),
    isColumnar: false,
    canSeek: false,
    async *batches({ columns: wanted }, own) {
      for await (const { length, vectors } of batches(own))
        yield { length, vectors: wanted.map((column) => vectors[column]), file: 0, startRow: 0 };
    },
    close: () => file.close(),
  };
}

export const openReader: OpenReader = (storage, locations, _ref, task) =>
  joinReaders(locations, async (location) => openArrow(await storage.open(location, task.signal), task));
