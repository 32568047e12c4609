import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { firstFilesOf } from '../../src/core/model/first-files';
import { createTask } from '../../src/core/model/task';
import { testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const folder = scratchFolder();
const task = createTask();
const fileAt = (at) => path.join(folder, `${100 + at}.tsfile`);

it('opens the first files of a folder, a glob or a list with their deletions, and tells no totals', async () => {
  const files = Array.from({ length: 17 }, (_, at) => fileAt(at));
  for (const at of [0, 1, 2, 3, 4]) {
    const view = viewOf(fixture('tsfile/v4-2.4.0-example.tsfile'), {}, `select ${at} as time, 1 as "root.d.s"`);
    await engine.handle('export', { view, target: { location: files[at] } }, task);
  }
  for (const file of files.slice(5)) copyFileSync(files[4], file);
  writeFileSync(`${files[1]}.mods`, 'DELETION,root.d.s,99999999,1,1\n');

  for (const locations of [folder, path.join(folder, '*.tsfile'), files]) {
    const whole = viewOf(locations).source;
    const version = firstFilesOf(await engine.handle('takeVersion', { source: whole }, task))!;
    await engine.handle('learnVersion', { version }, task);
    const source = { ...whole, version: version.id };
    const info = await engine.handle('open', { source }, task);
    expect(info.isPartial).toBe(true);
    for (const total of ['range', 'files', 'sizeBytes', 'devices', 'series']) expect(info).not.toHaveProperty(total);
    expect((await viewTexts(engine, { source, selection: {} })).map(([time]) => time)).toEqual(['0', '2', '3']);
  }
  const few = await engine.handle('takeVersion', { source: viewOf(files.slice(1)).source }, task);
  expect(firstFilesOf(few)).toBeUndefined();
});
