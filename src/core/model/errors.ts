import type { Message } from './message';
import { general } from './messages/general';

export type ErrorCode =
  | 'usage' // the request itself is wrong; the command line exits 2
  | 'not-found'
  | 'exists'
  | 'permission'
  | 'io'
  | 'corrupt'
  | 'changed' // the source is no longer the version that was opened
  | 'unsupported'
  | 'limit'
  | 'ambiguous' // the input has several readings; the message names the option that settles it
  | 'unreachable'
  | 'login'
  | 'server'
  | 'sql'
  | 'confirm' // the statement would change data, and the user has not agreed yet
  | 'repeats' // a target of series would replace values, and has not been told which to keep
  | 'cancelled'
  | 'crashed'
  | 'internal';

/** What is kept of one error in a chain of causes. */
interface Trace {
  message: string;
  stack?: string;
}

/** An error as it travels between threads and processes. */
export interface ErrorRecord {
  code: ErrorCode;
  /** As the command line words it. */
  message: string;
  data: Message;
  /** For SQL errors: the offending stretch of the user's text, in UTF-16 units. */
  position?: { start: number; end: number };
  /** The error where it was thrown, then its causes. */
  traces?: Trace[];
}

/** Every failure we expect. The message is one plain sentence for the user: what, where, and what was expected. */
export class TidescopeError extends Error {
  readonly code: ErrorCode;
  readonly data: Message;
  readonly position: ErrorRecord['position'];

  constructor(code: ErrorCode, data: Message, details: { cause?: unknown; position?: ErrorRecord['position'] } = {}) {
    super(data.text, { cause: details.cause });
    this.code = code;
    this.data = data;
    this.position = details.position;
  }
}

/** A run of statements that failed after it had changed data. It must not be run again unless the user asks anew. */
export class PartlyRunError extends TidescopeError {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** What an error says, as a value for another message. */
export const toMessage = (error: unknown): Message =>
  error instanceof TidescopeError ? error.data : general.verbatim({ text: messageOf(error) });

export const cancellation = (): TidescopeError => new TidescopeError('cancelled', general.cancelled());

/** A chain of causes may be a loop. */
const MAX_TRACES = 8;

function listTraces(error: unknown): Trace[] {
  const traces: Trace[] = [];
  for (let link = error; link !== undefined && traces.length < MAX_TRACES; link = (link as Error | null)?.cause)
    traces.push({ message: messageOf(link), stack: (link as Error | null)?.stack });
  return traces;
}

function rebuildCause([first, ...rest]: Trace[]): Error | undefined {
  if (!first) return undefined;
  const error = new Error(first.message, rest.length ? { cause: rebuildCause(rest) } : {});
  error.stack = first.stack ?? first.message;
  return error;
}

const isAbort = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

function toTidescopeError(error: unknown): TidescopeError {
  if (error instanceof TidescopeError) return error;
  if (isAbort(error)) return cancellation();
  return new TidescopeError('internal', general.unexpected({ reason: messageOf(error) }));
}

export function toErrorRecord(error: unknown): ErrorRecord {
  const { code, message, data, position } = toTidescopeError(error);
  return { code, message, data, position, traces: listTraces(error) };
}

/** Its cause is the error as it was thrown on the other side. */
export const fromErrorRecord = ({ code, data, position, traces = [] }: ErrorRecord): TidescopeError =>
  new TidescopeError(code, data, { position, cause: rebuildCause(traces) });

export const isCancellation = (error: unknown): boolean =>
  error instanceof TidescopeError ? error.code === 'cancelled' : isAbort(error);
