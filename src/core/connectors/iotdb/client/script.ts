// Divides a user's text into its statements, and takes out the comments, which the tree's SQL does not have.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { readStatement } from './statement';
import type { Statement } from './statement';
import { tokenize } from './tokens';

/** What a session's statements are read in. */
export interface Dialect {
  usesTables: boolean;
  database?: string;
}

export interface ScriptStatement extends Statement, Dialect {
  /** What to send. */
  sql: string;
  /** Where it is in the text. */
  position: { start: number; end: number };
}

/** The next statement from `offset` on, with spaces in place of its comments. `next` is where the one after it begins. */
function cutStatement(text: string, offset: number, isTable: boolean): { sql: string; end: number; next: number } {
  let [sql, end] = ['', offset];
  for (const token of tokenize(text, isTable, offset)) {
    if (token.word === ';') return { sql, end, next: token.end };
    if (sql) sql += text.slice(end, token.start).replace(/[^ \t\r\n]/g, ' ');
    sql += text.slice(token.start, token.end);
    end = token.end;
  }
  return { sql, end, next: text.length };
}

function dialectAfter(sql: string, before: Dialect): Dialect {
  const used = /^use\b\s*(.+)$/is.exec(sql)?.[1];
  if (used) return { usesTables: true, database: used.replace(/^"(.*)"$/s, '$1').toLowerCase() };
  const named = /^set\s+sql_dialect\s*=\s*(\w+)/i.exec(sql)?.[1];
  return named ? { usesTables: named.toLowerCase() === 'table' } : before;
}

/** There is at least one statement. Each has the dialect that those before it have left. */
export function readScript(text: string, first: Dialect): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  let dialect: Dialect = { usesTables: first.usesTables, database: first.database };
  for (let offset = 0; offset < text.length;) {
    const { sql, end, next } = cutStatement(text, offset, dialect.usesTables);
    offset = next;
    if (!sql) continue;
    const position = { start: end - sql.length, end };
    statements.push({ ...readStatement(sql, dialect.usesTables), ...dialect, sql, position });
    dialect = dialectAfter(sql, dialect);
  }
  if (statements.length === 0) throw new TidescopeError('usage', say.noSql());
  return statements;
}
