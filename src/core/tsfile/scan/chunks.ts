// A column's chunks in all files, each with what reading it needs.
import { firstWhere } from '../../model/lists';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { compareTimes, complement, covers, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { appliesTo } from '../dataset/deletions';
import type { Part } from '../dataset/parts';
import type { ChunkEntry } from '../structure/contents';
import type { Session } from '../window';
import { touches } from './ranges';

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

/** The chunks that one file holds of a series, in file order. Empty ones are left out. Long lists are kept in `cache`. */
export function chunksOfPart(part: Part, cache?: Session['cache']): Chunk[] {
  // A time column is also listed without its deletions, for the value chunks to find their times in.
  const kept = part.entry.role === 'time' && part.deletions.length > 0 ? undefined : cache;
  const known = kept?.get(part.entry) as Chunk[] | undefined;
  if (known) return known;
  const times = part.time && chunksOfPart({ ...part, entry: part.time, time: undefined, deletions: [] }, cache);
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
  if (chunks.length > 1) kept?.set(part.entry, chunks, chunks.length * ENTRY_BYTES);
  return chunks;
}

/** The chunks of a series' parts that touch the ranges, ordered by first time. Wholly deleted ones are left out. */
export function chunksOf(parts: readonly Part[], ranges: readonly TimeRange[], cache?: Session['cache']): Chunk[] {
  const chunks: Chunk[] = [];
  for (const part of parts)
    for (const chunk of touches(ranges, part.entry) ? chunksOfPart(part, cache) : [])
      if (touches(ranges, chunk) && (!chunk.kept || touches(chunk.kept, chunk))) chunks.push(chunk);
  return chunks.sort((a, b) => compareTimes(a.from, b.from));
}
