import { chmodSync, chownSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { WRITABLE_FORMATS } from '../../src/core/model/kinds';
import { createTask } from '../../src/core/model/task';
import { beginWrite, commitWrite } from '../../src/core/spark/commit';
import { Draft } from '../../src/core/storage/draft';
import { localStorage } from '../../src/core/storage/local';
import { testEngine, viewOf } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const scratch = scratchFolder();
const engine = testEngine();
const view = viewOf(fixture('tsfile/v4-2.4.0-example.tsfile'));
const convert = (location, more = {}) => engine.handle('export', { view, target: { location, ...more } }, createTask());
const modeOf = (...parts) => statSync(path.join(...parts)).mode & 0o777;

/** A group that this user may give a file, but that a new file does not get. Root may give any. */
function findOtherGroup() {
  if (process.platform === 'win32') return undefined;
  const groups = process.getuid() === 0 ? [1, 2] : process.getgroups();
  return groups.find((group) => group !== process.getegid() && group !== statSync(scratch).gid);
}
const otherGroup = findOtherGroup();

describe.skipIf(process.platform === 'win32')('what --force replaces', () => {
  it.each(WRITABLE_FORMATS)('keeps its mode as $name', async ({ extensions: [extension] }) => {
    const file = path.join(scratch, `old.${extension}`);
    writeFileSync(file, '');
    for (const mode of [0o600, 0o664, 0o400]) {
      chmodSync(file, mode);
      await convert(file, { force: true });
      expect(modeOf(file)).toBe(mode);
    }
  });

  it('keeps the mode of a folder and of its parts', async () => {
    const folder = path.join(scratch, 'parts');
    await convert(folder);
    chmodSync(path.join(folder, readdirSync(folder)[0]), 0o640);
    chmodSync(folder, 0o750);
    await convert(folder, { force: true, partitions: 2 });
    expect([modeOf(folder), ...readdirSync(folder).map((name) => modeOf(folder, name))]).toEqual([0o750, 0o640, 0o640]);
  });

  it.skipIf(otherGroup === undefined)('keeps the group of a file, of a folder and of its parts', async () => {
    const [file, folder] = [path.join(scratch, 'grouped.csv'), path.join(scratch, 'grouped')];
    for (const target of [file, folder]) await convert(target);
    const all = [file, folder, path.join(folder, 'part-00000.tsfile')];
    for (const location of all) chownSync(location, -1, otherGroup);
    chmodSync(file, 0o640);
    await convert(file, { force: true });
    await convert(folder, { force: true, partitions: 2 });
    all.push(path.join(folder, 'part-00001.tsfile'));
    expect(all.map((location) => statSync(location).gid)).toEqual(all.map(() => otherGroup));
    expect(modeOf(file)).toBe(0o640);
  });

  it.each([
    ['file', undefined, 0o600],
    ['folder', 'tsfile', 0o700],
  ])('has a draft of a %s that is private from the start', async (name, partExtension, mode) => {
    const target = path.join(scratch, name);
    if (partExtension) mkdirSync(target);
    else writeFileSync(target, '');
    const draft = await Draft.begin(localStorage, target, { force: true, sources: [], partExtension });
    await draft.create();
    expect(modeOf(draft.location)).toBe(mode);
    await draft.abort();
  });

  it('keeps its mode when Spark replaces it, and so do the parts on their way', async () => {
    const target = { location: path.join(scratch, 'spark') };
    await convert(target.location);
    chmodSync(path.join(target.location, 'part-00000.tsfile'), 0o600);
    chmodSync(target.location, 0o700);
    const staging = await beginWrite(target, { mode: 'overwrite' }, createTask());
    expect(modeOf(staging)).toBe(0o700);
    const part = path.join(staging, 'a.tsfile');
    await convert(part);
    await commitWrite(target, { mode: 'overwrite', staging, parts: [part] }, createTask());
    expect([modeOf(target.location), modeOf(target.location, 'part-00000.tsfile')]).toEqual([0o700, 0o600]);
  });

  it('leaves a new file the usual mode', async () => {
    writeFileSync(path.join(scratch, 'usual'), '');
    await convert(path.join(scratch, 'new.csv'));
    expect(modeOf(scratch, 'new.csv')).toBe(modeOf(scratch, 'usual'));
  });
});
