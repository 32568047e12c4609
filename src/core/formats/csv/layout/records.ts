// The first lines of a file as records, and what their cells look like.
import { timeColumnsByName } from '../../../table/roles';
import { DATE_READINGS, isMissing, MISSING_WORD, NUMBER_READINGS, READ, readingsOf } from '../readings';
import { CellScanner } from '../syntax';
import type { Syntax } from '../syntax';
import { readDuration } from '../times/counted-time';
import { isOnCalendar } from '../times/date-text';
import { readDate } from '../times/spelling';

const MAX_RECORDS = 300;
const MAX_CELLS = 200_000;
const COMMENT = /^(?:[#%!]|\/\/)/;

export interface SampleRecord {
  /** From 1. */
  line: number;
  start: number;
  end: number;
  cells: string[];
  quoted: boolean[];
  faulty: boolean;
  /** Set for the lines at the start that begin with a mark such as #. One of them may be the header. */
  isComment?: boolean;
}

interface Stretch {
  start: number;
  line: number;
  /** Otherwise only the first records are split. */
  isWhole?: boolean;
}

/** Empty lines are left out. */
export function splitRecords(sample: Buffer, syntax: Syntax, stretch: Stretch = { start: 0, line: 1 }): SampleRecord[] {
  const scanner = new CellScanner(Buffer.from(sample), syntax);
  const records: SampleRecord[] = [];
  let at = stretch.start;
  let cellCount = 0;
  const hasRoom = (): boolean => stretch.isWhole ?? (records.length < MAX_RECORDS && cellCount < MAX_CELLS);
  for (let count = 0; at < sample.length && hasRoom(); count++) {
    const line = stretch.line + count + scanner.innerLines;
    const record: SampleRecord = { line, start: at, end: 0, cells: [], quoted: [], faulty: false };
    do {
      at = scanner.scan(at) + 1;
      record.cells.push(scanner.text);
      record.quoted.push(scanner.quoted);
      record.faulty ||= scanner.fault !== undefined;
    } while (sample[at - 1] !== syntax.newline);
    cellCount += record.cells.length;
    if (record.cells.some(Boolean)) records.push({ ...record, end: at });
  }
  return records;
}

/** Like `splitRecords`, but a comment at the start ends with its line, whatever quotes it has. */
export function splitHead(sample: Buffer, syntax: Syntax): SampleRecord[] {
  const comments: SampleRecord[] = [];
  let start = 0;
  let line = 1;
  for (; start < sample.length; line++) {
    const end = sample.indexOf(syntax.newline, start) + 1;
    const text = sample.toString('latin1', start, end).trim();
    if (text !== '' && !COMMENT.test(text)) break;
    const [record] = splitRecords(sample.subarray(start, end), syntax);
    if (record) comments.push({ ...record, line, start, end, isComment: true });
    start = end;
  }
  const rest = splitRecords(sample, syntax, { start, line });
  return rest.length ? [...comments, ...rest] : splitRecords(sample, syntax);
}

/** The most common number of cells, and how many records have it. */
export function usualWidth(records: readonly SampleRecord[]): [width: number, count: number] {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}

/** The width of the rows. In a short file the lines above them may be more, and narrower. */
export function findRowWidth(records: readonly SampleRecord[]): number {
  const body = records.filter(({ isComment }) => !isComment);
  const [usual] = usualWidth(body);
  const width = body.at(-1)?.cells.length ?? 0;
  const last = body.slice(-3);
  const endsInRows = last.every(({ cells }) => cells.length === width) && last.at(-1)?.cells.some(isValue);
  return endsInRows && usual * 2 <= width ? width : usual;
}

/** A date or a time of day that is not a plain number. */
export const isTimeText = (cell: string): boolean =>
  /\d\d/.test(cell) &&
  Number.isNaN(Number(cell)) &&
  (readDuration(cell) !== undefined || isOnCalendar(readDate(cell, {})));

export const isValue = (cell: string): boolean =>
  !MISSING_WORD.test(cell) &&
  ((readingsOf(cell, true) & (NUMBER_READINGS | DATE_READINGS | READ.boolean)) !== 0 || isTimeText(cell));

export const isWord = (cell: string): boolean => !isMissing(cell) && !isValue(cell);

export const countFilledCells = ({ cells }: SampleRecord): number => cells.filter(Boolean).length;

/** The cells that have one of the usual names of a time, even behind the mark of a comment. */
export const usualTimeColumns = (cells: readonly string[]): number[] =>
  timeColumnsByName(cells.map((cell, column) => (column === 0 ? cell.replace(COMMENT, '') : cell)));

/** The width of a record without the empty cells that a spreadsheet pads it with. */
export const filledWidth = ({ cells }: SampleRecord): number => cells.findLastIndex(Boolean) + 1;
