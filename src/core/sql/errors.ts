import { cancellation, messageOf, TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { outerName } from './names';

interface Reported {
  exception_type?: string;
  exception_message?: string;
  position?: string;
}

function parseReport(text: string): Reported {
  try {
    return JSON.parse(text.slice(text.indexOf('{'))) as Reported;
  } catch {
    return { exception_message: text };
  }
}

/** An error of DuckDB (with `errors_as_json`) as ours, with its position in `sql` where it has one. */
export function sqlError(cause: unknown, sql: string | undefined): TidescopeError {
  if (cause instanceof TidescopeError) return cause;
  const { exception_type: type, exception_message: text = messageOf(cause), position } = parseReport(messageOf(cause));
  if (type === 'INTERRUPT') return cancellation();
  const isSealed = type === 'Permission' || /disabled (by|through) configuration|(INSTALL|LOAD) \w+;/.test(text);
  const reason = isSealed
    ? say.sealed()
    : outerName(text)
        .trim()
        .replace(/\s*\n\s*/g, ' ');
  const message = say.failed({ type: type || 'SQL', reason });
  if (position === undefined || sql === undefined) return new TidescopeError('sql', message, { cause });
  // The parser counts characters, and the binder bytes.
  const before =
    type === 'Parser'
      ? [...sql].slice(0, Number(position)).join('')
      : Buffer.from(sql).subarray(0, Number(position)).toString();
  return new TidescopeError('sql', message, { cause, position: { start: before.length, end: before.length + 1 } });
}
