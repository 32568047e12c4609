import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { TidescopeError, toMessage } from '../model/errors';
import type { ErrorCode } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/files';
import { general } from '../model/messages/general';
import type { FileState } from '../model/version';
import { childOf } from './locations';
import { PRIVATE_FILE_MODE, PRIVATE_FOLDER_MODE } from './storage';
import type { Entry, ReadableFile, Storage, WritableFile } from './storage';
import { IDLE_FILE_MS, IS_WINDOWS, isSystemEntry, mayBeInUse, retryWhileInUse } from './windows';

/** Well under the 256 descriptors that macOS gives a process, with room for several threads. */
export const MAX_OPEN_FILES = 32;

const CAUSES: Record<string, [ErrorCode, () => Message]> = {
  ENOENT: ['not-found', general.noSuchFile],
  ENOTDIR: ['not-found', general.pathThroughFile],
  EACCES: ['permission', general.denied],
  EPERM: ['permission', general.denied],
  EROFS: ['permission', general.readOnlyDisk],
  EEXIST: ['exists', general.existsAlready],
  ENOTEMPTY: ['exists', general.existsAlready],
  EBUSY: ['io', say.inUse],
  EISDIR: ['io', general.isFolder],
  ENOSPC: ['io', general.diskFull],
  EDQUOT: ['io', general.quotaUsed],
  EFBIG: ['io', general.tooLargeForDisk],
};

const FAILURES = {
  open: general.cannotOpen,
  read: general.cannotRead,
  write: general.cannotWrite,
  'write to': general.cannotWriteTo,
  'write the temporary file': general.cannotWriteTemporary,
  list: general.cannotList,
  remove: general.cannotRemove,
};
export type FileVerb = keyof typeof FAILURES;

export const fileFailure = (verb: FileVerb, location: string, reason: Message): Message =>
  FAILURES[verb]({ location, reason });

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** A failure of Node's file functions as one plain sentence. */
export function fileError(verb: FileVerb, location: string, cause: unknown): TidescopeError {
  if (cause instanceof TidescopeError) return cause;
  const [code, reason] = CAUSES[codeOf(cause)] ?? ['io', () => toMessage(cause)];
  return new TidescopeError(code, fileFailure(verb, location, reason()), { cause });
}

async function attempt<T>(verb: FileVerb, location: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw fileError(verb, location, error);
  }
}

/** The certificates of the authorities that a connection trusts in place of the usual ones, if it names any. */
export const readCaFile = async (caFile: string | undefined): Promise<Buffer | undefined> =>
  caFile ? attempt('read', caFile, () => fs.readFile(caFile)) : undefined;

const stateOfStats = (stats: Stats): FileState => ({
  sizeBytes: stats.isDirectory() ? 0 : stats.size,
  modifiedMs: stats.mtimeMs,
  touchedMs: stats.ctimeMs,
  identity: String(stats.ino),
});

/** Descriptors in order of last use. A file whose descriptor was taken away opens again when it is next read. */
const descriptors = new Map<LocalFile, number>();

/** Reads are synchronous: from the page cache that is several times faster than a trip through the thread pool. */
class LocalFile implements ReadableFile {
  readonly size: number;
  private inode: number | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(readonly location: string) {
    this.size = fstatSync(this.descriptor()).size;
  }

  private descriptor(): number {
    let descriptor = descriptors.get(this);
    descriptors.delete(this);
    if (descriptor === undefined) {
      if (descriptors.size >= MAX_OPEN_FILES) descriptors.keys().next().value!.release();
      descriptor = openSync(this.location, 'r');
      const { ino } = fstatSync(descriptor);
      this.inode ??= ino;
      if (this.inode !== ino) {
        closeSync(descriptor);
        throw new TidescopeError('io', say.replaced({ location: this.location }));
      }
    }
    descriptors.set(this, descriptor);
    if (IS_WINDOWS)
      this.idleTimer = this.idleTimer?.refresh() ?? setTimeout(() => this.release(), IDLE_FILE_MS).unref();
    return descriptor;
  }

  state(): FileState {
    const stats = fstatSync(this.descriptor());
    return { ...stateOfStats(stats), ...(stats.nlink === 0 && { touchedMs: undefined }) };
  }

  private release(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = undefined;
    const descriptor = descriptors.get(this);
    if (descriptors.delete(this)) closeSync(descriptor!);
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    try {
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
      for (let done = 0; done < length;) {
        const count = readSync(this.descriptor(), bytes, done, length - done, offset + done);
        if (count === 0) throw new TidescopeError('io', say.shrunk({ location: this.location, size: offset + done }));
        done += count;
      }
      return bytes;
    } catch (error) {
      throw fileError('read', this.location, error);
    }
  }

