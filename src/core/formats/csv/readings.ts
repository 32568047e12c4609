// The ways in which a cell can be read, as bits. A column can be read in the ways that all its cells can.
import { fitsIn64Bits } from '../../model/time';
import { parseDateText } from './times/date-text';
import type { DateOrder, DateText } from './times/date-text';

export const READ = {
  /** No cell has had anything. */
  empty: 1 << 0,
  boolean: 1 << 1,
  blob: 1 << 2,
  /** A 64-bit integer or a double, when the decimal mark is a point, or a comma. The other may group thousands. */
  pointWhole: 1 << 3,
  commaWhole: 1 << 4,
  point: 1 << 5,
  comma: 1 << 6,
  noComma: 1 << 7,
  noPoint: 1 << 8,
  /** Seconds since 1970, of a year from 1973 to 2286. */
  seconds: 1 << 9,
  ymd: 1 << 10,
  dmy: 1 << 11,
  mdy: 1 << 12,
  /** The same day in either order. */
  eitherOrder: 1 << 13,
  dayLeads: 1 << 14,
  dateOnly: 1 << 15,
  ms: 1 << 16,
  us: 1 << 17,
} as const;

export const ANY_READING = (1 << 18) - 1;
export const NUMBER_READINGS = READ.pointWhole | READ.commaWhole | READ.point | READ.comma;
export const DATE_READINGS = READ.ymd | READ.dmy | READ.mdy;
export const TIME_READINGS = DATE_READINGS | READ.pointWhole | READ.commaWhole | READ.seconds;
export const TYPED_READINGS = READ.boolean | READ.blob | NUMBER_READINGS | DATE_READINGS;

export const NULL_WORD = /^(?:null|NULL|Null|\\N)$/;
/** Null among numbers and dates, but text among texts. */
export const MISSING_WORD =
  /^(?:|na|n\/a|#(?:n\/a|nv|div\/0!|value!|ref!|num!|null!|name\?|wert!)|none|nat|<na>|-|--|—)$/i;
const TRUE_WORD = /^(?:true|wahr|vrai|verdadero)$/i;
const FALSE_WORD = /^(?:false|falsch|faux|falso)$/i;
const BLOB = /^0x(?:[\da-f]{2})*$/;
const PLAIN_NUMBER = /^-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^-?(?:nan|inf|infinity|∞)$/i;
const GROUPED = {
  '.': /^-?[1-9]\d{0,2}(?:([, '’\u00A0\u202F])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?=\.|$)/,
  ',': /^-?[1-9]\d{0,2}([. '’\u00A0\u202F])\d{3}(?:\1\d{3})*(?=,|$)/,
};

export type DecimalMark = keyof typeof GROUPED;

/** Whether a cell without quotes is null in a column of any type. */
export const isNullText = (cell: string): boolean => cell === '' || NULL_WORD.test(cell);

export const isMissing = (cell: string): boolean => MISSING_WORD.test(cell) || NULL_WORD.test(cell);

export function booleanOf(text: string): boolean | undefined {
  if (TRUE_WORD.test(text)) return true;
  return FALSE_WORD.test(text) ? false : undefined;
}

/** A number as JavaScript spells it, without thousands marks; undefined if the text is not one. */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  // Full-width digits, and the minus that some ERP systems put last.
  const ascii = /[\uFF0B-\uFF19]/.test(cell) ? cell.normalize('NFKC') : cell;
  const signed = ascii
    .replace(/^\+(?!-)/, '')
    .replace(/^\u2212/, '-')
    .replace(/^([\d.,]+)-$/, '-$1');
  if (NOT_FINITE.test(signed)) return /nan/i.test(signed) ? 'NaN' : signed.replace(/[^-]+/, 'Infinity');
  const ungrouped = signed.replace(GROUPED[mark], (whole) => whole.replace(/[^\d-]/g, ''));
  if (mark === ',' && ungrouped.includes('.')) return undefined;
  const text = mark === ',' ? ungrouped.replace(',', '.') : ungrouped;
  return PLAIN_NUMBER.test(text) ? text : undefined;
}

/** With `lenient`, so are 5.0 and 1.50e+1; but not 1.7E+12, whose digits a spreadsheet has dropped. */
export function wholeOf(plain: string, lenient: boolean): bigint | undefined {
  const [, whole, fraction = '', power = '0'] =
    (lenient ? /^(-?\d+)(?:\.(\d*))?(?:e\+?(\d+))?$/i : /^(-?\d+)$/).exec(plain) ?? [];
  const shift = Number(power);
  const isWhole = whole !== undefined && shift <= fraction.length && !/[^0]/.test(fraction.slice(shift));
  const digits = isWhole ? whole + fraction.slice(0, shift) : undefined;
  const value = digits === undefined ? undefined : BigInt(digits);
  return value !== undefined && fitsIn64Bits(value) ? value : undefined;
}

/** An integer that a double would show with other digits is not one, and neither is a number beyond its range. */
function fitsDouble(plain: string): boolean {
  const value = Number(plain);
  if (!Number.isFinite(value)) return !/\d/.test(plain);
  return !/^-?\d{16,}$/.test(plain) || String(value) === plain || BigInt(value) === BigInt(plain);
}

function numberReadings(text: string, mark: DecimalMark, isTime: boolean): number {
  const plain = plainNumber(text, mark);
  // Leading zeros mark a code, such as 007.
  if (plain === undefined || (!isTime && /^-?0\d/.test(plain))) return 0;
  const [whole, fraction] = mark === '.' ? [READ.pointWhole, READ.point] : [READ.commaWhole, READ.comma];
  const seconds =
    mark === '.' && /^\d{9,10}(?:\.\d{0,9})?$/.test(text)
      ? READ.seconds | fractionReadings(text.split('.')[1] ?? '')
      : 0;
  return (wholeOf(plain, isTime) === undefined ? 0 : whole) | (fitsDouble(plain) ? fraction : 0) | seconds;
}

const fractionReadings = ({ length }: string): number => (length <= 3 ? READ.ms : 0) | (length <= 6 ? READ.us : 0);

export function dateReadings({ days, dayLeads, secondOfDay, fraction }: DateText): number {
  let readings =
    fractionReadings(fraction) | (dayLeads ? READ.dayLeads : 0) | (secondOfDay === undefined ? READ.dateOnly : 0);
  for (const order of ['ymd', 'dmy', 'mdy'] as const) if (days[order] !== undefined) readings |= READ[order];
  if (days.dmy === days.mdy && (days.ymd ?? days.dmy) === days.dmy) readings |= READ.eitherOrder;
  return readings;
}

/** Of a cell that is not null. Every cell can also be text. */
export function readingsOf(text: string, isTime: boolean, order?: DateOrder): number {
  if (!isTime && MISSING_WORD.test(text)) return ANY_READING & ~READ.empty;
  if (booleanOf(text) !== undefined) return READ.boolean;
  if (BLOB.test(text)) return READ.blob;
  const number = numberReadings(text, '.', isTime) | numberReadings(text, ',', isTime);
  const marks = (text.includes(',') ? 0 : READ.noComma) | (text.includes('.') ? 0 : READ.noPoint);
  // Fourteen digits may be yyyymmddhhmmss; as milliseconds they would be six centuries away.
  if (number && !(isTime && /^(?:19|20)\d{12}$/.test(text))) return number | marks;
  const date = parseDateText(text, order);
  // Outside the time column, 1.2.10 is more likely a version.
  return number | marks | (date && (isTime || !date.shortYear || order) ? dateReadings(date) : 0);
}
