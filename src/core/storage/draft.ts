// A target in the making. It is written under a hidden name beside the target and renamed at the end, so that
// nothing half-written ever has the target's name.
import { randomBytes } from 'node:crypto';
import { TidescopeError } from '../model/errors';
import { replaceInMessage } from '../model/message';
import type { Message } from '../model/message';
import { say } from '../model/messages/files';
import { general } from '../model/messages/general';
import { syncFile } from './local';
import { childOf, extensionOf, isDesktopLitter, nameOf, parentOf } from './locations';
import type { Entry, Storage, WritableFile } from './storage';
import { findNameProblem } from './windows';

export interface DraftOptions {
  force?: boolean;
  /** Canonical locations of files that must stay as they are. */
  sources: readonly string[];
  /** Makes the target a folder of parts with this extension. */
  partExtension?: string;
  /** For a folder that has these entries in place of parts. Only a folder that has the first is ever replaced. */
  entries?: readonly string[];
  /** Ends a wait for a server. */
  signal?: AbortSignal;
  /** The last check before the draft gets the target's name. If it fails, nothing is published. */
  beforePublish?(): Promise<void>;
}

/** Most file systems allow 255 bytes in a name, and a character takes up to three for each UTF-16 unit. */
const MAX_BORROWED_NAME = 64;
/** What Hadoop leaves in a folder. */
const HADOOP_LITTER = /^(?:_SUCCESS|\..*\.crc)$/i;

export const partName = (index: number, extension: string): string =>
  `part-${String(index).padStart(5, '0')}.${extension}`;

const isInside = (location: string, folder: string): boolean =>
  parentOf(location) === folder || (parentOf(location) !== location && isInside(parentOf(location), folder));

export const hiddenSibling = (target: string, suffix: string): string =>
  childOf(
    parentOf(target),
    `.${nameOf(target).slice(0, MAX_BORROWED_NAME)}.${randomBytes(6).toString('hex')}.${suffix}`,
  );

export class Draft {
  /** Where the draft is until it is published. */
  readonly location: string;
  private readonly files: WritableFile[] = [];
  /** Bytes written through `create`. */
  bytes = 0;
  /** A draft that will replace something is private until it is published, with the permissions of what it replaces. */
  private replaces = false;
  private folder: Promise<void> | undefined;

  private constructor(
    private readonly storage: Storage,
    /** As the user spelled it. */
    private readonly shown: string,
    private readonly target: string,
    private readonly options: DraftOptions,
  ) {
    this.location = hiddenSibling(target, 'draft');
  }

  /** Fails at once if the target could not be published. A link is followed: its target is replaced. */
  static async begin(storage: Storage, target: string, options: DraftOptions): Promise<Draft> {
    const draft = new Draft(storage, target, await storage.canonical(target), options);
    const reason = storage.remote ? undefined : findNameProblem(draft.target);
    if (reason) throw new TidescopeError('usage', general.cannotWrite({ location: target, reason }));
    draft.replaces = await draft.checkTarget();
    return draft;
  }

  get isRemote(): boolean {
    return this.storage.remote;
  }

  /** Call this before putting files in a folder's draft by any other way than `create`. */
  async prepareFolder(): Promise<void> {
    if (this.replaces) this.folder ??= this.withTargetName(this.storage.createPrivateFolder(this.location));
    await this.folder;
  }

  /** The draft's one file or, in a folder, its next part or the file at these levels. `publish` closes it. */
  async create(levels?: readonly string[]): Promise<Pick<WritableFile, 'write'>> {
    const { partExtension, signal } = this.options;
    const inFolder = partExtension ? (levels ?? [partName(this.files.length, partExtension)]) : [];
    const location = inFolder.reduce(childOf, this.location);
    if (partExtension) await this.prepareFolder();
    const file = await this.withTargetName(this.storage.create(location, signal, this.replaces && !partExtension));
    this.files.push(file);
    return {
      write: (bytes) => {
        this.bytes += bytes.length;
        return this.withTargetName(file.write(bytes));
      },
    };
  }

