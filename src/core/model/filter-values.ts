// Which values the filter of a column takes.
import { TidescopeError } from './errors';
import type { Message } from './message';
import { say } from './messages/sql';
import type { ColumnFilter } from './selection';
import type { Clock } from './time';
import { parseTime } from './time-text';
import { isFloat, isText } from './types';
import type { DataType, Field } from './types';
import { clockOf, isPlainNumber } from './value-text';

/** What the text should have been, if it is no value of the type. */
function expectedInstead(text: string, type: DataType): Message | false {
  if (type === 'BOOLEAN') return !/^(true|false|1|0)$/i.test(text) && say.aBoolean();
  if (type === 'DATE') return !/^\d{4}-\d{1,2}-\d{1,2}$/.test(text) && say.aDate();
  if (type === 'BLOB') return !/^(0x)?([\da-f]{2})*$/i.test(text) && say.someBytes();
  const isNotFinite = isFloat(type) && /^(nan|-?infinity)$/i.test(text);
  return !isPlainNumber(text) && !isNotFinite && say.aNumber();
}

/** The filter's value as the column reads it: a time becomes its raw integer. Fails if the column cannot take it. */
export function filterValue(field: Field, { operator, value = '' }: ColumnFilter, clock: Clock): string | undefined {
  if (['null', 'not-null', 'in', 'not-in'].includes(operator)) return undefined;
  if (operator === 'contains' || isText(field.type)) return value;
  const text = value.trim();
  if (field.type === 'TIMESTAMP')
    return String(parseTime(text, clockOf(field, clock), operator === '>=' || operator === '<' ? 'up' : 'down'));
  const expected = expectedInstead(text, field.type);
  if (expected) throw new TidescopeError('usage', say.badFilter({ column: field.name, expected, value }));
  return text;
}

/** The values of a list, each as `filterValue` reads it. */
export const listedValues = (field: Field, { column, values = [] }: ColumnFilter, clock: Clock): (string | null)[] =>
  values.map((value) => (value === null ? null : filterValue(field, { column, operator: '=', value }, clock)!));
