// A chunk's pages. Only a page's header tells where the next begins, so they are listed as far as someone needs them.
import { firstWhere } from '../../model/lists';
import { say } from '../../model/messages/tsfile-damage';
import { covers, maxTime } from '../../model/time';
import type { Cursor } from '../cursor';
import { asDamage, Damage } from '../damage';
import type { OpenFile } from '../dataset/open-file';
import { loadDecompressor } from '../pages/compressors';
import type { ChunkEntry, SeriesEntry } from '../structure/contents';
import { readChunkHeader, readPageHeader, typeOfCode } from '../structure/headers';
import type { ChunkHeader } from '../structure/headers';
import type { Statistics } from '../structure/statistics';
import { dataStartOf } from '../structure/read-contents';
import type { Window } from '../window';

export interface Page extends Statistics {
  offset: number;
  rawBytes: number;
  start: number;
  end: number;
  /** Set for a stretch in which no sound header was found. Its count and times are then upper bounds. */
  damage?: Damage;
}

/** How far to search for the page after a damaged header: several pages of the usual size. */
const SEARCH_BYTES = 256 * 1024;

const liesInData = ({ offset }: ChunkEntry, { version, dataEnd }: OpenFile): boolean =>
  offset >= dataStartOf(version) && offset < dataEnd;

export class Directory {
  /** The pages listed so far. Those that hold no value are left out. */
  readonly pages: Page[] = [];
  private next: number;
  private points = 0;
  private rising = true;
  private growing: Promise<void> | undefined;

  private constructor(
    readonly header: ChunkHeader,
    private readonly chunk: ChunkEntry,
    private readonly version: number,
  ) {
    this.next = header.start;
  }

  static async open(window: Window, file: OpenFile, series: SeriesEntry, chunk: ChunkEntry): Promise<Directory> {
    if (!liesInData(chunk, file)) throw new Damage(say.outsideData());
    return window.parse(chunk.offset, file.dataEnd, 0, (input) => Directory.read(input, file, series, chunk));
  }

  /** Like `open`, if the window holds the chunk's header and that is sound. */
  static openHeld(window: Window, file: OpenFile, series: SeriesEntry, chunk: ChunkEntry): Directory | undefined {
    if (!liesInData(chunk, file)) return undefined;
    return window.parseHeld(chunk.offset, file.dataEnd, (input) => Directory.read(input, file, series, chunk));
  }

  private static read(
    input: Cursor,
    { version, dataEnd }: OpenFile,
    series: SeriesEntry,
    chunk: ChunkEntry,
  ): Directory {
    const header = readChunkHeader(input, version);
    const isTime = series.role === 'time';
    if (
      (header.role !== series.role && header.role !== 'own') ||
      (!isTime && (header.name !== series.name || typeOfCode(header.typeCode) !== series.type))
    )
      throw new Damage(say.otherSeries());
    if (header.end > dataEnd)
      throw new Damage(say.declaresMoreBytes({ size: header.end - header.start, left: dataEnd - header.start }));
    return new Directory(header, chunk, version);
  }

  get complete(): boolean {
    return this.next >= this.header.end && (this.points >= this.chunk.count || this.pages.some((page) => page.damage));
  }

  /** The index at which to start looking for `time`: every listed page before it ends earlier. */
  firstReaching(time: bigint): number {
    return this.rising ? firstWhere(this.pages.length, (index) => this.pages[index].to >= time) : 0;
  }

  /** Whether there is no page from `index` on. */
  endsBefore(index: number): boolean {
    return index >= this.pages.length && this.complete;
  }

  /** Lists the next page if the window holds its header, and that is sound. */
  growFromHeld(window: Window): void {
    if (this.growing || this.next >= this.header.end) return;
    const page = window.parseHeld(this.next, this.header.end, (input) => this.readPage(input));
    if (page) this.add(page);
  }

  /** Undefined past the last page. If a header has to be read from the file, up to `aheadBytes` are read with it. */
  async page(index: number, window: Window, aheadBytes: number): Promise<Page | undefined> {
    while (index >= this.pages.length && !this.complete) {
      this.growing ??= this.grow(window, aheadBytes).finally(() => {
        this.growing = undefined;
      });
      await this.growing;
    }
    return this.pages[index];
  }

  private async grow(window: Window, aheadBytes: number): Promise<void> {
    const { header, next } = this;
    try {
      if (next >= header.end) throw new Damage(say.chunkEndsEarly({ points: this.points, count: this.chunk.count }));
      this.add(await window.parse(next, header.end, aheadBytes, (input) => this.readPage(input)));
    } catch (error) {
      await this.skipDamage(asDamage(error), window);
    }
  }

  private readPage(input: Cursor): Page {
    const { offset, rawBytes, start, end, statistics = this.chunk } = readPageHeader(input, this.header, this.version);
    const { from, to, values } = statistics;
    const count = rawBytes === 0 ? 0 : statistics.count;
    if (
      count !== 0 &&
      (count < 0 || count > this.chunk.count - this.points || from > to || !covers(this.chunk, statistics))
    )
      throw new Damage(say.statisticsUnlikeChunk());
    return { offset, rawBytes, start, end, count, from, to, values };
  }

  private add(page: Page): void {
    this.next = page.end;
    if (page.count === 0) return;
    if (this.pages.length > 0 && page.from <= this.pages.at(-1)!.to) this.rising = false;
    if (!page.damage) this.points += page.count;
    this.pages.push(page);
  }

  private async skipDamage(damage: Damage, window: Window): Promise<void> {
    const { chunk, header } = this;
    const before = this.pages.at(-1);
    // Some C++ releases wrote faulty headers for pages of nulls. Once all points are listed, nothing can be lost.
    if (this.points >= chunk.count) {
      this.next = header.end;
      return;
    }
    const from = before && before.to < chunk.to ? before.to + 1n : chunk.from;
    const found = header.onePage ? undefined : await this.search(window, before ? before.start : header.start, from);
    const [offset, end] = [Math.min(this.next, found?.offset ?? header.end), found?.offset ?? header.end];
    const to = found ? maxTime(from, found.from - 1n) : chunk.to;
    this.add({
      offset,
      rawBytes: 0,
      start: offset,
      end,
      count: chunk.count - this.points,
      from,
      to,
      values: undefined,
      damage,
    });
    if (found) this.add(found);
  }

  /** The first sound page after `start` whose times begin at `from` or later. */
  private async search(window: Window, start: number, from: bigint): Promise<Page | undefined> {
    const { header } = this;
    const end = Math.min(header.end, start + 2 * SEARCH_BYTES);
    const bytes = await window.bytes(start, end);
    const decompress = await loadDecompressor(header.compressorCode);
    for (let offset = start + 1; offset < Math.min(end, start + SEARCH_BYTES); offset++)
      try {
        const page = this.readPage(bytes.range(offset, end));
        if (page.count === 0 || page.from < from) continue;
        decompress(bytes.range(page.start, end).borrow(page.end - page.start), page.rawBytes);
        return page;
      } catch (error) {
        asDamage(error);
      }
    return undefined;
  }
}
