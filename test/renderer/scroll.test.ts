import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  columnAt,
  MAX_SCROLL_PX,
  offsetOfScroll,
  offsetToReveal,
  ROW_PX,
  scrollerPx,
  scrollOfOffset,
  visibleColumns,
  visibleRows,
} from '../../src/renderer/grid/scroll';

const HEIGHT = 500;
const axisOf = (rows) => ({ contentPx: rows * ROW_PX, viewportPx: HEIGHT });

describe('scrolling down', () => {
  it.each([1, 20, 21, 333_333, 333_334, 100_000_000, 10_000_000_000])(
    'reaches the first and last of %i rows',
    (rows) => {
      const axis = axisOf(rows);
      const end = Math.max(0, scrollerPx(axis) - HEIGHT);
      expect(scrollerPx(axis)).toBeLessThanOrEqual(MAX_SCROLL_PX);
      expect(visibleRows(offsetOfScroll(axis, 0), HEIGHT, rows).start).toBe(0);
      expect(visibleRows(offsetOfScroll(axis, end), HEIGHT, rows).end).toBe(rows);
      expect(visibleRows(offsetOfScroll(axis, end - 0.6), HEIGHT, rows).end).toBe(rows);
    },
  );

  it('shows nothing of an empty table', () => {
    expect(visibleRows(offsetOfScroll(axisOf(0), 0), HEIGHT, 0)).toEqual({ start: 0, end: 0 });
  });

  it('puts the scrollbar back where it was', () => {
    const axis = axisOf(100_000_000);
    fc.assert(
      fc.property(fc.nat(MAX_SCROLL_PX - HEIGHT - 2), (scrollPx) => {
        expect(scrollOfOffset(axis, offsetOfScroll(axis, scrollPx))).toBeCloseTo(scrollPx, 1);
      }),
    );
  });

  it('reveals any row whole, and does not move for one that is in sight', () => {
    const axis = axisOf(100_000_000);
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 99_999_999 }), fc.nat(99_000_000), (row, top) => {
        const [start, end] = [row * ROW_PX, (row + 1) * ROW_PX];
        const offset = offsetToReveal(axis, top * ROW_PX, start, end, 40);
        expect(start - offset).toBeGreaterThanOrEqual(40);
        expect(end - offset).toBeLessThanOrEqual(HEIGHT);
        expect(offsetToReveal(axis, offset, start, end, 40)).toBe(offset);
      }),
    );
  });
});

describe('scrolling across', () => {
  const edges = Float64Array.from({ length: 20_001 }, (_, column) => column * 100);

  it('finds the column under a point, and the nearest beyond either end', () => {
    expect([-5, 0, 99, 100, 1_999_999, 9e9].map((x) => columnAt(edges, x))).toEqual([0, 0, 0, 1, 19_999, 19_999]);
  });

  it('shows the columns that touch the viewport', () => {
    expect(visibleColumns(edges, 250, 300)).toEqual({ start: 2, end: 6 });
    expect(visibleColumns(edges, 1_999_700, 300)).toEqual({ start: 19_997, end: 20_000 });
  });
});
