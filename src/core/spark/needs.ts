// The columns and the time range that a query in Spark's SQL needs. Spark tells a Python source neither, so they are
// read from the text, and only from a plain SELECT of the one table: in any doubt, everything is needed.
import { ALL_TIME, boundsOf, maxTime, minTime } from '../model/time';
import type { TimeRange } from '../model/time';
import { MAIN_TABLE } from '../sql/query';
import { isName, isOneOf, tokenize } from '../sql/tokens';
import type { Token } from '../sql/tokens';
import type { Needs } from './contract';

const CLAUSES = ['where', 'group', 'having', 'order', 'limit', 'offset', ';'];
const OTHER_SHAPES = ['union', 'intersect', 'except', 'minus', 'table', 'identifier', 'transform', '|'];
const SUMMARIES = ['count', 'sum', 'avg', 'min', 'max'];
const ORDER_MATTERS = /^(first|last|any_value|collect_|array_agg|listagg|string_agg|over$)/i;

const countOf = (tokens: Token[], word: string): number =>
  tokens.filter((token) => isName(token) && token.value.toLowerCase() === word).length;

/** Whether the token is a star that selects every column, and not the one in count(*) or a multiplication. */
function isEveryColumn(tokens: Token[], at: number): boolean {
  if (!isOneOf(tokens[at], '*')) return false;
  const before = tokens[at - 1];
  if (isOneOf(before, '(')) return !isOneOf(tokens[at - 2], 'count');
  const isOperand = before.kind === 'number' || isName(before) || isOneOf(before, ')');
  return !isOperand || isOneOf(before, 'select', 'distinct', 'all', 'by');
}

/** The terms that AND joins at the top of a WHERE, as text. A term in brackets is just "()". */
function conjuncts(tokens: Token[]): string[] {
  const words: string[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && isOneOf(token, ...CLAUSES)) break;
    if (isOneOf(token, ')')) depth--;
    const isPlain = token.kind !== 'string' && (token.kind !== 'name' || /^time$/i.test(token.value));
    if (depth === 0) words.push(isPlain ? token.value.toLowerCase() : '?');
    if (isOneOf(token, '(')) depth++;
  }
  if (words.includes('or') || words.includes('case')) return [];
  return words
    .join(' ')
    .replace(/\bbetween (.*?) and /g, 'between $1 & ')
    .split(' and ');
}

function narrowRange({ from, to }: TimeRange, term: string): TimeRange {
  const plain = term.replace(/- (?=\d)/g, '-');
  const [, first, last] = /^time between (-?\d+) & (-?\d+)$/.exec(plain) ?? [];
  if (first) return { from: maxTime(from, BigInt(first)), to: minTime(to, BigInt(last)) };
  const [, operator, bound] = /^time ([<>]=?|==?) (-?\d+)$/.exec(plain) ?? [];
  if (!operator) return { from, to };
  return {
    from: operator[0] === '<' ? from : maxTime(from, BigInt(bound)),
    to: operator[0] === '>' ? to : minTime(to, BigInt(bound)),
  };
}

/** The tokens of a plain SELECT of the one table, and where that table is named. Undefined for any other query. */
function parsePlainSelect(sql: string): { tokens: Token[]; table: number } | undefined {
  // Spark reads backslashes and variables in ways that the tokenizer does not.
  if (/[\\$\r]/.test(sql.replaceAll('\r\n', '\n'))) return undefined;
  const tokens = tokenize(sql);
  const table = tokens.findIndex((token) => isName(token) && token.value.toLowerCase() === MAIN_TABLE);
  const next = tokens[table + 1];
  const isPlain =
    isOneOf(tokens[0], 'select') &&
    ['select', 'from', MAIN_TABLE].every((word) => countOf(tokens, word) === 1) &&
    isOneOf(tokens[table - 1], 'from') &&
    (next === undefined || isOneOf(next, ...CLAUSES)) &&
    !tokens.some((token) => isOneOf(token, ...OTHER_SHAPES));
  return isPlain ? { tokens, table } : undefined;
}

/**
 * The names, in lower case, that a query computes with. Any other column is at most returned, grouped or sorted as it
 * is, so its type makes no difference to Spark. Undefined in any doubt.
 */
export function computedNames(sql: string): string[] | undefined {
  const { tokens } = parsePlainSelect(sql) ?? {};
  if (!tokens) return undefined;
  const names = new Set<string>();
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    if (isOneOf(token, '(', '[')) depth++;
    if (isOneOf(token, ')', ']')) depth--;
    const endsItem =
      at === tokens.length - 1 || isOneOf(tokens[at + 1], ',', 'from', 'asc', 'desc', 'nulls', ...CLAUSES);
    if (depth === 0 && endsItem && isOneOf(tokens[at - 1], 'select', 'distinct', ',', 'by')) continue;
    if (isEveryColumn(tokens, at)) return undefined;
    if (isName(token)) names.add(token.value.toLowerCase());
  }
  return [...names];
}

export function needsOf(sql: string): Needs {
  const plain = parsePlainSelect(sql);
  if (!plain) return {};
  const { tokens, table } = plain;
  const terms = isOneOf(tokens[table + 1], 'where') ? conjuncts(tokens.slice(table + 2)) : [];
  return {
    names: tokens.some((_, at) => isEveryColumn(tokens, at))
      ? undefined
      : [...new Set(tokens.filter(isName).map(({ value }) => value.toLowerCase()))],
    ...boundsOf(terms.reduce(narrowRange, ALL_TIME)),
    unordered:
      tokens.some((token, at) => isOneOf(token, ...SUMMARIES) && isOneOf(tokens[at + 1], '(')) &&
      !tokens.some(({ kind, value }) => kind === 'word' && ORDER_MATTERS.test(value)),
  };
}
