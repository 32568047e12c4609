// Errors about how a command was called. No window ever shows them, so they have no wording but this one.
import { TidescopeError } from '../core/model/errors';
import type { ErrorCode } from '../core/model/errors';
import { general } from '../core/model/messages/general';

export const commandError = (code: ErrorCode, text: string, details?: { cause: unknown }): TidescopeError =>
  new TidescopeError(code, general.verbatim({ text }), details);
