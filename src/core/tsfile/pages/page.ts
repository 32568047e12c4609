// The three kinds of page, from raw bytes to points.
import { say } from '../../model/messages/tsfile-damage';
import { lowerBound } from '../../model/time';
import { fixedVector } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { takeVector } from '../../model/vector-ops';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import type { Statistics } from '../structure/statistics';
import { readPresence, slotsOf } from './presence';
import type { Presence } from './presence';
import { decodeTimes } from './times';
import type { PageTimes } from './times';
import { decodeValues } from './values';
import type { Doubt, ValueFormat } from './values';

/** Points of one series, with times strictly rising. A row that is null is no point. */
export interface Points {
  times: BigInt64Array;
  vector: Vector;
}

export interface DecodedPage extends Points {
  doubt: Doubt | undefined;
  /** Set when the page's times were stored out of order, and had to be sorted. */
  sorted: boolean;
}

/** `format` is absent when the caller only asks at which times there is a value. */
export interface PageRequest {
  format: ValueFormat | undefined;
  thorough: boolean;
}

let blanks = new Uint8Array(0);

/** Stands in for values that nobody asked for. */
export function placeholderVector(length: number, valid: Uint8Array | null = null): Vector {
  if (blanks.length < length) blanks = new Uint8Array(2 * length);
  return fixedVector('bool', blanks.subarray(0, length), valid);
}

function toDecodedPage({ times, order }: PageTimes, vector: Vector, doubt?: Doubt): DecodedPage {
  return { times, vector: order ? takeVector(vector, order) : vector, doubt, sorted: order !== undefined };
}

export const timesOnly = (page: PageTimes): DecodedPage => toDecodedPage(page, placeholderVector(page.rows));

/** A page of an unaligned series: the uvar size of its times, the times, the values. */
export function decodeOwnPage(raw: Cursor, statistics: Statistics, { format, thorough }: PageRequest): DecodedPage {
  const page = decodeTimes(raw.take(raw.uvar()), statistics);
  if (!format) return timesOnly(page);
  const { vector, doubt } = decodeValues(raw, format, statistics.count, statistics.values, thorough);
  return toDecodedPage(page, vector, doubt);
}

/** A page of an aligned value column. `column` holds the time column's rows from its first value to its last, at least. */
export function decodeValuePage(
  raw: Cursor,
  statistics: Statistics,
  { format, thorough }: PageRequest,
  column: PageTimes,
): DecodedPage {
  const presence = readPresence(raw);
  const { count, rows, valid } = presence;
  if (count !== statistics.count) throw new Damage(say.wrongMarkCount({ marked: count, counted: statistics.count }));
  const page = pairTimes(presence, statistics, column);
  const spread = page.rows === rows ? valid : trimValidity(presence);
  if (!format) return toDecodedPage(page, placeholderVector(page.rows, spread));
  const { vector, doubt } = decodeValues(raw, format, count, statistics.values, thorough);
  return toDecodedPage(page, spread ? takeVector(vector, slotsOf(spread)) : vector, doubt);
}

const trimValidity = ({ valid, first, last }: Presence): Uint8Array | null => valid && valid.subarray(first, last + 1);

/** The times of all the page's rows, or else of those from its first value to its last. */
function pairTimes({ rows, first, last }: Presence, { from, to }: Statistics, column: PageTimes): PageTimes {
  const { times, order } = column;
  if (column.rows === rows && (order || (times[first] === from && times[last] === to))) return column;
  // Early C++ writers did not close time pages and value pages together.
  const start = lowerBound(times, from);
  const length = last - first + 1;
  if (order || times[start] !== from || times[start + length - 1] !== to) throw new Damage(say.rowsUnlikeTimes());
  return { times: times.subarray(start, start + length), rows: length };
}
