// The state of a grid: its cells, columns, viewport and cursor, tied together.
import { useEffect, useEffectEvent, useId, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { RefObject } from 'react';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { isNumeric } from '../../core/model/types';
import { lossesInView, useLosses } from '../damage/losses';
import { linkOf } from '../state/link';
import type { Loss } from '../state/link';
import { isPreliminary } from '../state/tab';
import type { Tab } from '../state/tab';
import { cellText } from './cells';
import type { Position } from './cells';
import { cellWidth } from './column-widths';
import { keyColumnsOf } from './lost-cells';
import type { KeyColumns } from './lost-cells';
import { indexesOf, ROW_PX } from './scroll';
import { useColumnLayout } from './use-column-layout';
import type { ColumnLayout } from './use-column-layout';
import { useColumnTable } from './use-column-table';
import type { ColumnTable } from './use-column-table';
import { useCursor } from './use-cursor';
import type { Cursor } from './use-cursor';
import { useFirstRowsPlace } from './use-first-rows-place';
import { useRows } from './use-rows';
import type { Rows } from './use-rows';
import { useTimePlace } from './use-time-place';
import { useViewport } from './use-viewport';
import type { Viewport } from './use-viewport';

/** Columns are fetched in groups, so that scrolling sideways does not ask for each one. */
const COLUMN_GROUP = 8;
const NEAR_END_ROWS = 100;
const MAX_FITTED_PX = 400;

export interface GridProps {
  tab: Tab;
  /** It may change to a newer version of its source. Give the grid a new `key` for another view. */
  view: View;
  info: ViewInfo;
  /** The rows counted so far. */
  count: { rows: number; exact: boolean; counting: boolean };
  /** Called when the last rows known are in sight, and there may be more. */
  onNearEnd(rows: number): void;
}

export interface GridState extends Rows {
  tab: Tab;
  view: View;
  info: ViewInfo;
  keyColumns: KeyColumns;
  /** The known damage that touches this view. */
  losses: Loss[];
  /** Absent when times are shown as integers. */
  clock: Clock | undefined;
  rows: number;
  exact: boolean;
  layout: ColumnLayout;
  table: ColumnTable;
  viewport: Viewport;
  cursor: Cursor;
  focus: Position;
  cellId(position: Position): string;
  onUserMove(): void;
}

function fetchVisible({ cache, viewport, layout: { shown }, info, rows, losses, keyColumns }: GridState): void {
  // A grid that has not been measured yet would ask for too few columns, and then have to ask again.
  if (viewport.frame.width === 0) return;
  const start = Math.floor(viewport.columns.start / COLUMN_GROUP) * COLUMN_GROUP;
  const end = Math.ceil((viewport.columns.end + 1) / COLUMN_GROUP) * COLUMN_GROUP;
  const wanted = [...shown.slice(0, viewport.fixedColumns), ...shown.slice(start, end)];
  // The times tie the grid to the chart, so they are fetched even when their column is hidden.
  const fieldIndexes = new Set([info.timeColumn ?? 0, ...wanted.map(({ fieldIndex }) => fieldIndex)]);
  // A null is told from a lost value by its row's time and device.
  if (losses.length > 0 && keyColumns.time >= 0)
    for (const column of [keyColumns.time, ...keyColumns.labels]) fieldIndexes.add(column);
  cache.want(viewport.rows, [...fieldIndexes], rows);
}

/** Widens columns to fit the numbers in sight, because a number that has lost its last digits looks like another. */
function widenNumbers({ tab, cache, viewport, layout }: GridState): void {
  const needed: Record<string, number> = {};
  for (const column of viewport.columnsInSight) {
    const { id, field, fieldIndex } = layout.shown[column];
    if (!isNumeric(field.type) || tab.columns?.widths?.[id] !== undefined) continue;
    const widths = indexesOf(viewport.rows).map((row) => {
      const cell = cache.cell(row, fieldIndex);
      return typeof cell === 'object' ? cellWidth(cellText(field, cell.vector, cell.index, undefined) ?? '') : 0;
    });
    const widthPx = Math.min(MAX_FITTED_PX, Math.max(...widths));
    if (widthPx > layout.edges[column + 1] - layout.edges[column]) needed[id] = widthPx;
  }
  if (Object.keys(needed).length > 0) layout.widenTo(needed);
}

/** The cell that keys act on. Until the user chooses one, it is the first in sight. */
function focusOf({ range }: Cursor, { topPx }: Viewport, { shown }: ColumnLayout, rows: number): Position {
  if (!range) return { row: Math.min(Math.ceil(topPx / ROW_PX), rows - 1), column: 0 };
  return { row: Math.min(range.focus.row, rows - 1), column: Math.min(range.focus.column, shown.length - 1) };
}

/** When the columns are rearranged, the range shrinks to its focus, which stays with its column if that is shown. */
function followFocusedColumn(before: GridState, now: GridState): void {
  if (before.layout.shown === now.layout.shown || !now.cursor.range) return;
  const { id } = before.layout.shown[before.focus.column];
  const found = now.layout.shown.findIndex((column) => column.id === id);
  const focus = { row: now.focus.row, column: found < 0 ? now.focus.column : found };
  now.cursor.setRange({ anchor: focus, focus });
  if (before.viewport.columnsInSight.includes(before.focus.column)) now.viewport.revealColumn(focus.column);
}

/** Whether the grid is scrolled to neither of its ends, or has several rows selected. */
const isMidway = ({ viewport, rows, cursor: { range } }: GridState): boolean =>
  (viewport.rows.start > 0 && viewport.rows.end < rows) || range?.anchor.row !== range?.focus.row;

/** The state at this render, and a function by which a drag or a reply that comes later reaches the newest state. */
export function useGrid(props: GridProps, scroller: RefObject<HTMLElement | null>): [GridState, () => GridState] {
  const { tab, view, info, count } = props;
  const link = linkOf(tab);
  const id = useId();
  const cells = useRows(view, info.fields, link);
  const { inherited, remember } = useFirstRowsPlace(view, link);
  const [opensAtLastTime] = useState(() => !inherited && !link.getState().wanted);
  const keyColumns = useMemo(() => keyColumnsOf(info.fields), [info.fields]);
  const known = useLosses(tab);
  const { picks } = tab.selection;
  const losses = useMemo(() => lossesInView(known, picks, info), [known, picks, info]);
  // The end of the first rows or the first files is not the end of the source.
  const exact = count.exact || (cells.loaded.ended && !isPreliminary(view));
  // Until the whole file is counted, the number of its first rows leaves room for the inherited place.
  const inheritedRows = inherited && count.counting && !exact ? inherited.rows : 0;
  const rows = Math.max(count.rows, cells.loaded.rows, inheritedRows);
  const layout = useColumnLayout(info, Boolean(view.sql), tab.columns);
  const onUserScroll = (): void => {
    onUserMove();
    cursor.stopWaiting();
  };
  const viewport = useViewport({
    scroller,
    link,
    rows,
    layout,
    initialTopPx: inherited?.topPx ?? 0,
    staysAtEnd: Boolean(tab.follow) && exact,
    onUserScroll,
  });
  const cursor = useCursor(rows, count.counting && !exact, viewport.reveal, inherited?.range);
  const focus = focusOf(cursor, viewport, layout, rows);
  const table = useColumnTable(tab, layout, [...new Set([...viewport.columnsInSight, focus.column])]);
  const onUserMove = useTimePlace({
    view,
    link,
    cache: cells.cache,
    timeColumn: info.timeColumn,
    visible: viewport.rows,
    focusRow: focus.row,
    opensAtLastTime,
    jump(to) {
      newest.current.cursor.move({ row: to.row, column: 0, toTop: true, keepRange: !to.select });
      if (to.focus) scroller.current?.focus();
    },
  });

  const clock = tab.rawTimes ? undefined : info.clock;
  const cellId = ({ row, column }: Position): string => `${id}-${row}-${column}`;
  const grid: GridState = {
    ...cells,
    tab,
    view,
    info,
    keyColumns,
    losses,
    clock,
    rows,
    exact,
    layout,
    table,
    viewport,
    cursor,
    focus,
    cellId,
    onUserMove,
  };
  const newest = useRef(grid);
  const followFocus = useEffectEvent(() => followFocusedColumn(newest.current, grid));
  useLayoutEffect(() => followFocus(), [layout.shown]);
  useEffect(() => {
    newest.current = grid;
    remember({ topPx: viewport.topPx, rows, range: cursor.range });
    link.place.holdsStart = isMidway(grid);
    fetchVisible(grid);
    widenNumbers(grid);
    if (!exact && rows > 0 && viewport.rows.end > rows - NEAR_END_ROWS) props.onNearEnd(rows);
  });
  return [grid, () => newest.current];
}
