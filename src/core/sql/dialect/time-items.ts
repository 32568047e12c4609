// Tells which items of a select list are times as they were typed, so that a result can show them as dates.
import type { Field } from '../../model/types';
import { foldCase } from '../tokens';
import { functionName } from './tree';
import type { Expression } from './tree';

const MAKES_TIME = ['bucket', 'to_time'];
const PICKS_A_VALUE = ['min', 'max', 'first', 'last'];

/** The folded names that stand for integer times. A name that any table uses for another type is left out. */
export function timeColumnNames(fields: readonly Field[]): Set<string> {
  const names = new Set(['time', ...fields.map(({ name }) => foldCase(name))]);
  for (const { name, type, unit } of fields) if (type !== 'TIMESTAMP' || unit) names.delete(foldCase(name));
  return names;
}

/**
 * Whether an item is a time column, one of its values such as `max(time)`, or a call such as `bucket(time, '1 hour')`.
 * Arithmetic does not count, because `time - 1700000000000` may be meant as a duration.
 */
export function isTimeItem(item: Expression, timeColumns: ReadonlySet<string>): boolean {
  const isTimeColumn = ({ column_names: path }: Expression): boolean =>
    path?.length === 1 && timeColumns.has(foldCase(path[0]));
  if (item.class !== 'FUNCTION') return isTimeColumn(item);
  const name = functionName(item);
  const operands = item.children!;
  return (
    MAKES_TIME.includes(name) || (PICKS_A_VALUE.includes(name) && operands.length === 1 && isTimeColumn(operands[0]))
  );
}
