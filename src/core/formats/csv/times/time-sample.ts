// The first rows of a file, as evidence of where its time is and how it is spelled.
import { isMissing } from '../readings';
import { isOnCalendar } from './date-text';
import { readTime } from './spelling';
import type { TimeSpelling } from './spelling';

export interface TimeSample {
  names: readonly string[];
  /** What the rows under the header say of each column, such as its unit. */
  notes: readonly string[];
  rows: readonly string[][];
}

export interface FoundTime {
  /** The columns whose cells spell it, in the order in which they are read. */
  columns: number[];
  spelling: TimeSpelling;
  /** Set if it was found only because the source seeks a time. */
  isImplied?: boolean;
}

const JUDGED_ROWS = 20;

/** A column's name with its notes. */
export const headingOf = ({ names, notes }: TimeSample, column: number): string =>
  `${names[column]} ${notes[column] ?? ''}`.trim();

/** The cells of a column that are not null. */
export const cellsOf = ({ rows }: TimeSample, column: number): string[] =>
  rows.map((row) => row[column]?.trim() ?? '').filter((cell) => !isMissing(cell));

/** Whether most of a column's first cells pass. */
export function mostly({ rows }: TimeSample, column: number, test: (cell: string) => unknown): boolean {
  const cells = rows
    .slice(0, JUDGED_ROWS)
    .map((row) => row[column]?.trim() ?? '')
    .filter(Boolean);
  return cells.filter(test).length * 2 > cells.length;
}

/** Whether most of the first rows have a time in these columns and this spelling. */
export function isSpelled({ rows }: TimeSample, { columns, spelling }: FoundTime): boolean {
  const times = rows
    .slice(0, JUDGED_ROWS)
    .map((row) => columns.map((column) => row[column]?.trim() ?? ''))
    .filter((cells) => cells.some(Boolean));
  return times.filter((cells) => isOnCalendar(readTime(cells, spelling, {}))).length * 2 > times.length;
}
