import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/tsfile';
import { createNotice } from '../../model/task';
import type { Notice, Task } from '../../model/task';
import { hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { Entry, ReadableFile, Storage } from '../../storage/storage';
import { MAX_DELETION_FILE_BYTES } from '../limits';
import type { DeviceEntry } from '../structure/contents';
import { readContents } from '../structure/read-contents';
import type { ContentsOptions, FileContents } from '../structure/read-contents';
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
  /** Covers the times of the series that were read from its index, deleted ones too. */
  extent: TimeRange | undefined;
  /** The file of its deletions. */
  mods: Entry | undefined;
  deletionCount: number;
  /** Absent when deletions are not applied. */
  deletions: FileDeletions | undefined;
}

/** What the files of one opening have in common. */
export interface Opening extends Pick<ContentsOptions, 'filterFor'> {
  storage: Storage;
  session: Session;
  showDeleted: boolean | undefined;
  task: Task;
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

/** Opens a file that is as it was in an earlier version, and so are its deletions. Nothing is read. */
export async function reopenFile({ storage, task }: Opening, earlier: OpenFile, rank: number): Promise<OpenFile> {
  return { ...earlier, rank, bytes: await storage.open(earlier.location, task.signal) };
}

/** `earlier` is the same file in an earlier version, since which it has at most grown. */
export async function openFile(
  { storage, session, showDeleted, filterFor, task }: Opening,
  candidate: Candidate,
  rank: number,
  earlier?: OpenFile,
): Promise<{ file: OpenFile; devices: DeviceEntry[] }> {
  const { location, database } = candidate;
  const bytes = await storage.open(location, task.signal);
  try {
    const side = await candidate.mods();
    // What a line of `.mods` means can depend on all the series of its file.
    const options = { earlier: earlier?.recovery, filterFor: side?.name.endsWith('.mods') ? undefined : filterFor };
    const { contents, devices } =
      earlier?.listed && earlier.bytes.size === bytes.size && earlier.bytes.isFollowed === bytes.isFollowed
        ? { contents: earlier.contents, devices: earlier.listed }
        : await readContents(new Window(bytes, session), options, task);
    const file: OpenFile = {
      ...contents,
      contents,
      serial: earlier?.serial ?? serials++,
      bytes,
      location,
      database,
      rank,
      extent: hull(devices.map(({ extent }) => extent)),
      mods: side,
      deletionCount: 0,
      deletions: undefined,
    };
    if (!side) return { file, devices };
    const mods = await readMods(storage, side, task);
    const deletions = new FileDeletions(mods.deletions, contents, devices);
    const notices = [...file.notices, ...noticesOf(side.location, mods, deletions)];
    return {
      file: { ...file, deletions: showDeleted ? undefined : deletions, deletionCount: mods.deletions.length, notices },
      devices,
    };
  } catch (error) {
    await bytes.close();
    throw error;
  }
}
