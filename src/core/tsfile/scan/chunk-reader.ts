// Decodes the pages of one chunk, in any order.
import { concatTimes } from '../../model/device-rows';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { createNotice } from '../../model/task';
import { overlaps } from '../../model/time';
import { vectorByteLength } from '../../model/vector';
import { valueTypeOf } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage } from '../damage';
import { MAX_PAGE_BYTES } from '../limits';
import { loadDecompressor, loadedDecompressor } from '../pages/compressors';
import type { Decompressor } from '../pages/compressors';
import { decodeOwnPage, decodeValuePage, timesOnly } from '../pages/page';
import type { DecodedPage, Points } from '../pages/page';
import { decodeTimes } from '../pages/times';
import type { PageTimes } from '../pages/times';
import { valueFormatOf } from '../pages/values';
import type { ValueFormat } from '../pages/values';
import { HEADER_BYTES, Window } from '../window';
import { ENTRY_BYTES, seriesLabel } from './chunks';
import type { Chunk } from './chunks';
import { Directory } from './directory';
import type { Page } from './directory';
import type { Reading } from './reading';

const cacheKey = ({ part }: Chunk, offset: number): string => `${part.file.serial} ${offset}`;

/** On a remote storage, reading pages smaller than this costs less than a separate request for each header. */
const SMALL_PAGE_BYTES = 8 * 1024;
/** The same for a local file. Pages of regular times are this small. */
const SMALL_LOCAL_PAGE_BYTES = 2 * 1024;

export class ChunkReader {
  private decompress: Decompressor | undefined;
  /** Reading ahead stops here. */
  wantedEnd: number;

  private constructor(
    readonly chunk: Chunk,
    readonly directory: Directory,
    readonly window: Window,
    private readonly reading: Reading,
  ) {
    this.wantedEnd = directory.header.end;
    this.decompress = loadedDecompressor(directory.header.compressorCode);
  }

  /** Throws `Damage`. `previous` is the window of the series' last chunk, which may hold this one too. */
  static async open(chunk: Chunk, reading: Reading, previous?: Window): Promise<ChunkReader> {
    const { part, entry } = chunk;
    const { session } = reading;
    const window = previous?.file === part.file.bytes ? previous : new Window(part.file.bytes, session);
    let directory = session.cache.get(cacheKey(chunk, entry.offset)) as Directory | undefined;
    if (!directory) {
      const { start, end } = reading.stretchAround(part.file, entry.offset);
      if (entry.offset >= 0 && entry.offset < end) await window.share(entry.offset, start, end);
      directory =
        Directory.openHeld(window, part.file, part.entry, entry) ??
        (await Directory.open(window, part.file, part.entry, entry));
    }
    const reader = new ChunkReader(chunk, directory, window, reading);
    if (directory.header.onePage && reading.options.interactive) reader.cacheDirectory();
    return reader;
  }

  private cacheDirectory(): void {
    const { chunk, directory } = this;
    this.reading.session.cache.set(
      cacheKey(chunk, chunk.entry.offset),
      directory,
      (directory.pages.length + 2) * ENTRY_BYTES,
    );
  }

  /** Throws `Damage` for an encoding that cannot be read. */
  get format(): ValueFormat {
    const { entry, file } = this.chunk.part;
    return valueFormatOf(valueTypeOf(entry.type), this.directory.header.encodingCode, file.version);
  }

  /** The page, if it can be had without reading. */
  heldPage(index: number): Page | undefined {
    const { directory } = this;
    if (index !== directory.pages.length) return directory.pages[index];
    directory.growFromHeld(this.window);
    if (index < directory.pages.length && !directory.header.onePage) this.cacheDirectory();
    return directory.pages[index];
  }

  async page(index: number): Promise<Page | undefined> {
    const { directory } = this;
    if (index < directory.pages.length) return directory.pages[index];
    const last = directory.pages.at(-1);
    const smallBytes = this.reading.session.remote ? SMALL_PAGE_BYTES : SMALL_LOCAL_PAGE_BYTES;
    const readThrough = last && last.end - last.offset < smallBytes;
    const page = await directory.page(index, this.window, readThrough ? 8 * smallBytes : 0);
    if (page && !directory.header.onePage) this.cacheDirectory();
    return page;
  }

  /** The page's points, or with `withValues` false only their times. Undefined, after a notice, if it is damaged. */
  async points(page: Page, withValues: boolean): Promise<Points | undefined> {
    try {
      if (page.damage) throw page.damage;
      const decoded = await this.decode(page, withValues);
      if (decoded?.doubt === 'guessed') this.warn('precision', say.guessedSprintz(this.subject()));
      if (decoded?.doubt === 'altered')
        this.warn('precision', say.lostPrecision({ ...this.subject(), encoding: this.format.encoding }));
      if (decoded?.sorted) this.warn('duplicates', say.outOfOrder(this.subject()));
      return decoded;
    } catch (error) {
      const damage = asDamage(error);
      if (damage.code === 'unsupported') throw damage;
      return void this.reading.reportLoss(this.chunk, damage, 'page', page.offset, page);
    }
  }

  private subject(): { location: string; series: Message | string } {
    const { part } = this.chunk;
    return { location: part.file.location, series: seriesLabel(part) };
  }

