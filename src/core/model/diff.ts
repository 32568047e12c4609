// What a comparison of two sources finds.
import type { NamedSeries } from './summary';
import type { Clock } from './time';

/** The two values at a time, as the grid spells them. A side that has no point there is absent. */
export interface DifferentPoint {
  time: bigint;
  a?: string;
  b?: string;
}

export interface SeriesDifference {
  /** Its name in the first source, or in the second if the first lacks it. */
  name: string;
  a?: NamedSeries;
  b?: NamedSeries;
  onlyInA: number;
  onlyInB: number;
  different: number;
  hasOtherType: boolean;
  /** In time order: the first few of each of the three kinds of difference. */
  examples: DifferentPoint[];
}

export interface DiffReport {
  /** The clock of the times in the report: the first source's, in the finer of the two units. */
  clock: Clock;
  /** How many series, and how many of their points, were looked at. One that both sides have counts once. */
  series: number;
  points: number;
  differences: SeriesDifference[];
}

/** A table beside the flat file that was written from it. */
export interface RowsReport {
  rowsOfA: number;
  rowsOfB: number;
  /** The columns that differ, each with its number of such cells and the first of them. Rows count from 1. */
  columns: { name: string; count: number; firstRow: number; a: string | null; b: string | null }[];
}

/** What reading a target back has found. Only values count: a target may store them in other types. */
export type Verification = ({ by: 'series' } & DiffReport) | ({ by: 'rows' } & RowsReport);

export const isVerified = (found: Verification): boolean =>
  found.by === 'series'
    ? found.differences.length === 0
    : found.columns.length === 0 && found.rowsOfA === found.rowsOfB;
