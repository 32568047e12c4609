// Which rows and columns are in sight, and where.
import { useEffect, useState } from 'react';
import type { CSSProperties, RefObject } from 'react';
import type { Link } from '../state/link';
import { clamp } from '../ui/pointer';
import { useSize } from '../ui/use-size';
import type { Position } from './cells';
import {
  columnAt,
  fixedColumnCount,
  indexesOf,
  offsetToReveal,
  ROW_PX,
  scrollerPx,
  visibleColumns,
  visibleRows,
} from './scroll';
import type { Span } from './scroll';
import type { Move } from './use-cursor';
import type { ColumnLayout } from './use-column-layout';
import { useScroll } from './use-scroll';

export const HEADER_PX = 40;
/** Pinned columns that would leave less than this for the others scroll with them, or those could not be reached. */
const MIN_SCROLLING_PX = 120;
/** A header that is dragged this near to a side scrolls the grid. */
const SCROLL_MARGIN_PX = 24;

interface Pointer {
  clientX: number;
  clientY: number;
}

interface Options {
  scroller: RefObject<HTMLElement | null>;
  link: Link;
  rows: number;
  layout: ColumnLayout;
  initialTopPx: number;
  /** Whether a grid that shows its last row moves on with the rows that are added. */
  staysAtEnd: boolean;
  onUserScroll(): void;
}

export interface Viewport {
  topPx: number;
  leftPx: number;
  rows: Span;
  /** The columns that the scrolling has brought into sight. */
  columns: Span;
  /** How many columns stay at the left while the others scroll. */
  fixedColumns: number;
  /** The positions of the fixed and the scrolled columns together. */
  columnsInSight: number[];
  /** The sizes of the element that makes the scrollbars, and of the one that holds the cells. */
  spacer: CSSProperties;
  frame: CSSProperties;
  reveal(move: Move): void;
  revealColumn(column: number): void;
  scrollToLeftEdge(): void;
  /** Scrolls a step sideways if the pointer is near a side of the scrolling columns, or beyond it. */
  scrollTowards(pointer: Pointer): void;
  positionOf(pointer: Pointer): Position;
}

export function useViewport({
  scroller,
  link,
  rows,
  layout,
  initialTopPx,
  staysAtEnd,
  onUserScroll,
}: Options): Viewport {
  const { width, height } = useSize(scroller);
  const { edges } = layout;
  const fixedColumns = fixedColumnCount(edges, layout.pinnedCount, width, MIN_SCROLLING_PX);
  const fixedPx = edges[fixedColumns];
  const down = { contentPx: HEADER_PX + rows * ROW_PX, viewportPx: height };
  const across = { contentPx: edges.at(-1)!, viewportPx: width };
  const [topPx, setTopPx] = useScroll(scroller, 'scrollTop', down, initialTopPx, onUserScroll);
  const [leftPx, setLeftPx] = useScroll(scroller, 'scrollLeft', across, link.place.leftPx);
  const [before, setBefore] = useState({ rows, height, staysAtEnd });
  if (before.rows !== rows || before.height !== height || before.staysAtEnd !== staysAtEnd) {
    setBefore({ rows, height, staysAtEnd });
    // A notice that comes or goes changes the height, and must not take the grid off its end either.
    const wasAtEnd =
      before.height > 0 && topPx + before.height >= HEADER_PX + Math.min(before.rows, rows) * ROW_PX - ROW_PX / 2;
    if (before.staysAtEnd && staysAtEnd && wasAtEnd) setTopPx(Math.max(0, down.contentPx - height));
  }
  const columns = visibleColumns(edges, leftPx, width);
  useEffect(() => {
    if (width > 0) link.place.leftPx = leftPx;
  }, [link, width, leftPx]);

  function revealColumn(column: number): void {
    if (column >= fixedColumns) setLeftPx(offsetToReveal(across, leftPx, edges[column], edges[column + 1], fixedPx));
  }
  return {
    topPx,
    leftPx,
    rows: visibleRows(topPx, height - HEADER_PX, rows),
    columns,
    fixedColumns,
    columnsInSight: [...new Set([...indexesOf({ start: 0, end: fixedColumns }), ...indexesOf(columns)])],
    spacer: { width: scrollerPx(across), height: scrollerPx(down) },
    frame: { width: Math.min(width, across.contentPx), height: Math.min(height, down.contentPx) },
    reveal({ row, column, toTop, toMiddle, keepRange }) {
      const rowPx = HEADER_PX + row * ROW_PX;
      if (toMiddle) setTopPx(Math.max(0, row - Math.floor((height - HEADER_PX) / ROW_PX / 2)) * ROW_PX);
      else if (row >= 0) setTopPx(toTop ? row * ROW_PX : offsetToReveal(down, topPx, rowPx, rowPx + ROW_PX, HEADER_PX));
      if (!keepRange) revealColumn(column);
    },
    revealColumn,
    scrollToLeftEdge: () => setLeftPx(0),
    scrollTowards({ clientX }) {
      const x = clientX - scroller.current!.getBoundingClientRect().left;
      const beyondPx = x - clamp(x, fixedPx + SCROLL_MARGIN_PX, width - SCROLL_MARGIN_PX);
      if (beyondPx !== 0) setLeftPx(leftPx + beyondPx);
    },
    positionOf({ clientX, clientY }) {
      const box = scroller.current!.getBoundingClientRect();
      const x = clientX - box.left;
      const row = clamp(Math.floor((clientY - box.top - HEADER_PX + topPx) / ROW_PX), 0, rows - 1);
      return { row, column: columnAt(edges, x < fixedPx ? x : x + leftPx) };
    },
  };
}
