// The names that macOS gives to files, and the files that it adds.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { Draft } from '../../src/core/storage/draft';
import { findFiles } from '../../src/core/storage/find-files';
import { localStorage } from '../../src/core/storage/local';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();

function folderWith(name: string, files: string[]): string {
  const folder = path.join(scratch, name);
  mkdirSync(folder);
  for (const file of files) writeFileSync(path.join(folder, file), 'old');
  return folder;
}

const found = async (location: string) =>
  (await findFiles(localStorage, [location], createTask())).map(({ name }) => name);

it('matches a name whose accent is stored apart from its letter', async () => {
  const stored = 'Kühler 1.csv'.normalize('NFD');
  const folder = folderWith('accents', [stored, `._${stored}`, '.DS_Store']);
  expect(await found(path.join(folder, 'Kühler*'))).toEqual([stored]);
  expect(await found(folder)).toEqual([stored]);
});

it.runIf(process.platform === 'linux')('reads both of two files that only such a disk would take for one', async () => {
  const names = ['É.csv', 'é.csv'.normalize('NFD'), 'é.csv'];
  expect(await found(folderWith('alike', names))).toHaveLength(3);
});

it('replaces an export beside whose parts macOS has put their attributes', async () => {
  const folder = folderWith('parts', ['part-00000.tsfile', '._part-00000.tsfile', '.DS_Store']);
  const draft = await Draft.begin(localStorage, folder, { force: true, sources: [], partExtension: 'tsfile' });
  await draft.create();
  await draft.publish();
  expect(readdirSync(folder)).toEqual(['part-00000.tsfile']);
});
