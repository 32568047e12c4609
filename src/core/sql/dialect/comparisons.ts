// Compares integer times with dates. It is the date that is converted, so that a scan can still skip by time.
import { MIN_TIME } from '../../model/time';
import { parseTime } from '../../model/time-text';
import { Helper } from '../macros';
import type { Changes } from './changes';
import { dateOfLiteral, durationOfLiteral, requireNumber } from './date-literals';
import type { Kind } from './kinds';
import { makeCast, makeText } from './tree';
import type { Expression } from './tree';

/** How a date that falls between two ticks is rounded to a time. With `exact`, it equals no time. */
type Rounding = 'up' | 'down' | 'exact';

/** For a time on the left of the operator, and a date on its right. */
const ROUNDINGS: Partial<Record<string, Rounding>> = {
  COMPARE_GREATERTHANOREQUALTO: 'up',
  COMPARE_LESSTHAN: 'up',
  COMPARE_LESSTHANOREQUALTO: 'down',
  COMPARE_GREATERTHAN: 'down',
};
const MIRRORED = { up: 'down', down: 'up', exact: 'exact' } as const;
const CONVERTERS = { up: Helper.timeAtOrAfter, down: 'to_time', exact: Helper.exactTime };

function convertDate(time: Expression, date: Expression, rounding: Rounding, changes: Changes): void {
  if (changes.kindOf(time) !== 'time') return;
  const literal = dateOfLiteral(date) ?? durationOfLiteral(date, changes.clock);
  if (literal === undefined) {
    if (changes.kindOf(date) === 'date') changes.wrap(date, 'time', CONVERTERS[rounding]);
    else requireNumber(date);
    return;
  }
  const [down, up] = [parseTime(literal, changes.clock), parseTime(literal, changes.clock, 'up')];
  const ticks = rounding === 'up' ? up : down;
  const equalsNoTime = rounding === 'exact' && down !== up;
  if (!changes.splice(date, equalsNoTime ? `(${down} + 0.5)` : `(${ticks})`))
    changes.replace(date, 'time', () => makeCast(makeText(String(equalsNoTime ? MIN_TIME : ticks)), 'BIGINT'));
}

function convertBetween({ input, lower, upper }: Expression, changes: Changes): void {
  convertDate(input!, lower!, 'up', changes);
  convertDate(input!, upper!, 'down', changes);
  const times = [lower!, upper!].filter((bound) => changes.kindOf(bound) === 'time');
  if (times.length === 2 && changes.kindOf(input!) !== 'time' && dateOfLiteral(input!) !== undefined)
    convertDate(lower!, input!, 'down', changes);
  else if (changes.kindOf(input!) === 'date') for (const time of times) changes.wrap(time, 'date', Helper.instant);
}

export function convertComparison(node: Expression, changes: Changes): void {
  if (node.class === 'BETWEEN') convertBetween(node, changes);
  else if (node.class === 'COMPARISON') {
    const rounding = ROUNDINGS[node.type] ?? 'exact';
    const isTimeOnLeft = changes.kindOf(node.left!) === 'time' && dateOfLiteral(node.left!) === undefined;
    if (isTimeOnLeft) convertDate(node.left!, node.right!, rounding, changes);
    else convertDate(node.right!, node.left!, MIRRORED[rounding], changes);
  } else if (node.type === 'COMPARE_IN' || node.type === 'COMPARE_NOT_IN') {
    const [time, ...dates] = node.children!;
    for (const date of dates) convertDate(time, date, 'exact', changes);
  }
}

/** `x in (select …)` or `x > any (select …)`, where the subquery gives values of this kind. */
export function convertAgainstSubquery(node: Expression, kind: Kind, changes: Changes): void {
  const own = changes.kindOf(node.child!);
  const rounding = ROUNDINGS[node.comparison_type!] ?? 'exact';
  const item = node.subquery!.node.select_list?.[0];
  // The subquery's other clauses may use an alias, and must go on seeing a date there.
  const canConvertItem = item && !item.alias && changes.kindOf(item) === 'date';
  if (own === 'time' && canConvertItem) changes.wrap(item, 'time', CONVERTERS[rounding]);
  else if (own === 'date' && kind === 'time') changes.wrap(node.child!, 'time', CONVERTERS[MIRRORED[rounding]]);
}
