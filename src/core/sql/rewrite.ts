// Turns SQL as our users write it into DuckDB's, and keeps track of where each part came from.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import type { Clock } from '../model/time';
import { parseInstant, parseTime } from '../model/time-text';
import type { Names } from './names';
import { foldCase, isName, isOneOf, quoteName } from './tokens';
import type { Token } from './tokens';

const COMPARISONS = ['<', '<=', '>', '>=', '=', '==', '<>', '!='];
const ARITHMETIC = ['+', '-', '*', '/', '%', '::', '||', 'at'];
const MAX_PATH_LEVELS = 64;

export interface Dialect {
  names: Names;
  clock: Clock;
  /** Folded names of the columns that are times held as integers. */
  timeColumns: ReadonlySet<string>;
}

/** Replaces the tokens [first, last]. */
interface Edit {
  first: number;
  last: number;
  text: string;
}

export interface Rewritten {
  text: string;
  /** The stretch of the user's text that became this offset of the new one. */
  origin(offset: number): { start: number; end: number };
}

/** A date given as '…', date '…', timestamp '…', to_date('…'), to_timestamp('…') or to_time('…'). */
function dateLiteral(tokens: Token[], at: number): { last: number; text: string } | undefined {
  const [a, b, c, d] = tokens.slice(at, at + 4);
  const isCall = isOneOf(a, 'to_date', 'to_timestamp', 'to_time') && isOneOf(b, '(') && isOneOf(d, ')');
  const [literal, literalEnd] = isOneOf(a, 'date', 'timestamp') ? [b, at + 1] : [a, at];
  const [string, last] = isCall ? [c, at + 3] : [literal, literalEnd];
  if (string?.kind !== 'string' || parseInstant(string.value, 'UTC') === undefined) return undefined;
  return { last, text: isOneOf(a, 'date', 'to_date') ? string.value.trim().split(/[T\s]/i)[0] : string.value };
}

/** The integer that compares with times, under `operator`, as the date at `at` does. */
function timeEdit(tokens: Token[], at: number, operator: string, clock: Clock): Edit | undefined {
  const date = dateLiteral(tokens, at);
  if (!date || isOneOf(tokens[date.last + 1], ...ARITHMETIC)) return undefined;
  const [down, up] = [parseTime(date.text, clock), parseTime(date.text, clock, 'up')];
  // A date between two ticks equals no time.
  const between = down === up ? `${down}` : `${down} + 0.5`;
  const value = { '>=': up, '<': up, '<=': down, '>': down }[operator] ?? between;
  return { first: at, last: date.last, text: `(${value})` };
}

/** `time > '2024-01-01'` and `time between … and …`, where the token at `at` is the column. */
function comparisonEdits(tokens: Token[], at: number, clock: Clock): Edit[] {
  if (isOneOf(tokens[at - 1], ...ARITHMETIC)) return [];
  if (isOneOf(tokens[at + 1], ...COMPARISONS))
    return [timeEdit(tokens, at + 2, tokens[at + 1].value, clock) ?? []].flat();
  const keyword = isOneOf(tokens[at + 1], 'not') ? at + 2 : at + 1;
  if (!isOneOf(tokens[keyword], 'between')) return [];
  const low = timeEdit(tokens, keyword + 1, '>=', clock);
  const and = (low?.last ?? keyword + 1) + 1;
  return [low ?? [], (isOneOf(tokens[and], 'and') && timeEdit(tokens, and + 1, '<=', clock)) || []].flat();
}

/** A series' whole path typed without quotes. */
function barePath(tokens: Token[], at: number, names: Names): Edit | undefined {
  if (isOneOf(tokens[at - 1], '.')) return undefined;
  let edit: Edit | undefined;
  let path = tokens[at].value;
  for (
    let last = at + 2;
    last < at + 2 * MAX_PATH_LEVELS && isOneOf(tokens[last - 1], '.') && tokens[last]?.kind === 'word';
    last += 2
  ) {
    path += `.${tokens[last].value}`;
    if (names.has(path)) edit = { first: at, last, text: quoteName(names.inner(path)) };
  }
  return edit;
}

function nameEdit(tokens: Token[], at: number, { names, clock }: Dialect): Edit | undefined {
  const token = tokens[at];
  const replace = (text: string): Edit => ({ first: at, last: at, text });
  if (token.kind === 'word' && isOneOf(tokens[at + 1], '(')) {
    // DuckDB's grammar reserves these for types.
    if (isOneOf(token, 'float', 'double', 'int', 'bigint', 'boolean') && !isOneOf(tokens[at - 1], '::', 'as'))
      return replace(quoteName(token.value));
    const date = isOneOf(token, 'to_time') ? dateLiteral(tokens, at) : undefined;
    return date && { first: at, last: date.last, text: `(${parseTime(date.text, clock)})::bigint` };
  }
  const path = token.kind === 'word' ? barePath(tokens, at, names) : undefined;
  if (path) return path;
  const rivals = names.rivals(token.value);
  if (rivals.length && !rivals.includes(token.value)) {
    const message = say.ambiguousName({ name: token.value, rivals });
    throw new TidescopeError('sql', message, { position: { start: token.start, end: token.end } });
  }
  return rivals.length || token.kind === 'name' ? replace(quoteName(names.inner(token.value))) : undefined;
}

function findEdits(tokens: Token[], dialect: Dialect): Edit[] {
  const edits: Edit[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (!isName(tokens[at])) continue;
    const own = nameEdit(tokens, at, dialect);
    const isTime = dialect.timeColumns.has(foldCase(tokens[at].value)) && (own?.last ?? at) === at;
    edits.push(...(own ? [own] : []), ...(isTime ? comparisonEdits(tokens, at, dialect.clock) : []));
    at = Math.max(at, edits.at(-1)?.last ?? 0);
  }
  return edits;
}

export function rewrite(source: string, tokens: Token[], dialect: Dialect): Rewritten {
  const edits = new Map(findEdits(tokens, dialect).map((edit) => [edit.first, edit]));
  const spans: { offset: number; start: number; end: number }[] = [];
  let text = '';
  for (let at = 0, copied = 0; at < tokens.length; at++) {
    const { start } = tokens[at];
    const edit = edits.get(at);
    at = edit?.last ?? at;
    const { end } = tokens[at];
    text += source.slice(copied, start);
    spans.push({ offset: text.length, start, end });
    text += edit?.text ?? source.slice(start, end);
    copied = end;
  }
  const origin: Rewritten['origin'] = (offset) => {
    const { start, end } = spans.findLast((span) => span.offset <= offset) ?? spans[0];
    return { start, end };
  };
  return { text, origin };
}

/** Folded names given to calls that return a time, as in `bucket(time, '1 hour') as hour` or `max(time) as last`. */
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
