// What Electron needs of a Linux system.
import { execFileSync, spawnSync } from 'node:child_process';

const LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'libx11-xcb1', 'libxss1', 'libxtst6'];

/** Debian 13 and Ubuntu 24.04 have added "t64" to some names, and apt may then refuse the old one as ambiguous. */
function currentName(name) {
  const found = spawnSync('apt-cache', ['show', `${name}t64`], { stdio: 'ignore' });
  return found.status === 0 ? `${name}t64` : name;
}

export const hasProgram = (name) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;

/** Installs Debian packages as root; anyone else is told the line to run. */
function install(packages) {
  if (process.getuid() !== 0 || !hasProgram('apt-get'))
    throw new Error(
      `System packages are missing. On Debian, run: sudo apt-get install ${packages.map(currentName).join(' ')}`,
    );
  const options = { stdio: ['ignore', 2, 2], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages.map(currentName)], options);
}

export function requireProgram(name, packages) {
  if (!hasProgram(name)) install(packages);
}

export function requireLibrariesOf(executable) {
  if (spawnSync('ldd', [executable], { encoding: 'utf8' }).stdout?.includes('not found')) install(LIBRARIES);
}
