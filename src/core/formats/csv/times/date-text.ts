// Dates and times as people and their programs spell them.
import { daysFromCivil, isCalendarDay } from '../../../model/dates';
import type { FlatFileOptions } from '../../../model/selection';
import { parseOffset } from '../../../model/time-zone';

export type DateOrder = NonNullable<FlatFileOptions['dateOrder']>;

export interface DateText {
  /** Days since 1970, for each order in which the date is one of the calendar. */
  days: Partial<Record<DateOrder, number>>;
  /** Whether it is spelled in a way that nobody uses with the month first. */
  dayLeads: boolean;
  shortYear: boolean;
  /** Absent for a date alone. */
  secondOfDay?: number;
  /** The digits after the second. */
  fraction: string;
  /** Seconds east of UTC. */
  offset?: number;
  /** The abbreviation of its zone, if that has several meanings. */
  doubtfulZone?: string;
  /** Why it is not exactly the time that was spelled. */
  remark?: 'leap-second' | 'rounded';
}

/** A day that leaves no doubt about its order. */
export const dateAt = (day: number | undefined): DateText => ({
  days: { ymd: day, dmy: day, mdy: day },
  dayLeads: true,
  shortYear: false,
  fraction: '',
});

export const isOnCalendar = (date: DateText | undefined): date is DateText =>
  date !== undefined && Object.values(date.days).some((day) => day !== undefined);

/** English, then the German, French and Spanish names that differ from it. */
const MONTHS = [
  /^(jan|ene)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz)/,
  /^a[pvb]r/,
  /^ma[yi]/,
  /^(jun|juin)/,
  /^(jul|juil)/,
  /^(aug|ago|ao[uû])/,
  /^sep/,
  /^o[ck]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/;
const YEAR_FIRST = /^(-?\d{4,9})(?:([-/.])(\d{1,2})\2(\d{1,2})|\s*[年년]\s*(\d{1,2})\s*[月월]\s*(\d{1,2})\s*[日일])/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=[t _]\d|\d{6}$)/;
const NUMERIC = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_MONTH = /^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*(\p{L}{3,})[-/., ]*(\d{4}|\d\d)(?!\d)/u;
const MONTH_DAY = /^(\p{L}{3,})[-. ]+(\d{1,2})(?:st|nd|rd|th)?[-, ]+(\d{4})(?!\d)/u;
// Some releases of IoTDB's exporter put the fraction after the offset.
const CLOCK =
  /^(?:t|[\s,_]*(?:at )?)(上午|下午)?\s*(\d{1,2})([:.]?)(\d\d)(?:\3(\d\d)(?:[.,:](\d{1,9}))?)?\s*([ap])?(?:\.?m\.?)?\s*(z|utc|gmt|(?:utc|gmt)?[+-][\d:]+)?(?:\.(\d{1,9}))?(?:\s*\[[\w/+-]+\]| utc)?$/;
export const TIME_OF_DAY = /^\d{1,2}:\d\d(?::\d\d(?:[.,]\d{1,9})?)?\s*(?:[ap]m)?$/i;

/** As POSIX reads them: 69 to 99 are in the last century. */
export function fullYear(text: string): number {
  const year = Number(text);
  if (text.length > 2) return year;
  return year + (year >= 69 ? 1900 : 2000);
}

function dayOf(year: string, month: string | number, day: string): number | undefined {
  const date = [fullYear(year), Number(month), Number(day)] as const;
  return isCalendarDay(...date) ? daysFromCivil(...date) : undefined;
}

/** From 1, or 0 for a word that is not a month. The name is in lower case. */
export const monthOf = (name: string): number => MONTHS.findIndex((pattern) => pattern.test(name)) + 1;

/** The hour of the day, from that of its half, which is AM or PM. */
export const hourOfHalf = (hour: number, half: string): number => (hour % 12) + (/^p/i.test(half) ? 12 : 0);

type LeadingDate = Pick<DateText, 'days' | 'dayLeads' | 'shortYear'> & { length: number };

function parseLeadingDate(text: string, given: DateOrder | undefined): LeadingDate | undefined {
  const plain = ([whole]: RegExpExecArray, year: string, month: string | number, date: string): LeadingDate => ({
    ...dateAt(dayOf(year, month, date)),
    length: whole.length,
  });
  let m = YEAR_FIRST.exec(text);
  if (m) return plain(m, m[1], m[3] ?? m[5], m[4] ?? m[6]);
  m = COMPACT.exec(text);
  if (m) return plain(m, m[1], m[2], m[3]);
  m = DAY_MONTH.exec(text);
  if (m) return plain(m, m[3], monthOf(m[2]), m[1]);
  m = MONTH_DAY.exec(text);
  if (m) return plain(m, m[3], monthOf(m[1]), m[2]);
  m = NUMERIC.exec(text);
  if (!m) return undefined;
  const [whole, first, mark, second, last] = m;
  const shortYear = last.length === 2;
  const ymd = shortYear && (given === 'ymd' || mark === '-') ? dayOf(first, second, last) : undefined;
  const days = { ymd, dmy: dayOf(last, second, first), mdy: dayOf(last, first, second) };
  return { days, dayLeads: mark === '.', shortYear, length: whole.length };
}

export function parseDateText(cell: string, given?: DateOrder): DateText | undefined {
  const text = cell.toLowerCase().replace(WEEKDAY, '');
  const date = parseLeadingDate(text, given);
  if (!date) return undefined;
  const { days, dayLeads, shortYear, length } = date;
  if (length === text.length) return { days, dayLeads, shortYear, fraction: '' };
  const clock = CLOCK.exec(text.slice(length));
  if (!clock) return undefined;
  const [, chinese, hours, , minutes, seconds = '0', early, latin, zone, late] = clock;
  const half = latin ?? (chinese && (chinese === '上午' ? 'a' : 'p'));
  const hour = half ? hourOfHalf(Number(hours), half) : Number(hours);
  const secondOfDay = hour * 3600 + Number(minutes) * 60 + Number(seconds);
  const offset = zone === undefined ? undefined : parseOffset(zone);
  const isSound =
    Number(minutes) < 60 && Number(seconds) < 60 && secondOfDay <= 86_400 && !(half && Number(hours) > 12);
  if (!isSound || (zone && offset === undefined) || (late && !zone)) return undefined;
  return { days, dayLeads, shortYear, secondOfDay, fraction: early ?? late ?? '', offset };
}
