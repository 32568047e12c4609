// Reads a formula's text as far as it takes to find its series and its functions of series. DuckDB reads the rest.
import { TidescopeError } from '../../model/errors';
import { EXPRESSION_WORDS, SERIES_FUNCTIONS } from '../../model/formulas';
import type { SeriesFunction } from '../../model/formulas';
import type { Message } from '../../model/message';
import { formulaMessages as say } from '../../model/messages/formulas';
import { quoteLevel } from '../../model/paths';
import { readInterval, widthOf } from '../../model/resampling';
import { foldCase, isName, isOneOf, tokenize } from '../../sql/tokens';
import type { Token } from '../../sql/tokens';

/** Each call may need a thread of its own. */
const MAX_CALLS = 12;

/** These would begin a query, look at other rows, make more rows, or begin text that we would read otherwise than DuckDB. */
const REFUSED = ['select', 'over', ';', '$', '#', '?'];
const REFUSED_CALLS = ['unnest', 'unlist', 'generate_subscripts', 'regexp_split_to_table', 'columns'];
const QUERY_STARTS = ['from', 'with', 'values', 'table', 'pivot', 'unpivot', 'describe', 'show', 'summarize'];
const UNREPEATABLE_CALLS = /^(random|now|today|uuid(v\d)?|gen_random_uuid|get_current_\w+|current_\w+|\w+_timestamp)$/;
const REPEATABLE_CALLS = ['to_timestamp', 'make_timestamp', 'unix_timestamp'];
const UNREPEATABLE_WORDS = ['current_date', 'current_time', 'current_timestamp', 'localtime', 'localtimestamp'];
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

const EXAMPLES: Record<SeriesFunction, string> = {
  rate: "rate(x), rate(x, '1h')",
  moving_mean: "moving_mean(x, '5m')",
  integral: "integral(x), integral(x, '1h')",
  increase: 'increase(x)',
  running_sum: 'running_sum(x)',
};

/** A name that may be that of a series. */
export interface Mention {
  kind: 'mention';
  name: string;
  /** A word without quotes or dots, which may also be one of SQL's, as `hour` is in `extract(hour from time)`. */
  isBare: boolean;
  start: number;
  end: number;
}

export interface Call {
  kind: 'call';
  name: SeriesFunction;
  argument: Expression;
  /** The window of a moving mean, or the unit of time of a rate or an integral. */
  lengthUs?: bigint;
}

/** The pieces of an expression in order. Text is SQL, with the blanks between the pieces and without comments. */
export type Expression = (string | Mention | Call)[];

export const faultAt = ({ start, end }: Pick<Token, 'start' | 'end'>, message: Message): TidescopeError =>
  new TidescopeError('sql', message, { position: { start, end } });

function isUnrepeatable({ kind, value }: Token, isCalled: boolean): boolean {
  const word = foldCase(value);
  if (isCalled) return UNREPEATABLE_CALLS.test(word) && !REPEATABLE_CALLS.includes(word);
  return kind === 'word' && UNREPEATABLE_WORDS.includes(word);
}

/** Refuses whatever is more than one expression over the values at one time. */
function requireOneExpression(tokens: Token[]): void {
  const open: Token[] = [];
  for (const [at, token] of tokens.entries()) {
    const text = token.value;
    const isCalled = isName(token) && isOneOf(tokens[at + 1], '(');
    const startsQuery = isOneOf(tokens[at - 1], '(') && isOneOf(token, ...QUERY_STARTS);
    const startsList = open.length === 0 && isOneOf(token, ',');
    if (isOneOf(token, ...REFUSED) || startsQuery || startsList || (isCalled && REFUSED_CALLS.includes(foldCase(text))))
      throw faultAt(token, say.notOneExpression({ text }));
    if (isUnrepeatable(token, isCalled)) throw faultAt(token, say.notRepeatable({ text }));
    if (isOneOf(token, '(', '[', '{')) open.push(token);
    const closesNothing = isOneOf(token, ')', ']', '}') && CLOSERS[open.pop()?.value ?? ''] !== text;
    if (closesNothing || isOneOf(token, "'", '"', '`')) throw faultAt(token, say.unpaired({ text }));
  }
  if (open.length > 0) throw faultAt(open[0], say.unpaired({ text: open[0].value }));
}

