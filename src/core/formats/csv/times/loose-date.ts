// The rarer spellings of a time. They are read only in the time column, where a cell can be nothing else, by bringing
// them into a spelling that `parseDateText` knows.
import { instantOfWallClock, offsetRule } from '../../../model/time-zone';
import { isOnCalendar, parseDateText } from './date-text';
import type { DateOrder, DateText } from './date-text';
import { findZonePair, isAbbreviation, offsetOfAbbreviation, regionIn } from './zones';

export interface DateContext {
  dateOrder?: DateOrder;
  /** The zone that the user has named, which says what CST or IST means. */
  chosenZone?: string;
}

type Respelling = [pattern: RegExp, replacement: string];

/** In the order in which they are applied. */
const RESPELLINGS: Respelling[] = [
  // [2024-05-01 10:00], #2024-05-01 10:00# and '2024-05-01 10:00'.
  [/^[[#'](.*)[\]#']$|^'(.*)$/, '$1$2'],
  [/[\u00A0\u202F]|\s{2,}/g, ' '],
  // Wed May 1 10:00:00 2024, from C and Java.
  [/^(?:\p{L}{3} )?(\p{L}{3} \d{1,2}) (\d{1,2}:[\d:.]+(?: [ap]m)?(?: [+-]\d{4})?) (\d{4})$/iu, '$1 $3 $2'],
  // 10:00:00 01/05/2024.
  [/^(\d{1,2}:\d\d(?::[\d.]+)?(?: ?[ap]m)?)[ ,]+(\S*\d{2}\S*(?: .*)?)$/i, '$2 $1'],
  // 01/May/2024:10:00:00 from web servers, and 01MAY2024:10:00:00 from SAS.
  [/(\p{L}{3}\/?\d{2,4}):(?=\d\d:\d\d)/u, '$1 '],
  // 2024:05:01 10:00:00, 2024_05_01 and 2024. 5. 1. 10:00.
  [/^(\d{4})(?:[:_ ]|\. ?)(\d{1,2})(?:[:_ ]|\. ?)(\d{1,2})\.?(?=$|[ T_])/, '$1-$2-$3'],
  // 2024-May-01.
  [/^(\d{4})[-/ ](\p{L}{3,})[-/ ](\d{1,2})(?!\d)/u, '$3 $2 $1'],
  // 2024050110:00.
  [/^(\d{8})[-:]?(?=\d\d:\d\d)|^(\d{8})[-:](?=\d{4})/, '$1$2 '],
  // 2024-05-01-10.00.00, 01.05.2024 - 10:00 and 2024-05-01_10-00-00.
  [/^(\d+[-/.]\d+[-/.]\d+)(?:[-/:]| [-@] )(?=\d{1,2}[:.-]\d)/, '$1 '],
  [/([ T_]\d\d)[-_](\d\d)[-_](\d\d)(?![-\d/])/, '$1:$2:$3'],
  // 10h30, 10时30分00秒 and 10:00 Uhr.
  [/(\d)[h时時시] ?(\d{1,2})(?:[m分분] ?(\d{1,2})[s秒초])/, '$1:$2:$3'],
  [/(\d)[h时時시] ?(\d{1,2})[m分분]?/, '$1:$2'],
  [/ ?(?:Uhr|hrs?|h)$/i, ''],
  [/(?:오전|午前)/, '上午'],
  [/(?:오후|午後)/, '下午'],
  [/([ap])\. m\./i, '$1m'],
  // 2024-05-01T10 and 5/1/2024 10 AM.
  [/^(\d+[-/.]\d+[-/.]\d+[ T]\d{1,2})( ?[ap]m|Z)?$/i, '$1:00$2'],
  // 10:0:5.
  [/:(\d)(?!\d)/g, ':0$1'],
  // Digits beyond the nanosecond, if they are zeros.
  [/([.,]\d{9})0+(?!\d)/, '$1'],
  // A month or a quarter stands for its first day.
  [/^(\d{4})(?:[-/]|-?M|年)(\d{1,2})月?$/, '$1-$2-01'],
  [/^(\d{1,2})[-/](\d{4})$/, '$2-$1-01'],
  [/^(\p{L}{3,})[-. ]+(\d{4})$/u, '1 $1 $2'],
  [/^(\d{4})[- ](\p{L}{3,})$/u, '1 $2 $1'],
];

/** An interval with two zones is shorter than this. */
const MAX_TIME_CHARS = 120;
const QUARTER = /^(\d{4})[- ]?Q([1-4])$/;
const LEAP_SECOND = /(\d:[0-5][49]):60(?:[.,]\d+)?/;
/** What stands between the two ends of an interval. The end is a time, a time of day or a length such as PT15M. */
const INTERVAL_MARK = /\s*\/\s*(?=\d{4}|\d\d:|P[\dT])|\s+(?:-|–|to|bis)\s+(?=\d)|\s*~\s*|(?<=:\d\d)–/g;
/** What JavaScript puts after an offset: (Central European Summer Time). */
const ZONE_REMARK = /(?<=[+-]\d\d:?\d\d)\s*(?:\([^)]*\)|[A-Z]{3,5})$/;

function parseRespelled(cell: string, order: DateOrder | undefined): DateText | undefined {
  let text = cell.replace(QUARTER, (_, year: string, quarter: string) => `${year}-${Number(quarter) * 3 - 2}`);
  for (const [pattern, replacement] of RESPELLINGS) text = text.replace(pattern, replacement);
  if (!LEAP_SECOND.test(text)) return parseDateText(text, order);
  const date = parseDateText(text.replace(LEAP_SECOND, '$1:59.999'), order);
  return date && { ...date, remark: 'leap-second' };
}

function parseIntervalStart(text: string, order: DateOrder | undefined): DateText | undefined {
  for (const { index } of text.matchAll(INTERVAL_MARK)) {
    const start = index >= 8 ? parseRespelled(text.slice(0, index), order) : undefined;
    if (isOnCalendar(start)) return start;
  }
  return undefined;
}

function inRegion(date: DateText, region: string, order: DateOrder | undefined): DateText {
  const day = date.days[order ?? 'ymd'] ?? date.days.dmy ?? date.days.mdy ?? 0;
  const wall = day * 86_400 + (date.secondOfDay ?? 0);
  return { ...date, offset: wall - instantOfWallClock(wall, offsetRule(region)) };
}

export function parseLooseDate(cell: string, { dateOrder, chosenZone }: DateContext): DateText | undefined {
  if (cell.length > MAX_TIME_CHARS) return undefined;
  const bare = cell.replace(ZONE_REMARK, '');
  const pair = findZonePair(bare);
  const region = pair?.zone ?? regionIn(bare);
  const word = bare.match(/(?<![A-Za-z])[A-Z]{2,4}(?![A-Za-z+-])/g)?.find(isAbbreviation);
  const zoneText = pair?.text ?? region ?? word;
  const unzoned = zoneText ? bare.replaceAll(zoneText, '').replace(/\s*(?:\(\)|\[\])/g, '') : bare;
  const text = unzoned.trim();
  const date = parseDateText(text, dateOrder) ?? parseRespelled(text, dateOrder) ?? parseIntervalStart(text, dateOrder);
  if (!date || date.offset !== undefined) return date;
  if (region) return inRegion(date, region, dateOrder);
  if (!word) return date;
  const offset = offsetOfAbbreviation(word, chosenZone);
  return offset === undefined ? { ...date, doubtfulZone: word } : { ...date, offset };
}
