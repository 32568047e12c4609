// The per-user cache of downloads that tests and benchmarks share.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'tidescope');

/** The cache folder `name`, made by `fill(folder)` on first use. It is renamed into place, so it is always whole. */
export function cached(name, fill) {
  const folder = path.join(CACHE, name);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}.`);
  try {
    fill(draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** The interpreter of a cached Python environment with these pinned packages. Run their tools with `-m`. */
export function pythonWith(...packages) {
  const interpreter = (folder) => path.join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  const name = `python-${createHash('sha256').update(packages.join(' ')).digest('hex').slice(0, 12)}`;
  const quiet = { stdio: ['ignore', 2, 2] };
  return interpreter(
    cached(name, (folder) => {
      execFileSync('python3', ['-m', 'venv', folder], quiet);
      execFileSync(
        interpreter(folder),
        ['-m', 'pip', 'install', '-q', '--disable-pip-version-check', ...packages],
        quiet,
      );
    }),
  );
}

/** Spark itself comes inside PySpark. */
export const pythonWithSpark = () => pythonWith('pyspark[connect]==4.3.0', 'pyarrow==26.0.1');
