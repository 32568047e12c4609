import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { Engine } from '../../src/core/engine/engine';
import { createTask } from '../../src/core/model/task';
import { scratchPath } from '../../src/core/storage/scratch';
import { viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';

const folder = scratchFolder();
const SAMPLE = path.resolve(import.meta.dirname, '../../resources/plant.tsfile');

/** Which of three sources an engine still has open after it has shown each, told by removing their files. */
async function stillOpen(sourceBytes) {
  const engine = new Engine({ secrets: async () => undefined, sourceBytes });
  const files = ['a', 'b', 'c'].map((name) => path.join(folder, `${name}${sourceBytes}.tsfile`));
  const show = (file) => engine.handle('describe', { view: viewOf(file) }, createTask());
  for (const file of files) copyFileSync(SAMPLE, file);
  for (const file of [...files, files[0]]) await show(file);
  for (const file of files) rmSync(file);
  const outcomes = [];
  for (const file of files) outcomes.push(await show(file).then(Boolean, () => false));
  await engine.close();
  return outcomes;
}

it('keeps sources within a budget in bytes, and the one last used in any case', async () => {
  expect(await stillOpen(1 << 30)).toEqual([true, true, true]);
  expect(await stillOpen(1)).toEqual([true, false, false]);
});

it('leaves no file behind once a reshaped result is closed', async () => {
  const scratch = path.dirname(scratchPath(''));
  const engine = new Engine({ secrets: async () => undefined });
  const text =
    "select range // 2 as time, 'root.d' || range % 2 as device_name, range as v from range(600000), (from tsfile_table limit 1)";
  const view = { ...viewOf(SAMPLE, { form: 'narrow' }), sql: { text, reshape: 'wide' } };
  expect(await engine.handle('count', { view }, createTask())).toEqual({ rows: 300_000, exact: true });
  expect(readdirSync(scratch)).not.toEqual([]);
  await engine.handle('close', { source: view.source }, createTask());
  await expect.poll(() => readdirSync(scratch)).toEqual([]);
  await engine.close();
});
