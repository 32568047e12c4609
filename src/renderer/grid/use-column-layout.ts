import { useMemo, useState } from 'react';
import type { SavedColumns } from '../../core/model/desktop';
import type { ViewInfo } from '../../core/model/protocol';
import { clamp } from '../ui/pointer';
import { arrangeColumns, columnsOf, idMatcher } from './arrangement';
import type { Arrangement, GridColumn } from './arrangement';
import { MAX_COLUMN_PX, MIN_COLUMN_PX, naturalWidth } from './column-widths';

/** Pixels by column id. */
type Widths = Record<string, number>;

export interface ColumnLayout extends Arrangement {
  /** Every column, in the order of the view's fields. */
  columns: GridColumn[];
  /** The left edge of each shown column, and then the right edge of the last. */
  edges: Float64Array;
  /** Widens columns that the user has not sized. These widths are not saved. */
  widenTo(needed: Widths): void;
}

/** The place of every column. It takes a few plain passes over the fields, so that 20,000 of them open at once. */
export function useColumnLayout(
  { fields, clock, form }: ViewInfo,
  isResult: boolean,
  saved: SavedColumns = {},
): ColumnLayout {
  const { widths, order, hidden, pinned, timeUnpinned } = saved;
  const [fitted, setFitted] = useState<Widths>();
  // The series of a wide selection each have a name of their own.
  const mayRepeat = isResult || form !== 'wide';
  const columns = useMemo(() => columnsOf(fields, mayRepeat), [fields, mayRepeat]);
  const arrangement = useMemo(
    () => arrangeColumns(columns, { order, hidden, pinned, timeUnpinned }),
    [columns, order, hidden, pinned, timeUnpinned],
  );
  const { shown } = arrangement;
  const edges = useMemo(() => {
    const result = new Float64Array(shown.length + 1);
    const chosen = { ...fitted, ...widths };
    const isChosen = idMatcher(Object.keys(chosen));
    shown.forEach((column, at) => {
      const width = isChosen(column) ? chosen[column.id] : naturalWidth(column.field, clock);
      result[at + 1] = result[at] + clamp(width, MIN_COLUMN_PX, MAX_COLUMN_PX);
    });
    return result;
  }, [shown, clock, widths, fitted]);
  return { ...arrangement, columns, edges, widenTo: (needed) => setFitted((old) => ({ ...old, ...needed })) };
}
