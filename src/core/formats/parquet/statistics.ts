// Tells from a row group's statistics whether any of its rows can meet a predicate.
import type { ColumnChunk } from 'hyparquet';
import { daysFromDate, isValidDate } from '../../model/dates';
import type { Comparison, Constant, Predicate } from '../../model/table';
import { isUnsigned } from './schema';
import type { Leaf } from './schema';

/** Undefined for a nested column. */
export type ChunkOf = (column: number) => { leaf: Leaf; chunk: ColumnChunk } | undefined;

/** The constant as the column stores it. Undefined where the stored order is not that of our values. */
function storedConstant({ type, node }: Leaf, value: Constant): number | bigint | Uint8Array | undefined {
  const physical = node.element.type;
  if (typeof value === 'string') {
    // Bytes that are not UTF-8 are shown as U+FFFD, so text that holds it may equal other bytes.
    const isText = type.field.type === 'STRING' && physical === 'BYTE_ARRAY' && !type.isJson;
    return isText && !value.includes('\ufffd') ? Buffer.from(value) : undefined;
  }
  if (typeof value === 'boolean' || Number.isNaN(value)) return undefined;
  if (type.field.type === 'DATE') return isValidDate(Number(value)) ? daysFromDate(Number(value)) : undefined;
  const isRescaled = type.isRescaled || type.field.type === 'DECIMAL' || type.field.type === 'STRING';
  return !isRescaled && /^(INT32|INT64|FLOAT|DOUBLE)$/.test(physical!) ? value : undefined;
}

/** The sign of `bound - value`, or NaN if they cannot be compared. */
function compare(bound: unknown, value: number | bigint | Uint8Array): number {
  if (value instanceof Uint8Array) return bound instanceof Uint8Array ? Buffer.compare(bound, value) : NaN;
  if ((typeof bound !== 'number' && typeof bound !== 'bigint') || Number.isNaN(bound)) return NaN;
  return Number(bound > value) - Number(bound < value);
}

function mayCompare(leaf: Leaf, chunk: ColumnChunk, operator: Comparison, constant: Constant): boolean {
  const value = storedConstant(leaf, constant);
  const statistics = chunk.meta_data?.statistics;
  if (value === undefined || !statistics) return true;
  const { element } = leaf.node;
  // NaN is above every number, and statistics leave it out.
  if (operator.includes('>') && (element.type === 'FLOAT' || element.type === 'DOUBLE')) return true;
  // The older pair of bounds was computed with signed comparisons, which are wrong for text and unsigned numbers.
  const older = value instanceof Uint8Array || isUnsigned(element) ? {} : statistics;
  const low = compare(statistics.min_value ?? older.min, value);
  const high = compare(statistics.max_value ?? older.max, value);
  if (Number.isNaN(low) || Number.isNaN(high)) return true;
  return (
    (operator.includes('<') && low < 0) ||
    (operator.includes('>') && high > 0) ||
    (operator.includes('=') && low <= 0 && high >= 0)
  );
}

export function mayMatch(predicate: Predicate, rowCount: number, chunkOf: ChunkOf): boolean {
  if (predicate.kind === 'unknown') return true;
  if ('terms' in predicate) {
    const termMayMatch = (term: Predicate): boolean => mayMatch(term, rowCount, chunkOf);
    return predicate.kind === 'and' ? predicate.terms.every(termMayMatch) : predicate.terms.some(termMayMatch);
  }
  const found = chunkOf(predicate.column);
  if (!found) return true;
  const nullCount = found.chunk.meta_data?.statistics?.null_count;
  if (predicate.kind === 'null') return nullCount !== 0n;
  if (nullCount === BigInt(rowCount)) return false;
  return predicate.kind !== 'compare' || mayCompare(found.leaf, found.chunk, predicate.operator, predicate.value);
}
