import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/tsfile';
import { createNotice } from '../../model/task';
import type { Notice, Task } from '../../model/task';
import type { Entry, ReadableFile, Storage } from '../../storage/storage';
import { MAX_DELETION_FILE_BYTES } from '../limits';
import { readContents } from '../structure/read-contents';
import type { FileContents } from '../structure/read-contents';
import { Window } from '../window';
import type { Session } from '../window';
import { FileDeletions } from './deletions';
import type { Candidate } from './discover';
import { readBinaryMods, readTextMods } from './mods';
import type { Mods } from './mods';

export interface OpenFile extends FileContents {
  bytes: ReadableFile;
  location: string;
  database: string | undefined;
  /** Its place in the order of precedence. */
  rank: number;
  /** Names the file in the cache of pages. It stays the same from version to version while the file only grows. */
  serial: number;
  /** What the file itself holds, without its deletions. */
  contents: FileContents;
  deletionCount: number;
  deletions: FileDeletions | undefined;
}

let serials = 0;

async function readMods(storage: Storage, { location, name }: Entry, task: Task): Promise<Mods> {
  const file = await storage.open(location, task.signal);
  try {
    if (file.size > MAX_DELETION_FILE_BYTES)
      throw new TidescopeError(
        'limit',
        say.deletionsTooLarge({ location, size: file.size, limit: MAX_DELETION_FILE_BYTES }),
      );
    return (name.endsWith('2') ? readBinaryMods : readTextMods)(await file.read(0, file.size, task.signal));
  } finally {
    await file.close();
  }
}

function noticesOf(location: string, { cut, problem }: Mods, { ambiguous }: FileDeletions): Notice[] {
  const notices: Notice[] = [];
  const add = (level: Notice['level'], remark: Message): number =>
    notices.push(createNotice(level, 'damaged', general.aboutFile({ location, remark })));
  if (problem) add('loss', say.deletedMayShow({ problem }));
  if (cut) add('warning', say.lastDeletionCut());
  if (ambiguous) add('warning', say.ambiguousPattern({ pattern: ambiguous }));
  return notices;
}

export async function openFile(
  storage: Storage,
  candidate: Candidate,
  rank: number,
  session: Session,
  task: Task,
  earlier?: OpenFile,
): Promise<OpenFile> {
  const { location, database } = candidate;
  const bytes = await storage.open(location, task.signal);
  try {
    const contents =
      earlier?.bytes.size === bytes.size && earlier.bytes.isFollowed === bytes.isFollowed
        ? earlier.contents
        : await readContents(new Window(bytes, session), task, earlier?.recovery);
    const serial = earlier?.serial ?? serials++;
    const file: OpenFile = {
      ...contents,
      contents,
      serial,
      bytes,
      location,
      database,
      rank,
      deletionCount: 0,
      deletions: undefined,
    };
    const side = await candidate.mods();
    if (!side) return file;
    const mods = await readMods(storage, side, task);
    const deletions = new FileDeletions(mods.deletions, contents);
    return {
      ...file,
      deletions,
      deletionCount: mods.deletions.length,
      notices: [...file.notices, ...noticesOf(side.location, mods, deletions)],
    };
  } catch (error) {
    await bytes.close();
    throw error;
  }
}
