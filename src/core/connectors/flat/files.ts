// Finds the flat files that a source names.
import { TidescopeError } from '../../model/errors';
import { FLAT_FORMATS, flatKindOf, formatAt, formatNamed, matchExtension } from '../../model/kinds';
import type { FlatKind } from '../../model/kinds';
import { groupBy } from '../../model/lists';
import { say } from '../../model/messages/containers';
import { rowMessages } from '../../model/messages/rows';
import type { SourceRef } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { findFiles } from '../../storage/find-files';
import type { FoundFile } from '../../storage/find-files';
import { extensionOf } from '../../storage/locations';
import { HeldFiles } from '../../storage/held-files';
import type { Storage } from '../../storage/storage';
import { readContent } from './content';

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

/** The files of a folder that are never its data: notes for people, and the locks that Office keeps. */
const NEVER_DATA =
  /^(?:readme|licen[cs]e|copying|notice|changelog|~\$|_)|\.(?:md|html?|xml|pdf|properties|ya?ml|ini)$/i;

const sumSizes = (files: readonly FoundFile[]): number => files.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
const isNote = (name: string): boolean => Boolean(matchExtension(name, formatAt(name)?.noteExtensions ?? []));

/** The named files, and those in folders whose names say that they are data. */
export function chooseByName(all: readonly FoundFile[], spelled: FlatKind | undefined): FoundFile[] {
  const locations = new Set(all.map(({ location }) => location));
  const isData = (name: string): boolean => (isNote(name) ? flatKindOf(name) === spelled : Boolean(flatKindOf(name)));
  const chosen = all.filter(({ named, name }) => named || isData(name));
  const isPacked = ({ named, name }: FoundFile): boolean => !named && extensionOf(name) === 'gz';
  const plain = chosen.find((file) => !isPacked(file));
  // A packed file is left out beside its unpacked self, and beside files of another format.
  const isSpare = ({ location, name }: FoundFile): boolean =>
    locations.has(location.slice(0, -'.gz'.length)) ||
    (plain !== undefined && flatKindOf(plain.name) !== flatKindOf(name));
  return chosen.filter((file) => !isPacked(file) || !isSpare(file));
}

/** Where no name says so, a folder's data are the files of one extension: the largest group that can be rows. */
async function chooseByContent(storage: Storage, all: readonly FoundFile[], task: Task): Promise<FoundFile[]> {
  const candidates = all.filter(({ name, sizeBytes }) => sizeBytes > 0 && !NEVER_DATA.test(name));
  // A log that has been rotated is called like pump.log.2.gz.
  const groups = groupBy(candidates, ({ name }) => extensionOf(name.replace(/(?:\.\d+)?(?:\.gz)?$/i, '')));
  for (const [extension, files] of [...groups].sort((a, b) => sumSizes(b[1]) - sumSizes(a[1]))) {
    const { format, start } = await readContent(storage, files[0].location, task);
    if (!format || format.storesSeries || (format.isText && !/[\r\n][^]*\d|^\[/.test(start))) continue;
    const members = new Set(files);
    const others = candidates.filter((file) => !members.has(file));
    if (others.length)
      task.notify(
        createNotice('info', 'general', say.passedOver({ extension, count: others.length, name: others[0].name })),
      );
    return files;
  }
  return [];
}

/** Undefined for a file that is not flat. */
async function findKind(storage: Storage, { name, location }: FoundFile, task: Task): Promise<FlatKind | undefined> {
  const format = formatAt(name) ?? (await readContent(storage, location, task)).format;
  return format?.storesSeries ? undefined : (format?.kind as FlatKind | undefined);
}

/** The caller closes the storage. */
export async function findFlatFiles(ref: SourceRef, task: Task, held = new HeldFiles()): Promise<FlatFiles> {
  const storage = await held.openStorage(ref.locations[0], ref.connection);
  try {
    const spelled = ref.locations.map(flatKindOf).find(Boolean);
    const all = await findFiles(storage, ref.locations, task);
    const byName = chooseByName(all, spelled);
    const found = withoutEmptyFiles(byName.length ? byName : await chooseByContent(storage, all, task), task);
    const kind = spelled ?? (found[0] && (await findKind(storage, found[0], task)));
    if (!kind || found.length === 0) {
      const formats = FLAT_FORMATS.map(({ name }) => name);
      throw new TidescopeError('not-found', rowMessages.noFlatFile({ location: ref.locations[0], formats }));
    }
    for (const file of found)
      if ((await findKind(storage, file, task)) !== kind)
        throw new TidescopeError(
          'usage',
          rowMessages.mixedFormats({ name: file.name, format: formatNamed(kind).name }),
        );
    return {
      kind,
      storage,
      files: withFolders(found, ref.locations),
      canonical: await Promise.all(found.map(({ location }) => storage.canonical(location))),
      sizeBytes: sumSizes(found),
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}
