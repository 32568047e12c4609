// Finds the TsFiles among what the user named, the deletions beside them, and their order of precedence.
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/tsfile';
import { compareNames } from '../../model/paths';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { findFiles } from '../../storage/find-files';
import type { FoundFile } from '../../storage/find-files';
import type { Entry, Storage } from '../../storage/storage';

/** What IoTDB keeps beside its TsFiles, and the unfinished targets of compactions. */
const SIDE_FILE = /\.(resource|mods2?|sevo|settle|inner|cross|merge|meta|temp|tmp|[\w-]*compaction\.log)$/i;
const SHARED_MODS = /^\d+-\d+\.mods2$/;
/** IoTDB names a file TIME-VERSION-COMPACTIONS.tsfile. From release 0.12 on there is a second count of compactions. */
const SERVER_NAME = /^(\d+)-(\d+)-\d+(-\d+)?\.tsfile$/i;

export interface Candidate extends Entry {
  /** The database whose folder in a data directory holds it. */
  database: string | undefined;
  /** The file of its deletions. */
  mods(): Promise<Entry | undefined>;
}

const foldersOf = ({ location }: Entry, storage: Storage): string[] =>
  (storage.remote ? location : path.resolve(location)).split(/[\\/]/).slice(0, -1);

/** On Windows and macOS the user may have typed the folder in any case. */
const isSpace = (folder = ''): boolean => /^(?:un)?sequence$/i.test(folder);

/** A server that has tables keeps its files in SPACE/DATABASE/REGION/TIME_PARTITION. */
function databaseOf(file: Entry, storage: Storage): string | undefined {
  const [space, database, ...numbers] = foldersOf(file, storage).slice(-4);
  return isSpace(space) && /^\d+,-?\d+$/.test(numbers.join()) ? database : undefined;
}

/**
 * A file in `unsequence` wins over one in `sequence`, then the higher version wins, then the later time. Other files
 * are ordered by name.
 */
function precedenceOf(file: Entry, storage: Storage): number[] {
  const space = foldersOf(file, storage).findLast(isSpace)?.toLowerCase();
  const [, time = -1, version = -1] = (space && SERVER_NAME.exec(file.name)) || [];
  return [space === 'unsequence' ? 1 : 0, Number(version), Number(time)];
}

/** The files in rising precedence: where two have a point of the same series and time, the later file wins. */
export async function discover(storage: Storage, locations: readonly string[], task: Task): Promise<Candidate[]> {
  const found = await findFiles(storage, locations, task);
  const alone = found.length === 1 && found[0].named;
  const files = found.filter(({ name, named }) => alone || /\.tsfile$/i.test(name) || (named && !SIDE_FILE.test(name)));
  if (files.length === 0) throw new TidescopeError('not-found', say.noTsFile({ locations }));
  for (const { name, location } of found) {
    if (SHARED_MODS.test(name)) task.notify(createNotice('loss', 'deletions', say.sharedDeletions({ location })));
    if (name.endsWith('.sevo')) task.notify(createNotice('warning', 'table', say.renamesNotApplied({ location })));
  }

  const listed = new Map(found.map((file) => [file.location, file]));
  const beside = async (file: FoundFile, suffix: string): Promise<Entry | undefined> =>
    listed.get(file.location + suffix) ?? (file.named ? storage.stat(file.location + suffix, task.signal) : undefined);
  return files
    .map((file) => ({ file, rank: precedenceOf(file, storage) }))
    .sort(
      (a, b) =>
        a.rank[0] - b.rank[0] ||
        a.rank[1] - b.rank[1] ||
        a.rank[2] - b.rank[2] ||
        compareNames(a.file.name, b.file.name),
    )
    .map(({ file }) => ({
      ...file,
      database: databaseOf(file, storage),
      mods: async () => (await beside(file, '.mods2')) ?? beside(file, '.mods'),
    }));
}
