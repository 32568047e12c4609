// Holds the readers of a source to one version of its files. They see each file at the size that it had, and get an
// error in place of bytes that may have changed since.
import { setTimeout as sleep } from 'node:timers/promises';
import { TidescopeError } from '../model/errors';
import { formatAt } from '../model/kinds';
import { say } from '../model/messages/files';
import type { ConnectionOptions } from '../model/selection';
import type { FileStamp, FileState, SourceVersion } from '../model/version';
import { hasMark, markOf } from './file-marks';
import { openStorage } from './open-storage';
import type { Entry, ReadableFile, Storage } from './storage';

/** A write sets a file's time a moment before its size, so an append can briefly look like a change in place. */
const APPEND_MS = 25;
/** How many files are looked at together, which hides the round trips to remote ones. */
const PARALLEL_FILES = 16;

export const changedError = (location: string, cause?: unknown): TidescopeError =>
  new TidescopeError('changed', say.changed({ location }), { cause });

export const isSameState = (a: FileState, b: FileState): boolean =>
  a.identity === b.identity &&
  a.sizeBytes === b.sizeBytes &&
  a.modifiedMs === b.modifiedMs &&
  a.touchedMs === b.touchedMs;

const stateOf = ({ sizeBytes, modifiedMs, touchedMs, identity }: FileState): FileState => ({
  sizeBytes,
  modifiedMs,
  touchedMs,
  identity,
});

/** A local file's size is taken as it was opened, since it may have grown again by now. */
export const stateOfOpenFile = (file: ReadableFile, listed: FileState): FileState =>
  file.state ? { ...file.state(), sizeBytes: file.size } : stateOf(listed);

/** A format whose file is read from its end, as Parquet is, has changed once anything is added to it. */
function canGrow(location: string): boolean {
  const format = formatAt(location);
  return !format || Boolean(format.isText ?? format.storesSeries);
}

export async function mapFiles<File, Result>(
  files: readonly File[],
  work: (file: File) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < files.length; at += PARALLEL_FILES)
    results.push(...(await Promise.all(files.slice(at, at + PARALLEL_FILES).map(work))));
  return results;
}

export async function withFile<Result>(
  storage: Storage,
  location: string,
  work: (file: ReadableFile) => Promise<Result>,
): Promise<Result> {
  const file = await storage.open(location);
  return work(file).finally(() => file.close());
}

/** How to look at a file again: by its name, or through a descriptor that is open. */
interface FileAccess {
  remote: boolean;
  /** Whether a change of the file's name or permissions, which sets its `touchedMs`, is of no account. */
  ignoresTouch?: boolean;
  state(): Promise<FileState | undefined>;
  hasMark(length: number, mark: string): Promise<boolean>;
}

const accessByName = (storage: Storage, location: string): FileAccess => ({
  remote: storage.remote,
  state: () => storage.stat(location),
  hasMark: (length, mark) => withFile(storage, location, (file) => hasMark(file, length, mark)),
});

export class HeldFiles {
  private readonly stamps: Map<string, FileStamp>;
  /** The last state in which each file was found intact, so that a file that has grown is not sampled again. */
  private readonly accepted = new Map<string, FileState>();

  /** Without a version, as on the command line, each file is held to what it is when it is first opened. */
  constructor(private readonly version?: SourceVersion) {
    this.stamps = new Map(version?.files?.map((stamp) => [stamp.location, stamp]));
  }

  /** What another thread needs in order to read the same bytes. */
  get asVersion(): SourceVersion {
    return this.version ?? { id: '', files: [...this.stamps.values()] };
  }

  stampOf(location: string): FileStamp | undefined {
    return this.stamps.get(location);
  }

  /** Whether the held bytes of a file are still there. `listed` is its state if that has just been seen. */
  isIntact(storage: Storage, stamp: FileStamp, listed?: FileState): Promise<boolean> {
    return this.judge(stamp, accessByName(storage, stamp.location), listed);
  }

  private async judge(stamp: FileStamp, access: FileAccess, listed?: FileState): Promise<boolean> {
    const { location, heldBytes, mark } = stamp;
    const known = this.accepted.get(location) ?? stamp;
    let now = listed ?? (await access.state());
    if (now && isSameState(access.ignoresTouch ? { ...now, touchedMs: known.touchedMs } : now, known)) return true;
    // HDFS changes no byte in place, but it does set a file's time when the file is closed.
    const isAppendOnly = access.remote && stamp.identity !== undefined;
    if (now?.sizeBytes === known.sizeBytes && !isAppendOnly) now = await sleep(APPEND_MS).then(() => access.state());
    if (!now || now.identity !== stamp.identity || !canGrow(location)) return false;
    if (now.sizeBytes < known.sizeBytes + (isAppendOnly ? 0 : 1)) return false;
    const isAppended = mark === undefined ? isAppendOnly : await access.hasMark(heldBytes, mark).catch(() => false);
    if (isAppended) this.accepted.set(location, stateOf(now));
    return isAppended;
  }

