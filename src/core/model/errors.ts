export type ErrorCode =
  | 'usage' // the request itself is wrong; the command line exits 2
  | 'not-found'
  | 'exists'
  | 'permission'
  | 'io'
  | 'corrupt'
  | 'unsupported'
  | 'limit'
  | 'ambiguous' // the input has several readings; the message names the option that settles it
  | 'unreachable'
  | 'login'
  | 'server'
  | 'sql'
  | 'confirm' // the statement would change data, and the user has not agreed yet
  | 'cancelled'
  | 'crashed'
  | 'internal';

/** An error as it travels between threads and processes. */
export interface ErrorRecord {
  code: ErrorCode;
  message: string;
  /** For SQL errors: the offending stretch of the user's text, in UTF-16 units. */
  position?: { start: number; end: number };
}

/** Every failure we expect. The message is one plain sentence for the user: what, where, and what was expected. */
export class TidescopeError extends Error {
  readonly code: ErrorCode;
  readonly position: ErrorRecord['position'];

  constructor(code: ErrorCode, message: string, details: { cause?: unknown; position?: ErrorRecord['position'] } = {}) {
    super(message, { cause: details.cause });
    this.code = code;
    this.position = details.position;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function toErrorRecord(error: unknown): ErrorRecord {
  if (error instanceof TidescopeError) return { code: error.code, message: error.message, position: error.position };
  if (error instanceof Error && error.name === 'AbortError') return { code: 'cancelled', message: 'Cancelled.' };
  return { code: 'internal', message: `Unexpected fault in Tidescope: ${messageOf(error)}` };
}

export const fromErrorRecord = ({ code, message, position }: ErrorRecord): TidescopeError =>
  new TidescopeError(code, message, { position });

export const isCancellation = (error: unknown): boolean => toErrorRecord(error).code === 'cancelled';
