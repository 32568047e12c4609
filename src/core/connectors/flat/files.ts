// Finds the flat files that a source names.
import { TidescopeError } from '../../model/errors';
import { FLAT_FORMATS, flatKindOf, formatAt, formatNamed, matchExtension } from '../../model/kinds';
import type { FlatKind } from '../../model/kinds';
import { rowMessages } from '../../model/messages/rows';
import type { SourceRef } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { findFiles } from '../../storage/find-files';
import type { FoundFile } from '../../storage/find-files';
import { openStorage } from '../../storage/open-storage';
import type { Storage } from '../../storage/storage';

export interface FlatFile {
  location: string;
  /** The folders that lead to it from what the user named. */
  folders: string[];
}

export interface FlatFiles {
  kind: FlatKind;
  storage: Storage;
  files: FlatFile[];
  sizeBytes: number;
  canonical: string[];
}

/** Among others, a file of no bytes is one that was never written, and holds no rows. */
function withoutEmptyFiles(files: FoundFile[], task: Task): FoundFile[] {
  if (files.every(({ sizeBytes }) => sizeBytes === 0)) return files;
  for (const { location, sizeBytes } of files)
    if (sizeBytes === 0) task.notify(createNotice('warning', 'general', rowMessages.emptyFile({ location })));
  return files.filter(({ sizeBytes }) => sizeBytes > 0);
}

const stepsOf = (location: string): string[] => location.split(/[/\\]/).filter((step) => step && step !== '.');

/** How many steps all the paths begin with. */
function countCommonSteps([first, ...others]: string[][]): number {
  const differing = first.findIndex((step, at) => others.some((steps) => steps[at] !== step));
  return differing < 0 ? first.length : differing;
}

/** The folders of each file are counted from the deepest one that all the locations spell out. */
function withFolders(found: readonly FoundFile[], locations: readonly string[]): FlatFile[] {
  const paths = found.map(({ location }) => stepsOf(location));
  const depth = countCommonSteps([...locations.map(stepsOf), ...paths]);
  return found.map(({ location }, at) => ({ location, folders: paths[at].slice(depth, -1) }));
}

/** The caller closes the storage. */
export async function findFlatFiles(ref: SourceRef, task: Task): Promise<FlatFiles> {
  const storage = await openStorage(ref.locations[0], ref.connection);
  try {
    const spelled = ref.locations.find(flatKindOf);
    const isData = (name: string): boolean =>
      Boolean(flatKindOf(name) && (spelled || !matchExtension(name, formatAt(name)!.noteExtensions ?? [])));
    const all = await findFiles(storage, ref.locations, task);
    const chosen = all.filter(({ named, name }) => named || isData(name));
    const found = withoutEmptyFiles(chosen, task);
    const kind = flatKindOf(spelled ?? found[0]?.name ?? '');
    if (!kind || found.length === 0) {
      const formats = FLAT_FORMATS.map(({ name }) => name);
      throw new TidescopeError('not-found', rowMessages.noFlatFile({ location: ref.locations[0], formats }));
    }
    const other = found.find(({ name }) => flatKindOf(name) !== kind);
    if (other)
      throw new TidescopeError('usage', rowMessages.mixedFormats({ name: other.name, format: formatNamed(kind).name }));
    return {
      kind,
      storage,
      files: withFolders(found, ref.locations),
      canonical: await Promise.all(found.map(({ location }) => storage.canonical(location))),
      sizeBytes: found.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}
