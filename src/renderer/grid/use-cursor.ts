// The selected range of cells, and the scrolling that keeps its focus in sight.
import { useEffect, useEffectEvent, useState } from 'react';
import type { CellRange, Position } from './cells';

export interface Move extends Position {
  /** Keeps the anchor. */
  extend?: boolean;
  /** Puts the row at the top. */
  toTop?: boolean;
  /** Only scrolls. */
  keepRange?: boolean;
}

export interface Cursor {
  range: CellRange | undefined;
  setRange(range: CellRange): void;
  move(to: Move): void;
  /** Whether a move is waiting for rows that are still being counted. */
  waiting: boolean;
  giveUp(): void;
}

export function useCursor(rows: number, counting: boolean, reveal: (to: Move) => void): Cursor {
  const [range, setRange] = useState<CellRange>();
  const [pending, setPending] = useState<Move>();

  function move(to: Move): void {
    const focus = { row: Math.min(to.row, rows - 1), column: to.column };
    if (!to.keepRange) setRange((old) => ({ anchor: to.extend && old ? old.anchor : focus, focus }));
    reveal({ ...to, ...focus });
    setPending(to.row >= rows && counting ? to : undefined);
  }
  const resume = useEffectEvent(() => pending && move(pending));
  useEffect(() => resume(), [rows, counting]);

  return { range, setRange, move, waiting: pending !== undefined, giveUp: () => setPending(undefined) };
}
