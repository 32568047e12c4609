// Finds the columns of a Spark query that hold times. DuckDB cannot parse all of Spark's SQL, so this reads the tokens.
import { foldCase, isName, isOneOf } from '../sql/tokens';
import type { Token } from '../sql/tokens';

const isTime = (token: Token): boolean => isName(token) && foldCase(token.value) === 'time';

/** The folded names that a query gives to times, as in `time as t` or `max(time) as last`. */
export function findTimeAliases(tokens: Token[]): Set<string> {
  const aliases = new Set<string>();
  const open: number[] = [];
  tokens.forEach((token, at) => {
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
