import { cancellation, messageOf, TidescopeError } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/sql';
import type { Translation } from './dialect/translate';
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

const NO_OVERLOAD = /^No function matches the given name and argument types '(.+?)\((.*)\)'\./;
const DATE_TYPE = /\b(TIMESTAMP|DATE\b|INTERVAL)/;

/**
 * DuckDB's message on one line, without its list of every overload. Advice is added where an integer time was used as a
 * date.
 */
function rewordDuckDbMessage(text: string): Message | string {
  const line = outerName(text)
    .trim()
    .replace(/\s*\n\s*/g, ' ');
  const [words, candidates = ''] = line.split(
    / (?:You might need to add explicit type casts\. )?Candidate functions: /,
  );
  const [, name, types] = NO_OVERLOAD.exec(words) ?? [];
  // An operator has overloads for dates whatever it is given, so only its operands count.
  const involvesDates = DATE_TYPE.test(words) || (/^\w/.test(name ?? '') && DATE_TYPE.test(candidates));
  const reason = name ? say.notTaken({ name, types }) : words.replace(/( - an explicit.*|\.?)$/, '.');
  if (involvesDates && /\bBIGINT\b/.test(words)) return say.timeIsInteger({ reason });
  return name ? say.checkArguments({ reason }) : words;
}

/** An error of DuckDB (with `errors_as_json`) as ours, with its position in the text that was translated, if it has one. */
export function sqlError(cause: unknown, translation: Translation | undefined): TidescopeError {
  if (cause instanceof TidescopeError) return cause;
  const { exception_type: type, exception_message: text = messageOf(cause), position } = parseReport(messageOf(cause));
  if (type === 'INTERRUPT') return cancellation();
  const isSealed = type === 'Permission' || /disabled (by|through) configuration|(INSTALL|LOAD) \w+;/.test(text);
  const message = say.failed({ type: type || 'SQL', reason: isSealed ? say.sealed() : rewordDuckDbMessage(text) });
  if (position === undefined || !translation) return new TidescopeError('sql', message, { cause });
  // The parser counts characters, and the binder bytes.
  const before =
    type === 'Parser'
      ? [...translation.sql].slice(0, Number(position)).join('')
      : Buffer.from(translation.sql).subarray(0, Number(position)).toString();
  const start = translation.origin(before.length);
  return new TidescopeError('sql', message, {
    cause,
    position: start === undefined ? start : { start, end: start + 1 },
  });
}
