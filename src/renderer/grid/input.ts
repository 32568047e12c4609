// What keys and the pointer do to a grid.
import type { KeyboardEvent, MouseEvent, PointerEvent } from 'react';
import { reportError } from '../state/toasts';
import { isShortcut } from '../text/shortcut';
import { showMenu } from '../ui/overlays';
import { followDrag } from '../ui/pointer';
import { cellMenu } from './cell-menu';
import { HEADER_ROW, isSelected, positionAfterKey } from './cells';
import type { Position } from './cells';
import { hideColumn, moveColumn, resizeColumn, selectColumns, showColumns, togglePin } from './column-actions';
import { copyCells } from './copy';
import { filterByValues, headerMenu } from './header-menu';
import { showInContext } from './show-in-context';
import type { GridState } from './use-grid';

const RESIZE_KEYS_PX: Record<string, number> = { '+': 16, '=': 16, '-': -16 };

export function copySelected({ cursor, focus, layout, clock, fetchRows }: GridState, withNames: boolean): void {
  const range = cursor.range ?? { anchor: focus, focus };
  copyCells({ range, shown: layout.shown, clock, fetchRows, withNames }).catch(reportError);
}

export function openMenu(grid: GridState, at: MouseEvent | Element, { row, column }: Position): void {
  if (row === HEADER_ROW) return showMenu(at, headerMenu(grid, column));
  const copy = (withNames: boolean): void => copySelected(grid, withNames);
  showMenu(at, cellMenu(grid, { row, column }, copy));
}

export function openMenuAtFocus(grid: GridState, scroller: Element): void {
  openMenu(grid, document.getElementById(grid.cellId(grid.focus)) ?? scroller, grid.focus);
}

export function pressCell(newest: () => GridState, event: PointerEvent): void {
  const { viewport, cursor, onUserMove } = newest();
  const position = viewport.positionOf(event);
  if (event.button !== 0 && isSelected(cursor.range, position)) return;
  onUserMove();
  cursor.setRange({ anchor: event.shiftKey && cursor.range ? cursor.range.anchor : position, focus: position });
  if (event.button === 0)
    followDrag(event, (to) => newest().cursor.move({ ...newest().viewport.positionOf(to), extend: true }));
}

function moveFocus(grid: GridState, to: Position, { key, shiftKey }: KeyboardEvent): void {
  const { cursor, focus } = grid;
  grid.onUserMove();
  if (!cursor.range && shiftKey) cursor.setRange({ anchor: focus, focus });
  if (key === 'Home') grid.viewport.scrollToLeftEdge();
  cursor.move({ ...to, extend: shiftKey });
}

/** What a key does to the column that has the focus, if anything. */
function columnActionFor(grid: GridState, event: KeyboardEvent): (() => void) | undefined {
  const { column } = grid.focus;
  if (isShortcut(event.nativeEvent, 'Alt+ArrowLeft')) return () => moveColumn(grid, column, column - 1);
  if (isShortcut(event.nativeEvent, 'Alt+ArrowRight')) return () => moveColumn(grid, column, column + 1);
  if (isShortcut(event.nativeEvent, 'P')) return () => togglePin(grid, column);
  if (isShortcut(event.nativeEvent, 'H')) return () => hideColumn(grid, column);
  if (isShortcut(event.nativeEvent, 'Shift+H')) return () => showColumns(grid, grid.layout.hidden);
  const resizesByPx = event.ctrlKey || event.metaKey ? undefined : RESIZE_KEYS_PX[event.key];
  if (resizesByPx) return () => resizeColumn(grid, column, resizesByPx);
  return undefined;
}

export function pressKey(grid: GridState, event: KeyboardEvent): void {
  const { viewport, cursor, focus, layout } = grid;
  const withCtrl = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();
  const pageRows = Math.max(1, viewport.rows.end - viewport.rows.start - 2);
  const to = positionAfterKey(focus, event.key, withCtrl, pageRows, layout.shown.length);
  const columnAction = columnActionFor(grid, event);
  if (columnAction) {
    // The focus can follow its column to a new place only once it is part of a range.
    if (!cursor.range) cursor.setRange({ anchor: focus, focus });
    columnAction();
  } else if (to) moveFocus(grid, to, event);
  else if (withCtrl && key === 'c') copySelected(grid, event.shiftKey);
  else if (withCtrl && key === 'a') selectColumns(grid, layout.shown.length - 1, 0);
  else if (withCtrl && key === ' ') selectColumns(grid, cursor.range?.anchor.column ?? focus.column, focus.column);
  else if (isShortcut(event.nativeEvent, 'C')) showInContext(grid, focus);
  else if (isShortcut(event.nativeEvent, 'F')) void filterByValues(grid, focus.column);
  else if (!withCtrl && key === 'enter') openMenuAtFocus(grid, event.currentTarget);
  else return;
  event.preventDefault();
}
