// Series paths such as root.plant.`pump-1`.flow. Backquotes are part of a stored name.

/** Splits at the dots outside backquotes; each level keeps its backquotes. */
export function splitPath(path: string): string[] {
  if (!path.includes('`')) return path.split('.');
  const levels: string[] = [];
  let start = 0;
  let quoted = false;
  for (let at = 0; at < path.length; at++) {
    if (path[at] === '`') quoted = !quoted;
    else if (path[at] === '.' && !quoted) {
      levels.push(path.slice(start, at));
      start = at + 1;
    }
  }
  return [...levels, path.slice(start)];
}

export const isQuoted = (level: string): boolean => /^`(?:[^`]|``)*`$/.test(level);

export const unquoteLevel = (level: string): string =>
  isQuoted(level) ? level.slice(1, -1).replaceAll('``', '`') : level;

/** A key that is the same however a path's levels are quoted. */
export const pathKey = (levels: readonly string[]): string => levels.map(unquoteLevel).join('\0');

export const backquote = (text: string): string => `\`${text.replaceAll('`', '``')}\``;

/** Any text as one path level: in backquotes, unless IoTDB takes it bare (an identifier that is not a number). */
export function quoteLevel(text: string): string {
  const bare = /^[\w\u2E80-\u9FFF]+$/.test(text) && !/^\d+([eE]\d+)?$/.test(text);
  return bare ? text : backquote(text);
}

/** Whether `text` fits `pattern`, where `isStar` marks the pattern's items that stand for any run of items. */
function fitsWildcards<P, T>(
  pattern: ArrayLike<P>,
  text: ArrayLike<T>,
  isStar: (item: P) => boolean,
  fits: (item: P, other: T) => boolean,
): boolean {
  let star = -1;
  let resume = 0;
  let p = 0;
  for (let t = 0; t < text.length;) {
    if (p < pattern.length && isStar(pattern[p])) [star, resume] = [p++, t];
    else if (p < pattern.length && fits(pattern[p], text[t])) [p, t] = [p + 1, t + 1];
    else if (star >= 0) [p, t] = [star + 1, ++resume];
    else return false;
  }
  while (p < pattern.length && isStar(pattern[p])) p++;
  return p === pattern.length;
}

function levelFits(pattern: string, level: string): boolean {
  if (isQuoted(pattern) || !pattern.includes('*')) return unquoteLevel(pattern) === unquoteLevel(level);
  return fitsWildcards(
    pattern,
    unquoteLevel(level),
    (char) => char === '*',
    (a, b) => a === b,
  );
}

/** IoTDB's patterns: `*` is one level or any part of one, and `**` is one level or more. */
export function pathMatcher(pattern: string): (levels: readonly string[]) => boolean {
  const items = splitPath(pattern).flatMap((level) => (level === '**' ? ['*', '**'] : [level]));
  return (levels) => fitsWildcards(items, levels, (item) => item === '**', levelFits);
}

/** Java's string order (UTF-16 units), which TsFile's index and our columns follow. */
export function compareNames(a: string, b: string): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

let naturalCollator: Intl.Collator | undefined;

/** The order in which people expect names: d2 before d10, whatever their letter case and backquotes. */
export function compareNaturally(a: string, b: string): number {
  naturalCollator ??= new Intl.Collator('en', { numeric: true });
  return naturalCollator.compare(a.replaceAll('`', ''), b.replaceAll('`', '')) || compareNames(a, b);
}

/** Orders table-model devices tag by tag, nulls first. */
export function compareTags(a: readonly (string | null)[], b: readonly (string | null)[]): number {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    const [x, y] = [a[i] ?? null, b[i] ?? null];
    if (x === y) continue;
    if (x === null) return -1;
    return y === null ? 1 : compareNames(x, y);
  }
  return 0;
}

/** A table-model device as a path that no other device shares: a null tag is `null`, and that word is quoted. */
export function tableDevicePath(table: string, tags: readonly (string | null)[]): string {
  const level = (text: string | null): string => {
    if (text === null) return 'null';
    return text === '' || text === 'null' || /[.`]/.test(text) ? backquote(text) : text;
  };
  return [table, ...tags].map(level).join('.');
}

/** The names under which a TsFile stores a table's columns: in lower case, and numbered where that makes two alike. */
export function storedColumnNames(names: readonly string[]): string[] {
  const taken = new Set(['time']);
  return names.map((given) => {
    const lower = given.toLowerCase();
    let name = lower;
    for (let serial = 2; taken.has(name); serial++) name = `${lower}_${serial}`;
    taken.add(name);
    return name;
  });
}

/** A file's name without its extension, and without the .gz after that. */
export const stemOfName = (name: string): string => name.replace(/(?<=.)\.[^.]*(?:\.gz)?$/i, '');

/** The device of the columns whose names include none, in a flat file of this name. */
export const defaultDeviceOf = (fileName: string): string => `root.${quoteLevel(stemOfName(fileName))}`;
