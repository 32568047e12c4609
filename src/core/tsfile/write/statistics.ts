// What a page, a chunk and a series say about their values. Other readers answer queries from these alone.
import { summarize } from '../../kernels/encode';
import { MAX_TIME, MIN_TIME } from '../../model/time';
import { bytesViewAt } from '../../model/vector';
import type { BytesVector, FixedVector, Vector } from '../../model/vector';
import type { ValueType } from '../codes';
import type { ByteWriter } from './byte-writer';

export type ChunkType = ValueType | 'VECTOR';
type Value = number | bigint | Uint8Array;

interface Values {
  min: Value;
  max: Value;
  first: Value;
  last: Value;
  /** A bigint for BOOLEAN and 32-bit integers. */
  sum: number | bigint;
}

export interface Statistics {
  count: number;
  from: bigint;
  to: bigint;
  values?: Values;
}

/** The statistics that Apache's Java writer gives a column of only nulls. */
export const NO_STATISTICS: Statistics = { count: 0, from: MAX_TIME, to: MIN_TIME };

/** NaN is left out of the extremes unless there is nothing else; it does show in the sum. */
function numberValues(vector: FixedVector): Values {
  const { kind, values } = vector;
  const { sum, low, high } = summarize(vector);
  return {
    min: values[low],
    max: values[high],
    first: values[0],
    last: values[values.length - 1],
    sum: kind === 'bool' || kind === 'i32' ? BigInt(sum) : sum,
  };
}

function compareRows({ bytes, starts, ends }: BytesVector, a: number, b: number): number {
  let x = starts[a];
  let y = starts[b];
  for (; x < ends[a] && y < ends[b]; x++, y++) if (bytes[x] !== bytes[y]) return bytes[x] - bytes[y];
  return ends[a] - x - (ends[b] - y);
}

function textValues(vector: BytesVector, ordered: boolean): Values {
  let min = 0;
  let max = 0;
  for (let row = 1; ordered && row < vector.length; row++) {
    if (compareRows(vector, row, min) < 0) min = row;
    else if (compareRows(vector, row, max) > 0) max = row;
  }
  // The bytes are copied, because the statistics outlive the batch.
  const at = (row: number): Uint8Array => new Uint8Array(bytesViewAt(vector, row));
  return { min: at(min), max: at(max), first: at(0), last: at(vector.length - 1), sum: 0 };
}

function valueStatisticsOf(type: ChunkType, vector: Vector): Values | undefined {
  if (type === 'VECTOR' || type === 'BLOB') return undefined;
  if (vector.kind === 'bytes') return textValues(vector, type === 'STRING');
  return numberValues(vector);
}

/** The statistics of one page. It must have at least one point, and no nulls. */
export function statisticsOf(type: ChunkType, times: BigInt64Array, vector: Vector): Statistics {
  return { count: times.length, from: times[0], to: times[times.length - 1], values: valueStatisticsOf(type, vector) };
}

const isBelow = (a: Value, b: Value): boolean =>
  a instanceof Uint8Array ? Buffer.compare(a, b as Uint8Array) < 0 : a < (b as number);

/** `later` follows `earlier` in time. */
export function mergeStatistics(earlier: Statistics, later: Statistics): Statistics {
  if (earlier.count === 0 || later.count === 0) return later.count ? later : earlier;
  const [a, b] = [earlier.values, later.values];
  const values = a &&
    b && {
      min: isBelow(b.min, a.min) || Number.isNaN(a.min) ? b.min : a.min,
      max: isBelow(a.max, b.max) || Number.isNaN(a.max) ? b.max : a.max,
      first: a.first,
      last: b.last,
      sum: (a.sum as number) + (b.sum as number),
    };
  return { count: earlier.count + later.count, from: earlier.from, to: later.to, values };
}

const NO_TEXT = new Uint8Array(0);

export function writeStatistics(out: ByteWriter, type: ChunkType, { count, from, to, values }: Statistics): void {
  out.uvar(count).i64(from).i64(to);
  if (type === 'VECTOR' || type === 'BLOB') return;
  if (type === 'TEXT' || type === 'STRING') {
    const texts = [values?.first, values?.last, ...(type === 'STRING' ? [values?.min, values?.max] : [])];
    for (const text of texts as (Uint8Array | undefined)[]) out.i32(text?.length ?? 0).raw(text ?? NO_TEXT);
    return;
  }
  const { min = 0, max = 0, first = 0, last = 0, sum = 0 } = (values ?? {}) as Partial<Record<keyof Values, number>>;
  if (type === 'BOOLEAN') out.u8(first).u8(last).i64(sum);
  else if (type === 'INT32' || type === 'DATE') out.i32(min).i32(max).i32(first).i32(last).i64(sum);
  else if (type === 'FLOAT') out.f32(min).f32(max).f32(first).f32(last).f64(sum);
  else if (type === 'DOUBLE') out.f64(min).f64(max).f64(first).f64(last).f64(sum);
  else out.i64(min).i64(max).i64(first).i64(last).f64(sum);
}
