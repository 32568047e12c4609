// Respells the names that DuckDB's parser would refuse or confuse. What they mean is left to `dialect/`.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { applyEdits } from './edits';
import type { Edit, Edited } from './edits';
import type { Names } from './names';
import { isName, isOneOf, quoteName } from './tokens';
import type { Token } from './tokens';

const MAX_PATH_LEVELS = 64;
/** Spark calls these as functions, and DuckDB's grammar reserves them for types. */
const CAST_NAMES = ['float', 'double', 'int', 'bigint', 'boolean'];

/** A series' whole path typed without quotes. Its levels may be keywords. */
function quotePath(tokens: Token[], at: number, names: Names): Edit | undefined {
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

function respellName(tokens: Token[], at: number, names: Names): Edit | undefined {
  const token = tokens[at];
  const quoted = (name: string): Edit => ({ first: at, last: at, text: quoteName(name) });
  if (token.kind === 'word' && isOneOf(tokens[at + 1], '('))
    return isOneOf(token, ...CAST_NAMES) && !isOneOf(tokens[at - 1], '::', 'as') ? quoted(token.value) : undefined;
  const path = token.kind === 'word' ? quotePath(tokens, at, names) : undefined;
  if (path) return path;
  const rivals = names.rivals(token.value);
  if (rivals.length && !rivals.includes(token.value)) {
    const message = say.ambiguousName({ name: token.value, rivals });
    throw new TidescopeError('sql', message, { position: { start: token.start, end: token.end } });
  }
  return rivals.length || token.kind === 'name' ? quoted(names.inner(token.value)) : undefined;
}

/** Puts backquoted names, bare paths and Spark's casts in double quotes, and keeps Temp apart from temp. */
export function respellNames(source: string, tokens: Token[], names: Names): Edited {
  const edits: Edit[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const edit = isName(tokens[at]) ? respellName(tokens, at, names) : undefined;
    if (!edit) continue;
    edits.push(edit);
    at = edit.last;
  }
  return applyEdits(source, tokens, edits);
}
