// The selected range of cells, and the scrolling that keeps its focus in sight.
import { useEffect, useEffectEvent, useState } from 'react';
import type { CellRange, Position } from './cells';

export interface Move extends Position {
  /** Extends the range from its anchor, and does not start a new one. */
  extend?: boolean;
  /** Scrolls the row to the top, and not merely into sight. */
  toTop?: boolean;
  toMiddle?: boolean;
  /** Only scrolls, and leaves the range as it is. */
  keepRange?: boolean;
}

export interface Cursor {
  range: CellRange | undefined;
  setRange(range: CellRange): void;
  move(to: Move): void;
  /** Whether a move is waiting for rows that are still being counted. */
  waiting: boolean;
  stopWaiting(): void;
}

export function useCursor(
  rows: number,
  counting: boolean,
  reveal: (to: Move) => void,
  initialRange?: CellRange,
): Cursor {
  const [range, setRange] = useState(initialRange);
  const [pending, setPending] = useState<Move>();

  function move(to: Move): void {
    const focus = { row: Math.min(to.row, rows - 1), column: to.column };
    if (!to.keepRange) setRange((old) => ({ anchor: to.extend && old ? old.anchor : focus, focus }));
    reveal({ ...to, ...focus });
    setPending(to.row >= rows && counting ? to : undefined);
  }
  const resume = useEffectEvent(() => {
    if (pending) move(pending);
  });
  useEffect(() => resume(), [rows, counting]);

  return { range, setRange, move, waiting: pending !== undefined, stopWaiting: () => setPending(undefined) };
}
