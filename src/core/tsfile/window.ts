// Reading a file's bytes in few, well-sized pieces.
import { ByteCache } from '../model/byte-cache';
import type { ReadableFile } from '../storage/storage';
import { Cursor } from './cursor';
import { asDamage, Overrun } from './damage';

/** How much a store has read, decoded and cached. Tests and benchmarks look at these counts. */
export interface Costs {
  bytesRead: number;
  pagesDecoded: number;
  readonly cachedBytes: number;
}

interface Stretch {
  file: ReadableFile;
  start: number;
  end: number;
  bytes: Promise<Cursor>;
}

const CACHE_BYTES = 96 * 2 ** 20;
const SHARED_STRETCHES = 16;
/** This many bytes hold any header, unless it has long names or statistics of text. */
export const HEADER_BYTES = 128;

/** What the files of one store have in common. */
export class Session {
  /** Decoded pages, page directories and lists of chunks. */
  readonly cache = new ByteCache<unknown, unknown>(CACHE_BYTES);
  readonly costs: Costs;
  /** How many series are being read just now. They share the memory for reading ahead. */
  openSeries = 0;
  /** The rows of files that are followed are counted again and again, so their times are worth caching. */
  cachesTimes = false;
  private readonly shared: Stretch[] = [];

  constructor(readonly remote: boolean) {
    const { cache } = this;
    this.costs = {
      bytesRead: 0,
      pagesDecoded: 0,
      get cachedBytes() {
        return cache.usedBytes;
      },
    };
  }

  /** The read cannot be cancelled, because several tasks may be waiting for it. */
  async read(file: ReadableFile, start: number, end: number): Promise<Cursor> {
    this.costs.bytesRead += end - start;
    return new Cursor(await file.read(start, end - start), start);
  }

  /**
   * Gives bytes that cover [offset, needEnd). They come from a recent read if one covers them. Otherwise [start, end)
   * is read, and kept for the readers of neighbouring chunks.
   */
  readShared(file: ReadableFile, offset: number, needEnd: number, start: number, end: number): Promise<Cursor> {
    const found = this.shared.findLast(
      (stretch) => stretch.file === file && stretch.start <= offset && needEnd <= stretch.end,
    );
    if (found) return found.bytes;
    const bytes = this.read(file, start, end);
    if (this.shared.push({ file, start, end, bytes }) > SHARED_STRETCHES) this.shared.shift();
    bytes.catch(() => this.shared.splice(0));
    return bytes;
  }
}

/** One reader's view of a file: the stretch it read last, and perhaps the next one on its way. */
export class Window {
  private held: Cursor | undefined;
  private coming: Stretch | undefined;

  constructor(
    readonly file: ReadableFile,
    readonly session: Session,
  ) {}

  private holds(start: number, end: number): boolean {
    return this.held !== undefined && this.held.base <= start && end <= this.held.base + this.held.end;
  }

  /** The bytes [start, end) if they are held. Waiting costs more than decoding a small chunk, so callers try this first. */
  heldBytes(start: number, end: number): Cursor | undefined {
    return this.holds(start, end) ? this.held!.range(start, end) : undefined;
  }

  /** Like `parse`, for a structure that is held, short and sound. For any other it gives undefined. */
  parseHeld<T>(offset: number, limit: number, read: (input: Cursor) => T): T | undefined {
    try {
      const input = this.heldBytes(offset, Math.min(offset + HEADER_BYTES, limit));
      return input && read(input);
    } catch (error) {
      return void asDamage(error);
    }
  }

  /**
   * Loads the header at `offset` unless it is held already. It reads [start, end), and other windows may share that
   * read.
   */
  async share(offset: number, start: number, end: number): Promise<void> {
    const needEnd = Math.min(offset + HEADER_BYTES, end);
    if (!this.holds(offset, needEnd)) this.held = await this.session.readShared(this.file, offset, needEnd, start, end);
  }

  /** The bytes [start, end), which must lie in the file. If they have to be read, so are those up to `aheadEnd`. */
  async bytes(start: number, end: number, aheadEnd = end): Promise<Cursor> {
    if (this.holds(start, end)) return this.held!.range(start, end);
    const { held, coming } = this;
    this.coming = undefined;
    const prefetched = coming && end <= coming.end && (start >= coming.start || this.holds(start, coming.start));
    const next = await (prefetched ? coming.bytes : this.session.read(this.file, start, Math.max(end, aheadEnd)));
    this.held = next;
    if (start >= next.base) return next.range(start, end);
    return new Cursor(
      Buffer.concat([held!.bytes.subarray(start - held!.base), next.bytes.subarray(0, end - next.base)]),
      start,
    );
  }

  /** Starts reading up to `length` bytes behind those held, but none from `limit` on. */
  prefetch(length: number, limit: number): void {
    if (this.coming || !this.held) return;
    const start = this.held.base + this.held.end;
    const end = Math.min(start + length, limit);
    if (end <= start) return;
    this.coming = { file: this.file, start, end, bytes: this.session.read(this.file, start, end) };
    // If the read fails, the error is thrown later, to the caller that needs these bytes.
    this.coming.bytes.catch(() => {});
  }

  /** Parses a structure of unknown length that ends by `limit`. */
  async parse<T>(offset: number, limit: number, aheadBytes: number, read: (input: Cursor) => T): Promise<T> {
    for (let length = HEADER_BYTES; ; length *= 16) {
      const end = Math.min(offset + length, limit);
      const input = await this.bytes(offset, end, Math.min(offset + aheadBytes, limit));
      try {
        return read(input);
      } catch (error) {
        if (!(error instanceof Overrun) || end === limit) throw error;
      }
    }
  }
}
