// Which rows and columns are in sight, and where.
import { useEffect } from 'react';
import type { CSSProperties, RefObject } from 'react';
import type { Link } from '../state/link';
import { clamp } from '../ui/pointer';
import { useSize } from '../ui/use-size';
import type { Position } from './cells';
import { columnAt, indexesOf, revealed, ROW_PX, scrollerPx, visibleColumns, visibleRows } from './scroll';
import type { Span } from './scroll';
import type { Move } from './use-cursor';
import { useScroll } from './use-scroll';

export const HEADER_PX = 40;

interface Options {
  scroller: RefObject<HTMLElement | null>;
  link: Link;
  rows: number;
  edges: Float64Array;
  /** Whether the first column stays at the left. */
  pinned: boolean;
  onUserScroll(): void;
}

export interface Viewport {
  topPx: number;
  leftPx: number;
  rows: Span;
  /** The scrolled columns; `shownColumns` has the pinned one too. */
  columns: Span;
  shownColumns: number[];
  /** The sizes of the element that makes the scrollbars, and of the one that holds the cells. */
  spacer: CSSProperties;
  frame: CSSProperties;
  reveal(move: Move): void;
  scrollToLeftEdge(): void;
  positionOf(pointer: { clientX: number; clientY: number }): Position;
}

export function useViewport({ scroller, link, rows, edges, pinned, onUserScroll }: Options): Viewport {
  const { width, height } = useSize(scroller);
  const pinnedPx = pinned ? edges[1] : 0;
  const down = { contentPx: HEADER_PX + rows * ROW_PX, viewportPx: height };
  const across = { contentPx: edges.at(-1)!, viewportPx: width };
  const [topPx, setTopPx] = useScroll(scroller, 'scrollTop', down, 0, onUserScroll);
  const [leftPx, setLeftPx] = useScroll(scroller, 'scrollLeft', across, link.place.leftPx);
  const columns = visibleColumns(edges, leftPx, width);
  useEffect(() => void (width && (link.place.leftPx = leftPx)), [link, width, leftPx]);
  return {
    topPx,
    leftPx,
    rows: visibleRows(topPx, height - HEADER_PX, rows),
    columns,
    shownColumns: [...new Set([...(pinned ? [0] : []), ...indexesOf(columns)])],
    spacer: { width: scrollerPx(across), height: scrollerPx(down) },
    frame: { width: Math.min(width, across.contentPx), height: Math.min(height, down.contentPx) },
    reveal({ row, column, toTop, keepRange }) {
      const rowPx = HEADER_PX + row * ROW_PX;
      if (row >= 0) setTopPx(toTop ? row * ROW_PX : revealed(down, topPx, rowPx, rowPx + ROW_PX, HEADER_PX));
      if (!keepRange && !(pinned && column === 0))
        setLeftPx(revealed(across, leftPx, edges[column], edges[column + 1], pinnedPx));
    },
    scrollToLeftEdge: () => setLeftPx(0),
    positionOf({ clientX, clientY }) {
      const box = scroller.current!.getBoundingClientRect();
      const x = clientX - box.left;
      const row = clamp(Math.floor((clientY - box.top - HEADER_PX + topPx) / ROW_PX), 0, rows - 1);
      return { row, column: x < pinnedPx ? 0 : columnAt(edges, x + leftPx) };
    },
  };
}
