// What the name of a column says about time, beyond the usual names that `timeColumnsByName` knows.
import { timeColumnsByName } from '../../../table/roles';
import { nanosecondsOfUnit } from './counted-time';
import type { DatePart } from './date-parts';
import type { DateOrder } from './date-text';

const TIME_WORD = /^(?:time|timestamp|datetime|date|stamp|datum|zeit|temps|tiempo|elapsed|epoch|unix|uptime|utc|gmt)$/;
const DATE_WORD = /date|datum|fecha|^data$|^day$|^month$|^dia$|дата|日期|日付|yyyy/;
/** Words that make a column one of lengths of time, such as "response time", when they stand in its name. */
const SPAN_WORD = /^(?:delta|dt|duration|response|travel|wait|cpu|offset|step|interval|diff|avg|mean|total|zone)$/;

const PART_NAMES: [DatePart, RegExp][] = [
  ['year', /^(?:year|yr|yy|yyyy|jahr|año|ano|année|annee|anno|年|年份)$/],
  ['month', /^(?:month|mon|mo|mnth|monat|mes|mois|mese|月|月份)$/],
  ['dayOfYear', /^(?:doy|dayofyear|jday|julianday|julian|jd|yday|ddd)$/],
  ['day', /^(?:day|dd|dy|da|dayofmonth|tag|día|dia|jour|giorno|日)$/],
  ['hour', /^(?:hour|hr|hh|hrs|hourofday|hourending|he|hhmm|hrmn|hourminute|stunde|hora|heure|ora|时|時|小时)$/],
  ['minute', /^(?:minute|min|mn|mi|minuto|分|分钟)$/],
  ['second', /^(?:second|seconds|sec|ss|sekunde|秒)$/],
];

/** `TimeStamp_ms` and `#time stamp [ms]` have the same words. */
const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

export function suggestsTime(name: string): boolean {
  const words = wordsOf(name);
  if (words.some((word) => SPAN_WORD.test(word))) return false;
  const isUnit = (word: string): boolean => nanosecondsOfUnit(word) !== undefined;
  const isCount =
    /^(?:seconds?|secs?|millis|micros|milliseconds|t)$/.test(words[0] ?? '') && words.slice(1).every(isUnit);
  return isCount || timeColumnsByName([name]).length > 0 || words.some((word) => TIME_WORD.test(word));
}

export const suggestsDate = (name: string): boolean => wordsOf(name).some((word) => DATE_WORD.test(word));

/** The unit that a heading such as "Time (s)" or "elapsed_ms" states, in nanoseconds. */
export function unitOfHeading(heading: string): bigint | undefined {
  if (/h+:m+|m+:s+|[dmy]+[-/.][dmy]+[-/.]/i.test(heading)) return undefined;
  const words = wordsOf(heading.replace(/\bof (?:the )?day|_of_day|OfDay/i, ''));
  return words.map(nanosecondsOfUnit).findLast((unit) => unit !== undefined);
}

/** The order that a heading such as "Date (MM/DD/YYYY)" states. */
export function orderOfHeading(heading: string): DateOrder | undefined {
  const letters = /\b(d+|m+|y+)[-/.](d+|m+|y+)[-/.](d+|m+|y+)\b/i.exec(heading.replaceAll('_', ' '))?.slice(1);
  const order = letters?.map(([letter]) => letter.toLowerCase()).join('');
  return order === 'dmy' || order === 'mdy' || order === 'ymd' ? order : undefined;
}

/** The part of a time that each column is named for. MM is the month, or the minute if it follows the hour. */
export function partsByName(names: readonly string[]): (DatePart | undefined)[] {
  const parts: (DatePart | undefined)[] = [];
  for (const name of names) {
    const bare = wordsOf(name.replace(/[([].*[)\]]/, ''))
      .filter((word) => !/^(?:utc|gmt|lst|local|[a-z]st)$/.test(word))
      .join('');
    const [part] = PART_NAMES.find(([, pattern]) => pattern.test(bare)) ?? [];
    const mm = parts.at(-1) === 'hour' ? 'minute' : 'month';
    parts.push(bare === 'mm' ? mm : part);
  }
  return parts;
}
