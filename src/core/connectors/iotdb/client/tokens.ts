// Divides a user's SQL into words, names and signs.

export interface Token {
  /** In lower case for a word that may be a keyword; empty for names, strings and numbers. */
  word: string;
  start: number;
  end: number;
  /** How many brackets it is within. */
  depth: number;
}

const OTHER_TOKENS = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|([\p{L}\p{N}_]+)|\S/u.source;
const tokenPattern = (dashes: RegExp): RegExp =>
  new RegExp(String.raw`(${dashes.source}[^\r\n]*|/\*.*?\*/)|${OTHER_TOKENS}`, 'gsu');
const TABLE_TOKEN = tokenPattern(/--/);
/** The tree's SQL has no comments of its own, and `a--1` is a subtraction there. */
const TREE_TOKEN = tokenPattern(/(?:(?<![^\s;,])--|--(?!\S))/);

/** The tokens from `offset` on, without comments. */
export function* tokenize(sql: string, isTable: boolean, offset = 0): Generator<Token> {
  const pattern = new RegExp(isTable ? TABLE_TOKEN : TREE_TOKEN);
  pattern.lastIndex = offset;
  let depth = 0;
  for (const { 0: text, 1: comment, 2: name, index: start } of sql.matchAll(pattern)) {
    if (comment) continue;
    const end = start + text.length;
    // A keyword may be a level of a path, or part of one.
    const inPath = name && (/[.:@#$]$|\w-$/.test(sql.slice(Math.max(0, start - 2), start)) || sql[end] === '.');
    if (text === ')' || text === ']') depth--;
    yield { word: inPath || (!name && text.length > 1) ? '' : text.toLowerCase(), start, end, depth };
    if (text === '(' || text === '[') depth++;
  }
}
