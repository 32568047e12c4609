// Recognises one local file under two spellings of its path. Most disks of Windows and macOS ignore letter case, those of
// macOS also how an accent is encoded, and a folder may be reached through a share. `realpath` does not settle them all.
import { statSync } from 'node:fs';
import path from 'node:path';

/** Equal for any two names that a disk may take for the same. */
export const foldSpelling = (name: string): string => name.normalize().toUpperCase();

/** Undefined where nothing can be seen. NTFS numbers its files beyond 2^53, and some network drives not at all. */
function identityOf(location: string): string | undefined {
  try {
    const { dev, ino, birthtimeNs } = statSync(location, { bigint: true });
    return `${dev} ${ino || birthtimeNs}`;
  } catch {
    return undefined;
  }
}

function haveSameIdentity(a: string, b: string): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}

/** Whether two absolute paths are one name of one file. A hard link is another name, which can be replaced by itself. */
export const isSameFile = (a: string, b: string): boolean =>
  foldSpelling(path.basename(a)) === foldSpelling(path.basename(b)) &&
  haveSameIdentity(a, b) &&
  haveSameIdentity(path.dirname(a), path.dirname(b));

/** The files, with each one that is the target or lies in it spelled as the target is. Addresses stay as they are. */
export function spellAsTarget(files: readonly string[], target: string): readonly string[] {
  const identity = identityOf(target);
  if (identity === undefined) return files;
  const folders = new Map<string, string>();
  function spellFolder(folder: string): string {
    const parent = path.dirname(folder);
    if (!folders.has(folder)) {
      const spelledAbove = parent === folder ? folder : path.join(spellFolder(parent), path.basename(folder));
      folders.set(folder, identityOf(folder) === identity ? target : spelledAbove);
    }
    return folders.get(folder)!;
  }
  return files.map((file) => {
    if (!path.isAbsolute(file)) return file;
    return isSameFile(file, target) ? target : path.join(spellFolder(path.dirname(file)), path.basename(file));
  });
}
