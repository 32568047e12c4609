// Which of a file's deletions apply to which series.
import { pathMatcher, splitPath, unquoteLevel } from '../../model/paths';
import { ALL_TIME, covers } from '../../model/time';
import { treePath } from '../device-id';
import type { Segments } from '../device-id';
import type { ChunkEntry } from '../structure/contents';
import type { FileContents } from '../structure/read-contents';
import { EVERY_DEVICE } from './mods';
import type { Deletion, TableDeletion, TreeDeletion } from './mods';

const pathKey = (levels: readonly string[]): string => levels.map(unquoteLevel).join('\0');

export const isForAllTime = (deletion: Deletion): boolean => covers(deletion, ALL_TIME);

export class FileDeletions {
  /** Set when a pattern means one thing in release 0.12 and another in later ones. */
  ambiguous: string | undefined;
  private readonly literal = new Map<string, TreeDeletion[]>();
  private readonly wild = new Map<string, { matches: (levels: string[]) => boolean; deletions: TreeDeletion[] }>();
  private readonly ofTables: TableDeletion[] = [];
  /** Up to release 0.12 a path stands for all the series below it. */
  private readonly prefixes: boolean;

  constructor(
    deletions: readonly Deletion[],
    private readonly contents: FileContents,
  ) {
    const aligned = contents.devices.some(({ series }) => series.some(({ role }) => role !== 'own'));
    const oldStyle = (deletion: Deletion): boolean => 'before' in deletion && !deletion.pattern.includes('**');
    this.prefixes = contents.version <= 3 && !aligned && deletions.every(oldStyle);
    for (const deletion of deletions)
      if ('table' in deletion) this.ofTables.push(deletion);
      else this.listFor(deletion.pattern).push(deletion);
  }

  private listFor(pattern: string): TreeDeletion[] {
    if (pattern.includes('*')) {
      if (!this.wild.has(pattern)) this.wild.set(pattern, { matches: this.matcherOf(pattern), deletions: [] });
      return this.wild.get(pattern)!.deletions;
    }
    const key = pathKey(splitPath(pattern));
    if (!this.literal.has(key)) this.literal.set(key, []);
    return this.literal.get(key)!;
  }

  /**
   * Format v3 was written both by release 0.12, where a pattern is a prefix, and by later ones, where it must match a
   * whole path. The later ones note a deletion only beside files with a matching series, so a pattern that matches no
   * whole path in this file must be a prefix.
   */
  private matcherOf(pattern: string): (levels: string[]) => boolean {
    const whole = pathMatcher(pattern);
    if (!this.prefixes) return whole;
    const below = pathMatcher(`${pattern}.**`);
    const anySeries = (matches: typeof whole): boolean =>
      this.contents.devices.some(({ segments, series }) => {
        const levels = splitPath(treePath(segments));
        return series.some(({ name }) => matches([...levels, name]));
      });
    if (this.contents.version < 3 || !anySeries(whole)) return (levels) => whole(levels) || below(levels);
    if (anySeries(below)) this.ambiguous = pattern;
    return whole;
  }

  ofTreeSeries(device: string, name: string): Deletion[] {
    const levels = [...splitPath(device), name];
    const found: TreeDeletion[][] = [];
    for (let length = this.prefixes ? 1 : levels.length; length <= levels.length; length++)
      found.push(this.literal.get(pathKey(levels.slice(0, length))) ?? []);
    for (const { matches, deletions } of this.wild.values()) if (matches(levels)) found.push(deletions);
    return found.flat();
  }

  /** The deletions of one column of a table's device. Without a column, they are those that delete whole rows. */
  ofTableColumn(segments: Segments, column: string | undefined): Deletion[] {
    return this.ofTables.filter(
      ({ table, columns, matches }) =>
        table === segments[0] && (columns.length === 0 || columns.includes(column!)) && matches(segments),
    );
  }

  /** Whether the table was dropped. Deleting all of its rows leaves the same record. */
  dropsTable(table: string): boolean {
    return this.ofTables.some(
      (deletion) =>
        deletion.table === table &&
        deletion.columns.length === 0 &&
        deletion.matches === EVERY_DEVICE &&
        isForAllTime(deletion),
    );
  }

  /** Whether the column was dropped from its table. */
  drops(table: string, column: string): boolean {
    return this.ofTables.some(
      (deletion) => deletion.table === table && deletion.columns.includes(column) && isForAllTime(deletion),
    );
  }
}

/** Whether a deletion applies to a chunk. A line of `.mods` does not apply to chunks that were written after it. */
export function appliesTo(deletion: Deletion, chunk: ChunkEntry, { version, flushes }: FileContents): boolean {
  if (!('before' in deletion) || deletion.before === undefined) return true;
  return (
    deletion.before > (version >= 3 ? chunk.offset : (flushes.find(({ end }) => chunk.offset < end)?.version ?? 0))
  );
}
