// A time that is given as separate parts: in columns of their own, or as the fields of a pattern.
import { daysFromCivil, isCalendarDay } from '../../../model/dates';
import { parseOffset } from '../../../model/time-zone';
import { dateAt, fullYear, hourOfHalf, monthOf } from './date-text';
import type { DateText } from './date-text';

/** `hour` and `second` may have decimals, and `month` may be a name. `half` is AM or PM. */
export type DatePart =
  'year' | 'month' | 'day' | 'dayOfYear' | 'hour' | 'minute' | 'second' | 'fraction' | 'half' | 'offset';

export type DateParts = Partial<Record<DatePart, string>>;

/** Undefined for a text that is not a whole number up to `max`. A program may have written 5 as 5.0. */
function wholeUpTo(text: string | undefined, max: number, absent: number): number | undefined {
  if (text === undefined) return absent;
  const value = /^\d+(?:[.,]0*)?$/.test(text) ? parseInt(text) : NaN;
  return value <= max ? value : undefined;
}

function dayOfParts({ year: yearText, month: monthText, day: dayText, dayOfYear }: DateParts): number | undefined {
  if (wholeUpTo(yearText, 9999, 1970) === undefined) return undefined;
  const year = yearText === undefined ? 1970 : fullYear(yearText.replace(/[.,]0*$/, ''));
  if (dayOfYear !== undefined) {
    const count = wholeUpTo(dayOfYear, isCalendarDay(year, 2, 29) ? 366 : 365, 1);
    return count ? daysFromCivil(year, 1, 1) + count - 1 : undefined;
  }
  const month = wholeUpTo(monthText, 12, 1) ?? monthOf(monthText!.toLowerCase());
  const day = wholeUpTo(dayText, 31, 1) ?? 0;
  return isCalendarDay(year, month, day) ? daysFromCivil(year, month, day) : undefined;
}

/** Hour 24 is the midnight that ends the day, as in files that name each hour by its end. */
export function clockOfParts(parts: DateParts): Pick<DateText, 'secondOfDay' | 'fraction' | 'remark'> | undefined {
  const [wholeSeconds, decimals] = parts.second?.split(/[.,]/) ?? [];
  const fraction = parts.fraction ?? decimals ?? '';
  const hourText = parts.hour?.replace(',', '.') ?? '0';
  const hours = /^\d+(?:\.\d*)?$/.test(hourText) ? Number(hourText) : NaN;
  const minute = wholeUpTo(parts.minute, 59, 0);
  const second = wholeUpTo(wholeSeconds, 60, 0);
  if (!(hours <= (parts.half ? 12 : 24)) || minute === undefined || second === undefined) return undefined;
  if (!/^\d{0,9}$/.test(fraction)) return undefined;
  const hour = parts.half ? hourOfHalf(hours, parts.half) : hours;
  const start = Math.round(hour * 3600) + minute * 60;
  if (second === 60) return { secondOfDay: start + 59, fraction: '999', remark: 'leap-second' };
  return { secondOfDay: start + second, fraction: parts.fraction ?? fraction.replace(/0+$/, '') };
}

export function dateOfParts(parts: DateParts): DateText | undefined {
  const day = dayOfParts(parts);
  const clock = clockOfParts(parts);
  const offset = parts.offset === undefined ? undefined : parseOffset(parts.offset);
  if (day === undefined || !clock || (parts.offset !== undefined && offset === undefined)) return undefined;
  return { ...dateAt(day), ...clock, offset };
}
