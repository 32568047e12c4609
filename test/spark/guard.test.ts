// The guard works before Spark is reached, so these tests need no cluster.
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { TidescopeError } from '../../src/core/model/errors';
import { general } from '../../src/core/model/messages/general';
import { createTask } from '../../src/core/model/task';
import { exportOnSpark } from '../../src/core/spark/export';
import { filesAtRisk } from '../../src/core/spark/guard';
import { localStorage } from '../../src/core/storage/local';
import { viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';

const folder = realpathSync(scratchFolder());
const inner = path.join(folder, 'inner');
const location = path.join(inner, 'a.csv');
mkdirSync(inner);
writeFileSync(location, 'time,a\n1,2\n');
afterEach(() => vi.restoreAllMocks());

it.each([
  ['io', folder],
  ['permission', folder],
  ['permission', inner],
])('leaves the target alone if listing the source fails with %s', async (code, failing) => {
  const list = localStorage.list;
  vi.spyOn(localStorage, 'list').mockImplementation(async (listed) => {
    if (listed === failing) throw new TidescopeError(code, general.verbatim({ text: 'Cannot list it.' }));
    return list(listed);
  });
  // The address is malformed, so a guard that lets the export through fails with another message.
  const target = { location, force: true, spark: 'none' };
  await expect(exportOnSpark(viewOf(folder), target, async () => undefined, createTask())).rejects.toMatchObject({
    code,
    message: expect.stringMatching(/^Cannot tell whether .* Cannot list it/),
  });
  expect(readFileSync(location, 'utf8')).toBe('time,a\n1,2\n');
});

it('passes over a database, and a source that only the cluster has', async () => {
  const sources = [{ locations: [path.join(folder, 'elsewhere'), folder] }, { locations: ['iotdb://127.0.0.1:1'] }];
  expect(await filesAtRisk(sources, { location }, createTask())).toEqual([location]);
});
