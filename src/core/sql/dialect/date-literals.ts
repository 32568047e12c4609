// Dates that are written out in a statement, and the integer times that stand for them.
import { say } from '../../model/messages/sql';
import type { Clock } from '../../model/time';
import { parseInstant } from '../../model/time-text';
import type { Edit } from '../edits';
import { isOneOf } from '../tokens';
import type { Token } from '../tokens';
import { Refusal } from './changes';
import { isDateType } from './kinds';
import { functionName, textOf } from './tree';
import type { Expression } from './tree';

const DATE_CALLS = ['to_date', 'to_timestamp', 'to_time'];
const COMPACT_DAY = /((?:19|20|21)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])/;
const COMPACT_CLOCK = /([01]\d|2[0-3])(?::?([0-5]\d)(?::?([0-5]\d(?:\.\d{1,9})?))?)?\s*(Z|[+-][\d:]+)?/;
/** 20260328, 202603280800 or 20260328T080000Z. None has 13, 16 or 19 digits, as today's times in ms, us and ns have. */
const COMPACT_DATE = new RegExp(`^${COMPACT_DAY.source}(?:[T ]?${COMPACT_CLOCK.source})?$`, 'i');
/** What DuckDB casts to an integer. */
const NUMBER = /^[+-]?([\d_]*\.?\d+\.?(e[+-]?\d+)?|0x[\da-f_]+|0b[01_]+)$/i;

function expandCompactDate(text: string): string {
  const match = COMPACT_DATE.exec(text);
  if (!match) return text;
  const [, year, month, day, hour = '00', minute = '00', second = '00', offset = ''] = match;
  return `${year}-${month}-${day} ${hour}:${minute}:${second}${offset}`;
}

/** The string inside `'…'`, `date '…'`, `'…'::timestamp` or `to_date('…')` and their like. */
function stringIn(node: Expression): string | undefined {
  if (node.class === 'CAST') return isDateType(node.cast_type!.id) && !node.try_cast ? textOf(node.child!) : undefined;
  const isDateCall = DATE_CALLS.includes(functionName(node)) && node.children!.length === 1;
  return textOf(isDateCall ? node.children![0] : node);
}

/** The date that a literal names, as `parseTime` reads it. */
export function dateOfLiteral(node: Expression): string | undefined {
  const text = expandCompactDate(stringIn(node)?.trim() ?? '');
  if (parseInstant(text, 'UTC') === undefined) return undefined;
  const isWholeDay = node.cast_type?.id === 'DATE' || functionName(node) === 'to_date';
  return isWholeDay ? text.split(/[T\s]/i)[0] : text;
}

/** Where times are durations, a string such as '00:01:30' names one. */
export function durationOfLiteral(node: Expression, { isElapsed }: Clock): string | undefined {
  const text = textOf(node);
  return isElapsed && text?.includes(':') ? text : undefined;
}

/** For a string that is compared with a time and is no date: it may still be the integer itself. */
export function requireNumber(node: Expression): void {
  const text = textOf(node);
  if (text === undefined || NUMBER.test(expandCompactDate(text.trim()))) return;
  throw new Refusal(say.notADate({ text }), node);
}

/** The node of a literal's string. */
export const stringNodeOf = (node: Expression): Expression => node.child ?? node.children?.[0] ?? node;

/** Replaces the whole literal whose string is the token at `at`. Undefined for a rare spelling. */
export function editOfLiteral(node: Expression, tokens: Token[], at: number, text: string): Edit | undefined {
  if (tokens[at]?.kind !== 'string' || tokens[at + 1]?.kind === 'string') return undefined;
  if (node.class === 'CONSTANT') return { first: at, last: at, text };
  if (node.class === 'CAST')
    return isOneOf(tokens[at - 1], 'date', 'timestamp', 'datetime') ? { first: at - 1, last: at, text } : undefined;
  const isCall =
    isOneOf(tokens[at - 2], ...DATE_CALLS) && !isOneOf(tokens[at - 3], '.') && isOneOf(tokens[at + 1], ')');
  return isCall ? { first: at - 2, last: at + 1, text } : undefined;
}