  private warn(kind: 'precision' | 'duplicates', message: Message): void {
    this.reading.task.notify(createNotice('warning', kind, message));
  }

  private async decode(page: Page, withValues: boolean): Promise<DecodedPage | undefined> {
    const { role } = this.chunk.part.entry;
    const { session, options } = this.reading;
    if (role === 'time') return this.timesOf(page).then((times) => times && timesOnly(times));
    const key = options.interactive ? `${cacheKey(this.chunk, page.offset)} ${withValues}` : undefined;
    const known = key && (session.cache.get(key) as DecodedPage | undefined);
    if (known) return known;
    const request = { format: withValues ? this.format : undefined, thorough: options.thorough ?? false };
    const column = role === 'value' ? await this.timeColumnAt(page) : undefined;
    if (role === 'value' && !column) return undefined;
    if (
      column &&
      !withValues &&
      column.rows === page.count &&
      column.times[0] === page.from &&
      column.times.at(-1) === page.to
    )
      return timesOnly(column);
    const raw = this.expand(this.heldStoredBytes(page) ?? (await this.readStoredBytes(page)), page);
    const decoded = column ? decodeValuePage(raw, page, request, column) : decodeOwnPage(raw, page, request);
    if (key) session.cache.set(key, decoded, decoded.times.byteLength + vectorByteLength(decoded.vector) + ENTRY_BYTES);
    return decoded;
  }

  /** What `readStoredBytes` would give, where it would have nothing to wait for or to fetch ahead. */
  private heldStoredBytes({ start, end }: Page): Cursor | undefined {
    const isReady = this.decompress && !this.reading.session.remote && end - start <= MAX_PAGE_BYTES;
    return isReady ? this.window.heldBytes(start, end) : undefined;
  }

  private async readStoredBytes(page: Page): Promise<Cursor> {
    const { header } = this.directory;
    const { aheadBytes, session } = this.reading;
    checkLimit(page.end - page.start, MAX_PAGE_BYTES, say.bytes);
    this.decompress ??= await loadDecompressor(header.compressorCode);
    const aheadEnd = Math.max(page.end, Math.min(page.start + aheadBytes, this.wantedEnd)) + HEADER_BYTES;
    const bytes = await this.window.bytes(page.start, page.end, Math.min(aheadEnd, header.end));
    if (session.remote && aheadBytes > page.end - page.start) this.window.prefetch(aheadBytes, this.wantedEnd);
    return bytes;
  }

  /** Decompresses a page. The result's memory is reused, so decode it before anything is awaited. */
  private expand(stored: Cursor, page: Page): Cursor {
    this.reading.session.costs.pagesDecoded++;
    return this.decompress!(stored.borrow(stored.remaining), page.rawBytes);
  }

  /**
   * The times in a page of this time chunk, decoded once for all the columns. Undefined, after a notice, if it is
   * damaged.
   */
  private timesOf(page: Page): Promise<PageTimes | undefined> {
    const { reading } = this;
    const key = `${cacheKey(this.chunk, page.offset)} times`;
    const known =
      reading.timePages.get(key) ?? reading.remember(reading.timePages, key, this.decodeTimePage(page, key));
    return known as Promise<PageTimes | undefined>;
  }

  private async decodeTimePage(page: Page, key: string): Promise<PageTimes | undefined> {
    const { session, options } = this.reading;
    try {
      if (page.damage) throw page.damage;
      const known = options.interactive && (session.cache.get(key) as PageTimes | undefined);
      if (known) return known;
      const decoded = decodeTimes(this.expand(await this.readStoredBytes(page), page), page);
      if (options.interactive) session.cache.set(key, decoded, decoded.times.byteLength + ENTRY_BYTES);
      return decoded;
    } catch (error) {
      return void this.reading.reportLoss(this.chunk, asDamage(error), 'page', page.offset, page);
    }
  }

  private async timeChunk(): Promise<ChunkReader> {
    const { reading } = this;
    const { time } = this.chunk;
    if (!time) throw new Damage(say.noTimeChunk());
    const key = cacheKey(time, time.entry.offset);
    const timeChunks = reading.timeChunks as Map<string, ChunkReader>;
    const known = timeChunks.get(key);
    if (known) return known;
    try {
      const reader = await ChunkReader.open(time, reading);
      return timeChunks.get(key) ?? reading.remember(timeChunks, key, reader);
    } catch (error) {
      throw asDamage(error).at(say.timeChunk(), time.entry.offset);
    }
  }

  /**
   * The times of all the time pages that a value page overlaps. They are found by time, because the two chunks may not
   * have the same number of pages.
   */
  private async timeColumnAt(page: Page): Promise<PageTimes | undefined> {
    const reader = await this.timeChunk();
    if (this.wantedEnd < this.directory.header.end) reader.wantedEnd = 0;
    const found: PageTimes[] = [];
    for (let index = reader.directory.firstReaching(page.from); ; index++) {
      const timePage = reader.heldPage(index) ?? (await reader.page(index));
      if (!timePage || timePage.from > page.to) break;
      if (!overlaps(timePage, page)) continue;
      const times = await reader.timesOf(timePage);
      if (!times) return undefined;
      found.push(times);
      if (timePage.to >= page.to) break;
    }
    if (found.length === 1) return found[0];
    const times = concatTimes(found.map((part) => part.times));
    return { times, rows: times.length };
  }
}
