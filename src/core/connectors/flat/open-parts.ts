// Opens flat files as one part if they are one table, and otherwise as a part each.
import { ColumnsDiffer } from '../../formats/flat-reader';
import type { FlatReader } from '../../formats/flat-reader';
import { loadReader } from '../../formats/registry';
import { TidescopeError } from '../../model/errors';
import { rowMessages } from '../../model/messages/rows';
import { compareNames } from '../../model/paths';
import type { SourceRef } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { nameOf, stemOf } from '../../storage/locations';
import type { FlatFile, FlatFiles } from './files';
import { FlatPart } from './part';
import { uniteReaders } from './unite';

export interface OpenParts {
  parts: FlatPart[];
  /** The part whose clock the source has. */
  first: FlatPart;
  /** Closes the files and their storage. */
  close(): Promise<void>;
}

/** From 2001 to 2096 in seconds; in milliseconds, a few weeks of 1970. */
function looksLikeSeconds({ reader, shape, recordedUnit }: FlatPart): boolean {
  const times = reader.sample.vectors[shape.time];
  if (recordedUnit !== undefined || times?.kind !== 'i64') return false;
  const present = times.values.filter((_, row) => times.valid?.[row] !== 0);
  return present.length > 0 && present.every((time) => time >= 1_000_000_000n && time < 4_000_000_000n);
}

/** Returns the first part that has rows. */
export function requireOneUnit(parts: readonly FlatPart[]): FlatPart {
  const [first = parts[0], ...others] = parts.filter(({ reader }) => reader.sample.length);
  const other = others.find(({ clock }) => clock.unit !== first.clock.unit);
  if (!other) return first;
  throw new TidescopeError(
    'ambiguous',
    rowMessages.unitsDiffer({
      name: nameOf(other.files[0].location),
      unit: other.clock.unit,
      firstUnit: first.clock.unit,
    }),
  );
}

/** Files without a time are joined by their columns' names, as are those that only folders or numbers tell apart. */
function arePiecesOfOneTable(parts: readonly FlatPart[]): boolean {
  const times = new Set(parts.map(({ reader, shape }) => JSON.stringify(reader.fields[shape.time])));
  const files = parts.map((part) => part.files[0]);
  const isPartitioned = files.some(({ folders }) => folders.some((folder) => folder.includes('=')));
  const shareNames = new Set(files.map(({ location }) => stemOf(location))).size < files.length;
  const areNumberedParts = files.every(({ location }) => /^part[-_.]?\d/.test(nameOf(location)));
  return times.size === 1 && (parts[0].shape.time < 0 || isPartitioned || shareNames || areNumberedParts);
}

export async function openParts({ kind, storage, files }: FlatFiles, ref: SourceRef, task: Task): Promise<OpenParts> {
  const readers: FlatReader[] = [];
  const close = async (): Promise<void> => {
    for (const reader of readers) await reader.close();
    await storage.close();
  };
  const openPart = async (own: readonly FlatFile[]): Promise<FlatPart> => {
    const openReader = await loadReader(kind);
    const locations = own.map(({ location }) => location);
    const reader = await openReader(storage, locations, ref, task);
    readers.push(reader);
    return new FlatPart(reader, own, ref, task);
  };
  const openApart = async (why: ColumnsDiffer): Promise<FlatPart[]> => {
    const parts: FlatPart[] = [];
    for (const file of files) parts.push(await openPart([file]));
    if (arePiecesOfOneTable(parts)) {
      for (const reader of readers) await reader.settle?.(task);
      requireOneUnit(parts);
      return [new FlatPart(uniteReaders(readers), files, ref, task)];
    }
    if (parts.some(({ shape }) => shape.time < 0)) throw why;
    return parts.sort((a, b) => compareNames(nameOf(a.files[0].location), nameOf(b.files[0].location)));
  };
  try {
    const parts = await openPart(files).then(
      (part) => [part],
      (error: unknown) => (error instanceof ColumnsDiffer ? openApart(error) : Promise.reject(error)),
    );
    if (ref.timeUnit === undefined && parts.some(looksLikeSeconds))
      task.notify(createNotice('warning', 'general', rowMessages.looksLikeSeconds()));
    return { parts, first: requireOneUnit(parts), close };
  } catch (error) {
    await close();
    throw error;
  }
}
