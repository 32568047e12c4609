// Scrolling along one axis of a grid that may be longer than any element can be.
import { clamp } from '../ui/pointer';

/** Well under Chromium's limit of about 33 million, also on a screen with several device pixels to one. */
export const MAX_SCROLL_PX = 8_000_000;
export const ROW_PX = 24;

export interface Axis {
  contentPx: number;
  viewportPx: number;
}

export const scrollerPx = ({ contentPx }: Axis): number => Math.min(contentPx, MAX_SCROLL_PX);
export const isScaled = ({ contentPx }: Axis): boolean => contentPx > MAX_SCROLL_PX;

const maxOffset = (axis: Axis): number => Math.max(0, axis.contentPx - axis.viewportPx);
const maxScroll = (axis: Axis): number => Math.max(0, scrollerPx(axis) - axis.viewportPx);

export const clampOffset = (axis: Axis, offsetPx: number): number => clamp(offsetPx, 0, maxOffset(axis));

/** Where in the content a scrollbar position is. Both ends are exact, though a browser may stop a pixel short. */
export function offsetOfScroll(axis: Axis, scrollPx: number): number {
  if (!isScaled(axis)) return clampOffset(axis, scrollPx);
  return scrollPx >= maxScroll(axis) - 1 ? maxOffset(axis) : Math.round((scrollPx / maxScroll(axis)) * maxOffset(axis));
}

export function scrollOfOffset(axis: Axis, offsetPx: number): number {
  return isScaled(axis) ? (offsetPx / maxOffset(axis)) * maxScroll(axis) : offsetPx;
}

/** The nearest offset at which [start, end) is in sight, and not under the first `coveredPx` of the viewport. */
export function offsetToReveal(
  axis: Axis,
  offsetPx: number,
  startPx: number,
  endPx: number,
  coveredPx: number,
): number {
  return clampOffset(axis, Math.min(Math.max(offsetPx, endPx - axis.viewportPx), startPx - coveredPx));
}

/** A run of rows or columns. It does not include its end. */
export interface Span {
  start: number;
  end: number;
}

export function visibleRows(topPx: number, heightPx: number, rows: number): Span {
  const end = Math.min(rows, Math.ceil((topPx + Math.max(0, heightPx)) / ROW_PX));
  return { start: Math.min(end, Math.floor(topPx / ROW_PX)), end };
}

/** `edges` has each column's left edge, then the last one's right edge. */
export function columnAt(edges: Float64Array, xPx: number): number {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (edges[middle] <= xPx) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function visibleColumns(edges: Float64Array, leftPx: number, widthPx: number): Span {
  return { start: columnAt(edges, leftPx), end: Math.min(edges.length - 1, columnAt(edges, leftPx + widthPx) + 1) };
}

/** How many of the pinned columns can stay in place and still leave `roomPx` for those that scroll. */
export function fixedColumnCount(edges: Float64Array, pinnedCount: number, widthPx: number, roomPx: number): number {
  let count = pinnedCount;
  while (count > 0 && edges[count] > widthPx - roomPx) count--;
  return count;
}

export const indexesOf = ({ start, end }: Span): number[] => Array.from({ length: end - start }, (_, i) => start + i);
