// A table condensed for aggregating: one row for each device and stretch of time, with figures in place of values.
import type { BucketWidth } from './buckets';
import { isFloat } from './types';
import type { Field } from './types';

/** One figure of a column. The count of the time column is the count of rows. */
export interface ColumnFigure {
  column: number;
  name: 'count' | 'min' | 'max' | 'sum';
}

/** Where time is cut into stretches. */
export interface TimeCuts {
  /** A stretch starts at each of these times. */
  starts: bigint[];
  /** No stretch crosses the edge of a bucket of any of these widths. */
  widths: BucketWidth[];
}

export interface Condensing extends TimeCuts {
  figures: ColumnFigure[];
  /** Whether a stretch gets a row even if its rows have no value in any of the figures' columns. */
  keepsEveryStretch: boolean;
}

export const figureName = (position: number): string => `tidescope_figure_${position}`;

/** The time and the labels, which come first in a table that can be condensed. */
export const keyFields = (fields: readonly Field[]): Field[] => fields.filter(({ role }) => role);

function figureType(field: Field, { name }: ColumnFigure): Omit<Field, 'name'> {
  if (name === 'count') return { type: 'INT64' };
  if (name === 'sum') return isFloat(field.type) ? { type: 'DOUBLE' } : { type: 'DECIMAL', scale: 0 };
  return { type: field.type, unit: field.unit };
}

/**
 * The table's time and labels in their own places, then the figures. The time is that of one of the stretch's rows. A
 * figure is null where its column has no value.
 */
export function condensedFields(fields: readonly Field[], figures: readonly ColumnFigure[]): Field[] {
  return [
    ...keyFields(fields),
    ...figures.map((figure, at) => ({ name: figureName(at), ...figureType(fields[figure.column], figure) })),
  ];
}
