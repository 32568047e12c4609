// A date in a workbook is a number of days. Only the cell's number format says that it is one.
import { civilFromDays, formatCivil, pad } from '../../model/dates';
import { DAY_MS, END_SERIAL, FIRST_SURE_SERIAL, SERIAL_OF_1970 } from './cells';

/** What a style shows. `literal` is that of a cell that was typed with an apostrophe, and so is meant as text. */
export type Shown = 'number' | 'literal' | 'date' | 'date-and-time' | 'time' | 'duration';

/** The formats that a workbook need not spell out. Those from 27 to 36 and from 50 on are East Asian and Thai. */
const BUILT_IN: [first: number, last: number, shown: Shown][] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'date-and-time'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [45, 45, 'time'],
  [46, 46, 'duration'],
  [47, 47, 'time'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [75, 76, 'time'],
  [77, 77, 'date-and-time'],
  [78, 78, 'time'],
  [79, 79, 'duration'],
  [80, 80, 'time'],
  [81, 81, 'date'],
];
const SERIAL_OF_1970_FROM_1904 = 24_107;
/** A cell that shows only a time may hold a whole date. Below this it is more likely a time that ran past midnight. */
const LONGEST_TIME_DAYS = 366;

export const judgeBuiltInFormat = (id: number): Shown =>
  BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number';

export function judgeFormat(code: string): Shown {
  // Quoted and escaped characters, padding and fills stand for themselves.
  const [section] = code.replace(/"[^"]*"|[\\_*].|general/gi, '').split(';');
  if (/\[(?:h+|m+|s+)\]/i.test(section)) return 'duration';
  const letters = section.replace(/\[[^\]]*\]/g, '');
  // Some programs leave a unit unquoted, as in 0.0 mm. A date has no digits but the fraction of its seconds.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/i, 's'))) return 'number';
  const hasTime = /[hs]/i.test(letters);
  if (/[dy]/i.test(letters)) return hasTime ? 'date-and-time' : 'date';
  if (hasTime) return 'time';
  return /m/i.test(letters) ? 'date' : 'number';
}

/** The hours may pass 24. */
function spellClock(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const clock = `${pad(Math.floor(seconds / 3600), 2)}:${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`;
  return ms % 1000 ? `${clock}.${pad(ms % 1000, 3)}` : clock;
}

/** To the millisecond, which is as fine as a spreadsheet goes. Undefined for a number that is no date. */
export function spellSerial(serial: number, shown: Shown, countsFrom1904: boolean): string | undefined {
  if (!(Math.abs(serial) < END_SERIAL)) return undefined;
  const ms = Math.round(serial * DAY_MS);
  const hasNoDay = ms >= 0 && ms < DAY_MS && (shown === 'time' || !countsFrom1904);
  if (shown === 'duration' || hasNoDay || (shown === 'time' && Math.abs(serial) < LONGEST_TIME_DAYS))
    return (ms < 0 ? '-' : '') + spellClock(Math.abs(ms));
  const days = Math.floor(ms / DAY_MS);
  const isBeforeLeapDay = !countsFrom1904 && days >= 1 && days < FIRST_SURE_SERIAL - 1;
  const origin = countsFrom1904 ? SERIAL_OF_1970_FROM_1904 : SERIAL_OF_1970;
  const { year, month, day } = civilFromDays(days - origin + Number(isBeforeLeapDay));
  if (year < 1) return undefined;
  const msOfDay = ms - days * DAY_MS;
  const date = formatCivil(year, month, day);
  return shown === 'date' && msOfDay === 0 ? date : `${date} ${spellClock(msOfDay)}`;
}
