// The errors that leave the library. They hold a code, a message and a cause, and none of the engine's own data.
import { toErrorRecord } from '../core/model/errors';
import type * as Library from './types';

type Code = Library.TidescopeError['code'];

export class LibraryError extends Error implements Library.TidescopeError {
  constructor(
    readonly code: Code,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    // Programs know a cancellation by this name, from fetch and from Node's own calls.
    this.name = code === 'cancelled' ? 'AbortError' : 'TidescopeError';
  }
}

export function toLibraryError(error: unknown): LibraryError {
  if (error instanceof LibraryError) return error;
  const { code, message } = toErrorRecord(error);
  const cause = code === 'internal' ? error : (error as Error).cause;
  // Only the window is ever asked to confirm a statement.
  return new LibraryError(code === 'confirm' ? 'internal' : code, message, cause === undefined ? {} : { cause });
}

/** Runs work that needs no task, such as reading options, and gives its errors the library's form. */
export function withLibraryErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw toLibraryError(error);
  }
}
