// Spark's failures, which come as stack traces, as one sentence each.
import { status } from '@grpc/grpc-js';
import { TidescopeError } from '../../model/errors';
import type { ErrorCode } from '../../model/errors';
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/spark';

const MAX_MESSAGE_CHARS = 1000;
/** How resources/spark marks its errors. */
const OUR_ERROR = /\[tidescope ([a-z-]+)\] (.*?) \[\/tidescope\]/s;
/** The server no longer has the session, the execution, or the replies that were on their way. */
const FORGOTTEN = /^\[INVALID_(HANDLE\.(SESSION_|OPERATION_(ABANDONED|NOT_FOUND))|CURSOR\.POSITION_)/;

export interface Fault {
  code: status;
  /** The error's message, and those of its causes. */
  text: string;
  server: string;
  tls: boolean;
}

function whyUnreachable(text: string, tls: boolean): Message {
  if (/ECONNREFUSED/.test(text)) return general.nothingListens();
  if (/resolution|ENOTFOUND/i.test(text)) return say.unknownName();
  return tls ? say.notSparkOverTls() : say.notSparkWithoutTls();
}

function unreachableError({ text, server, tls }: Fault): TidescopeError {
  if (/certificate|altnames/i.test(text)) return new TidescopeError('unreachable', say.untrusted({ server }));
  const reason = whyUnreachable(text, tls);
  return new TidescopeError('unreachable', say.cannotReach({ server, reason }));
}

/** Spark counts lines from 1, and characters in a line from 0. */
function positionIn(sql: string, message: string): { start: number; end: number } | undefined {
  const [, line, column] = /line (\d+),? pos (\d+)/.exec(message) ?? [];
  const lines = sql.split('\n');
  if (line === undefined || Number(line) > lines.length) return undefined;
  const before = [...lines.slice(0, Number(line) - 1), [...lines[Number(line) - 1]].slice(0, Number(column)).join('')];
  const start = before.join('\n').length;
  return { start, end: start + (/^(`[^`]*`|"[^"]*"|\w+|.)/.exec(sql.slice(start))?.[0].length ?? 0) };
}

export function sparkError(fault: Fault, sql?: string): TidescopeError {
  const { code, text, server } = fault;
  const [, ourCode, ours] = OUR_ERROR.exec(text) ?? [];
  // A worker's failed login is reported as the server's error, since a password typed into this app would not reach the
  // worker.
  if (ours)
    return new TidescopeError(
      /login|cancelled/.test(ourCode) ? 'server' : (ourCode as ErrorCode),
      general.verbatim({ text: ours }),
    );
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return new TidescopeError('login', say.wantsToken({ server }));
  if ([status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.UNIMPLEMENTED].includes(code))
    return unreachableError(fault);
  if (FORGOTTEN.test(text)) return new TidescopeError('server', say.forgotten({ server }));
  if (/DATA_SOURCE_NOT_FOUND\].*tidescope|No module named 'pyspark_tidescope'/.test(text))
    return new TidescopeError('server', say.lacksModule({ server, module: 'pyspark_tidescope' }));
  if (/No module named 'pyarrow'/.test(text))
    return new TidescopeError('server', say.lacksModule({ server, module: 'pyarrow' }));
  const message = text
    .split(/\n\s*\n|\n\s+at |\s*SQLSTATE: /)[0]
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, MAX_MESSAGE_CHARS);
  return sql !== undefined && /^\[[A-Z_.]+\]/.test(message)
    ? new TidescopeError('sql', general.verbatim({ text: message }), { position: positionIn(sql, text) })
    : new TidescopeError('server', say.failed({ server, reason: message }));
}
