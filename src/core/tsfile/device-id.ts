// Format v4 stores a device as segments: a table's name and its tag values, or the levels of a tree path.
import { splitPath } from '../model/paths';

export type Segments = readonly (string | null)[];

/** How many levels of a tree path make its first segment, the "table" under which the index files it. */
const TABLE_LEVELS = 3;

/** root.a.b.c.d gives root.a.b, c, d. A shorter path keeps only its last level apart. */
export function treeSegments(path: string): string[] {
  const levels = splitPath(path);
  const head = Math.max(1, Math.min(TABLE_LEVELS, levels.length - 1));
  return [levels.slice(0, head).join('.'), ...levels.slice(head)];
}

export const treePath = (segments: Segments): string => segments.map(String).join('.');

/** Trailing null tags are not stored. */
export function tableSegments(table: string, tags: Segments): Segments {
  return [table, ...tags.slice(0, tags.findLastIndex((tag) => tag !== null) + 1)];
}
