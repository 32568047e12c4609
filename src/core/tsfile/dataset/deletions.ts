// Which of a file's deletions apply to which series.
import { pathKey, pathMatcher, splitPath } from '../../model/paths';
import { ALL_TIME, covers, overlaps } from '../../model/time';
import { treePath } from '../device-id';
import type { Segments } from '../device-id';
import type { ChunkEntry, DeviceEntry, SeriesEntry } from '../structure/contents';
import type { FileContents } from '../structure/read-contents';
import { EVERY_DEVICE } from './mods';
import type { Deletion, TableDeletion, TreeDeletion } from './mods';

const isForAllTime = (deletion: Deletion): boolean => covers(deletion, ALL_TIME);

/** The deletions that overlap a series' times, or `dropped` if the series was deleted for all time. */
type SeriesDeletions = (entry: SeriesEntry) => readonly Deletion[] | 'dropped';

const anySeries = (devices: readonly DeviceEntry[], matches: (levels: string[]) => boolean): boolean =>
  devices.some(({ segments, listSeries }) => {
    const levels = splitPath(treePath(segments));
    return listSeries().some(({ name }) => matches([...levels, name]));
  });

export class FileDeletions {
  /** Set when a pattern means one thing in release 0.12 and another in later ones. */
  ambiguous: string | undefined;
  private readonly literal = new Map<string, TreeDeletion[]>();
  /** The paths in `literal` without their last levels. */
  private readonly literalDevices = new Set<string>();
  private readonly wild = new Map<string, { matches: (levels: string[]) => boolean; deletions: TreeDeletion[] }>();
  private readonly ofTables: TableDeletion[] = [];
  /** Up to release 0.12 a path stands for all the series below it. */
  private readonly prefixes: boolean;

  constructor(
    deletions: readonly Deletion[],
    private readonly contents: FileContents,
    devices: readonly DeviceEntry[],
  ) {
    const isAligned = ({ listSeries }: DeviceEntry): boolean => listSeries().some(({ role }) => role !== 'own');
    const oldStyle = (deletion: Deletion): boolean => 'before' in deletion && !deletion.pattern.includes('**');
    this.prefixes = contents.version <= 3 && deletions.every(oldStyle) && !devices.some(isAligned);
    for (const deletion of deletions)
      if ('table' in deletion) this.ofTables.push(deletion);
      else this.listFor(deletion.pattern, devices).push(deletion);
  }

  private listFor(pattern: string, devices: readonly DeviceEntry[]): TreeDeletion[] {
    if (pattern.includes('*')) {
      if (!this.wild.has(pattern)) this.wild.set(pattern, { matches: this.matcherOf(pattern, devices), deletions: [] });
      return this.wild.get(pattern)!.deletions;
    }
    const levels = splitPath(pattern);
    const key = pathKey(levels);
    this.literalDevices.add(pathKey(levels.slice(0, -1)));
    if (!this.literal.has(key)) this.literal.set(key, []);
    return this.literal.get(key)!;
  }

  /**
   * Format v3 was written both by release 0.12, where a pattern is a prefix, and by later ones, where it must match a
   * whole path. The later ones note a deletion only beside files with a matching series, so a pattern that matches no
   * whole path in this file must be a prefix.
   */
  private matcherOf(pattern: string, devices: readonly DeviceEntry[]): (levels: string[]) => boolean {
    const whole = pathMatcher(pattern);
    if (!this.prefixes) return whole;
    const below = pathMatcher(`${pattern}.**`);
    if (this.contents.version < 3 || !anySeries(devices, whole)) return (levels) => whole(levels) || below(levels);
    if (anySeries(devices, below)) this.ambiguous = pattern;
    return whole;
  }

  private ofTreeSeries(levels: string[]): Deletion[] {
    const found: TreeDeletion[][] = [];
    for (let length = this.prefixes ? 1 : levels.length; length <= levels.length; length++)
      found.push(this.literal.get(pathKey(levels.slice(0, length))) ?? []);
    for (const { matches, deletions } of this.wild.values()) if (matches(levels)) found.push(deletions);
    return found.flat();
  }

  private mayTouchTreeDevice(levels: string[]): boolean {
    if (this.wild.size > 0 || this.literalDevices.has(pathKey(levels))) return true;
    return this.prefixes && levels.some((_, at) => this.literal.has(pathKey(levels.slice(0, at + 1))));
  }

  private applyTo(entry: SeriesEntry, all: Deletion[]): ReturnType<SeriesDeletions> {
    const dropsAll = (deletion: Deletion): boolean =>
      isForAllTime(deletion) && entry.chunks().every((chunk) => appliesTo(deletion, chunk, this.contents));
    return all.some(dropsAll) ? 'dropped' : all.filter((deletion) => overlaps(deletion, entry));
  }

  /** Undefined if no deletion touches the device. */
  ofDevice(segments: Segments, inTable: boolean): SeriesDeletions | undefined {
    if (inTable) {
      const own = this.ofTables.filter(({ table, matches }) => table === segments[0] && matches(segments));
      // A deletion that names no column deletes whole rows, and so their times too.
      const ofColumn = ({ name, role }: SeriesEntry): Deletion[] =>
        own.filter(({ columns }) => columns.length === 0 || (role !== 'time' && columns.includes(name)));
      return own.length > 0 ? (entry) => this.applyTo(entry, ofColumn(entry)) : undefined;
    }
    const levels = splitPath(treePath(segments));
    if (!this.mayTouchTreeDevice(levels)) return undefined;
    // In the tree model, nothing deletes from the time column itself.
    return (entry) => (entry.role === 'time' ? [] : this.applyTo(entry, this.ofTreeSeries([...levels, entry.name])));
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
