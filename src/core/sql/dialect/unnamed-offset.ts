// DuckDB cannot be set to an offset such as +03:30. There, each TIMESTAMPTZ is put on that clock before the clock is read.
import { say } from '../../model/messages/sql';
import { Helper, TEXT_WITH_ZONE } from '../macros';
import { foldCase } from '../tokens';
import { Refusal } from './changes';
import type { Changes } from './changes';
import { castsToClock, cutsDate, dependsOnZone, readsClock } from './date-functions';
import { DATE_KEYWORDS } from './kinds';
import { expressionsIn, functionName, makeCall, makeCast, textOf } from './tree';
import type { Expression } from './tree';

const nowOnClock = (): Expression => makeCast(makeCall(Helper.onClock, makeCall('now')), 'TIMESTAMP');
const today = (): Expression => makeCast(nowOnClock(), 'DATE');
const CURRENT_VALUES = new Map([
  ['current_date', today],
  ['today', today],
  ['localtimestamp', nowOnClock],
  ['current_localtimestamp', nowOnClock],
]);

function convertCast(node: Expression, changes: Changes): void {
  const child = node.child!;
  const { id } = node.cast_type!;
  if (id === 'TIMESTAMP WITH TIME ZONE' && !node.try_cast)
    changes.replace(node, 'date', () => makeCall(Helper.zoned, child));
  else if (changes.kindOf(child) !== 'date') return;
  else if (id === 'VARCHAR') changes.wrap(child, 'text', Helper.dateText);
  else if (castsToClock(node)) changes.wrap(child, 'date', Helper.onClock);
}

function asksForOffset(node: Expression): boolean {
  const texts = node.children!.map((child) => textOf(child) ?? '');
  if (functionName(node) === 'strftime') return texts.some((format) => /%z/i.test(format));
  return dependsOnZone(node) && [functionName(node), ...texts].some((name) => /^timezone/i.test(name));
}

function convertCall(node: Expression, dates: Expression[], changes: Changes): void {
  const name = functionName(node);
  if (asksForOffset(node)) throw new Refusal(say.offsetHasNoName({ zone: changes.clock.zone }), node);
  const [first] = node.children!;
  const isArithmetic = (name === '+' || name === '-') && node.children!.length === 2;
  // An operand of unknown kind may be a TIMESTAMPTZ too, and the two must stay on one clock.
  if (isArithmetic && node.children!.some((operand) => changes.kindOf(operand) === 'unknown')) return;
  const givesDate = cutsDate(node) || (isArithmetic && dates.length === 1);
  // These ask about the instant, or measure from the present one.
  const needsInstant = /^epoch$/i.test(textOf(first) ?? '') || (name === 'age' && node.children!.length === 1);
  if (needsInstant || !(givesDate || isArithmetic || readsClock(node) || dependsOnZone(node))) return;
  for (const date of dates) changes.wrap(date, 'date', Helper.onClock);
  if (givesDate) changes.wrap(node, 'date', Helper.offClock);
}

/** Dates are compared on the clock. A text without a zone is on it already. */
function convertComparison(node: Expression, changes: Changes): void {
  const operands = expressionsIn(node);
  if (!operands.every((operand) => ['date', 'text'].includes(changes.kindOf(operand)))) return;
  for (const operand of operands) {
    if (new RegExp(TEXT_WITH_ZONE).test(textOf(operand) ?? '')) changes.wrap(operand, 'date', Helper.zoned);
    if (changes.kindOf(operand) === 'date') changes.wrap(operand, 'date', Helper.onClock);
  }
}

export function applyUnnamedOffset(node: Expression, changes: Changes): void {
  const word = foldCase(node.column_names?.join('.') ?? '');
  const isKeyword = DATE_KEYWORDS.has(word) && changes.kindOf(node) === 'date';
  const current = CURRENT_VALUES.get(isKeyword ? word : functionName(node));
  if (current) return changes.replace(node, 'date', current);
  if (node.class === 'CAST') return convertCast(node, changes);
  const dates = expressionsIn(node).filter((inner) => changes.kindOf(inner) === 'date');
  if (dates.length === 0) return;
  if (node.class === 'FUNCTION') convertCall(node, dates, changes);
  else if (node.type.startsWith('COMPARE_')) convertComparison(node, changes);
}
