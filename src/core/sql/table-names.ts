// A table of a data directory may be typed as DATABASE.TABLE, which the engines know as one name.
import { foldCase, isName, isOneOf } from './tokens';
import type { Token } from './tokens';

/** The words that start a clause whose commas do not separate tables. */
const OTHER_CLAUSES = ['select', 'where', 'group', 'having', 'window', 'qualify', 'order', 'limit', 'values'];

/** Makes one quoted name of each `a.b` that stands where a table does, and is among `tables`. */
export function joinTableNames(tokens: readonly Token[], tables: readonly string[]): Token[] {
  const known = new Set(tables.map(foldCase));
  const joined: Token[] = [];
  /** For the statement and each open bracket, whether its FROM clause is being read. */
  const inFrom = [false];
  for (let at = 0; at < tokens.length; at++) {
    const [token, dot, second] = tokens.slice(at, at + 3);
    const before = tokens[at - 1];
    const expectsTable =
      isOneOf(before, 'from', 'join', 'describe', 'summarize', 'table') || (isOneOf(before, ',') && inFrom.at(-1));
    const value = `${token.value}.${second?.value}`;
    if (expectsTable && isName(token) && isOneOf(dot, '.') && isName(second) && known.has(foldCase(value))) {
      joined.push({ kind: 'name', start: token.start, end: second.end, value });
      at += 2;
      continue;
    }
    joined.push(token);
    if (isOneOf(token, '(', '[')) inFrom.push(false);
    else if (isOneOf(token, ')', ']')) inFrom.pop();
    else if (isOneOf(token, 'from', ...OTHER_CLAUSES)) inFrom.splice(-1, 1, isOneOf(token, 'from'));
  }
  return joined;
}
