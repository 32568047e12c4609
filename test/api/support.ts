import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';

/** The library as it is built. */
export const { open, convert } = await import(path.join(inject('bundle'), 'library/index.js'));

export async function rowsOf(batches) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch.toArray().map((row) => row.toJSON()));
  return rows;
}

/** Opens a source for one piece of work. */
export async function withSource(location, options, work) {
  const source = await open(location, options);
  return Promise.resolve(work(source)).finally(() => source.close());
}

/** Makes `folder` a project that has the library installed, and the sample. */
export function makeProject(folder) {
  const installed = path.join(folder, 'node_modules/tidescope');
  mkdirSync(installed, { recursive: true });
  copyFileSync('package.json', path.join(installed, 'package.json'));
  symlinkSync(inject('bundle'), path.join(installed, 'dist'), 'junction');
  symlinkSync(path.resolve('node_modules/apache-arrow'), path.join(folder, 'node_modules/apache-arrow'), 'junction');
  copyFileSync('resources/plant.tsfile', path.join(folder, 'plant.tsfile'));
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
  return folder;
}

/** A program that does not end by itself is killed, and then has no status. */
export function runProgram(project, text, { type = 'module', env = {} } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [`--input-type=${type}`, '-e', text], {
    cwd: project,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 60_000,
  });
  return { status, stdout, stderr };
}
