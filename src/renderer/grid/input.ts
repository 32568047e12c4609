// What keys and the pointer do to a grid.
import type { KeyboardEvent, MouseEvent, PointerEvent } from 'react';
import { reportError } from '../state/toasts';
import { showMenu } from '../ui/overlays';
import { followDrag } from '../ui/pointer';
import { cellMenu } from './cell-menu';
import { isSelected, moved } from './cells';
import type { Position } from './cells';
import { columnId } from './columns';
import { copyCells } from './copy';
import { headerMenu } from './header-menu';
import type { GridState } from './use-grid';

const RESIZE_KEYS_PX: Record<string, number> = { '+': 16, '=': 16, '-': -16 };

export function copySelected({ cursor, focus, info, clock, fetchRows }: GridState, withNames: boolean): void {
  const range = cursor.range ?? { anchor: focus, focus };
  copyCells({ range, fields: info.fields, clock, fetchRows, withNames }).catch(reportError);
}

export function openMenu(grid: GridState, at: MouseEvent | Element, { row, column }: Position): void {
  const { tab, info, cache, clock } = grid;
  const field = info.fields[column];
  const copy = (withNames: boolean): void => copySelected(grid, withNames);
  showMenu(at, row < 0 ? headerMenu(tab, field, info) : cellMenu(tab, field, cache.cell(row, column), clock, copy));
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

export function pressKey(grid: GridState, event: KeyboardEvent): void {
  const { viewport, cursor, focus, layout } = grid;
  const { fields } = grid.info;
  const far = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();
  const to = moved(focus, event.key, far, Math.max(1, viewport.rows.end - viewport.rows.start - 2), fields.length);
  if (to) {
    grid.onUserMove();
    if (!cursor.range && event.shiftKey) cursor.setRange({ anchor: focus, focus });
    if (event.key === 'Home') viewport.scrollToLeftEdge();
    cursor.move({ ...to, extend: event.shiftKey });
  } else if (far && key === 'c') copySelected(grid, event.shiftKey);
  else if (far && key === 'a') {
    const last = { row: grid.exact ? grid.rows - 1 : Infinity, column: fields.length - 1 };
    cursor.setRange({ anchor: last, focus: { row: 0, column: 0 } });
  } else if (!far && key === 'enter') openMenuAtFocus(grid, event.currentTarget);
  else if (!far && key in RESIZE_KEYS_PX) {
    const px = layout.edges[focus.column + 1] - layout.edges[focus.column] + RESIZE_KEYS_PX[key];
    layout.setWidths((old) => ({ ...old, [columnId(fields[focus.column])]: px }));
  } else return;
  event.preventDefault();
}