  async close(): Promise<void> {
    this.release();
  }
}

function entryOf(location: string, stats: Stats): Entry {
  const isFolder = stats.isDirectory();
  return { name: path.basename(location), location, isFolder, ...stateOfStats(stats) };
}

function statOrNothing(location: string): Stats | undefined {
  try {
    return statSync(location);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(error))) return undefined;
    throw error;
  }
}

async function canonicalPath(location: string): Promise<string> {
  const whole = path.resolve(location);
  const parent = path.dirname(whole);
  return fs
    .realpath(whole)
    .catch(async () => (parent === whole ? whole : path.join(await canonicalPath(parent), path.basename(whole))));
}

/** Unlike `appendFile`, this hands over all the bytes at once, so they are written while this thread is busy. */
async function writeWhole(handle: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += (await handle.write(bytes, done)).bytesWritten;
}

async function create(location: string, isPrivate = false): Promise<WritableFile> {
  await fs.mkdir(path.dirname(location), { recursive: true });
  const handle = await fs.open(location, 'wx', isPrivate ? PRIVATE_FILE_MODE : undefined);
  return {
    write: (bytes) => attempt('write', location, () => writeWhole(handle, bytes)),
    close: () => attempt('write', location, () => handle.sync().finally(() => handle.close())),
    abandon: () => handle.close().catch(() => {}),
  };
}

/**
 * Returns whether the change was made. A user cannot give a file to a group that they are not in, and some disks keep
 * no permissions.
 */
async function changeIfAllowed(change: Promise<void>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    if (['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error))) return false;
    throw error;
  }
}

/** Where the group cannot be kept, the new group gets no more than everyone had. */
async function copyPermissions(from: string, to: string): Promise<void> {
  const [old, draft] = [await fs.stat(from), await fs.stat(to)];
  const keepsGroup = old.gid === draft.gid || (await changeIfAllowed(fs.chown(to, -1, old.gid)));
  // On a folder, the higher bits say whose group new files get and who may remove them.
  const mode = old.mode & (old.isDirectory() ? 0o3777 : 0o777);
  const deniedToGroup = keepsGroup ? 0 : (~mode & 0o007) << 3;
  await changeIfAllowed(fs.chmod(to, mode & ~deniedToGroup));
}

/** Stores safely what a library has written to a file by its name. */
export const syncFile = (location: string): Promise<void> =>
  attempt('write', location, async () => {
    const handle = await fs.open(location, 'r+');
    await handle.sync().finally(() => handle.close());
  });

async function rename(from: string, to: string): Promise<void> {
  try {
    await retryWhileInUse(() => fs.rename(from, to));
  } catch (cause) {
    if (!mayBeInUse(cause)) throw cause;
    throw new TidescopeError('permission', fileFailure('write', to, say.inUseOrReadOnly()), { cause });
  }
}

export const localStorage: Storage = {
  remote: false,
  canonical: canonicalPath,
  stat: (location) =>
    attempt('read', location, () => {
      const stats = statOrNothing(location);
      return stats && entryOf(location, stats);
    }),
  list: (folder) =>
    attempt('list', folder, async () =>
      (await fs.readdir(folder)).flatMap((name) => {
        const location = childOf(folder, name);
        const stats = isSystemEntry(name) ? undefined : statOrNothing(location);
        return stats?.isFile() || stats?.isDirectory() ? [entryOf(location, stats)] : [];
      }),
    ),
  open: (location) =>
    attempt('open', location, () => {
      // Opening a pipe or a device could wait for ever.
      if (!statSync(location).isFile()) throw new TidescopeError('io', say.notRegular({ location }));
      return new LocalFile(location);
    }),
  create: (location, _signal, isPrivate) => attempt('write', location, () => create(location, isPrivate)),
  createPrivateFolder: (location) => attempt('write', location, () => fs.mkdir(location, PRIVATE_FOLDER_MODE)),
  copyPermissions: (from, to) => attempt('write', to, () => copyPermissions(from, to)),
  rename: (from, to, replace) =>
    attempt('write', to, async () => {
      if (!replace && statOrNothing(to)) throw new TidescopeError('exists', say.exists({ location: to }));
      await rename(from, to);
    }),
  // On Windows a folder cannot be removed until a virus scanner has let go of its files.
  remove: (location) =>
    attempt('remove', location, () =>
      fs.rm(location, { recursive: true, force: true, maxRetries: IS_WINDOWS ? 5 : 0 }),
    ),
  close: async () => {},
};
