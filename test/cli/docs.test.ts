// The manual's examples run as they are written, in order, and print what the pages show. Its links lead somewhere.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { cliPath } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { CHECKS } from './documented-commands';
import { anchorsOf, examplesOf, filesOf, linksOf, PAGES, showsOutput, startsInClone } from './manual-pages';

const scratch = scratchFolder();
const FILES = {
  'plant.tsfile': 'resources/plant.tsfile',
  'readings.csv': fixture('csv/null-word.csv'),
  'iotdb/data': fixture('datadir/v2-tree'),
};

/** Gives a function that runs a line of sh, which must succeed. As in a terminal, `cd` and a new PATH hold for the next. */
function openTerminal(folder: string, variables: NodeJS.ProcessEnv) {
  const env = { ...process.env, ...variables };
  return (line: string) => {
    const { status, stdout, stderr, output } = spawnSync('sh', ['-ec', `${line}\nprintf '%s\\n' "$PWD" "$PATH" >&3`], {
      cwd: folder,
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      maxBuffer: 1 << 26,
    });
    expect(status, `${line}\n${stderr}`).toBe(0);
    [folder, env.PATH] = output[3]!.split('\n');
    return { stdout, stderr, folder };
  };
}

/** It gets no help, and its zone is not UTC, since these pages' output must hold wherever the reader lives. */
const terminalInClone = () => openTerminal(process.cwd(), { TZ: 'Asia/Tokyo', TMPDIR: scratch });

/** A folder with the files that the pages name, and `tidescope` on the path. */
function terminalWithSamples(page: string) {
  const folder = path.join(scratch, path.basename(page));
  const bin = `${folder}.bin`;
  for (const [name, source] of Object.entries(FILES)) cpSync(source, path.join(folder, name), { recursive: true });
  for (const [name, text] of filesOf(page)) writeFileSync(path.join(folder, name), text);
  mkdirSync(bin);
  writeFileSync(path.join(bin, 'tidescope'), `#!/bin/sh\nexec '${process.execPath}' '${cliPath()}' "$@"\n`, {
    mode: 0o755,
  });
  return openTerminal(folder, { PATH: `${bin}:${process.env.PATH}` });
}

/** The key of a command in `CHECKS`. A line that only prepares the terminal has none. */
const argumentsOf = (line: string): string | undefined => /\btidescope (?:-- )?(.*)/.exec(line)?.[1];

/** The checkout's command says this once after a source has changed. */
const BUILD_NEWS = 'Building Tidescope…\n';

it.each(PAGES.filter((page) => examplesOf(page).length))('runs the examples of %s', async (page) => {
  const run = startsInClone(page) ? terminalInClone() : terminalWithSamples(page);
  for (const { commands, output } of examplesOf(page)) {
    let printed = '';
    for (const line of commands) {
      const result = run(line);
      printed += result.stdout + result.stderr.replace(BUILD_NEWS, '');
      const key = argumentsOf(line);
      if (key === undefined) continue;
      if (output === undefined)
        expect(Object.keys(CHECKS), 'Show its output, or add it to documented-commands.ts').toContain(key);
      await CHECKS[key]?.(result);
    }
    // The comparison of the two texts is there to show how they differ.
    if (output !== undefined && !showsOutput(output, printed)) expect(printed, commands.join('\n')).toBe(output);
  }
});

it('has no check for an example that the pages no longer hold', () => {
  const keys = PAGES.flatMap(examplesOf).flatMap(({ commands }) => commands.map(argumentsOf));
  expect(Object.keys(CHECKS).filter((key) => !keys.includes(key))).toEqual([]);
});

it.each([
  ['a 1.5\n', 'a 1.5\n', true],
  ['a 1.5\n', 'a 125\n', false],
  ['a\n', 'a\nb\n', false],
  ['a\n…\nd\n', 'a\nb\nc\nd\n', true],
  ['a\n…\n', 'a\n', false],
  ['Wrote 3 rows in 0.4 s.\n', 'Wrote 3 rows in 12.0 s.\n', true],
  ['Wrote 3 rows in 0.4 s.\n', 'Wrote 4 rows in 0.4 s.\n', false],
])('compares the shown output %j with %j', (shown, printed, isSame) => {
  expect(showsOutput(shown, printed)).toBe(isSame);
});

it.each(PAGES)('links %s only to files and headings that exist', (page) => {
  const isBroken = (link: string): boolean => {
    const [name, anchor] = link.split('#');
    const file = name ? path.join(path.dirname(page), name) : page;
    // Unlike a test for existence, a listing tells letter case on every system.
    if (!readdirSync(path.dirname(file)).includes(path.basename(file))) return true;
    return anchor !== undefined && !anchorsOf(file).includes(anchor);
  };
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

it('has the same examples and links in both READMEs', () => {
  const contentOf = (page: string) => [examplesOf(page), linksOf(page).filter((link) => !link.startsWith('README'))];
  expect(contentOf('README.zh-CN.md')).toEqual(contentOf('README.md'));
});
