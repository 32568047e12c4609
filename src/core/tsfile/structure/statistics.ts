// The statistics that a series, a chunk and a page carry.
import type { TimeRange } from '../../model/time';
import type { StoredType } from '../codes';
import type { Cursor } from '../cursor';

/** BOOLEAN counts as 0 and 1, and 64-bit integers are bigint. */
export type StoredValue = number | bigint | string;

/** Statistics of the values that the writer was given, before any lossy encoding changed them. */
export interface ValueStatistics {
  min?: StoredValue;
  max?: StoredValue;
  first: StoredValue;
  last: StoredValue;
  sum?: number | bigint;
}

export interface Statistics extends TimeRange {
  count: number;
  values: ValueStatistics | undefined;
}

export function readStatistics(input: Cursor, type: StoredType, version: number): Statistics {
  const count = version >= 3 ? input.uvar() : input.size64();
  return { count, from: input.i64(), to: input.i64(), values: readValueStatistics(input, type, version) };
}

const readText = (input: Cursor): string => input.text(input.i32());

export function readValueStatistics(input: Cursor, type: StoredType, version: number): ValueStatistics | undefined {
  switch (type) {
    case 'INT32':
    case 'DATE':
      return {
        min: input.i32(),
        max: input.i32(),
        first: input.i32(),
        last: input.i32(),
        sum: version >= 3 ? input.i64() : input.f64(),
      };
    case 'INT64':
    case 'TIMESTAMP':
      return { min: input.i64(), max: input.i64(), first: input.i64(), last: input.i64(), sum: input.f64() };
    case 'FLOAT':
      return { min: input.f32(), max: input.f32(), first: input.f32(), last: input.f32(), sum: input.f64() };
    case 'DOUBLE':
      return { min: input.f64(), max: input.f64(), first: input.f64(), last: input.f64(), sum: input.f64() };
    case 'BOOLEAN':
      if (version >= 2) return { first: input.u8(), last: input.u8(), sum: version >= 3 ? input.i64() : undefined };
      return withoutSum(input, { min: input.u8(), max: input.u8(), first: input.u8(), last: input.u8() });
    case 'TEXT':
      if (version >= 2) return { first: readText(input), last: readText(input) };
      return withoutSum(input, {
        min: readText(input),
        max: readText(input),
        first: readText(input),
        last: readText(input),
      });
    case 'STRING':
      return { first: readText(input), last: readText(input), min: readText(input), max: readText(input) };
    default:
      return undefined;
  }
}

/** Format v1 stores a sum for every type, but adds up numbers only. */
function withoutSum(input: Cursor, values: ValueStatistics): ValueStatistics {
  input.skip(8);
  return values;
}

/** Moves past what `readValueStatistics` would read, from format v2 on. Opening a file does this for every chunk. */
export function skipValueStatistics(input: Cursor, type: StoredType, version: number): void {
  if (type === 'DOUBLE' || type === 'INT64' || type === 'TIMESTAMP') input.skip(40);
  else if (type === 'FLOAT' || type === 'INT32' || type === 'DATE') input.skip(24);
  else if (type === 'BOOLEAN') input.skip(version >= 3 ? 10 : 2);
  else if (type === 'TEXT' || type === 'STRING')
    for (let left = type === 'TEXT' ? 2 : 4; left > 0; left--) input.skip(input.i32());
}
