// The pace of Follow, on a clock that the test moves.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { requestKey } from '../../src/renderer/engine/versions';
import { Watcher } from '../../src/renderer/follow/watcher';

const world = vi.hoisted(() => ({
  tab: { id: 1, follow: true, source: { locations: ['log.csv'], version: 'first' } },
  activeId: 1,
  isBusy: false,
  refreshMs: 0,
  starts: [] as number[],
}));

vi.mock('../../src/renderer/engine/client', () => ({
  ask: async () => ({ kind: 'newer' }),
  isBusyWith: () => world.isBusy,
}));
vi.mock('../../src/renderer/state/store', () => ({ tabWithId: () => world.tab, useApp: { getState: () => world } }));
vi.mock('../../src/renderer/follow/refresh', () => ({
  releaseVersion() {},
  async advance() {
    world.starts.push(performance.now());
    await new Promise((resolve) => setTimeout(resolve, world.refreshMs));
  },
}));

let watcher;
beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('window', globalThis);
  vi.stubGlobal('document', { hidden: false });
  Object.assign(world, { activeId: 1, isBusy: false, refreshMs: 0, starts: [] });
  watcher = new Watcher(1);
});
afterEach(() => {
  watcher.stop();
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

async function countRefreshes(durationMs) {
  watcher.wake();
  await vi.advanceTimersByTimeAsync(durationMs);
  return world.starts.splice(0).length;
}

it('refreshes once a second, and rests after a slow refresh for as long as it took', async () => {
  expect(await countRefreshes(9500)).toBe(10);
  world.refreshMs = 5000;
  expect(await countRefreshes(30_000)).toBe(3);
});

it('does not refresh while the tab waits for answers or is hidden', async () => {
  world.isBusy = true;
  expect(await countRefreshes(10_000)).toBe(0);
  Object.assign(world, { isBusy: false, activeId: 2 });
  expect(await countRefreshes(10_000)).toBe(0);
  world.activeId = 1;
  expect(await countRefreshes(500)).toBe(1);
});

it('sends a query again for a new version, but not a statement that changes data', () => {
  const keyAt = (version, confirmed) =>
    requestKey({ view: { source: { locations: ['a'], version }, selection: {}, sql: { text: 'x', confirmed } } });
  expect(keyAt('first', false)).not.toBe(keyAt('second', false));
  expect(keyAt('first', true)).toBe(keyAt('second', true));
});
