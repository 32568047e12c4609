// What the series of one scan share: the plan for reading, the task that gets notices, and the decoded time pages.
import { firstWhere } from '../../model/lists';
import { timeValue } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Damage } from '../damage';
import type { OpenFile } from '../dataset/open-file';
import type { Part } from '../dataset/parts';
import { HEADER_BYTES } from '../window';
import type { Session } from '../window';
import { seriesLabel } from './chunks';
import type { Chunk } from './chunks';

const KIB = 1024;
/** The memory for reading ahead, which all the open series share. */
const AHEAD_BUDGET_BYTES = 32 * KIB * KIB;
/** `ahead`: the most that one read brings. `gap`: chunks whose starts are this near are read together. */
const LOCAL = { ahead: 512 * KIB, gap: 16 * KIB };
const REMOTE = { ahead: 2048 * KIB, gap: 64 * KIB };

export interface ReadingOptions {
  interactive?: boolean;
  /** Compare every page with all of its statistics. */
  thorough?: boolean;
  /** How many series are read side by side. */
  width: number;
  /** For parts that are not the catalog's own: the one that has the names which are shown. */
  shownPart?(part: Part): Part | undefined;
}

/** All chunks of a series that is skipped give the same notice, which is heard once and so must cover them all. */
const wholeSeries = ({ from, to }: TimeRange): { from: string; to: string } => ({ from: String(from), to: String(to) });

export class Reading {
  /** The latest time chunks and their latest decoded pages, by `cacheKey`. Only `ChunkReader` knows what they are. */
  readonly timeChunks = new Map<string, unknown>();
  readonly timePages = new Map<string, Promise<unknown>>();
  private readonly runs = new Map<OpenFile, { start: number; end: number }[]>();

  constructor(
    readonly session: Session,
    readonly task: Task,
    readonly options: ReadingOptions,
  ) {}

  /** How far one series may read beyond the page it needs. */
  get aheadBytes(): number {
    const { remote, openSeries } = this.session;
    return this.options.interactive
      ? 0
      : Math.min((remote ? REMOTE : LOCAL).ahead, Math.floor(AHEAD_BUDGET_BYTES / (openSeries + 1)));
  }

  /** Notes which of the chunks to be read lie close together. */
  plan(chunks: Iterable<Chunk>): void {
    const { ahead, gap } = this.session.remote ? REMOTE : LOCAL;
    const longest = this.options.interactive ? ahead : Math.min(ahead, this.aheadBytes * this.options.width);
    const offsets = new Map<OpenFile, number[]>();
    for (const { part, entry, time } of chunks) {
      if (!offsets.has(part.file)) offsets.set(part.file, []);
      offsets.get(part.file)!.push(entry.offset, (time?.entry ?? entry).offset);
    }
    for (const [file, list] of offsets) {
      const runs: { start: number; end: number }[] = [];
      for (const offset of Float64Array.from(list).sort()) {
        const run = runs.at(-1);
        if (run && offset - run.end <= gap && offset - run.start <= longest) run.end = offset;
        else if (offset >= 0) runs.push({ start: offset, end: offset });
      }
      this.runs.set(file, runs);
    }
  }

  /** The bytes worth reading along with the header of a chunk. */
  stretchAround(file: OpenFile, offset: number): { start: number; end: number } {
    const runs = this.runs.get(file) ?? [];
    const run = runs[firstWhere(runs.length, (index) => runs[index].end >= offset)];
    const { start, end } = run && run.start <= offset ? run : { start: offset, end: offset };
    // Across a network, a few more bytes cost less than asking again for this chunk's pages or the next device's.
    const beyond = this.session.remote ? Math.max(4 * KIB, Math.min(this.aheadBytes, REMOTE.gap)) : 4 * HEADER_BYTES;
    return { start, end: Math.min(file.dataEnd, end + beyond) };
  }

  /** Adds an item to a small cache, which keeps one item for each series and one more. The oldest is dropped. */
  remember<T>(latest: Map<string, T>, key: string, item: T): T {
    if (latest.set(key, item).size > this.options.width + 1) latest.delete(latest.keys().next().value!);
    return item;
  }

  reportLoss(
    { part }: Chunk,
    damage: Damage,
    structure: 'chunk' | 'page',
    offset: number,
    { from, to }: TimeRange,
  ): void {
    const { location } = part.file;
    const series = seriesLabel(part);
    const { device, name, entry } = this.options.shownPart?.(part) ?? part;
    const measurement = entry.role === 'time' ? undefined : name;
    const lost = { file: location, offsetBytes: offset, device, measurement, from: String(from), to: String(to) };
    if (damage.code === 'unsupported') {
      const skipped = say.seriesSkipped({ location, series, reason: damage.data });
      this.task.notify({ ...createNotice('loss', 'encoding', skipped), lost: { ...lost, ...wholeSeries(entry) } });
      return;
    }
    const { data } = damage.at((structure === 'chunk' ? say.chunkOf : say.pageOf)({ series }), offset);
    const message = say.pointsSkipped({ location, damage: data, from: timeValue(from), to: timeValue(to) });
    this.task.notify({ ...createNotice('loss', 'damaged', message), lost });
  }
}