  /** The first of the files whose held bytes are gone, if any is. */
  async findChanged(storage: Storage): Promise<string | undefined> {
    const stamps = [...this.stamps.values()];
    const verdicts = await mapFiles(stamps, (stamp) => this.isIntact(storage, stamp));
    return stamps[verdicts.indexOf(false)]?.location;
  }

  /** The files that are not as they were, be it only that they have grown. */
  async listTouched(storage: Storage): Promise<string[]> {
    const touched = await mapFiles([...this.stamps.values()], async (stamp) => {
      const now = await storage.stat(stamp.location);
      return now && isSameState(now, stamp) ? [] : [stamp.location];
    });
    return touched.flat();
  }

  /** The storage of a location, which shows only this version's files. Close it when done. */
  async openStorage(location: string, options?: ConnectionOptions): Promise<Storage> {
    const storage = await openStorage(location, options);
    const listed = new Map<string, Entry>();
    const asHeld = (entry: Entry): Entry[] => {
      if (entry.isFolder) return [entry];
      if (!this.version) {
        listed.set(entry.location, entry);
        return [entry];
      }
      const stamp = this.stamps.get(entry.location);
      return stamp ? [{ ...entry, sizeBytes: stamp.heldBytes }] : [];
    };
    return {
      ...storage,
      stat: (place, signal) => storage.stat(place, signal).then((entry) => entry && asHeld(entry)[0]),
      list: async (folder, signal) => (await storage.list(folder, signal)).flatMap(asHeld),
      open: (place, signal) => this.open(storage, place, listed.get(place), signal),
    };
  }

  private async stampOpenFile(file: ReadableFile, listed: Entry | undefined): Promise<FileStamp> {
    const state = stateOfOpenFile(file, listed ?? { sizeBytes: file.size, modifiedMs: 0 });
    const mark = file.state ? await markOf(file, file.size, 2) : undefined;
    const stamp = { ...state, location: file.location, heldBytes: file.size, mark };
    this.stamps.set(file.location, stamp);
    return stamp;
  }

  /** The error to report for a failure with a file: that the file has changed, if it has. */
  private async explain(storage: Storage, location: string, error: unknown): Promise<unknown> {
    const stamp = this.stamps.get(location);
    const isAboutFile = error instanceof TidescopeError && (error.code === 'io' || error.code === 'not-found');
    if (!stamp || !isAboutFile) return error;
    return (await this.isIntact(storage, stamp).catch(() => true)) ? error : changedError(location, error);
  }

  private async open(storage: Storage, location: string, listed?: Entry, signal?: AbortSignal): Promise<ReadableFile> {
    const fail = async (error: unknown): Promise<never> => {
      throw await this.explain(storage, location, error);
    };
    const file = await storage.open(location, signal).catch(fail);
    try {
      const known = this.stamps.get(location);
      const stamp = known ?? (await this.stampOpenFile(file, listed));
      if (known && this.version && !(await this.isIntact(storage, known))) throw changedError(location);
      return {
        location,
        size: stamp.heldBytes,
        isFollowed: this.version?.isFollowed,
        read: async (offset, length, own) => {
          const bytes = await file.read(offset, length, own).catch(fail);
          await this.checkOpenFile(file, stamp).catch(fail);
          return bytes;
        },
        close: () => file.close(),
      };
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /**
   * Fails if a local file was written over before a read ended. One that has only lost its name is still read through
   * its descriptor. A remote file's own reader notices when it is replaced.
   */
  private async checkOpenFile(file: ReadableFile, stamp: FileStamp): Promise<void> {
    const now = file.state?.();
    if (!now) return;
    const access: FileAccess = {
      remote: false,
      // A command that is under way goes on when a log is rotated.
      ignoresTouch: !this.version?.id || now.touchedMs === undefined,
      state: async () => file.state!(),
      hasMark: (length, mark) => hasMark(file, length, mark),
    };
    if (!(await this.judge(stamp, access, now))) throw changedError(stamp.location);
  }
}
