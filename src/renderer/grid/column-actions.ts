// What the user can do to columns, from a menu, a key or a drag. A position counts the shown columns from the left.
import type { Column } from '@tanstack/react-table';
import { clamp } from '../ui/pointer';
import { moveId, orderAfterMove } from './arrangement';
import type { GridColumn } from './arrangement';
import { MAX_COLUMN_PX, MIN_COLUMN_PX } from './column-widths';
import type { GridState } from './use-grid';

type Columns = Pick<GridState, 'table' | 'layout'>;

/** The table has only the columns that are on screen or have the focus. */
export const tableColumnAt = ({ table, layout }: Columns, position: number): Column<never> =>
  table.getColumn(layout.shown[position].id)!;

/** The position nearest to `to` that a column can move to. Pinned columns stay among the pinned, and others after them. */
export function reachablePosition({ layout }: Columns, from: number, to: number): number {
  const { pinnedCount, shown } = layout;
  return from < pinnedCount ? clamp(to, 0, pinnedCount - 1) : clamp(to, pinnedCount, shown.length - 1);
}

export function moveColumn(grid: Columns, from: number, to: number): void {
  const { table, layout } = grid;
  const { id } = layout.shown[from];
  const targetId = layout.shown[reachablePosition(grid, from, to)].id;
  if (id === targetId) return;
  if (from < layout.pinnedCount) table.setColumnPinning(({ left = [] }) => ({ left: moveId(left, id, targetId) }));
  else table.setColumnOrder((order) => orderAfterMove(order, layout.ordered, id, targetId));
}

export function togglePin(grid: Columns, position: number): void {
  const column = tableColumnAt(grid, position);
  column.pin(column.getIsPinned() ? false : 'left');
}

/** The last column that is shown stays. */
export function hideColumn(grid: Columns, position: number): void {
  tableColumnAt(grid, position).toggleVisibility(false);
}

export function showColumns({ table, layout }: Columns, columns: GridColumn[]): void {
  // The first column may be shown only because all were hidden, and must not vanish as the others return.
  const shown = Object.fromEntries([layout.shown[0], ...columns].map(({ id }) => [id, true]));
  table.setColumnVisibility((visibility) => ({ ...visibility, ...shown }));
}

export function resizeColumn(grid: Columns, position: number, byPx: number): void {
  const column = tableColumnAt(grid, position);
  const widthPx = clamp(column.getSize() + byPx, MIN_COLUMN_PX, MAX_COLUMN_PX);
  grid.table.setColumnSizing((widths) => ({ ...widths, [column.id]: widthPx }));
}

/** While the rows are still being counted the range has no end, and copying it is refused as too large. */
export function selectColumns({ cursor, rows, exact }: GridState, anchor: number, focus: number): void {
  cursor.setRange({ anchor: { row: exact ? rows - 1 : Infinity, column: anchor }, focus: { row: 0, column: focus } });
}
