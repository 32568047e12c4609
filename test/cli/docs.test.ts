// Every `tidescope` line in a page's sh blocks runs, in order, in a folder with the sample files that the pages name.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { cliPath } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { CHECKS } from './documented-commands';

const scratch = scratchFolder();
const FILES = {
  'plant.tsfile': 'resources/plant.tsfile',
  'readings.csv': fixture('csv/null-word.csv'),
  'iotdb/data': fixture('datadir/v2-tree'),
};
const pages = [...readdirSync('.'), ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

/** Examples that need a server are left to that server's tests. */
const examplesOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```sh\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.replaceAll('\\\n', '').split('\n'))
    .filter((line) => /^tidescope (info|query|convert|check|summary|diff) /.test(line) && !line.includes('://'))
    .map((line) => line.replace(/^tidescope | +# .*/g, ''));

it.each(pages.filter((page) => examplesOf(page).length))('runs the examples of %s', async (page) => {
  const cwd = path.join(scratch, path.basename(page));
  mkdirSync(cwd);
  for (const [name, source] of Object.entries(FILES)) cpSync(source, path.join(cwd, name), { recursive: true });
  for (const line of examplesOf(page)) {
    expect(Object.keys(CHECKS), 'Add this example to documented-commands.ts').toContain(line);
    const script = `node=$0 cli=$1; tidescope() { "$node" "$cli" "$@"; }; tidescope ${line}`;
    const { stdout, stderr } = await promisify(execFile)('sh', ['-c', script, process.execPath, cliPath()], {
      cwd,
      maxBuffer: 1 << 26,
    });
    await CHECKS[line]({ stdout, stderr, folder: cwd });
  }
});

it('has no check for an example that the pages no longer hold', () => {
  const examples = pages.flatMap(examplesOf);
  expect(Object.keys(CHECKS).filter((line) => !examples.includes(line))).toEqual([]);
});

it.each(pages)('links %s only to files that exist', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
    path.join(path.dirname(page), target),
  );
  expect(targets.filter((target) => !readdirSync(path.dirname(target)).includes(path.basename(target)))).toEqual([]);
});
