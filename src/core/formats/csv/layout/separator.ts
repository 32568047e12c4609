// Finds what separates the cells of a CSV file, and whether it has IoTDB's dialect.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import { VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { CR } from '../syntax';
import type { Syntax } from '../syntax';
import { isValue, splitHead, splitRecords, usualTimeColumns, usualWidth } from './records';

/** In the order that settles a tie: a comma may also be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const TYPED_NAME = /^(.*?)\s*\(([A-Z0-9]+)\)$/s;

function judgeSeparator(sample: Buffer, separator: string, newline: number): { score: number; isOneColumn: boolean } {
  const lines = splitHead(sample, { separator: separator.charCodeAt(0), newline, backslashes: false });
  // Of a long comment, only the end may be the header.
  const commentCount = lines.filter(({ isComment }) => isComment).length;
  const all = lines.slice(Math.max(0, commentCount - 2));
  const records = all.filter(({ cells, faulty }) => cells.length > 1 && !faulty);
  const rows = records.filter(({ isComment }) => !isComment);
  const [width, count] = usualWidth(records);
  const hasHeader = records.some(({ cells }) => Math.abs(cells.length - width) <= 1 && !cells.some(isValue));
  const hasValues = records.slice(0, 30).some(({ cells }) => cells.some(isValue));
  const isNamed = records.slice(0, 30).some(({ cells }) => usualTimeColumns(cells).length);
  const isOneColumn = !hasHeader && !isNamed && all[0]?.cells.length === 1 && separator === ',' && width === 2;
  const splitsMost = rows.length * 2 > lines.length - commentCount;
  const marks = Number(hasHeader) + Number(hasValues) + Number(isNamed);
  // A long preamble of prose may outnumber the rows of a short file.
  const endsInRows = all.slice(-2).every(({ cells }) => cells.length === width && cells.some(isValue));
  const isLikely = splitsMost || isNamed || (hasHeader && endsInRows);
  return { score: isLikely ? count + all.length * marks : 0, isOneColumn };
}

/** The separator that gives the most records of one width, and of those the one that leaves values whole. */
export function findSeparator(sample: Buffer, newline: number): string | undefined {
  const judged = SEPARATORS.filter((separator) => sample.includes(separator)).map((separator) => ({
    separator,
    ...judgeSeparator(sample, separator, newline),
  }));
  const [best] = judged.sort((a, b) => b.score - a.score);
  if (!best?.score) return undefined;
  return best.isOneColumn ? ';' : best.separator;
}

export function separatorOf(given: string): string {
  const separator = /^(tab|\\t)$/i.test(given) ? '\t' : given;
  if (/^[\t -~]$/.test(separator) && !/["\\\w]/.test(separator)) return separator;
  throw new TidescopeError('usage', say.badSeparator({ given }));
}

/** IoTDB puts a column's type after its name. */
export function typedName(cell: string): [name: string, type?: DataType] {
  const [, name, type] = TYPED_NAME.exec(cell) ?? [];
  return name && Object.hasOwn(VECTOR_KIND, type) && type !== 'DECIMAL' ? [name, type as DataType] : [cell];
}

/** IoTDB quotes every text and no name, escapes commas, and leaves inner quotes alone. */
export function looksLikeIotdb(sample: Buffer, syntax: Syntax, isExcel: boolean): boolean {
  const [header, ...rows] = splitRecords(sample, { ...syntax, backslashes: true });
  const text = sample.toString('utf8', 0, rows.at(-1)?.end ?? header?.end);
  if (
    !header ||
    header.quoted.includes(true) ||
    rows.some(({ faulty, cells }) => faulty || cells.length !== header.cells.length)
  )
    return false;
  if (header.cells.some((cell) => typedName(cell)[1])) return !/"[^"]*""[^"]*""[^"]*"/.test(text) || /\r$/m.test(text);
  if (splitRecords(sample, syntax).some(({ faulty }) => faulty)) return /^time$/i.test(header.cells[0]);
  const texts = rows.flatMap(({ cells, quoted }) => cells.filter((_, column) => quoted[column]));
  const isExport = header.cells[0] === 'Time' && /^(Device$|root\.)/.test(header.cells[1] ?? '');
  if (text.includes('\\,'))
    return isExport || (/^time$/i.test(header.cells[0]) && sample[header.end - 2] === CR && !isExcel);
  const strayBackslash = /\\[^nr]/.test(text.replaceAll('\\\\', ''));
  return isExport && texts.length > 0 && !strayBackslash && !texts.some((cell) => cell.includes('""'));
}
