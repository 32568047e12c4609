// Parses a user's SQL just far enough to tell what it does, and to add time bounds to it.
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import { tokenize } from './tokens';
import type { Token } from './tokens';

export interface Select {
  /** The text of the FROM clause. */
  from: string;
  isTable: boolean;
  /** Whether it reads one table, or paths, with no join or subquery. */
  isSimple: boolean;
  byDevice: boolean;
  descending: boolean;
  /** What prevents running it in several time ranges and joining the results, if anything does. */
  obstacle: Message | undefined;
  /** The statement with one more condition. */
  where(condition: string): string;
}

export interface Statement {
  /** Its first word. */
  verb: string;
  changesData: boolean;
  select: Select | undefined;
  /** Why time bounds cannot be added, where ignoring them would read or change more than was asked for. */
  unboundable: Message | undefined;
}

const READING = ['select', 'show', 'count', 'list', 'describe', 'desc', 'explain', 'with', 'values', 'table', 'use'];
const CLAUSES = [
  'where',
  'group',
  'having',
  'fill',
  'order',
  'limit',
  'offset',
  'slimit',
  'soffset',
  'align',
  'disable',
  'without',
  'window',
  'union',
  'intersect',
  'except',
  'fetch',
  ';',
];
const OBSTACLES = ['group', 'having', 'fill', 'limit', 'offset', 'fetch', 'into', 'distinct', 'over', 'disable'];
/** A bracket after one of these opens no call. */
const OPERATORS = ['select', 'where', 'and', 'or', 'not', 'in', 'between', 'cast', 'when', 'then', 'else', 'from'];

function obstacleOf(tokens: Token[], order: string[], isTable: boolean): Message | undefined {
  const words = tokens.map(({ word }) => word);
  const keyword = words.find(
    (word, at) => OBSTACLES.includes(word) && !(word === 'group' && words[at + 2] === 'device'),
  );
  if (keyword) return say.keyword({ keyword: keyword === 'group' ? 'GROUP BY' : keyword.toUpperCase() });
  if (words[1] === 'last') return say.keyword({ keyword: 'LAST' });
  if (words.some((word, at) => /^[\p{L}_]/u.test(word) && !OPERATORS.includes(word) && words[at + 1] === '('))
    return say.aFunction();
  if (order.length === 0) return isTable ? say.noOrderByTime() : undefined;
  const byDevice = words.includes('align');
  return order[0] !== 'time' || byDevice || ![undefined, ',', 'asc', 'desc'].includes(order[1])
    ? say.thisOrderBy()
    : undefined;
}

function selectOf(sql: string, tokens: Token[], isTable: boolean): Select | undefined {
  const top = tokens.filter(({ depth }) => depth === 0);
  const find = (word: string): number => top.findIndex((token) => token.word === word);
  /** The tokens between a clause's keyword and the next clause. */
  const clause = (at: number): Token[] => {
    const next = top.findIndex(({ word }, other) => other > at && CLAUSES.includes(word));
    return at < 0 ? [] : top.slice(at + 1, next < 0 ? undefined : next);
  };
  const textOf = (part: Token[]): string => sql.slice(part[0].start, part.at(-1)!.end);
  const [from, where] = [clause(find('from')), clause(find('where'))];
  if (from.length === 0) return undefined;
  const order = clause(find('order'))
    .slice(1)
    .map(({ word }) => word);
  const isSimple =
    tokens.filter(({ word }) => word === 'select').length === 1 &&
    !(isTable && from.some(({ word }) => ['join', ',', '('].includes(word)));
  return {
    from: textOf(from),
    isTable,
    isSimple,
    byDevice: top.some(({ word }, at) => ['align', 'group'].includes(word) && top[at + 2]?.word === 'device'),
    descending: order[1] === 'desc',
    obstacle: isSimple ? obstacleOf(tokens, order, isTable) : say.joinOrSubquery(),
    where(condition) {
      if (!isSimple) throw new TidescopeError('usage', say.cannotBoundJoin());
      const { end } = (where.length ? where : from).at(-1)!;
      if (where.length === 0) return `${sql.slice(0, end)} where ${condition}${sql.slice(end)}`;
      return `${sql.slice(0, where[0].start)}(${textOf(where)}) and ${condition}${sql.slice(end)}`;
    },
  };
}

/** The tokens within brackets that enclose the whole statement. */
function unwrap(tokens: Token[]): Token[] {
  const inner = tokens.slice(1, -1);
  const isWrapped = tokens[0].word === '(' && inner.length > 0 && inner.every(({ depth }) => depth > 0);
  return isWrapped ? unwrap(inner.map((token) => ({ ...token, depth: token.depth - 1 }))) : tokens;
}

/**
 * Whether the statement may write its result somewhere. A server may find an INTO that we take for part of a string or
 * a path: some versions let a backslash escape a quote, and a number may end in a dot.
 */
const hasInto = (sql: string, words: string[]): boolean =>
  words.includes('into') || /\b\d+\.into\b/i.test(sql) || (/\\['"`]/.test(sql) && /into/i.test(sql));

function reasonAgainstBounds(verb: string, words: string[], select: Select | undefined): Message | undefined {
  if (select) return select.isSimple ? undefined : say.cannotBoundJoin();
  const hasQuery = words.includes('select') ? words.includes('from') : verb === 'insert' && words.includes('table');
  return hasQuery || ['delete', 'with', 'table'].includes(verb) ? say.cannotBoundStatement() : undefined;
}

/** Whatever is not known to only read is taken to change data. */
export function readStatement(sql: string, isTable: boolean): Statement {
  const all = [...tokenize(sql, isTable)];
  if (all.length === 0) throw new TidescopeError('usage', say.noSql());
  const tokens = unwrap(all);
  const words = tokens.map(({ word }) => word);
  const verb = words.find((word) => word !== '(') ?? '';
  const select = verb === 'select' ? selectOf(sql, tokens, isTable) : undefined;
  return {
    verb,
    changesData: !READING.includes(verb) || hasInto(sql, words),
    select,
    unboundable: reasonAgainstBounds(verb, words, select),
  };
}
