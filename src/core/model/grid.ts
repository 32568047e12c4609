// What the engine works out for the grid: a column's values, the figures of selected cells, and a row's place.
import type { TimeRange } from './time';

/** A column's check list shows this many values, the most frequent ones. */
export const MAX_LISTED_VALUES = 1000;
/** One filter holds this many values. */
export const MAX_FILTER_VALUES = 10_000;

export interface ValueCount {
  /** As `valueText` spells it. */
  value: string | null;
  count: number;
}

export interface ColumnValues {
  /** In the column's own order, with null first. */
  values: ValueCount[];
  /** How many different values there are, null included. It is more than are listed if the list was cut. */
  distinct: number;
}

export interface Figure {
  text: string;
  isRounded: boolean;
}

export interface CellFigures {
  /** The finite numbers. The sum, the mean and the extremes are theirs. */
  numbers: number;
  nulls: number;
  notFinite: number;
  /** Times, text and whatever else is no number. */
  others: number;
  /** Absent if there are no numbers, or if their sum is too large for a double. */
  sum?: Figure;
  mean?: Figure;
  /** As `valueText` spells them. One column of times or dates has them too. */
  min?: string;
  max?: string;
}

/** A row of one view, to be found in another. */
export interface WantedRow {
  time: bigint;
  /** Some of its cells, as `valueText` spells them. They tell apart the rows of one time. */
  cells: { column: string; value: string | null }[];
  /** The name of the column that the user was in. */
  column: string;
  /** A device's path. `column` is then a measurement, or empty for any, and `cells` has at most its value. */
  device?: string;
}

export interface FoundRow {
  row: number;
  /** The name that the wanted column has in this view. */
  column?: string;
  /** False if no row has that time, and this is the next one. */
  hasTime: boolean;
  /** The times of the rows nearby. */
  around?: TimeRange;
  /** The chart's id for the series of the wanted cell. */
  series?: string;
}

export interface FilteredSeries {
  series: string[];
  /** The columns whose filters were applied. */
  followed: string[];
}
