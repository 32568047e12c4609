// The real npm packs and installs a small git repository that has our set-up script, and a build that needs a package.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { withoutShell } from '../../scripts/npm.mjs';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const repository = path.join(scratch, 'repository');
const URL = `git+${pathToFileURL(repository)}`;
const PACKAGE = {
  name: 'small',
  version: '1.0.0',
  files: ['built'],
  scripts: { prepare: JSON.parse(readFileSync('package.json', 'utf8')).scripts.prepare, build: 'node build.cjs' },
  devDependencies: { builder: 'file:builder' },
};

function npm(cwd, ...words) {
  const [program, ...args] = withoutShell(['npm', ...words, '--offline', '--cache', path.join(scratch, 'cache')]);
  return spawnSync(program, args, { cwd, encoding: 'utf8' });
}

beforeAll(() => {
  cpSync('scripts', path.join(repository, 'scripts'), { recursive: true });
  mkdirSync(path.join(repository, 'builder'));
  const files = {
    'package.json': JSON.stringify(PACKAGE),
    'build.cjs': "require('fs').writeFileSync('built', require('builder')); console.log('Built.');",
    'builder/package.json': '{ "name": "builder", "version": "1.0.0" }',
    'builder/index.js': "module.exports = 'by the builder';",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(repository, name), text);
  npm(repository, 'install', '--package-lock-only', '--ignore-scripts');
  const author = ['-c', 'user.name=Tidescope', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Begin']])
    execFileSync('git', words, { cwd: repository, stdio: 'pipe' });
});

const builtIn = (tarball) => execFileSync('tar', ['-xOf', tarball, 'package/built'], { encoding: 'utf8' });

it.each([
  ['a fresh clone', repository, []],
  ['a git URL', scratch, [URL]],
])('packs %s, and prints only the name of the file', (_, folder, words) => {
  expect(npm(folder, 'pack', '--silent', ...words)).toMatchObject({ status: 0, stdout: 'small-1.0.0.tgz\n' });
  expect(builtIn(path.join(folder, 'small-1.0.0.tgz'))).toBe('by the builder');
});

it('says what to do when a git URL is installed globally', () => {
  expect(npm(scratch, 'install', '--global', '--prefix', path.join(scratch, 'global'), URL)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Run `npm pack` with this git URL'),
  });
});
