// The functions we add to DuckDB: Spark's spellings, and the bridge between integer times and dates.
import { MIN_TIME, TICKS_PER_SECOND } from '../model/time';
import type { Clock } from '../model/time';
import { formatTime } from '../model/time-text';
import { parseOffset } from '../model/time-zone';
import { BUCKET_FUNCTION } from './bucket-function';
import { isName, isOneOf, quoteString, tokenize } from './tokens';

/** The functions that only the translation of a query calls. */
export const Helper = {
  /** `(t)`: a time as a TIMESTAMPTZ. */
  instant: 'tidescope_instant',
  /** `(x)`: the first time that is not before a date. `to_time` gives the last that is not after it. */
  timeAtOrAfter: 'tidescope_time_at_or_after',
  /** `(x)`: the time that equals a date; for a date between two ticks, a time that no row has. */
  exactTime: 'tidescope_exact_time',
  /** `(x)`: the time of a TIMESTAMP that is on the clock of UTC. */
  timeOfUtc: 'tidescope_time_of_utc',
  /** `(t, step)`: the time that is an interval later. */
  shift: 'tidescope_shift',
  /** `(x)`: a TIMESTAMPTZ, moved so that DuckDB reads the clock of a fixed offset from it. Other dates stay as they are. */
  onClock: 'tidescope_on_clock',
  /** `(x)`: the reverse. */
  offClock: 'tidescope_off_clock',
  /** `(x)`: a date or text as a TIMESTAMPTZ. */
  zoned: 'tidescope_zoned',
  /** `(x)`: a date as text, with the fixed offset if it is a TIMESTAMPTZ. */
  dateText: 'tidescope_date_text',
} as const;

/**
 * Parameters and a body, by name. Bodies ask `typeof` where overloads would be neater: DuckDB cannot choose an overload
 * for an aggregate, an alias or a column of an outer query.
 */
type Definitions = Record<string, string>;

/** A time of day that is followed by Z, an offset or a zone's name. */
export const TEXT_WITH_ZONE = String.raw`\d:\d\d(:\d\d(\.\d*)?)?\s*([+-]\d|[A-Za-z])`;
/** DuckDB reads a zone only after seconds. */
const WITH_SECONDS = String.raw`regexp_replace(x::varchar, '([T ]\d\d?:\d\d)([^:])', '\1:00\2')`;
const IS_ZONED = "typeof(x) = 'TIMESTAMP WITH TIME ZONE'";

const floorDivide = (value: string, divisor: bigint): string =>
  `((${value}) // ${divisor} - ((${value}) % ${divisor} < 0)::int)`;

/** Spark drops a fraction where DuckDB's cast rounds it. Decimals lose theirs as text, which keeps every digit exact. */
const wholeNumber = (type: string): string => String.raw`(x) as case
  when typeof(x) in ('FLOAT', 'DOUBLE') then trunc(x::double)::${type}
  when typeof(x) = 'VARCHAR' or typeof(x) like 'DECIMAL%'
    then regexp_replace(x::varchar, '^(\s*[+-]?)(\d+)\.\d*\s*$|^(\s*[+-]?)\.\d+\s*$', '\10\2')::${type}
  else x::${type} end`;

const SPARK_SPELLINGS: Definitions = {
  to_date: '(x) as x::date',
  to_timestamp: '(x varchar) as x::timestamp_ns, (x double) as system.main.to_timestamp(x)',
  isnull: '(x) as x is null',
  isnotnull: '(x) as x is not null',
  float: '(x) as x::float',
  double: '(x) as x::double',
  boolean: '(x) as x::boolean',
  int: wholeNumber('int'),
  bigint: wholeNumber('bigint'),
};

/** Each takes SQL and gives SQL. A `wall` is a TIMESTAMP on the zone's clock, and `micros` count from 1970 in UTC. */
interface Conversions {
  timeToMicros(time: string): string;
  microsToTime(micros: string): string;
  microsToWall(micros: string): string;
  wallToMicros(wall: string): string;
  /** The micros of the parameter `x`, which is a date, a timestamp of any type or a text. */
  microsOfX: string;
}

