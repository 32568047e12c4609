// What the columns of a result mean, whether DuckDB or Spark computed it.
import { isText, withoutValueUnit } from '../model/types';
import type { Field } from '../model/types';
import { distinctNames, outerName } from './names';
import { foldCase, isName, isOneOf } from './tokens';
import type { Token } from './tokens';

export const isRawTime = ({ type, unit }: Field): boolean => type === 'TIMESTAMP' && unit === undefined;

/**
 * Gives a result's columns back their roles and series, which SQL does not keep. A column with the name and type of a
 * source's column is taken to be that column.
 */
export function restoreMeaning(fields: Field[], sources: Field[], timeNames: ReadonlySet<string>): Field[] {
  // Units such as °C are dropped, because `select t * 1.8 + 32 as t` keeps the name but changes the unit.
  const byName = new Map(sources.toReversed().map((field) => [field.name, withoutValueUnit(field)]));
  const names = distinctNames(fields.map(({ name }) => outerName(name)));
  const restored = fields.map((field, at): Field => {
    const name = names[at];
    const source = byName.get(name);
    const returnsTime = timeNames.has(foldCase(name)) || /^(bucket\(|to_time\(|(min|max)\("?time"?\)$)/.test(name);
    const sameType =
      source?.type === field.type ? source.unit === field.unit : isText(field.type) && source && isText(source.type);
    if (source && (sameType || (isRawTime(source) && field.type === 'INT64'))) return { ...source, scale: field.scale };
    return field.type === 'INT64' && returnsTime
      ? { name, type: 'TIMESTAMP' }
      : { ...field, name, series: source?.series };
  });
  const hasTime = restored.some(({ role }) => role === 'time');
  const time = hasTime
    ? restored.findIndex(({ role }) => role === 'time')
    : restored.findIndex(({ type }) => type === 'TIMESTAMP');
  return restored.map(({ role, ...field }, at) => {
    if (at === time) return { ...field, role: 'time' };
    return role && role !== 'time' ? { ...field, role } : field;
  });
}

/**
 * The folded names that a query gives to times, as in `bucket(time, '1 hour') as hour` or `max(time) as last`. It reads
 * tokens and not DuckDB's parse, because it also serves Spark's SQL, which DuckDB cannot always parse.
 */
export function timeAliases(tokens: Token[], timeColumns: ReadonlySet<string>): Set<string> {
  const aliases = new Set<string>();
  const open: number[] = [];
  tokens.forEach((token, at) => {
    const isTime = (other: Token): boolean => isName(other) && timeColumns.has(foldCase(other.value));
    let first = at;
    if (isOneOf(token, '(')) open.push(at);
    if (isOneOf(token, ')')) {
      first = (open.pop() ?? 0) - 1;
      const picksTime =
        isOneOf(tokens[first], 'min', 'max', 'first', 'last') && at === first + 3 && isTime(tokens[at - 1]);
      if (!picksTime && !isOneOf(tokens[first], 'bucket', 'to_time')) return;
    } else if (!isTime(token)) return;
    const alias = tokens[isOneOf(tokens[at + 1], 'as') ? at + 2 : at + 1];
    if (isName(alias) && isOneOf(tokens[first - 1], 'select', 'distinct', ',')) aliases.add(foldCase(alias.value));
  });
  return aliases;
}
