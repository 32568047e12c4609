import type { PointerEvent as ReactPointerEvent } from 'react';

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

/** Follows the pointer, wherever it goes, until its button is let go. */
export function followDrag(
  start: ReactPointerEvent,
  move: (event: PointerEvent) => void,
  end?: (event: PointerEvent) => void,
): void {
  const drag = new AbortController();
  const { signal } = drag;
  addEventListener('pointermove', move, { signal });
  const finish = (event: PointerEvent): void => {
    if (event.pointerId !== start.pointerId) return;
    drag.abort();
    end?.(event);
  };
  addEventListener('pointerup', finish, { signal });
  addEventListener('pointercancel', finish, { signal });
}
