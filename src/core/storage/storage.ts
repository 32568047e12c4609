// Bytes, wherever they are kept. A location is a local path or a whole address such as hdfs://host:9000/a/b.
import type { FolderEntry } from '../model/protocol';
import type { ConnectionOptions } from '../model/selection';
import type { FileState } from '../model/version';

export type Entry = FolderEntry;

export const PRIVATE_FILE_MODE = 0o600;
export const PRIVATE_FOLDER_MODE = 0o700;

export interface ReadableFile {
  readonly location: string;
  readonly size: number;
  /** Set where the file is being followed, so that an unfinished end is expected. */
  readonly isFollowed?: boolean;
  /** For a local file: what it is like now. It has no `touchedMs` once it has lost its last name. */
  state?(): FileState;
  /** Exactly `length` bytes, which belong to the caller, or an error. Reads may run at the same time. */
  read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}

export interface WritableFile {
  /** Appends. The bytes may be reused once it resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves once the bytes are safely stored. */
  close(): Promise<void>;
  /** Closes the file without waiting for its bytes to be stored. It never fails. */
  abandon(): Promise<void>;
}

/** Failures are TidescopeErrors that name the location. */
export interface Storage {
  /** Whether each read is a round trip over a network, so that fewer and larger reads are faster. */
  readonly remote: boolean;
  /** The one spelling of a location, by which two are compared. Links are followed. */
  canonical(location: string): Promise<string>;
  /** Undefined when there is nothing there. */
  stat(location: string, signal?: AbortSignal): Promise<Entry | undefined>;
  list(location: string, signal?: AbortSignal): Promise<Entry[]>;
  open(location: string, signal?: AbortSignal): Promise<ReadableFile>;
  /** A new file, with any missing folders above it; if private, for its owner alone. Targets are written through `Draft`. */
  create(location: string, signal?: AbortSignal, isPrivate?: boolean): Promise<WritableFile>;
  /** A new folder, inside one that exists, which only its owner can look into. */
  createPrivateFolder(location: string): Promise<void>;
  /** Gives `to` the same permissions as `from`, as far as a file's mode records them. */
  copyPermissions(from: string, to: string): Promise<void>;
  /** Replaces a file at `to` only when `replace` is set; otherwise that is an `exists` error. */
  rename(from: string, to: string, replace: boolean): Promise<void>;
  /** Removes a file, or a folder with all in it. It is not an error if the location does not exist. */
  remove(location: string): Promise<void>;
  close(): Promise<void>;
}

export type StorageOptions = ConnectionOptions;

/** What the `storage.ts` of each place of files exports as `openStorage`. */
export type OpenStorage = (address: string, options: StorageOptions) => Promise<Storage>;
