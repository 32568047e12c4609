// Splits SQL far enough to tell names from strings and comments.

export interface Token {
  kind: 'word' | 'name' | 'string' | 'number' | 'symbol';
  /** Where it stands in the text, end excluded. */
  start: number;
  end: number;
  /** The content of a quoted name or a plain string; otherwise the text. */
  value: string;
}

const PATTERN = new RegExp(
  [
    /(?<blank>\s+|--[^\n]*)/,
    /(?<comment>\/\*)/,
    /(?<string>'(?:[^']|'')*'|[eE]'(?:[^'\\]|''|\\.)*'|\$(?<tag>[A-Za-z_]*)\$.*?\$\k<tag>\$)/,
    /(?<name>"(?:[^"]|"")*"|`(?:[^`]|``)*`)/,
    /(?<number>\d[\w]*(?:\.\d\w*)?)/,
    /(?<word>[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*)/,
    /(?<symbol>::|<=|>=|<>|!=|==|\|\||.)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'ys',
);

/** Block comments nest. */
function endOfComment(text: string, start: number): number {
  let depth = 0;
  for (const mark of text.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return start + mark.index + 2;
  }
  return text.length;
}

const unquote = (text: string): string => text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    PATTERN.lastIndex = start;
    const { 0: found, groups } = PATTERN.exec(text)!;
    end = groups!.comment ? endOfComment(text, start) : start + found.length;
    const kind = (['string', 'name', 'number', 'word', 'symbol'] as const).find((name) => groups![name]);
    if (kind)
      tokens.push({
        kind,
        start,
        end,
        value: kind === 'name' || (kind === 'string' && found[0] === "'") ? unquote(found) : found,
      });
  }
  return tokens;
}

export const isName = (token: Token | undefined): token is Token => token?.kind === 'word' || token?.kind === 'name';

/** Whether a token is one of these keywords or symbols, which are given in lower case. */
export const isOneOf = (token: Token | undefined, ...words: string[]): boolean =>
  (token?.kind === 'word' || token?.kind === 'symbol') && words.includes(token.value.toLowerCase());

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const quoteString = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** DuckDB compares names without regard to the case of ASCII letters, and only those. */
export const foldCase = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
