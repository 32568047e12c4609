// A column's chunks in all files, each with what reading it needs.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { compareTimes, covers, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { Column, Part } from '../dataset/catalog';
import { appliesTo } from '../dataset/deletions';
import type { ChunkEntry } from '../structure/contents';
import type { Session } from '../window';
import { complement, firstWhere, touches } from './ranges';

export interface Chunk extends TimeRange {
  part: Part;
  entry: ChunkEntry;
  /** The time chunk of an aligned value chunk. */
  time: Chunk | undefined;
  /** The times that deletions leave; undefined when none touches the chunk. */
  kept: TimeRange[] | undefined;
}

/** A rough size in memory of a `Chunk` or a page's header, for the cache. */
export const ENTRY_BYTES = 400;

/** Orders chunks by precedence. Where two have a point at the same time, the chunk that sorts later wins. */
export const comparePrecedence = (a: Chunk, b: Chunk): number =>
  a.part.file.rank - b.part.file.rank || a.entry.offset - b.entry.offset;

export function seriesLabel({ device, name, entry }: Part): Message | string {
  return entry.role === 'time' ? say.timeColumnOf({ device }) : `${device}.${name}`;
}

/**
 * The nearest earlier time chunk that covers a value chunk. They cannot be paired by position: a column can lack a
 * chunk in some group, and compaction can write it after later time chunks.
 */
function timeChunkOf(entry: ChunkEntry, times: Chunk[]): Chunk | undefined {
  for (let i = firstWhere(times.length, (index) => times[index].entry.offset > entry.offset) - 1; i >= 0; i--)
    if (covers(times[i], entry)) return times[i];
  return undefined;
}

/** The chunks that one file holds of a series, in file order. Empty ones are left out. */
export function chunksOfPart(part: Part, session: Session): Chunk[] {
  const known =
    part.entry.role === 'time' && part.deletions.length === 0 && (session.cache.get(part.entry) as Chunk[] | undefined);
  if (known) return known;
  const times = part.time && chunksOfPart({ ...part, entry: part.time, time: undefined, deletions: [] }, session);
  const chunks: Chunk[] = [];
  for (const entry of part.entry.chunks()) {
    if (entry.count === 0) continue;
    const deleted = part.deletions.filter(
      (deletion) => overlaps(deletion, entry) && appliesTo(deletion, entry, part.file),
    );
    chunks.push({
      from: entry.from,
      to: entry.to,
      part,
      entry,
      time: times && timeChunkOf(entry, times),
      kept: deleted.length ? complement(deleted) : undefined,
    });
  }
  if (part.entry.role === 'time' && part.deletions.length === 0)
    session.cache.set(part.entry, chunks, chunks.length * ENTRY_BYTES);
  return chunks;
}

/** A column's chunks in all files, ordered by first time. Those that are wholly deleted are left out. */
export function chunksOf(column: Column, session: Session): Chunk[] {
  const known = session.cache.get(column) as Chunk[] | undefined;
  if (known) return known;
  const chunks = column.parts
    .flatMap((part) => chunksOfPart(part, session))
    .filter((chunk) => !chunk.kept || touches(chunk.kept, chunk))
    .sort((a, b) => compareTimes(a.from, b.from));
  if (chunks.length > 1) session.cache.set(column, chunks, chunks.length * ENTRY_BYTES);
  return chunks;
}
