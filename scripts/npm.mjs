// Starts npm and npx without a shell, so that every argument arrives as it is.
import path from 'node:path';

/**
 * On Windows these two are batch files, which only a shell can start, and Node quotes nothing for a shell. So their
 * scripts are run instead: those of the npm that started us, or else of the one that came with Node.
 */
export function withoutShell([program, ...args]) {
  if (path.sep !== '\\' || !['npm', 'npx'].includes(program)) return [program, ...args];
  const started = process.env.npm_execpath;
  const folder = started?.endsWith('npm-cli.js')
    ? path.dirname(started)
    : path.join(path.dirname(process.execPath), 'node_modules', 'npm', 'bin');
  return [process.execPath, path.join(folder, `${program}-cli.js`), ...args];
}
