// `npm start` and `npm test`: everything from a fresh clone. It imports no package, because none may be installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { requireProgram } from './system-packages.mjs';

const root = path.resolve(import.meta.dirname, '..');
const readJson = (file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));

function run([program, ...args], cwd = root) {
  const shell = process.platform === 'win32' && program !== process.execPath;
  const { status, error } = spawnSync(program, args, { cwd, stdio: 'inherit', shell });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** npm records what it installed in a lock file of its own inside node_modules. */
function isInstalled() {
  if (!existsSync(path.join(root, 'node_modules/.package-lock.json'))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([name, { version, optional }]) =>
      name === '' || (installed[name] ? installed[name].version === version : optional),
  );
}

function withDisplay(command) {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return command;
  for (const program of ['xvfb-run', 'xauth']) requireProgram(program, ['xvfb', 'xauth']);
  return ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1200x24', ...command];
}

const playwright = (args) => run(withDisplay(['npx', 'playwright', 'test', ...args]));

const TASKS = {
  start: (args) => run([process.execPath, path.join(root, 'dist/cli.js'), 'open', ...args], process.env.INIT_CWD),
  test() {
    run(['npx', 'vitest', 'run']);
    playwright([]);
  },
  quick: (args) => run(['npx', 'vitest', 'run', '--mode', 'quick', ...args]),
  file: (args) => run(['npx', 'vitest', 'run', ...args]),
  e2e: playwright,
  bench: (args) => run(withDisplay([process.execPath, 'bench/run.mjs', ...args])),
  package: (args) => run([process.execPath, 'scripts/package.mjs', ...args]),
  screenshot: () => playwright(['--config', 'e2e/screenshot.config.ts']),
};

/** Vitest bundles what its tests need, so these tasks skip the build of the app. */
const SELF_BUILDING_TASKS = ['quick', 'file'];

try {
  const [task, ...args] = process.argv.slice(2);
  if (!isInstalled()) run(['npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  if (!SELF_BUILDING_TASKS.includes(task)) run(['npm', 'run', '--silent', 'build']);
  TASKS[task](args);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
