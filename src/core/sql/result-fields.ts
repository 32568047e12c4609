// What the columns of a result mean, whether DuckDB or Spark computed it.
import { isText, withoutValueUnit } from '../model/types';
import type { Field } from '../model/types';
import { distinctNames, outerName } from './names';
import { foldCase } from './tokens';

const isRawTime = ({ type, unit }: Field): boolean => type === 'TIMESTAMP' && unit === undefined;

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
