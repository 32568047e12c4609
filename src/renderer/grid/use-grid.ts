// The state of a grid: its cells, columns, viewport and cursor, tied together.
import { useEffect, useId, useRef, useState } from 'react';
import type { RefObject } from 'react';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { isNumeric } from '../../core/model/types';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { cellText } from './cells';
import type { Position } from './cells';
import { columnId, textWidth, useColumnLayout } from './columns';
import type { ColumnLayout } from './columns';
import { indexesOf, ROW_PX } from './scroll';
import { useCursor } from './use-cursor';
import type { Cursor } from './use-cursor';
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
  /** Read once: give the grid a new `key` for another view. */
  view: View;
  info: ViewInfo;
  /** The rows counted so far. */
  count: { rows: number; exact: boolean; counting: boolean };
  /** Called when the last rows known are in sight, and there may be more. */
  onNearEnd(rows: number): void;
}

export interface GridState extends Rows {
  tab: Tab;
  info: ViewInfo;
  /** Absent when times are shown as integers. */
  clock: Clock | undefined;
  rows: number;
  exact: boolean;
  pinned: boolean;
  layout: ColumnLayout;
  viewport: Viewport;
  cursor: Cursor;
  focus: Position;
  cellId(position: Position): string;
  onUserMove(): void;
}

function fetchVisible({ cache, viewport, info, rows }: GridState): void {
  const start = Math.floor(viewport.columns.start / COLUMN_GROUP) * COLUMN_GROUP;
  const end = Math.min(info.fields.length, Math.ceil((viewport.columns.end + 1) / COLUMN_GROUP) * COLUMN_GROUP);
  cache.want(viewport.rows, [...new Set([0, info.timeColumn ?? 0, ...indexesOf({ start, end })])], rows);
}

/** A number that has lost its last digits looks like another number. */
function widenNumbers({ cache, viewport, layout, info: { fields } }: GridState): void {
  const widthAt = (row: number, column: number): number => {
    const cell = cache.cell(row, column);
    return typeof cell === 'object' ? textWidth(cellText(fields[column], cell.vector, cell.index, undefined) ?? '') : 0;
  };
  const needed = viewport.shownColumns
    .filter((column) => isNumeric(fields[column].type) && !(columnId(fields[column]) in layout.widths))
    .map((column) => [
      column,
      Math.min(MAX_FITTED_PX, Math.max(...indexesOf(viewport.rows).map((row) => widthAt(row, column)))),
    ])
    .filter(([column, px]) => px > layout.edges[column + 1] - layout.edges[column]);
  if (needed.length) layout.widenTo(Object.fromEntries(needed.map(([column, px]) => [columnId(fields[column]), px])));
}

/** The state at this render, and a way for whatever outlasts a render to reach the newest. */
export function useGrid(props: GridProps, scroller: RefObject<HTMLElement | null>): [GridState, () => GridState] {
  const { tab, info, count } = props;
  const [view] = useState(props.view);
  const link = linkOf(tab);
  const id = useId();
  const cells = useRows(view, link);
  const rows = Math.max(count.rows, cells.loaded.rows);
  const exact = count.exact || cells.loaded.ended;
  const pinned = info.fields[0].type === 'TIMESTAMP' || info.fields[0].role === 'time';
  const layout = useColumnLayout(info, link);
  const onUserScroll = (): void => {
    onUserMove();
    cursor.giveUp();
  };
  const viewport = useViewport({ scroller, link, rows, edges: layout.edges, pinned, onUserScroll });
  const cursor = useCursor(rows, count.counting && !exact, viewport.reveal);
  const focus = cursor.range?.focus ?? { row: Math.min(Math.ceil(viewport.topPx / ROW_PX), rows - 1), column: 0 };
  const onUserMove = useTimePlace({
    view,
    link,
    cache: cells.cache,
    timeColumn: info.timeColumn,
    visible: viewport.rows,
    focusRow: focus.row,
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
    info,
    clock,
    rows,
    exact,
    pinned,
    layout,
    viewport,
    cursor,
    focus,
    cellId,
    onUserMove,
  };
  const newest = useRef(grid);
  useEffect(() => {
    newest.current = grid;
    fetchVisible(grid);
    widenNumbers(grid);
    if (!exact && rows > 0 && viewport.rows.end > rows - NEAR_END_ROWS) props.onNearEnd(rows);
  });
  return [grid, () => newest.current];
}
