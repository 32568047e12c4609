// One series' points in time order, a page at a time, with deletions and overwrites applied.
import { say } from '../../model/messages/tsfile-damage';
import { throwIfCancelled } from '../../model/task';
import { firstReaching, MAX_TIME, minTime } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { locateTimes, uniteTimes } from '../../model/time-merge';
import type { VectorKind } from '../../model/vector';
import { concatVectors, takeVector, widenVector } from '../../model/vector-ops';
import { asDamage, Damage } from '../damage';
import type { Points } from '../pages/page';
import type { Window } from '../window';
import { ChunkReader } from './chunk-reader';
import { comparePrecedence } from './chunks';
import type { Chunk } from './chunks';
import type { Page } from './directory';
import { countUpTo, pointsInRanges, slicePoints, touches, withoutNulls } from './ranges';
import type { Reading } from './reading';

/** A chunk being read. */
interface Source {
  reader: ChunkReader;
  nextPage: number;
  /** The last time of its pages so far. */
  reached: bigint | undefined;
  /** The points that have been read but not yet returned. */
  points: Points | undefined;
}

/** Merges lists of points. Where several have a value at one time, the last list wins. */
function overlay(layers: Points[]): Points {
  if (layers.length === 1) return withoutNulls(layers[0]);
  const under = overlay(layers.slice(0, layers.length >>> 1));
  const over = overlay(layers.slice(layers.length >>> 1));
  const times = uniteTimes([under.times, over.times]);
  const rows = locateTimes(over.times, times);
  const underRows = locateTimes(under.times, times);
  for (let i = 0; i < rows.length; i++) if (rows[i] < 0) rows[i] = over.times.length + underRows[i];
  return { times, vector: takeVector(concatVectors(over.vector.kind, [over.vector, under.vector]), rows) };
}

export class SeriesReader {
  private sources: Source[] = [];
  private nextChunk = 0;
  private window: Window | undefined;

  /** `chunks` are ordered by first time. Without `kind`, values are not decoded: only their presence is told. */
  constructor(
    private readonly chunks: readonly Chunk[],
    private readonly ranges: readonly TimeRange[],
    private readonly kind: VectorKind | undefined,
    private readonly reading: Reading,
  ) {}

  /** At least one row, or undefined at the end. A chunk is opened only once its first time is reached. */
  async next(): Promise<Points | undefined> {
    for (const source of this.sources)
      if (!source.reader.directory.endsBefore(source.nextPage)) source.points ??= await this.readOn(source);
    this.sources = this.sources.filter((source) => source.points);
    let earliestEnd = this.sources.reduce((time, { points }) => minTime(time, points!.times.at(-1)!), MAX_TIME);
    while (this.nextChunk < this.chunks.length && this.chunks[this.nextChunk].from <= earliestEnd) {
      const source = await this.open(this.chunks[this.nextChunk++]);
      if (!source?.points) continue;
      this.sources.push(source);
      earliestEnd = minTime(earliestEnd, source.points.times.at(-1)!);
    }
    if (this.sources.length > 1) return this.merge();
    const [only] = this.sources;
    const points = only?.points;
    if (only) only.points = undefined;
    return points;
  }

  /** Merges the open chunks' points, up to the last time to which every chunk has been read. */
  private merge(): Points {
    let cut = this.nextChunk < this.chunks.length ? this.chunks[this.nextChunk].from - 1n : MAX_TIME;
    for (const { reader, reached } of this.sources) if (reached! < reader.chunk.to) cut = minTime(cut, reached!);
    const layers: Points[] = [];
    for (const source of this.sources.sort((a, b) => comparePrecedence(a.reader.chunk, b.reader.chunk))) {
      const points = source.points!;
      const count = countUpTo(points.times, cut);
      if (count === 0) continue;
      layers.push(slicePoints(points, 0, count));
      source.points = count < points.times.length ? slicePoints(points, count, points.times.length) : undefined;
    }
    const merged = layers.length > 1 ? overlay(layers) : layers[0];
    return merged.times.length > 0 ? merged : layers[0];
  }

  private async open(chunk: Chunk): Promise<Source | undefined> {
    try {
      const reader = await ChunkReader.open(chunk, this.reading, this.window);
      const nextPage = reader.directory.firstReaching(this.ranges[0].from);
      const source: Source = { reader, nextPage, reached: undefined, points: undefined };
      // The next chunk reuses this window only if the two do not overlap. Overlapping chunks are read side by side, and
      // would keep replacing each other's bytes.
      this.window = this.chunks[this.nextChunk]?.from > chunk.to ? reader.window : undefined;
      source.points = await this.read(source);
      return source;
    } catch (error) {
      return void this.reading.reportLoss(chunk, asDamage(error), 'chunk', chunk.entry.offset, chunk);
    }
  }

  private readOn(source: Source): Promise<Points | undefined> {
    const { chunk } = source.reader;
    return this.read(source).catch(
      (error) => void this.reading.reportLoss(chunk, asDamage(error), 'chunk', chunk.entry.offset, chunk),
    );
  }

  private async read(source: Source): Promise<Points | undefined> {
    const { reader } = source;
    const { chunk } = reader;
    const lastWanted = this.ranges[this.ranges.length - 1].to;
    while (source.reached === undefined || source.reached < lastWanted) {
      throwIfCancelled(this.reading.task);
      const index = source.nextPage++;
      const page = reader.heldPage(index) ?? (await reader.page(index));
      if (!page || page.from > lastWanted) break;
      if (!touches(this.ranges, page) || (chunk.kept && !touches(chunk.kept, page))) continue;
      reader.wantedEnd = this.wantedEnd(reader, page);
      let points = await reader.points(page, this.kind !== undefined);
      if (!points) continue;
      points = pointsInRanges(this.inOrder(points, page, source), this.ranges);
      if (chunk.kept) points = pointsInRanges(points, chunk.kept);
      if (points.times.length === 0) continue;
      return !this.kind || points.vector.kind === this.kind
        ? points
        : { times: points.times, vector: widenVector(points.vector, this.kind) };
    }
    return undefined;
  }

  /** A guess at where the pages of the current range end, taking times to be spread evenly. */
  private wantedEnd({ chunk, directory }: ChunkReader, page: Page): number {
    const { to } = this.ranges[firstReaching(this.ranges, page.from)];
    const { end } = directory.header;
    if (to >= chunk.to) return end;
    return to <= page.to
      ? page.end
      : page.end + Math.floor(((end - page.end) * Number(to - page.to)) / Number(chunk.to - page.to));
  }

  private inOrder(points: Points, page: Page, source: Source): Points {
    const { reached } = source;
    const { times } = points;
    if (reached === undefined || times[times.length - 1] > reached) source.reached = times[times.length - 1];
    if (reached === undefined || times[0] > reached) return points;
    const damage = new Damage(say.timesGoBack());
    this.reading.reportLoss(source.reader.chunk, damage, 'page', page.offset, {
      from: page.from,
      to: minTime(page.to, reached),
    });
    return slicePoints(points, countUpTo(times, reached), times.length);
  }
}
