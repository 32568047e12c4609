import { expect, it, vi } from 'vitest';
import { cancellation, TidescopeError } from '../../src/core/model/errors';
import { general } from '../../src/core/model/messages/general';
import { vectorOf } from '../../src/core/model/vector';
import { BLOCK_ROWS, RowCache } from '../../src/renderer/grid/row-cache';

/** A table whose cells are row * 10 + column, and whose requests wait to be answered. */
function setUp(total) {
  const requests = [];
  const cache = new RowCache(
    (start, count, columns, signal) =>
      new Promise((resolve, reject) => {
        const length = Math.max(0, Math.min(count, total - start));
        const vectors = columns.map((column) =>
          vectorOf(
            'i32',
            Array.from({ length }, (_, row) => (start + row) * 10 + column),
          ),
        );
        signal.addEventListener('abort', () => reject(cancellation()));
        requests.push({ start, columns, answer: () => resolve({ length, vectors }), reject });
      }),
  );
  const value = (row, column) => {
    const cell = cache.cell(row, column);
    return typeof cell === 'string' ? cell : cell.vector.values[cell.index];
  };
  return { cache, requests, value };
}

it('asks only for the newest place while scrolling', async () => {
  const { cache, requests, value } = setUp(1e6);
  for (const block of [10, 20, 30, 40])
    cache.want({ start: block * BLOCK_ROWS, end: block * BLOCK_ROWS + 20 }, [0, 1], 1e6);
  await vi.waitFor(() => expect(requests.map(({ start }) => start / BLOCK_ROWS)).toEqual([10, 40]));
  expect(value(40 * BLOCK_ROWS, 1)).toBe('loading');
  requests[1].answer();
  await vi.waitFor(() => expect(value(40 * BLOCK_ROWS + 3, 1)).toBe((40 * BLOCK_ROWS + 3) * 10 + 1));
  expect(value(10 * BLOCK_ROWS, 0)).toBe('loading');
});

it('learns the end of a short table, and asks only for columns it lacks', async () => {
  const { cache, requests } = setUp(6);
  cache.want({ start: 0, end: 0 }, [0, 1], 0);
  requests[0].answer();
  await vi.waitFor(() => expect(cache.loaded.getState()).toEqual({ rows: 6, ended: true }));
  cache.want({ start: 0, end: 6 }, [0, 1, 2], 6);
  expect(requests.map(({ columns }) => columns)).toEqual([[0, 1], [2]]);
});

it('shows a failure as such, and asks again only when told to', async () => {
  const { cache, requests, value } = setUp(6);
  cache.want({ start: 0, end: 6 }, [0], 6);
  requests[0].reject(new TidescopeError('io', general.verbatim({ text: 'The disk is gone.' })));
  await vi.waitFor(() => expect(value(2, 0)).toBe('failed'));
  expect(cache.loaded.getState().error.message).toBe('The disk is gone.');
  cache.want({ start: 0, end: 6 }, [0], 6);
  expect(requests).toHaveLength(1);
  cache.retry();
  requests[1].answer();
  await vi.waitFor(() => expect(value(2, 0)).toBe(20));
});
