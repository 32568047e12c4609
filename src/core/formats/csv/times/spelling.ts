// How a file spells its times, as plain data that a thread can be sent, and how a time is read under each spelling.
import { readCompactStamp, readCount, readDuration, readSerialDate } from './counted-time';
import { clockOfParts, dateOfParts } from './date-parts';
import type { DatePart, DateParts } from './date-parts';
import { parseDateText } from './date-text';
import type { DateText } from './date-text';
import { parseLooseDate } from './loose-date';
import type { DateContext } from './loose-date';
import { lacksDate, readByPattern } from './pattern';
import type { TimePattern } from './pattern';

/** What one of a time's cells holds. `date` is a whole date; `clock` is 10:30 or 1030, and `longClock` is 103015. */
export type CellRole = DatePart | 'date' | 'clock' | 'longClock';

export type TimeSpelling =
  /** Integers, seconds since 1970 or dates, in one cell or as a date beside a time of day. */
  | { kind: 'usual' }
  | { kind: 'pattern'; pattern: TimePattern }
  | { kind: 'parts'; roles: CellRole[] }
  | { kind: 'count'; unitNanoseconds: bigint; isElapsed: boolean }
  | { kind: 'serial' | 'compact' | 'duration' };

/** Whether the times are of a clock that starts again at midnight. */
export const isTimeOfDay = (spelling: TimeSpelling): boolean =>
  spelling.kind === 'duration' || (spelling.kind === 'pattern' && lacksDate(spelling.pattern));

export const isElapsed = (spelling: TimeSpelling): boolean =>
  isTimeOfDay(spelling) || (spelling.kind === 'count' && spelling.isElapsed);

export const readDate = (text: string, context: DateContext): DateText | undefined =>
  parseDateText(text, context.dateOrder) ?? parseLooseDate(text, context);

function partsOfClock(text: string, digits: number): DateParts {
  const spelled = /^(\d{1,2}):(\d{1,2})(?::([\d.,]+))?\s*([ap]m)?$/i.exec(text);
  const packed = /^(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(?:\.0*)?$/.exec(
    text.replace(/^\d+/, (all) => all.padStart(digits, '0')),
  );
  const [, hour = '?', minute, second, half] = spelled ?? packed ?? [];
  return { hour, minute, second, half };
}

function readParts(cells: readonly string[], roles: readonly CellRole[], context: DateContext): DateText | undefined {
  const parts: DateParts & Partial<Record<CellRole, string>> = {};
  roles.forEach((role, at) => {
    if (role === 'clock' || role === 'longClock')
      Object.assign(parts, partsOfClock(cells[at], role === 'clock' ? 4 : 6));
    else parts[role] = cells[at];
  });
  if (parts.date === undefined) return dateOfParts(parts);
  const date = readCompactStamp(parts.date) ?? readDate(parts.date, context);
  const clock = clockOfParts(parts);
  return date && clock && !date.secondOfDay ? { ...date, ...clock } : undefined;
}

/** `cells` are those of the time's columns, trimmed. Undefined if they do not spell a time in this way. */
export function readTime(cells: readonly string[], spelling: TimeSpelling, context: DateContext): DateText | undefined {
  const text = cells.join(' ').trim();
  switch (spelling.kind) {
    case 'usual':
      return readDate(text, context);
    case 'pattern':
      return readByPattern(text, spelling.pattern, context);
    case 'parts':
      return readParts(cells, spelling.roles, context);
    case 'count':
      return readCount(text, spelling.unitNanoseconds);
    case 'serial':
      return readSerialDate(text);
    case 'compact':
      return readCompactStamp(text);
    case 'duration':
      return readDuration(text);
  }
}
