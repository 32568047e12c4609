// Names, values and filters in DolphinDB's language. A filter that is sent may let in too many rows, never too few.
import { civilFromDays, daysFromDate } from '../../../model/dates';
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/dolphindb';
import type { Comparison, Constant, Predicate } from '../../../model/table';
import { convertTime, floorDivide } from '../../../model/time';
import { formatTime } from '../../../model/time-text';
import { formatFloat } from '../../../model/value-text';
import { DAY_NS, daysFromMonth, isTemporal, TYPE, TYPES } from './types';

/** The first and last whole year that each of the narrower types of time can hold. */
const SAFE_YEARS: Partial<Record<number, [first: number, last: number]>> = {
  [TYPE.DATETIME]: [1902, 2037],
  [TYPE.DATEHOUR]: [1902, 2037],
  [TYPE.NANOTIMESTAMP]: [1678, 2261],
};

export interface Column {
  name: string;
  code: number;
  scale?: number;
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', '"': '\\"' };
/** The language has no escape for the other control characters. */
const isWritable = (text: string): boolean => !/[^\P{Cc}\n\r\t]|\ufffd/u.test(text);

export function stringLiteral(text: string): string {
  if (!isWritable(text)) throw new TidescopeError('unsupported', say.illegalName({ name: JSON.stringify(text) }));
  return `"${text.replace(/[\n\r\t\\"]/g, (char) => ESCAPES[char])}"`;
}

/** Words that a bare column name must not be taken for. */
const RESERVED =
  /^(select|exec|top|from|where|group|cgroup|context|pivot|order|by|having|limit|as|and|or|not|in|is|like|between|case|when|then|else|end|distinct|union|join|on|map|null|true|false|pi|e|def|if|for|do|return)$/i;

export const columnName = (name: string): string =>
  /^[a-z]\w*$/i.test(name) && !RESERVED.test(name) ? name : `_${stringLiteral(name)}`;

/** Nanoseconds since 1970 of a DATE or TIMESTAMP constant. */
export function instantOf(code: number, value: Constant): bigint {
  const { unit } = TYPES[code]!;
  return unit ? convertTime(BigInt(value), unit, 'ns') : BigInt(daysFromDate(Number(value))) * DAY_NS;
}

/** The step of a temporal type in which an instant lies, end excluded. */
export function stepAt(code: number, instant: bigint): { start: bigint; end: bigint } {
  const { tickNs } = TYPES[code]!;
  if (tickNs)
    return { start: floorDivide(instant, tickNs) * tickNs, end: (floorDivide(instant, tickNs) + 1n) * tickNs };
  const { year, month } = civilFromDays(Number(floorDivide(instant, DAY_NS)));
  const [start, end] = [month - 1, month].map((index) => BigInt(daysFromMonth(year * 12 + index)) * DAY_NS);
  return { start, end };
}

function temporalLiteral(code: number, instant: bigint): string | undefined {
  const [date, time] = formatTime(instant, { unit: 'ns', zone: 'UTC' }).replaceAll('-', '.').split(' ');
  const year = Number(date.slice(0, 4));
  const [first, last] = SAFE_YEARS[code] ?? [1000, 9999];
  if (date.length !== 10 || !(year >= first && year <= last) || (TYPES[code]!.timeOfDay && date !== '1970.01.01'))
    return undefined;
  const spellings: Record<number, string> = {
    [TYPE.DATE]: date,
    [TYPE.MONTH]: `${date.slice(0, 7)}M`,
    [TYPE.MINUTE]: `${time.slice(0, 5)}m`,
    [TYPE.SECOND]: time.slice(0, 8),
    [TYPE.TIME]: time.slice(0, 12),
    [TYPE.NANOTIME]: time,
    [TYPE.DATEHOUR]: `datehour(${date}T${time.slice(0, 2)}:00:00)`,
    [TYPE.DATETIME]: `${date}T${time.slice(0, 8)}`,
    [TYPE.TIMESTAMP]: `${date}T${time.slice(0, 12)}`,
    [TYPE.NANOTIMESTAMP]: `${date}T${time}`,
  };
  return spellings[code];
}

/** Writes only short decimals, because the server's parser might round a long one differently from ours. */
const decimalLiteral = (text: string, suffix: string): string | undefined =>
  /^-?\d+(\.\d+)?$/.test(text) && text.length <= 16 ? `${text.includes('.') ? text : `${text}.0`}${suffix}` : undefined;

/** A value in the column's own type, a time cut to that type's steps. Undefined where there is no sure way to write it. */
export function literal(code: number, value: Constant): string | undefined {
  if (isTemporal(code)) return temporalLiteral(code, instantOf(code, value));
  switch (code) {
    case TYPE.BOOL:
      return String(value);
    case TYPE.CHAR:
      return /^[ -~]$/.test(String(value)) ? `${String(value).charCodeAt(0)}c` : undefined;
    case TYPE.SHORT:
      return Math.abs(Number(value)) < 2 ** 15 ? `${value}h` : undefined;
    case TYPE.INT:
      return Math.abs(Number(value)) < 2 ** 31 ? String(value) : undefined;
    case TYPE.LONG:
      return BigInt(value) > -(2n ** 63n) ? `${value}l` : undefined;
    case TYPE.FLOAT:
      return decimalLiteral(formatFloat(Number(value)), 'f');
    case TYPE.DOUBLE:
      return decimalLiteral(String(value), '');
    case TYPE.SYMBOL:
    case TYPE.STRING:
      return value !== '' && isWritable(String(value)) ? stringLiteral(String(value)) : undefined;
    default:
      return undefined;
  }
}

function comparisonScript({ name, code }: Column, operator: Comparison, value: Constant): string | undefined {
  const text = literal(code, value);
  // The server's order of text is not documented.
  if (text === undefined || (typeof value === 'string' && operator !== '=' && operator !== '<>')) return undefined;
  const isCut = isTemporal(code) && stepAt(code, instantOf(code, value)).start !== instantOf(code, value);
  if (isCut && operator === '<>') return undefined;
  const signs: Partial<Record<string, string>> = isCut ? { '<': '<=', '>=': '>' } : { '<>': '!=' };
  const sign = signs[operator] ?? operator;
  return `${columnName(name)} ${sign} ${text}`;
}

/** Conditions that all hold wherever the predicate does. */
export function conditionScripts(predicate: Predicate, columns: readonly Column[]): string[] {
  switch (predicate.kind) {
    case 'and':
      return predicate.terms.flatMap((term) => conditionScripts(term, columns));
    case 'or': {
      const terms = predicate.terms.map((term) => conditionScripts(term, columns).join(' and '));
      return terms.length && !terms.includes('') ? [`(${terms.map((term) => `(${term})`).join(' or ')})`] : [];
    }
    case 'compare':
      return [comparisonScript(columns[predicate.column], predicate.operator, predicate.value) ?? []].flat();
    case 'null':
    case 'not-null': {
      const { name, code } = columns[predicate.column];
      // DolphinDB cannot compute with a BLOB, and tests an array element by element, so no condition is sent for those.
      if (code === TYPE.BLOB || TYPES[code]?.isSpelled) return [];
      const test = `isNull(${columnName(name)})`;
      return [predicate.kind === 'null' ? test : `not(${test})`];
    }
    default:
      return [];
  }
}

export interface TablePath {
  /** Without `dfs://`. */
  database: string;
  table: string;
}

export const tableHandle = ({ database, table }: TablePath): string =>
  `loadTable(${stringLiteral(`dfs://${database}`)}, ${stringLiteral(table)})`;

export const selectScript = (list: string, path: TablePath, where: readonly string[]): string =>
  `select ${list} from ${tableHandle(path)}${where.length ? ` where ${where.join(', ')}` : ''}`;
