// How DuckDB's own reader gives the same columns as ours, for SQL over local files.
import type { ColumnChunk, SchemaElement } from 'hyparquet';
import path from 'node:path';
import type { NativeScan } from '../../model/table';
import { MAX_DECIMAL_DIGITS } from '../../model/types';
import { foldCase, quoteName, quoteString } from '../../sql/tokens';
import { annotationOf, timeDetails } from './schema';
import type { Leaf } from './schema';

/** DuckDB reads a path that holds one of these as a pattern. */
const GLOB_CHARACTERS = /[*?[]/;

function timestampSql(column: string, { node: { element } }: Leaf): string | undefined {
  // DuckDB cuts INT96 and zoned nanoseconds to microseconds. A duration or a time of day is no timestamp to it.
  if (element.type !== 'INT64' || !annotationOf(element)?.startsWith('TIMESTAMP')) return undefined;
  const { unit, isAdjustedToUTC } = timeDetails(element);
  if (unit === 'NANOS') return isAdjustedToUTC ? undefined : column;
  // A cast of a zoned time would move it to the session's zone.
  const inUtc = isAdjustedToUTC ? `make_timestamp(epoch_us(${column}))` : column;
  return unit === 'MILLIS' ? `${inUtc}::timestamp_ms` : inUtc;
}

/** SQL for a column that is not nested, if DuckDB reads exactly our values. */
export function columnSql(leaf: Leaf): string | undefined {
  const { element } = leaf.node;
  const { type, scale } = leaf.type.field;
  const column = quoteName(element.name);
  const annotation = annotationOf(element) ?? '';
  const isPlainNumber = /^(|INTEGER|U?INT_\d+)$/.test(annotation);
  switch (type) {
    case 'BOOLEAN':
    case 'FLOAT':
    case 'DOUBLE':
      return annotation === '' ? column : undefined;
    case 'INT32':
      return isPlainNumber ? `${column}::integer` : undefined;
    case 'INT64':
      return isPlainNumber ? `${column}::bigint` : undefined;
    case 'DECIMAL':
      return `${column}::decimal(${MAX_DECIMAL_DIGITS}, ${scale})`;
    case 'DATE':
      return column;
    case 'TIMESTAMP':
      return timestampSql(column, leaf);
    case 'STRING':
      return /^(STRING|UTF8)$/.test(annotation) && element.type === 'BYTE_ARRAY' ? column : undefined;
    default:
      return undefined;
  }
}

/** DuckDB lacks Hadoop's LZ4, ALP and split streams of anything but floats, and would not say that a column is encrypted. */
export function isReadableByDuckDb({ crypto_metadata: crypto, meta_data: details }: ColumnChunk): boolean {
  const isFloat = details?.type === 'FLOAT' || details?.type === 'DOUBLE';
  const isUnknown = (encoding: string): boolean => encoding === 'ALP' || (encoding === 'BYTE_STREAM_SPLIT' && !isFloat);
  return !crypto && details?.codec !== 'LZ4' && !details?.encodings?.some(isUnknown);
}

export interface NativeColumns {
  elements: SchemaElement[];
  sql: (string | undefined)[];
}

const storedType = (element: SchemaElement): string =>
  JSON.stringify([element.type, element.converted_type, element.logical_type, element.precision]);

export function nativeScan(locations: readonly string[], perFile: readonly NativeColumns[]): NativeScan | undefined {
  const files = locations.map((location) => path.resolve(location));
  const [{ elements, sql }] = perFile;
  const names = elements.map(({ name }) => name);
  // DuckDB renames columns that have no name, or whose names differ only in case.
  const hasPlainNames = new Set(names.map(foldCase)).size === names.length && !names.includes('');
  if (!hasPlainNames || files.some((file) => GLOB_CHARACTERS.test(file))) return undefined;
  // DuckDB casts the columns of every file to the types of the first, which may be narrower.
  const isAlike = (at: number): boolean =>
    perFile.every((file) => file.sql[at] === sql[at] && storedType(file.elements[at]) === storedType(elements[at]));
  const columns = sql.map((own, at) => (isAlike(at) ? own : undefined));
  // Unless it is told of NaN, DuckDB skips row groups by statistics that leave NaN out.
  const from = `read_parquet([${files.map(quoteString).join(', ')}], hive_partitioning = false, can_have_nan = true)`;
  return { files, from, columns, ordered: true };
}
