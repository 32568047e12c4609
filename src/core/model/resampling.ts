// What a selection's `every`, `aggregates` and `fill` mean.
import { DAY_US } from './buckets';
import type { BucketWidth } from './buckets';
import { TidescopeError } from './errors';
import { resampleMessages as say } from './messages/resample';
import type { Aggregate, Selection, View } from './selection';
import { isFloat, isNumeric } from './types';
import type { DataType } from './types';

const UNIT_US = { ms: 1000n, s: 1_000_000n, m: 60_000_000n, h: 3_600_000_000n, d: DAY_US, w: 7n * DAY_US };
const MAX_YEARS = 100;

export interface Interval {
  count: number;
  unit: keyof typeof UNIT_US | 'mo';
}

export function widthOf({ count, unit }: Interval): BucketWidth {
  return unit === 'mo' ? { months: count } : { micros: BigInt(count) * UNIT_US[unit] };
}

const isTooLong = (width: BucketWidth): boolean =>
  'months' in width ? width.months > MAX_YEARS * 12 : width.micros > BigInt(MAX_YEARS * 366) * DAY_US;

/** Reads text such as `15m`. Capitals are refused, because elsewhere `1M` is a month. */
export function readInterval(text: string): Interval | undefined {
  const [, digits, unit] = /^(\d{1,15}) ?(ms|mo|[smhdw])$/.exec(text.trim()) ?? [];
  const interval = { count: Number(digits), unit } as Interval;
  return interval.count > 0 && !isTooLong(widthOf(interval)) ? interval : undefined;
}

export function parseInterval(text: string): Interval {
  const interval = readInterval(text);
  if (interval) return interval;
  throw new TidescopeError('usage', say.badInterval({ text, years: MAX_YEARS }));
}

export const isResampled = ({ every }: Selection): boolean => every !== undefined;

/** Whether a view reads a resampled selection: its own, or one that its SQL joins. */
export const readsResampled = ({ selection, sql }: View): boolean =>
  isResampled(selection) || Boolean(sql?.joins?.some((join) => isResampled(join.selection)));

export const withoutResampling = ({ every, aggregates, fill, ...selection }: Selection): Selection => selection;

/** Whether an aggregate adds values up. A boolean then counts as 0 or 1. */
export const addsUp = (aggregate: Aggregate): boolean =>
  aggregate === 'mean' || aggregate === 'sum' || aggregate === 'weighted';

/** Those of the asked aggregates that a type has, or else its default. */
export function aggregatesFor(type: DataType, asked: readonly Aggregate[] = []): Aggregate[] {
  if (asked.length === 0) return [isNumeric(type) ? 'mean' : 'last'];
  return [...new Set(asked)].filter((aggregate) => !addsUp(aggregate) || isNumeric(type) || type === 'BOOLEAN');
}

export function resultTypeOf(aggregate: Aggregate, type: DataType): DataType {
  if (aggregate === 'count') return 'INT64';
  if (aggregate === 'sum') return isFloat(type) ? 'DOUBLE' : 'INT64';
  return addsUp(aggregate) ? 'DOUBLE' : type;
}
