// Dragging a header to another place.
import { useState } from 'react';
import type { PointerEvent as ReactPointerEvent } from 'react';
import { followDrag } from '../ui/pointer';
import { moveColumn, reachablePosition } from './column-actions';
import type { GridState } from './use-grid';

/** A press that moves less than this is a click, which opens the header's menu. */
const MIN_DRAG_PX = 5;
const SCROLL_INTERVAL_MS = 30;

/** Positions among the shown columns. */
export interface HeaderDrag {
  from: number;
  to: number;
}

/** The browser follows the end of a drag with a click, in the same turn of its event loop. */
function ignoreNextClick(): void {
  const ignore = (event: Event): void => event.stopPropagation();
  addEventListener('click', ignore, { capture: true });
  setTimeout(() => removeEventListener('click', ignore, { capture: true }));
}

/** Returns the drag that is under way, and what to call when the header at a position is pressed. */
export function useHeaderDrag(
  newest: () => GridState,
): [HeaderDrag | undefined, (press: ReactPointerEvent, from: number) => void] {
  const [drag, setDrag] = useState<HeaderDrag>();

  function pressHeader(press: ReactPointerEvent, from: number): void {
    if (press.button !== 0) return;
    const grid = press.currentTarget.closest('[role=grid]')!;
    const { shown, pinnedCount } = newest().layout;
    let pointer = press.nativeEvent;
    let timer: number | undefined;
    // The view can be replaced in the middle of a drag, and the positions then mean nothing.
    const isStillValid = (): boolean => grid.isConnected && newest().layout.shown === shown;
    const target = (): number => reachablePosition(newest(), from, newest().viewport.positionOf(pointer).column);

    function follow(): void {
      if (!isStillValid()) return;
      if (from >= pinnedCount) newest().viewport.scrollTowards(pointer);
      setDrag({ from, to: target() });
    }
    function move(event: PointerEvent): void {
      pointer = event;
      if (Math.abs(event.clientX - press.clientX) < MIN_DRAG_PX) return;
      timer ??= window.setInterval(follow, SCROLL_INTERVAL_MS);
    }
    function drop(event: PointerEvent): void {
      if (timer === undefined) return;
      clearInterval(timer);
      setDrag(undefined);
      ignoreNextClick();
      if (event.type === 'pointerup' && isStillValid()) moveColumn(newest(), from, target());
    }
    followDrag(press, move, drop);
  }

  return [drag, pressHeader];
}
