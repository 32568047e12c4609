// One version of a source's data. A tab holds the version that it opened, and every request is answered from it.
import type { Message } from './message';
import type { SourceRef, View } from './selection';

/** What a storage tells of a file without reading it. */
export interface FileState {
  sizeBytes: number;
  modifiedMs: number;
  /** When anything about a local file last changed. Unlike `modifiedMs`, no program can set it back. */
  touchedMs?: number;
  /** Differs for another file of the same name, where the storage can tell. */
  identity?: string;
}

export interface FileStamp extends FileState {
  location: string;
  /** How many of the file's first bytes belong to the version. HDFS lists a smaller size for a file that is being written. */
  heldBytes: number;
  /** The length of a last line that is left out because it has no line break yet. */
  unfinishedBytes?: number;
  /** A hash of samples of the held bytes, which tells a file that has grown from one that was written anew. */
  mark?: string;
}

export interface SourceVersion {
  /** What a request names it by, in `SourceRef.version`. */
  id: string;
  /** Absent for a database, whose version only stands for a moment at which it was asked. */
  files?: FileStamp[];
  /** Taken while following, so the unfinished end of a file is expected and is no damage. */
  isFollowed?: boolean;
  /** For a database: an earlier version whose rows need not be fetched again. */
  continues?: string;
}

/** How a source differs from a version. With `newer`, it has only gained data and the version can still be read. */
export type Drift = { kind: 'none' | 'newer' } | { kind: 'changed'; reason: Message };

export const withoutVersion = ({ version, ...source }: SourceRef): SourceRef => source;

/** Leaves out all that only means something while the app runs. */
export const storedSource = ({ version, revision, onlySeries, ...source }: SourceRef): SourceRef => source;

/** The parts of a request that name sources. */
export interface NamesSources {
  source?: SourceRef;
  view?: View;
  other?: View;
  lines?: readonly { view: View }[];
}

/** The sources that a request reads: its own first, then those that its SQL joins, then those of its other views. */
export function sourcesOf({ source, view, other, lines = [] }: NamesSources): SourceRef[] {
  const joined = (view?.sql?.joins ?? []).map((join) => join.source);
  const others = [...(other ? [{ view: other }] : []), ...lines].flatMap((part) => sourcesOf({ view: part.view }));
  return [source ?? view?.source ?? [], joined, others].flat();
}

/** About what a version takes in memory. */
export const versionBytes = ({ files = [] }: SourceVersion): number => 400 * (files.length + 1);
