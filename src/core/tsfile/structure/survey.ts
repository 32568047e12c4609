// Finds the counts and time ranges of a chunk group's chunks from their pages, for a file that has no index.
import { say } from '../../model/messages/tsfile-damage';
import type { TimeRange } from '../../model/time';
import { Damage } from '../damage';
import { loadDecompressor } from '../pages/compressors';
import { readPresence } from '../pages/presence';
import { decodeUncountedTimes } from '../pages/times';
import type { Window } from '../window';
import { readPageHeader } from './headers';
import type { ChunkHeader, PageHeader } from './headers';

type PageExtent = TimeRange & { count: number };

const AHEAD_BYTES = 4096;

export class ChunkSurvey {
  /** The times of the group's time chunk, if it has only one page. The group's value chunks then have one page too. */
  private times: BigInt64Array | undefined;

  constructor(
    private readonly window: Window,
    private readonly version: number,
  ) {}

  /** The pages that hold points. */
  async pagesOf(chunk: ChunkHeader): Promise<PageExtent[]> {
    const pages: PageExtent[] = [];
    if (chunk.role === 'time') this.times = undefined;
    for (let offset = chunk.start; offset < chunk.end;) {
      const page = await this.window.parse(offset, chunk.end, AHEAD_BYTES, (input) =>
        readPageHeader(input, chunk, this.version),
      );
      const extent = page.rawBytes === 0 ? undefined : (page.statistics ?? (await this.decodeExtent(chunk, page)));
      if (extent && (extent.count < 0 || (extent.count > 0 && extent.from > extent.to)))
        throw new Damage(say.contradictoryStatistics());
      if (extent?.count) pages.push(extent);
      offset = page.end;
    }
    return pages;
  }

  private async decodeExtent(chunk: ChunkHeader, page: PageHeader): Promise<PageExtent> {
    const decompress = await loadDecompressor(chunk.compressorCode);
    const stored = await this.window.bytes(page.start, page.end);
    const raw = decompress(stored.borrow(stored.remaining), page.rawBytes);
    if (chunk.role === 'value') {
      const { rows, count, first, last } = readPresence(raw);
      if (rows !== this.times?.length) throw new Damage(say.rowsUnlikeTimes());
      return { count, from: this.times[first], to: this.times[last] };
    }
    const { times } = decodeUncountedTimes(chunk.role === 'own' ? raw.take(raw.uvar()) : raw);
    if (chunk.role === 'time') this.times = times;
    return { count: times.length, from: times[0], to: times[times.length - 1] };
  }
}
