// Decides whether the rows of a flat file are a wide table, a narrow one, a table with tags, or just rows.
import { distinctRows } from '../../kernels/distinct';
import type { SourceRef } from '../../model/selection';
import { isText } from '../../model/types';
import type { Field } from '../../model/types';
import { bytesVector } from '../../model/vector';
import type { BytesVector, Vector } from '../../model/vector';
import type { FlatReader } from '../../formats/flat-reader';
import { deviceColumnByName, requireColumn, timeColumnsByName } from '../../table/roles';

const FEW_TEXTS = 20;

export interface Shape {
  /** -1 when the rows have no time. */
  time: number;
  /** The column of whole device paths, or else those of tags. */
  device?: number;
  tags: number[];
  tagsGuessed?: boolean;
}

function findTime(fields: readonly Field[], given: string | undefined): number {
  const names = fields.map(({ name }) => name);
  if (given !== undefined && !fields.some(({ role, name }) => role === 'time' && name === given)) {
    // A CSV reader has joined the named column with the date before it.
    if (!names.some((name) => name.toLowerCase() === given.toLowerCase()) && fields.some(({ role }) => role === 'time'))
      return findTime(fields, undefined);
    return requireColumn(names, given);
  }
  const marked = fields.findIndex(({ role }) => role === 'time');
  const named = timeColumnsByName(names).find(
    (column) => /^(TIMESTAMP|DATE|INT64|INT32)$/.test(fields[column].type) && names[column].length > 1,
  );
  return marked >= 0 ? marked : (named ?? fields.findIndex(({ type, unit }) => type === 'TIMESTAMP' && unit));
}

function asBytes(vector: Vector): BytesVector {
  if (vector.kind === 'bytes') return vector;
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: size } = vector.values;
  const offsets = new Int32Array(vector.length + 1).map((_, row) => row * size);
  return bytesVector(
    new Uint8Array(buffer, byteOffset, byteLength),
    offsets.subarray(0, -1),
    offsets.subarray(1),
    vector.valid,
  );
}

/**
 * Text does not mark tags. But where the first rows repeat a time, and the text columns before the values tell all
 * such rows apart, taking those columns for values would lose rows.
 */
function guessTags({ fields, sample }: FlatReader, time: number, device: number | undefined): number[] {
  const distinct = (columns: number[]): number =>
    distinctRows(
      [time, ...columns].map((column) => asBytes(sample.vectors[column])),
      sample.length,
    ).firstRows.length;
  const firstValue = fields.findIndex(({ type }, column) => column !== time && !isText(type));
  const leading = fields
    .slice(0, firstValue < 0 ? -1 : firstValue)
    .flatMap(({ name }, column) => (column === time || name.startsWith('root.') ? [] : [column]));
  const plain = distinct(device === undefined ? [] : [device]);
  if (plain === sample.length || distinct(leading) < sample.length) return [];
  // A single repeat is more likely a correction of a row than a second device.
  if (sample.length - plain === 1 && plain > 1) return [];
  // Texts after the tags that are needed may be more tags, but not if nearly every row has its own.
  const needed = leading.findIndex((_, at) => distinct(leading.slice(0, at + 1)) === sample.length);
  const varies = (column: number): boolean =>
    distinctRows([asBytes(sample.vectors[column])], sample.length).firstRows.length >
    Math.max(FEW_TEXTS, sample.length / 2);
  return leading.filter((column, at) => at <= needed || !varies(column));
}

export function findShape(reader: FlatReader, { timeColumn, deviceColumns }: SourceRef): Shape {
  const { fields } = reader;
  const names = fields.map(({ name }) => name);
  const time = findTime(fields, timeColumn);
  if (time < 0) return { time, tags: [] };
  if (deviceColumns) {
    const columns = deviceColumns.map((name) => requireColumn(names, name));
    return columns.length === 1 ? { time, device: columns[0], tags: [] } : { time, tags: columns };
  }
  const tags = fields.flatMap(({ role }, column) => (role === 'tag' ? [column] : []));
  if (tags.length || reader.tableName !== undefined || fields.some(({ series }) => series)) return { time, tags };
  const marked = fields.findIndex(({ role }) => role === 'device');
  const device = marked >= 0 ? marked : deviceColumnByName(names);
  const guessed = guessTags(reader, time, device);
  return guessed.length ? { time, tags: guessed, tagsGuessed: true } : { time, device, tags: [] };
}
