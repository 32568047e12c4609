// What sort of value an expression gives, as far as its syntax and its columns tell.
import type { Clock } from '../../model/time';
import { parseOffset } from '../../model/time-zone';
import type { Field } from '../../model/types';
import { isText } from '../../model/types';
import { functionName, holdsClass, textOf } from './tree';
import type { Expression } from './tree';

/**
 * - `time`: an integer count of the clock's unit.
 * - `date`: a DATE, or a TIMESTAMP of any type.
 * - `utc-date`: a table's column of instants, which DuckDB holds as a TIMESTAMP in UTC while the view has another zone.
 * - `other`: a table's column of any other type.
 */
export type Kind = 'time' | 'date' | 'utc-date' | 'interval' | 'text' | 'other' | 'unknown';

const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/));

const GIVES_TIME = wordSet('bucket to_time');
const GIVES_DATE = wordSet(
  `now today current_date current_localtimestamp get_current_timestamp transaction_timestamp to_datetime to_date
  to_timestamp make_date make_timestamptz strptime try_strptime
  last_day time_bucket`,
);
const GIVES_INTERVAL = wordSet(
  `age to_microseconds to_milliseconds to_seconds to_minutes to_hours to_days to_weeks to_months to_quarters to_years
  to_decades to_centuries to_millennia`,
);
const KEEPS_FIRST_KIND = wordSet(
  `min max first last any_value arbitrary mode median avg mean quantile quantile_disc quantile_cont arg_min arg_max
  argmin argmax min_by max_by lag lead first_value last_value nth_value nullif date_add`,
);
const PICKS_AN_ARGUMENT = wordSet('greatest least ifnull');

/** SQL's functions that are written without brackets, and so are parsed as columns. */
export const DATE_KEYWORDS = wordSet('current_date current_timestamp localtimestamp');
export const OTHER_KEYWORDS = wordSet(
  'current_time localtime current_user current_role current_catalog current_schema session_user user',
);

export const isDateType = (id: string): boolean => id === 'DATE' || id.startsWith('TIMESTAMP');

export function kindOfField({ type, unit, zoneless }: Field, { zone }: Clock): Kind {
  if (type === 'TIMESTAMP' && !unit) return 'time';
  if (type === 'TIMESTAMP') return zoneless || parseOffset(zone) === 0 ? 'date' : 'utc-date';
  if (type === 'DATE') return 'date';
  return isText(type) ? 'text' : 'other';
}

/** The kind of a value that is one of several. Literals and nulls take the kind of the rest. */
export function commonKind(kinds: Kind[]): Kind {
  const known = new Set(kinds.filter((kind) => kind !== 'unknown' && kind !== 'text'));
  if (known.size === 1) return [...known][0];
  return kinds.every((kind) => kind === 'text') ? 'text' : 'unknown';
}

function kindOfArithmetic(operator: string, operands: Expression[], [left, right]: Kind[]): Kind {
  if (operands.length === 1) return left === 'interval' ? left : 'unknown';
  if (operator === '*' || operator === '/') return left === 'interval' || right === 'interval' ? 'interval' : 'unknown';
  // The difference of two DATEs is a number, and that of two TIMESTAMPs an interval.
  if (left === 'date' && right === 'date') return 'unknown';
  if (left === 'date' || right === 'date') return 'date';
  if (right === 'interval' && (left === 'interval' || left === 'utc-date')) return left;
  return left === 'time' && !holdsClass(operands[1], 'COLUMN_REF', 'SUBQUERY') ? left : 'unknown';
}

function kindOfCall(node: Expression, kindOf: (node: Expression) => Kind): Kind {
  const name = functionName(node);
  const kinds = node.children!.map(kindOf);
  if (GIVES_TIME.has(name)) return 'time';
  if (GIVES_DATE.has(name)) return 'date';
  if (GIVES_INTERVAL.has(name)) return 'interval';
  if (KEEPS_FIRST_KIND.has(name)) return kinds[0] ?? 'unknown';
  if (PICKS_AN_ARGUMENT.has(name)) return commonKind(kinds);
  if (['+', '-', '*', '/'].includes(name)) return kindOfArithmetic(name, node.children!, kinds);
  if (['date_trunc', 'datetrunc', 'timezone'].includes(name)) return kinds[1] === 'date' ? 'date' : 'unknown';
  // From a count since 1970, as from epoch_ms, comes a date in UTC, which must not be read on the view's clock.
  return name === 'make_timestamp' && kinds.length > 1 ? 'date' : 'unknown';
}

function kindOfCast(id: string, inner: Kind): Kind {
  if (isDateType(id)) return inner === 'utc-date' ? 'unknown' : 'date';
  if (id === 'INTERVAL') return 'interval';
  if (id === 'VARCHAR') return 'text';
  return id === 'BIGINT' && inner === 'time' ? inner : 'unknown';
}

/** For any node but a column or a subquery. `kindOf` knows the nodes inside it. */
export function inferKind(node: Expression, kindOf: (node: Expression) => Kind): Kind {
  switch (node.class) {
    case 'CONSTANT':
      return textOf(node) === undefined ? 'unknown' : 'text';
    case 'CAST':
      return kindOfCast(node.cast_type!.id, kindOf(node.child!));
    case 'CASE':
      return commonKind([...node.case_checks!.map((check) => check.then_expr), node.else_expr!].map(kindOf));
    case 'OPERATOR':
      return ['OPERATOR_COALESCE', 'OPERATOR_TRY'].includes(node.type)
        ? commonKind(node.children!.map(kindOf))
        : 'unknown';
    case 'FUNCTION':
    case 'WINDOW':
      return kindOfCall(node, kindOf);
    default:
      return 'unknown';
  }
}
