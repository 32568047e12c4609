// Spark's failures, which come as stack traces, as one sentence each.
import { status } from '@grpc/grpc-js';
import { TidescopeError } from '../../model/errors';
import type { ErrorCode } from '../../model/errors';

const MAX_MESSAGE_CHARS = 1000;
/** How resources/spark marks its errors. */
const OUR_ERROR = /\[tidescope ([a-z-]+)\] (.*?) \[\/tidescope\]/s;
const INSTALL = 'install it with pip on the driver and on every worker, then restart Spark Connect';

export interface Fault {
  code: status;
  /** The error's message, and those of its causes. */
  text: string;
  server: string;
  tls: boolean;
}

function unreachable({ text, server, tls }: Fault): TidescopeError {
  if (/certificate|altnames/i.test(text))
    return new TidescopeError(
      'unreachable',
      `The certificate of Spark at ${server} is not trusted for that name; put its authority's PEM file in GRPC_DEFAULT_SSL_ROOTS_FILE_PATH.`,
    );
  const reason = /ECONNREFUSED/.test(text)
    ? 'nothing listens there'
    : /resolution|ENOTFOUND/i.test(text)
      ? 'the name is unknown'
      : `it does not answer as Spark Connect does ${tls ? 'over' : 'without'} TLS, or the connection broke`;
  return new TidescopeError(
    'unreachable',
    `Cannot reach Spark at ${server}: ${reason}. Check the address, and that sbin/start-connect-server.sh has been run.`,
  );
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

export function explain(fault: Fault, sql?: string): TidescopeError {
  const { code, text, server } = fault;
  const [, ourCode, ours] = OUR_ERROR.exec(text) ?? [];
  // No password typed here could help a worker that was turned away.
  if (ours) return new TidescopeError(/login|cancelled/.test(ourCode) ? 'server' : (ourCode as ErrorCode), ours);
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return new TidescopeError(
      'login',
      `Spark at ${server} wants a token, or another one; on the command line, set TIDESCOPE_SPARK_TOKEN.`,
    );
  if ([status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.UNIMPLEMENTED].includes(code)) return unreachable(fault);
  if (/DATA_SOURCE_NOT_FOUND\].*tidescope|No module named 'pyspark_tidescope'/.test(text))
    return new TidescopeError('server', `Spark at ${server} lacks the module pyspark_tidescope; ${INSTALL}.`);
  if (/No module named 'pyarrow'/.test(text))
    return new TidescopeError('server', `Spark at ${server} lacks the module pyarrow; ${INSTALL}.`);
  const message = text
    .split(/\n\s*\n|\n\s+at |\s*SQLSTATE: /)[0]
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, MAX_MESSAGE_CHARS);
  return sql !== undefined && /^\[[A-Z_.]+\]/.test(message)
    ? new TidescopeError('sql', message, { position: positionIn(sql, text) })
    : new TidescopeError('server', `Spark at ${server} failed: ${message}`);
}