  /** Has a library write a local draft's one file by its path. On Windows it cannot while we have the file open. */
  async writeByPath<Result>(write: (path: string) => Promise<Result>): Promise<Result> {
    await this.create();
    await this.files.pop()!.abandon();
    const result = await this.withTargetName(write(this.location));
    await this.withTargetName(syncFile(this.location));
    this.bytes = (await this.storage.stat(this.location))!.sizeBytes;
    return result;
  }

  async publish(): Promise<void> {
    const { storage, location, target } = this;
    for (const file of this.files) await this.withTargetName(file.close());
    await this.options.beforePublish?.();
    const exists = await this.checkTarget();
    if (exists) await this.withTargetName(this.inheritPermissions());
    if (!exists || !this.options.partExtension) return this.withTargetName(storage.rename(location, target, exists));
    // A rename cannot replace a folder, so the old one is moved aside until the new one is in place.
    const aside = hiddenSibling(target, 'old');
    await this.withTargetName(storage.rename(target, aside, false), aside);
    try {
      await this.withTargetName(storage.rename(location, target, false));
    } catch (error) {
      await storage.rename(aside, target, false);
      throw error;
    }
    await storage.remove(aside);
  }

  /** Never fails, so that it does not hide the error that led to it. */
  async abort(): Promise<void> {
    for (const file of this.files) await file.abandon();
    await this.storage.remove(this.location).catch(() => {});
  }

  /** Makes any error of `work` name the target in place of a hidden name that the user does not know. */
  async withTargetName<T>(work: Promise<T>, hidden = this.location): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (!(error instanceof TidescopeError)) throw error;
      throw new TidescopeError(error.code, replaceInMessage(error.data, hidden, this.shown), { cause: error });
    }
  }

  /**
   * Each part gets the permissions of the old part of its name, or else of the first old part. The folder stays private
   * until last.
   */
  private async inheritPermissions(): Promise<void> {
    const { storage, location, target } = this;
    const { partExtension } = this.options;
    if (partExtension) {
      const partsIn = async (folder: string): Promise<Entry[]> =>
        (await this.listContents(folder)).filter(({ name }) => extensionOf(name) === partExtension);
      const old = new Map((await partsIn(target)).map((part) => [part.name, part.location]));
      const [first] = [...old.values()].sort();
      for (const part of first ? await partsIn(location) : [])
        await storage.copyPermissions(old.get(part.name) ?? first, part.location);
    }
    await storage.copyPermissions(target, location);
  }

  private async listContents(folder: string): Promise<Entry[]> {
    const entries = await this.storage.list(folder, this.options.signal);
    return entries.filter(({ name }) => !isDesktopLitter(name) && !HADOOP_LITTER.test(name));
  }

  /** Whether there is something to replace. */
  private async checkTarget(): Promise<boolean> {
    const { storage, shown, target } = this;
    const { force, sources, partExtension, signal } = this.options;
    const refusal = (reason: Message): TidescopeError =>
      new TidescopeError('io', general.cannotWrite({ location: shown, reason }));
    const existing = await storage.stat(target, signal);
    if (!existing) return false;
    if (sources.includes(target)) throw refusal(say.isSource());
    if (existing.isFolder !== Boolean(partExtension))
      throw refusal(existing.isFolder ? general.isFolder() : say.isFile());
    if (existing.isFolder) {
      if (sources.some((source) => isInside(source, target))) throw refusal(say.holdsSource());
      const entries = await this.listContents(target);
      const own = this.options.entries;
      const isOurs = ({ name, isFolder }: Entry): boolean =>
        own
          ? own.includes(name) && entries.some((entry) => entry.name === own[0])
          : !isFolder && /^part-\d+\.\w+$/.test(name) && extensionOf(name) === partExtension;
      const other = entries.find((entry) => !isOurs(entry));
      if (other) throw refusal(say.holdsOther({ name: other.name }));
      if (entries.length === 0) return true;
    }
    if (!force) throw new TidescopeError('exists', say.existsUnforced({ location: shown }));
    return true;
  }
}
