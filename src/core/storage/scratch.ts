import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileError } from './local';

const FOLDER_NAME = /^tidescope-(\d+)-\w{6}$/;
let folder: string | undefined;
let serial = 0;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function removeQuietly(location: string): void {
  try {
    rmSync(location, { recursive: true, force: true });
  } catch {
    // The folder belongs to another user, or is still open on Windows. A later run tries again.
  }
}

/**
 * An unused path for a temporary file or folder, private to this user. It goes when the process ends; what a killed
 * process left behind goes when the next one needs space.
 */
export function scratchPath(suffix: string): string {
  if (folder === undefined) {
    try {
      for (const name of readdirSync(tmpdir())) {
        const owner = FOLDER_NAME.exec(name)?.[1];
        if (owner && !isRunning(Number(owner))) removeQuietly(path.join(tmpdir(), name));
      }
      const made = mkdtempSync(path.join(tmpdir(), `tidescope-${process.pid}-`));
      folder = made;
      process.once('exit', () => removeQuietly(made));
    } catch (error) {
      throw fileError('write to', tmpdir(), error);
    }
  }
  return path.join(folder, `${serial++}${suffix}`);
}
