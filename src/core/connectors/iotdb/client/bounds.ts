// Keeps the time ranges of queries short. From 1.0 on, the server's planner lists every week between two bounds, even
// where there is no data.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import type { Task } from '../../../model/task';
import {
  ALL_TIME,
  hull,
  intersect,
  MAX_TIME,
  maxTime,
  MIN_TIME,
  splitRange,
  TICKS_PER_SECOND,
} from '../../../model/time';
import type { TimeRange } from '../../../model/time';
import type { VectorOf } from '../../../model/vector';
import type { Server } from './server';

const YEAR_S = 365n * 86_400n;
/** Longer ranges are first cut to the data. */
const LONG_YEARS = 100n;
/** A longer range is refused, because the planner would list more than some 50,000 weeks. */
const TOO_LONG_YEARS = 1000n;
/**
 * This condition is true of every time, but the server plans it as if for one time. It gives all rows only where one
 * region holds all times.
 */
const ANY_TIME = 'time = 0 or time not in (0)';

/** Finds the first and last time of some data; undefined if there is none. */
export type Extent = () => Promise<TimeRange | undefined>;

/** The stand-alone server of 1.0 takes no query without both bounds. */
export const wantsBounds = (error: unknown): boolean =>
  error instanceof TidescopeError && error.message.includes('UnclosedTimeRange');

export const isEmpty = ({ from, to }: TimeRange): boolean => from > to;
const isClosed = ({ from, to }: TimeRange): boolean => from > MIN_TIME && to < MAX_TIME;
const isLongerThan = (server: Server, { from, to }: TimeRange, years: bigint): boolean =>
  server.isAtLeast(1) && to - from > years * YEAR_S * TICKS_PER_SECOND[server.traits.unit];

/** The SQL condition for a range. It is empty if the range is all time. `time` is SQL for the time column. */
export const timeCondition = ({ from, to }: TimeRange, time = 'time'): string =>
  [from > MIN_TIME && `${time} >= ${from}`, to < MAX_TIME && `${time} <= ${to}`].filter(Boolean).join(' and ');

export function whereClause(...conditions: string[]): string {
  const all = conditions.filter(Boolean).join(' and ');
  return all && ` where ${all}`;
}

/** The times in the first row of a result: its own, or else those in its cells. */
async function timesOf(server: Server, sql: string, task: Task): Promise<TimeRange | undefined> {
  const { fields, batches } = await server.run(sql, task);
  const found: TimeRange[] = [];
  for await (const { vectors } of batches)
    for (const { values, valid } of (fields[0].role ? [vectors[0]] : vectors) as VectorOf<'i64'>[])
      if (valid?.[0] !== 0) found.push({ from: values[0], to: values[0] });
  return hull(found);
}

/** Some versions' aggregates miss times before 1970, so the first time is read from a row. */
export async function treeExtent(server: Server, paths: string[], from: string, task: Task): ReturnType<Extent> {
  const ask = async (where: string): ReturnType<Extent> => {
    const first = await timesOf(server, `select ${paths.join(', ')} from ${from}${where} limit 1`, task);
    if (!first) return undefined;
    const latest = paths.map((path) => `max_time(${path})`).join(', ');
    const last = await timesOf(server, `select ${latest} from ${from}${where}`, task);
    return { from: first.from, to: maxTime(first.from, last?.to ?? -1n) };
  };
  return ask('').catch((error) => (wantsBounds(error) ? ask(` where ${ANY_TIME}`) : Promise.reject(error)));
}

export const tableExtent = (server: Server, from: string, time: string, task: Task): ReturnType<Extent> =>
  timesOf(server, `select min(${time}), max(${time}) from ${from}`, task);

/** A range that holds the same data, and is never empty. With `closed` it has both bounds. */
export async function narrowForPlanner(
  server: Server,
  range: TimeRange,
  extent: Extent,
  closed: boolean,
): Promise<TimeRange> {
  if (isClosed(range) ? !isLongerThan(server, range, LONG_YEARS) : !closed) return range;
  const data = await extent();
  const common = data && intersect(data, range);
  if (!common || isEmpty(common)) {
    const finiteEnd = range.to < MAX_TIME ? range.to : 0n;
    const time = range.from > MIN_TIME ? range.from : finiteEnd;
    return { from: time, to: time };
  }
  if (!isLongerThan(server, common, TOO_LONG_YEARS)) return common;
  const open = {
    from: range.from > data.from ? range.from : MIN_TIME,
    to: range.to < data.to ? range.to : MAX_TIME,
  };
  if (!closed && !isClosed(open)) return open;
  throw new TidescopeError('limit', say.rangeTooLong({ server: server.label, years: Number(TOO_LONG_YEARS) }));
}

/** At most `count` disjoint ranges, in order, that together are exactly `range`. They divide the data's span evenly. */
export async function splitTime(server: Server, range: TimeRange, count: number, extent: Extent): Promise<TimeRange[]> {
  const span = count < 2 ? ALL_TIME : intersect((await extent()) ?? { from: 0n, to: -1n }, range);
  if (count < 2 || isEmpty(span) || isLongerThan(server, span, TOO_LONG_YEARS)) return [range];
  const parts = splitRange(span, count);
  parts[0].from = range.from;
  parts.at(-1)!.to = range.to;
  return parts;
}

/** Makes an extent ask the server only the first time that it is needed. */
export function cacheExtent(extent: Extent): Extent {
  let known: ReturnType<Extent> | undefined;
  return () => {
    known ??= extent();
    return known;
  };
}
