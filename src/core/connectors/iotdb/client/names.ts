// Names in SQL and in calls. Ours are spelled as in 1.0 and later, with backquotes; older servers have other ways.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { backquote, isQuoted, quoteLevel, splitPath, unquoteLevel } from '../../../model/paths';
import type { Server } from './server';

const BARE_BEFORE_0_13 = /^(?!--)[\w\-:/@#$%&+\u2E80-\u9FFF]+$/;
const DOUBLE_QUOTED = /^"[^"\\]+"$/;
const RESERVED = /^(root|time|timestamp)$/i;

/** Quotes a name for the table model's SQL. */
export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;
/** A table's time column in SQL. */
export const timeTerm = (name = 'time'): string => (name === 'time' ? name : identifier(name));
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** A level as the server stores it. */
export function storedLevel(server: Server, level: string): string {
  const text = unquoteLevel(level);
  if (server.isAtLeast(1)) return RESERVED.test(text) ? backquote(text) : quoteLevel(text);
  if ((BARE_BEFORE_0_13.test(text) && !RESERVED.test(text)) || DOUBLE_QUOTED.test(text)) return text;
  if (DOUBLE_QUOTED.test(`"${text}"`)) return `"${text}"`;
  throw new TidescopeError('unsupported', say.illegalName({ version: server.traits.version, name: text }));
}

/** A level in SQL, where it could otherwise be taken for a keyword or a number. */
export function sqlLevel(server: Server, level: string): string {
  if (server.isAtLeast(1)) return backquote(unquoteLevel(level));
  const stored = storedLevel(server, level);
  return server.isAtLeast(0, 13) && !DOUBLE_QUOTED.test(stored) ? backquote(stored) : stored;
}

/** The levels begin with root. */
export const sqlPath = (server: Server, levels: readonly string[]): string =>
  ['root', ...levels.slice(1).map((level) => sqlLevel(server, level))].join('.');

/** The pattern for everything below a node. Before 0.13 a path is a prefix, and a last star takes all levels. */
export const anyDepth = (server: Server): string => (server.isAtLeast(0, 13) ? '**' : '*');

/** The levels of a path that the server has printed. */
export function levelsOf(server: Server, path: string): string[] {
  if (server.isAtLeast(1)) return splitPath(path);
  const levels = path.match(/"[^"]*"(?=\.|$)|[^.]+/g) ?? [];
  return levels.map((level) => (/[.`]/.test(level) && !isQuoted(level) ? backquote(level) : level));
}

/** The levels of a device as the server stores them. A device that is not below root is put there. */
export function deviceLevels(server: Server, path: string): string[] {
  const levels = splitPath(path);
  const below = levels[0].toLowerCase() === 'root' && levels.length > 1 ? levels.slice(1) : levels;
  return ['root', ...below.map((level) => storedLevel(server, level))];
}
