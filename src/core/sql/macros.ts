// The functions we add to DuckDB: Spark's spellings, and the bridge between integer times and dates.
import { TICKS_PER_SECOND } from '../model/time';
import type { Clock } from '../model/time';
import { parseOffset } from '../model/time-zone';
import { isName, isOneOf, quoteString } from './tokens';
import type { Token } from './tokens';

const DAY_US = 86_400_000_000;
const floorDivide = (value: string, divisor: bigint): string =>
  `((${value}) // ${divisor} - ((${value}) % ${divisor} < 0)::int)`;

function definitions({ unit, zone }: Clock): Record<string, string> {
  const offset = parseOffset(zone);
  const ticks = TICKS_PER_SECOND[unit];
  const micros = (time: string): string =>
    unit === 'ns' ? floorDivide(time, 1000n) : `(${time})::bigint * ${1_000_000n / ticks}`;
  const fromMicros = (value: string): string =>
    unit === 'ms' ? floorDivide(value, 1000n) : `(${value}) * ${ticks / 1_000_000n}`;
  const name = quoteString(zone);
  const wall = (time: string): string =>
    offset === undefined
      ? `timezone(${name}, make_timestamptz(${micros(time)}))`
      : `make_timestamp(${micros(time)} + ${offset * 1e6})`;
  const instant = (stamp: string): string =>
    fromMicros(offset === undefined ? `epoch_us(timezone(${name}, ${stamp}))` : `epoch_us(${stamp}) - ${offset * 1e6}`);
  const zoned = `case when typeof(x) = 'TIMESTAMP WITH TIME ZONE' then ${fromMicros('epoch_us(x::timestamptz)')}`;
  const nanos = unit === 'ns' ? ` + coalesce((epoch_ns(try_cast(x as timestamp_ns)) % 1000 + 1000) % 1000, 0)` : '';
  const start = `time_bucket(width::interval, ${wall('t')})`;
  // Buckets under a day are cut by elapsed time, so the hour that a change of clocks repeats stays two buckets.
  const short = fromMicros(`${micros('t')} - (epoch_us(${wall('t')}) - epoch_us(${start}))`);
  return {
    to_date: '(x) as x::date',
    to_timestamp: '(x varchar) as x::timestamp_ns, (x double) as system.main.to_timestamp(x)',
    isnull: '(x) as x is null',
    isnotnull: '(x) as x is not null',
    ...Object.fromEntries(['float', 'double', 'int', 'bigint', 'boolean'].map((type) => [type, `(x) as x::${type}`])),
    to_datetime: `(t) as ${wall('t')}`,
    to_time: `(x) as (${zoned} else ${instant('x::timestamp')}${nanos} end)::bigint`,
    bucket: `(t, width) as (case when epoch_us(width::interval) < ${DAY_US} then ${short} else ${instant(start)} end)::bigint`,
  };
}

/** DuckDB knows zones by name only. Etc/GMT-8 is eight hours east; the others here have kept one offset for decades. */
function zoneName(zone: string): string {
  const offset = parseOffset(zone);
  if (offset === undefined) return zone;
  if (offset % 3600 === 0 && offset >= -12 * 3600 && offset <= 14 * 3600)
    return `Etc/GMT${offset > 0 ? '-' : '+'}${Math.abs(offset / 3600)}`;
  const hours: Record<number, string> = {
    4.5: 'Asia/Kabul',
    5.5: 'Asia/Kolkata',
    5.75: 'Asia/Kathmandu',
    6.5: 'Asia/Yangon',
    9.5: 'Australia/Darwin',
  };
  return hours[offset / 3600] ?? 'UTC';
}

/** The statements that set the zone and define those functions that the query calls. */
export function setUpStatements(tokens: Token[], clock: Clock): string[] {
  const called = new Set(
    tokens.flatMap((token, at) => (isName(token) && isOneOf(tokens[at + 1], '(') ? [token.value.toLowerCase()] : [])),
  );
  return [
    `set TimeZone = ${quoteString(zoneName(clock.zone))}`,
    ...Object.entries(definitions(clock)).flatMap(([name, body]) =>
      called.has(name) ? [`create macro "${name}"${body}`] : [],
    ),
  ];
}
