// The npm scripts that work in a fresh clone, such as `npm start`: each installs and builds what it needs.
// This file imports no package, because none may be installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { withoutShell } from './npm.mjs';
import { requireProgram } from './system-packages.mjs';

const root = path.resolve(import.meta.dirname, '..');
const readJson = (file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));

// The npm that started us hands its options down, and these undo a global install and `--silent`.
const OWN_OPTIONS = ['--no-global', '--location=project', '--loglevel=warn'];
const INSTALL = ['npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', ...OWN_OPTIONS];
const BUILD = ['npm', 'run', '--silent', 'build'];

function run(command, options = {}) {
  const [program, ...args] = withoutShell(command);
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) throw error;
  if (status === 0) return;
  // Output that was held back says why the program failed.
  if (stdout) console.error(`${stdout}${stderr}`);
  process.exit(status ?? 1);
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

const changedAt = (file) => statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether the last files that the two halves of the build write are newer than all that they are made from. */
function isBuilt() {
  const builtAt = Math.min(changedAt('dist/package.json'), changedAt('out/renderer/index.html'));
  const sources = ['src', 'scripts'].flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(folder, name)),
  );
  return [...sources, 'package.json', 'package-lock.json'].every((file) => changedAt(file) < builtAt);
}

function runQuietly(news, command) {
  console.error(news);
  run(command, { stdio: ['ignore', 'pipe', 'pipe'] });
}

/** For commands whose standard input and output carry data alone. Each step says one line, on standard error. */
function setUpQuietly({ alwaysBuild }) {
  if (!isInstalled()) runQuietly('Installing the packages that Tidescope needs…', INSTALL);
  if (alwaysBuild || !isBuilt()) runQuietly('Building Tidescope…', BUILD);
}

/**
 * Asked to install a git URL globally, npm links to its own temporary clone, deletes that, and reports success.
 * It sets the first variable here only while it works in such a clone.
 */
function isLinkedToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_, npm_config_global, npm_config_location, npm_config_install_links } = process.env;
  return _PACOTE_NO_PREPARE_ && (npm_config_global || npm_config_location === 'global') && !npm_config_install_links;
}

/** npm runs this before it packs or links a clone, in which nothing may be installed yet. */
function prepare() {
  if (isLinkedToTemporaryClone())
    throw new Error(
      'npm would leave a broken link. Run `npm pack` with this git URL, and install the file that it makes.',
    );
  setUpQuietly({ alwaysBuild: true });
}

/** The command line runs in this process, so that it gets the signals and sets the exit code itself. */
async function runCommandLine(args) {
  setUpQuietly({ alwaysBuild: false });
  // npm runs its scripts in the root, and names the folder that it was called from.
  process.chdir(process.env.INIT_CWD ?? '.');
  process.argv = [process.execPath, path.join(root, 'dist/cli.js'), ...args];
  await import('../dist/cli.js');
}

function withDisplay(command) {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return command;
  for (const program of ['xvfb-run', 'xauth']) requireProgram(program, ['xvfb', 'xauth']);
  return ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1200x24', ...command];
}

const playwright = (args) => run(withDisplay(['npx', 'playwright', 'test', ...args]));

const TASKS = {
  start: (args) =>
    run([process.execPath, path.join(root, 'dist/cli.js'), 'open', ...args], { cwd: process.env.INIT_CWD }),
  test() {
    run(['npx', 'vitest', 'run']);
    playwright([]);
  },
  quick: (args) => run(['npx', 'vitest', 'run', '--mode', 'quick', ...args]),
  file: (args) => run(['npx', 'vitest', 'run', ...args]),
  e2e: playwright,
  bench: (args) => run(withDisplay([process.execPath, 'bench/run.mjs', ...args])),
  package: (args) => run([process.execPath, 'scripts/package.mjs', ...args]),
  screenshot: (args) => playwright(['--config', 'e2e/screenshot.config.ts', ...args]),
};

/** Vitest bundles what its tests need, so these tasks skip the build of the app. */
const SELF_BUILDING_TASKS = ['quick', 'file'];

function runTask(task, args) {
  if (!isInstalled()) run(INSTALL);
  if (!SELF_BUILDING_TASKS.includes(task)) run(BUILD);
  TASKS[task](args);
}

try {
  const [task, ...args] = process.argv.slice(2);
  if (task === 'tidescope') await runCommandLine(args);
  else if (task === 'prepare') prepare();
  else runTask(task, args);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
