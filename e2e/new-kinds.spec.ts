// Adds the format, the option and the source of docs/adding-a-format.md to a copy of the project, and changes nothing else.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { electronCommand } from '../scripts/electron.mjs';
import { App, expect, project, test } from './support/app';

// Inside the project, the copy finds its packages. Its place is fixed because the fallback Electron is cached by it.
const COPY = project('test-results/new-kinds-app');
const CATALOG = path.join(COPY, 'src/core/model/catalog.ts');

function node(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: COPY, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
const tidescope = (...words) => node('dist/cli.js', ...words);

/** A block's first line says where it goes: into a table of the catalog, or into a new file. */
function addBlock(place, code) {
  if (place.startsWith('In ')) {
    const table = new RegExp(`(export const ${place.slice(3)} = \\{[^]*?\\n)(\\} as const)`);
    writeFileSync(CATALOG, readFileSync(CATALOG, 'utf8').replace(table, `$1${code}$2`));
    return;
  }
  mkdirSync(path.dirname(path.join(COPY, place)), { recursive: true });
  writeFileSync(path.join(COPY, place), code, { flag: 'wx' });
}

test.beforeAll(() => {
  test.setTimeout(300_000);
  const settings = readdirSync(project()).filter((name) =>
    /^(tsconfig.*json|package.json|electron.vite.*)$/.test(name),
  );
  for (const name of ['src', 'scripts', 'resources', ...settings])
    cpSync(project(name), path.join(COPY, name), { recursive: true });
  const guide = readFileSync(project('docs/adding-a-format.md'), 'utf8');
  for (const [, place, code] of guide.matchAll(/^```ts\n\/\/ (.*)\n([^]*?)^```/gm)) addBlock(place, code);
  node(project('node_modules/typescript/bin/tsc'), '-p', 'tsconfig.node.json');
  node('scripts/build-engine.mjs');
  node(project('node_modules/electron-vite/bin/electron-vite.js'), 'build');
});
test.afterAll(() => rmSync(COPY, { recursive: true, force: true, maxRetries: 5 }));

test('a new format and a new source appear in the help and in conversions', ({ folder }) => {
  const help = tidescope('--help');
  for (const words of ['.pairs', 'and Pairs input', '|pairs', '--comment TEXT', 'counter://host:7000/rows'])
    expect(help).toContain(words);

  const [pairs, series] = ['a.pairs', 'a.tsfile'].map((name) => path.join(folder, name));
  tidescope('convert', 'counter://host/5', pairs, '--from', '2', '--comment', 'squares');
  expect(readFileSync(pairs, 'utf8')).toBe('# squares\n2 4\n3 9\n4 16\n');
  tidescope('convert', pairs, series);
  expect(tidescope('query', series, '--format', 'pairs')).toBe('2 4\n3 9\n4 16\n');
});

test('a new format and a new source appear in the forms and the file filters', async ({ folder }) => {
  const app = await App.launch(path.join(folder, 'profile'), [], {}, await electronCommand(COPY));
  try {
    await app.fillConnection('Counter', { Rows: 4 });
    await expect(app.dialog.getByLabel('Port')).toHaveValue('7000');
    await app.button('Connect', app.dialog).click();
    await app.expectRows(4);

    const target = path.join(folder, 'counted.pairs');
    await app.button('Export').click();
    await app.dialog.getByRole('radio', { name: 'Pairs' }).click();
    await expect(app.dialog.getByLabel('Target', { exact: true })).toHaveValue(/-export\.pairs$/);
    await app.fill({ Target: target, Comment: 'from the window' });
    await app.button('Export', app.dialog).click();
    await expect(app.page.getByRole('region', { name: 'Export to counted.pairs' })).toContainText('Exported');
    expect(readFileSync(target, 'utf8')).toBe('# from the window\n0 0\n1 1\n2 4\n3 9\n');

    // The stand-in for the system's dialog picks the file only if a filter lets it through.
    await app.inMain(({ dialog }, file) => {
      dialog.showOpenDialog = async (_window, { filters }) => ({
        filePaths: filters[0].extensions.includes('pairs') ? [file] : [],
      });
    }, target);
    await app.menu('openFiles');
    await expect(app.page.getByRole('tab', { selected: true })).toContainText('counted.pairs');
    await expect(app.cells(3)).toHaveText([/00:00:00\.003$/, '9']);
    expect(app.faults).toEqual([]);
  } finally {
    await app.electron.close();
  }
});
