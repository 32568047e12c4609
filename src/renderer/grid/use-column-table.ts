// TanStack Table holds the sizes, order, visibility, pins and sorting of the columns, and every change goes through it.
// Its state lives in the tab, so that it outlasts this grid and a restart.
import { functionalUpdate, getCoreRowModel, useReactTable } from '@tanstack/react-table';
import type { ColumnDef, ColumnSizingInfoState, Table, TableState, Updater } from '@tanstack/react-table';
import { useMemo, useRef } from 'react';
import type { SavedColumns } from '../../core/model/desktop';
import { tabWithId, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { leadingTimeId, pinnedIds } from './arrangement';
import type { GridColumn } from './arrangement';
import { MAX_COLUMN_PX, MIN_COLUMN_PX } from './column-widths';
import type { ColumnLayout } from './use-column-layout';

/** The table has no rows: cells come from the row cache, and the engine sorts. */
export type ColumnTable = Table<never>;

type ColumnState = Pick<TableState, 'columnSizing' | 'columnOrder' | 'columnVisibility' | 'columnPinning' | 'sorting'>;

const NO_ROWS: never[] = [];

/** A view is sorted by a name, so the id of its sorting is that of the first column with this name. */
function stateOf(columns: GridColumn[], saved: SavedColumns = {}, sort?: Tab['sort']): ColumnState {
  return {
    columnSizing: saved.widths ?? {},
    columnOrder: saved.order ?? [],
    columnVisibility: Object.fromEntries((saved.hidden ?? []).map((id) => [id, false])),
    columnPinning: { left: pinnedIds(columns, saved) },
    sorting: sort ? [{ id: `:${sort.column}`, desc: sort.descending }] : [],
  };
}

/** The table's callbacks, which write each part of its state to the tab. */
function savingCallbacks(tabId: number, columns: GridColumn[]) {
  // A drag or a menu outlasts the render that began it, so each change starts from the tab as it is now.
  function onChange<Part extends keyof ColumnState>(
    part: Part,
    changesFor: (value: ColumnState[Part], saved: SavedColumns) => Partial<Tab>,
  ) {
    return (updater: Updater<ColumnState[Part]>): void => {
      const tab = tabWithId(tabId);
      if (!tab) return;
      const value = functionalUpdate(updater, stateOf(columns, tab.columns, tab.sort)[part]);
      updateTab(tabId, changesFor(value, tab.columns ?? {}));
    };
  }
  return {
    onColumnSizingChange: onChange('columnSizing', (widths, saved) => ({ columns: { ...saved, widths } })),
    onColumnOrderChange: onChange('columnOrder', (order, saved) => ({ columns: { ...saved, order } })),
    onColumnVisibilityChange: onChange('columnVisibility', (visibility, saved) => {
      const hidden = Object.keys(visibility).filter((id) => !visibility[id]);
      return { columns: { ...saved, hidden } };
    }),
    onColumnPinningChange: onChange('columnPinning', ({ left: pinned = [] }, saved) => {
      const timeId = leadingTimeId(columns);
      const timeUnpinned = timeId === undefined ? saved.timeUnpinned : !pinned.includes(timeId);
      return { columns: { ...saved, pinned, timeUnpinned } };
    }),
    onSortingChange: onChange('sorting', ([first]) => {
      const column = columns.find(({ id }) => id === first?.id);
      return { sort: column && { column: column.field.name, descending: first.desc } };
    }),
  };
}

/**
 * TanStack Table builds an object with dozens of functions for each column, which is too slow for thousands. It is
 * therefore given the whole state, but only the columns at `positions`: those that the user can act on.
 */
export function useColumnTable(tab: Tab, layout: ColumnLayout, positions: number[]): ColumnTable {
  const { columns, shown, edges } = layout;
  const positionsKey = positions.join();
  const definitions = useMemo<ColumnDef<never>[]>(
    () =>
      positionsKey
        .split(',')
        .map(Number)
        .map((at) => ({ id: shown[at].id, size: edges[at + 1] - edges[at] })),
    [positionsKey, shown, edges],
  );
  const state = useMemo(() => stateOf(columns, tab.columns, tab.sort), [columns, tab.columns, tab.sort]);
  const resizing = useRef<ColumnSizingInfoState>(undefined);
  const table: ColumnTable = useReactTable({
    data: NO_ROWS,
    columns: definitions,
    defaultColumn: { minSize: MIN_COLUMN_PX, maxSize: MAX_COLUMN_PX },
    getCoreRowModel: getCoreRowModel(),
    columnResizeMode: 'onChange',
    enableHiding: shown.length > 1,
    enableMultiSort: false,
    manualSorting: true,
    state,
    ...savingCallbacks(tab.id, columns),
    // The table works out a dragged width inside this updater, so it must run at once and not when React next renders.
    onColumnSizingInfoChange(updater) {
      resizing.current = functionalUpdate(updater, resizing.current ?? table.initialState.columnSizingInfo);
    },
  });
  return table;
}
