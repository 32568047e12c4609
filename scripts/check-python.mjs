// `lint` runs ruff over all of the project's Python; `types` runs mypy over the Spark module.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { CACHE, pythonWith, pythonWithSpark } from './cache.mjs';

const root = path.resolve(import.meta.dirname, '..');
const CHECKS = {
  lint: () => ['ruff', 'check', '--quiet', '--no-cache', '.'],
  types: () => [
    'mypy',
    '--config-file=resources/spark/pyproject.toml',
    `--cache-dir=${path.join(CACHE, 'mypy')}`,
    `--python-executable=${pythonWithSpark()}`,
    '--no-error-summary',
    'resources/spark/pyspark_tidescope',
  ],
};

if (spawnSync('python3', ['-c', 'import venv, ensurepip']).status === 0) {
  const python = pythonWith('ruff==0.17.7', 'mypy==2.4.1');
  process.exitCode =
    spawnSync(python, ['-m', ...CHECKS[process.argv[2]]()], { cwd: root, stdio: 'inherit' }).status ?? 1;
} else {
  console.warn('The Python code was not checked: install Python 3 with venv (Debian: apt-get install python3-venv).');
  if (process.env.CI) process.exitCode = 1;
}