function conversionsFor({ unit, zone }: Clock): Conversions {
  const offset = parseOffset(zone);
  const ticks = TICKS_PER_SECOND[unit];
  const name = quoteString(zone);
  const wallToMicros = (wall: string): string =>
    offset === undefined ? `epoch_us(timezone(${name}, ${wall}))` : `(epoch_us(${wall}) - ${offset * 1e6})`;
  const cases = [
    `when ${IS_ZONED} then epoch_us(x::timestamptz)`,
    `when typeof(x) <> 'VARCHAR' then ${wallToMicros('x::timestamp')}`,
    `when regexp_matches(x::varchar, '${TEXT_WITH_ZONE}') then epoch_us(${WITH_SECONDS}::timestamptz)`,
    `else ${wallToMicros('x::timestamp')}`,
  ];
  return {
    timeToMicros: (time) => (unit === 'ns' ? floorDivide(time, 1000n) : `(${time})::bigint * ${1_000_000n / ticks}`),
    microsToTime: (micros) => (unit === 'ms' ? floorDivide(micros, 1000n) : `(${micros}) * ${ticks / 1_000_000n}`),
    microsToWall: (micros) =>
      offset === undefined
        ? `timezone(${name}, make_timestamptz(${micros}))`
        : `make_timestamp(${micros} + ${offset * 1e6})`,
    wallToMicros,
    microsOfX: `(case ${cases.join(' ')} end)`,
  };
}

function timeFunctions(clock: Clock): Definitions {
  const { timeToMicros, microsToTime, microsToWall, wallToMicros, microsOfX } = conversionsFor(clock);
  const isFixed = parseOffset(clock.zone) !== undefined;
  const micros = timeToMicros('t');
  // DuckDB's dates count microseconds, so the last three digits of a time in nanoseconds are taken off and added back
  // afterwards.
  const lastDigits = (nanos: string): string =>
    clock.unit === 'ns' ? ` + coalesce((${nanos} % 1000 + 1000) % 1000, 0)` : '';
  const nanosOfX = `(case when not ${IS_ZONED} then epoch_ns(try_cast(x as timestamp_ns)) end)`;
  const toTime = `(${microsToTime(microsOfX)}${lastDigits(nanosOfX)})::bigint`;
  const isBetweenTicks = clock.unit === 'ms' ? `(${microsOfX} % 1000 <> 0)` : 'false';
  const bucketStart = isFixed
    ? wallToMicros(`time_bucket(width::interval, ${microsToWall(micros)})`)
    : `${BUCKET_FUNCTION}((${micros})::bigint, width::interval)`;
  const shifted = isFixed
    ? wallToMicros(`${microsToWall(micros)} + step`)
    : `epoch_us(make_timestamptz(${micros}) + step)`;
  return {
    to_datetime: `(t) as ${microsToWall(micros)}`,
    to_time: `(x) as ${toTime}`,
    bucket: `(t, width) as (${microsToTime(bucketStart)})::bigint`,
    [Helper.instant]: `(t) as make_timestamptz((${micros})::bigint)`,
    [Helper.timeAtOrAfter]: `(x) as ${toTime} + ${isBetweenTicks}::int`,
    [Helper.exactTime]: `(x) as case when ${isBetweenTicks} then (${MIN_TIME})::bigint else ${toTime} end`,
    [Helper.timeOfUtc]: `(x) as ${clock.unit === 'ns' ? 'epoch_ns(x)' : microsToTime('epoch_us(x)')}`,
    [Helper.shift]: `(t, step) as (${microsToTime(shifted)}${lastDigits('t')})::bigint`,
  };
}

function offsetFunctions(clock: Clock): Definitions {
  const { microsToWall, wallToMicros, microsOfX } = conversionsFor(clock);
  const wall = microsToWall('epoch_us(x::timestamptz)');
  const offset = formatTime(0n, clock, 'iso').replace(/^.*\.\d+/, '');
  const ifZoned = (value: string): string => `(x) as case when ${IS_ZONED} then cast_to_type(${value}, x) else x end`;
  return {
    [Helper.onClock]: ifZoned(wall),
    [Helper.offClock]: ifZoned(`make_timestamptz(${wallToMicros('x::timestamp')})`),
    [Helper.zoned]: `(x) as make_timestamptz(${microsOfX})`,
    [Helper.dateText]: `(x) as case when ${IS_ZONED} then ${wall} || '${offset}' else x::varchar end`,
  };
}

/** The statements that define those of our functions that a query calls. They may be run more than once. */
export function defineMacros(sql: string, clock: Clock): string[] {
  const tokens = tokenize(sql);
  const called = new Set(
    tokens.flatMap((token, at) => (isName(token) && isOneOf(tokens[at + 1], '(') ? [token.value.toLowerCase()] : [])),
  );
  const isFixed = parseOffset(clock.zone) !== undefined;
  return Object.entries({ ...SPARK_SPELLINGS, ...timeFunctions(clock), ...(isFixed && offsetFunctions(clock)) })
    .filter(([name]) => called.has(name))
    .map(([name, body]) => `create macro if not exists "${name}"${body}`);
}