class ExpressionReader {
  private at = 0;
  private calls = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: Token[],
  ) {}

  /** Reads up to the end of the text, or of the argument that it is in. */
  read(): Expression {
    const { tokens } = this;
    const parts: Expression = [];
    for (let depth = 0; this.at < tokens.length;) {
      const token = tokens[this.at];
      if (depth === 0 && isOneOf(token, ',', ')')) break;
      if (isOneOf(token, '(', '[', '{')) depth++;
      if (isOneOf(token, ')', ']', '}')) depth--;
      // The blank before a string keeps what precedes it from changing how its backslashes are read.
      if (parts.length > 0 && (tokens[this.at - 1].end < token.start || token.kind === 'string')) parts.push(' ');
      parts.push(this.readCall() ?? this.readMention() ?? this.spelling(tokens[this.at++]));
    }
    return parts;
  }

  private spelling({ start, end }: Token): string {
    return this.text.slice(start, end);
  }

  private readCall(): Call | undefined {
    const { tokens } = this;
    const token = tokens[this.at];
    const name = SERIES_FUNCTIONS.find((each) => isOneOf(token, each));
    if (!name || !isOneOf(tokens[this.at + 1], '(')) return undefined;
    if (++this.calls > MAX_CALLS) throw faultAt(token, say.tooManyCalls({ limit: MAX_CALLS }));
    this.at += 2;
    const argument = this.read();
    const hasLength = isOneOf(tokens[this.at], ',');
    const lengthUs = hasLength ? lengthOf(tokens[this.at + 1]) : undefined;
    if (hasLength) this.at += 2;
    const takesLength = name !== 'increase' && name !== 'running_sum';
    const isLengthRight = hasLength ? takesLength && lengthUs !== undefined : name !== 'moving_mean';
    if (argument.length === 0 || !isLengthRight || !isOneOf(tokens[this.at++], ')'))
      throw faultAt(token, say.wrongArguments({ example: EXAMPLES[name] }));
    return { kind: 'call', name, argument, lengthUs };
  }

  private readMention(): Mention | undefined {
    const { tokens, at: first } = this;
    const isOperand = (at: number): boolean => isName(tokens[at]) && !isOneOf(tokens[at + 1], '(');
    const isType = isOneOf(tokens[first - 1], '::', 'as');
    if (!isOperand(first) || isType || isOneOf(tokens[first], ...EXPRESSION_WORDS)) return undefined;
    const levels = [tokens[this.at++]];
    for (; isOneOf(tokens[this.at], '.') && isOperand(this.at + 1); this.at += 2) levels.push(tokens[this.at + 1]);
    const path = levels.map(({ kind, value }) => (kind === 'word' ? value : quoteLevel(value))).join('.');
    const [{ kind, value, start }] = levels;
    const isBare = levels.length === 1 && kind === 'word' && /^\w+$/.test(value);
    return { kind: 'mention', name: levels.length > 1 ? path : value, isBare, start, end: levels.at(-1)!.end };
  }
}

/** Months are refused, because they differ in length. */
function lengthOf(token: Token | undefined): bigint | undefined {
  const interval = token?.kind === 'string' ? readInterval(token.value) : undefined;
  const width = interval && widthOf(interval);
  return width && 'micros' in width ? width.micros : undefined;
}

export function readExpression(text: string): Expression {
  const tokens = tokenize(text);
  requireOneExpression(tokens);
  return new ExpressionReader(text, tokens).read();
}

/** In the order of the text, those within calls too. */
export const mentionsIn = (expression: Expression): Mention[] =>
  expression.flatMap((part) => {
    if (typeof part === 'string') return [];
    return part.kind === 'call' ? mentionsIn(part.argument) : [part];
  });
