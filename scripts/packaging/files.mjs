// What the makers of packages share.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

export const ROOT = path.resolve(import.meta.dirname, '../..');

export const manifestIn = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** Every file, folder and link below a folder, each with its whole path. */
export function entriesBelow(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const found = { path: path.join(folder, entry.name), isFile: entry.isFile(), isLink: entry.isSymbolicLink() };
    return entry.isDirectory() ? [found, ...entriesBelow(found.path)] : [found];
  });
}

export const filesBelow = (folder) => entriesBelow(folder).flatMap((entry) => (entry.isFile ? [entry.path] : []));

/** Lets everyone read and only the owner write, whatever the umask of the checkout and of the build was. */
export function setPublicModes(folder) {
  chmodSync(folder, 0o755);
  for (const entry of entriesBelow(folder).filter(({ isLink }) => !isLink))
    chmodSync(entry.path, statSync(entry.path).mode & 0o100 ? 0o755 : 0o644);
}

/** Copies the app's folder as root should install it. */
export function copyApp(appFolder, destination) {
  cpSync(appFolder, destination, { recursive: true });
  setPublicModes(destination);
  // Where a system allows no user namespaces, Chromium starts its sandbox through this helper, which must run as root.
  chmodSync(path.join(destination, 'chrome-sandbox'), 0o4755);
}

export async function runTool(program, args) {
  try {
    await promisify(execFile)(program, args);
  } catch (cause) {
    throw cause.code === 'ENOENT' ? new Error(`It needs ${program}, which is not installed.`, { cause }) : cause;
  }
}
