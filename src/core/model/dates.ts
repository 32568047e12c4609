// The proleptic Gregorian calendar. A date is the number yyyymmdd; days count from 1970-01-01.

const DAYS_PER_ERA = 146_097; // 400 years
const EPOCH_DAY = 719_468; // 1970-01-01, counted from 0000-03-01

/** A date further from 1970 than this may not fit in 32 bits as yyyymmdd. */
export const MAX_DAYS = 50_000_000;

export function daysFromCivil(year: number, month: number, day: number): number {
  // Years start in March here, which puts the leap day last.
  const y = month <= 2 ? year - 1 : year;
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return y * 365 + Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400) + dayOfYear - EPOCH_DAY;
}

export function civilFromDays(days: number): { year: number; month: number; day: number } {
  let year = Math.floor(((days + EPOCH_DAY) * 400) / DAYS_PER_ERA) + 1;
  while (daysFromCivil(year, 3, 1) > days) year--;
  const dayOfYear = days - daysFromCivil(year, 3, 1);
  const fromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * fromMarch + 2) / 5) + 1;
  return fromMarch < 10 ? { year, month: fromMarch + 3, day } : { year: year + 1, month: fromMarch - 9, day };
}

export function isCalendarDay(year: number, month: number, day: number): boolean {
  if (month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || civilFromDays(daysFromCivil(year, month, day)).month === month;
}

const partsOf = (date: number): [number, number, number] => {
  const year = Math.floor(date / 10_000);
  const rest = date - year * 10_000;
  return [year, Math.floor(rest / 100), rest % 100];
};

export const isValidDate = (date: number): boolean => isCalendarDay(...partsOf(date));
export const daysFromDate = (date: number): number => daysFromCivil(...partsOf(date));

export function dateFromDays(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return year * 10_000 + month * 100 + day;
}

export const pad = (value: number | bigint, width: number): string => String(value).padStart(width, '0');

export const formatCivil = (year: number, month: number, day: number): string =>
  `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;

export const formatDate = (date: number): string => formatCivil(...partsOf(date));
