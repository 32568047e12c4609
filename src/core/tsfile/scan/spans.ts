// A series described by its chunks' and pages' statistics, decoded only where the caller asks.
import type { DeviceBatch, RowWalk, Span, SpanStatistics, SpanWalk } from '../../model/series';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { compareTimes, hull, intersect, overlaps, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { VectorKind } from '../../model/vector';
import { asDamage } from '../damage';
import type { Device } from '../dataset/catalog';
import type { Part, PartFinder } from '../dataset/parts';
import { isLossless } from '../pages/values';
import type { Statistics } from '../structure/statistics';
import { ChunkReader } from './chunk-reader';
import { chunksOf, comparePrecedence } from './chunks';
import type { Chunk } from './chunks';
import type { Page } from './directory';
import { holdsAll, touches, withoutNulls } from './ranges';
import { Reading } from './reading';
import { columnsThatDecideRows, LISTED_PARTS, scanDevice } from './scan';
import { SeriesReader } from './series-reader';
import { clustersOf, growingRunsOf } from './stages';

/** A chunk or one of its pages. */
interface Piece extends TimeRange {
  chunk: Chunk;
  stored: Statistics & Pick<Page, 'damage'>;
}

const pieceOf = (chunk: Chunk, stored: Piece['stored']): Piece => ({ from: stored.from, to: stored.to, chunk, stored });

/**
 * The stored statistics, if they can be trusted. Writers leave a NaN out of the minimum and maximum, but it makes the
 * sum NaN.
 */
function trustedStatistics({ count, values }: Statistics, kind: VectorKind): SpanStatistics | undefined {
  if (values?.sum === undefined || !Number.isFinite(Number(values.sum))) return undefined;
  const sum = Number(values.sum);
  const { first, last, min = sum === count ? 1 : 0, max = sum > 0 ? 1 : 0 } = values;
  const as = kind === 'i64' ? BigInt : Number;
  return { min: as(min), max: as(max), first: as(first), last: as(last), sum };
}

class Walker {
  private readonly readers = new Map<Chunk, ChunkReader | undefined>();

  constructor(
    private readonly walk: Pick<SpanWalk, 'range' | 'statistics' | 'decide'>,
    private readonly kind: VectorKind,
    private readonly reading: Reading,
  ) {}

  /** The chunks that touch the range, in groups that overlap. */
  clustersIn(parts: readonly Part[]): Generator<Piece[]> {
    const chunks = chunksOf(parts, [this.walk.range], this.reading.session.cache);
    return clustersOf(chunks.map((chunk) => pieceOf(chunk, chunk.entry)));
  }

  async *parts(parts: readonly Part[]): AsyncGenerator<Span | DeviceBatch> {
    for (const cluster of this.clustersIn(parts)) yield* this.chunks(cluster);
  }

  async *chunks(cluster: Piece[]): AsyncGenerator<Span | DeviceBatch> {
    this.readers.clear();
    const span = await this.spanOf(cluster);
    const choice = this.walk.decide(span);
    if (choice === 'take') yield span;
    if (choice === 'take' || choice === 'skip') return;
    const pages = await this.pagesOf(cluster);
    if (pages.length === 1 && pages[0].from === span.from && pages[0].to === span.to && cluster.length === 1) {
      if (choice === 'split') yield span;
      else yield* this.decode(pages);
    } else for (const overlapping of clustersOf(pages)) yield* this.pages(overlapping);
  }

  private async *pages(cluster: Piece[]): AsyncGenerator<Span | DeviceBatch> {
    const span = await this.spanOf(cluster);
    const choice = this.walk.decide(span);
    if (choice === 'open') yield* this.decode(cluster);
    else if (choice !== 'skip') yield span;
  }

  private async *decode(cluster: Piece[]): AsyncGenerator<DeviceBatch> {
    const chunks = [...new Set(cluster.map(({ chunk }) => chunk))].sort((a, b) => compareTimes(a.from, b.from));
    const reader = new SeriesReader(chunks, [intersect(hull(cluster)!, this.walk.range)], this.kind, this.reading);
    for (let points = await reader.next(); points; points = await reader.next()) {
      const { times, vector } = withoutNulls(points);
      if (times.length > 0) yield { times, vectors: [vector] };
    }
  }

  /** Undefined, after a notice, for a chunk that cannot be read. */
  private async readerOf(chunk: Chunk): Promise<ChunkReader | undefined> {
    if (!this.readers.has(chunk))
      try {
        const reader = await ChunkReader.open(chunk, this.reading);
        this.readers.set(chunk, chunk.part.entry.role === 'time' ? reader : reader.format && reader);
      } catch (error) {
        this.readers.set(chunk, undefined);
        this.reading.reportLoss(chunk, asDamage(error), 'chunk', chunk.entry.offset, chunk);
      }
    return this.readers.get(chunk);
  }

  private async spanOf(cluster: Piece[]): Promise<Span> {
    throwIfCancelled(this.reading.task);
    const [{ chunk, stored }] = cluster;
    const exact = cluster.length === 1 && !stored.damage && (!chunk.kept || holdsAll(chunk.kept, stored));
    const { from, to } = hull(cluster)!;
    const span: Span = { from, to, count: cluster.reduce((sum, piece) => sum + piece.stored.count, 0), exact };
    const statistics = exact && this.walk.statistics ? trustedStatistics(stored, this.kind) : undefined;
    const reader = statistics && (await this.readerOf(chunk));
    if (reader && isLossless(reader.format)) span.statistics = statistics;
    return span;
  }

  /** The pages that touch the range and are not wholly deleted, ordered by first time. */
  private async pagesOf(cluster: Piece[]): Promise<Piece[]> {
    const { range } = this.walk;
    const pieces: Piece[] = [];
    for (const { chunk } of cluster) {
      const reader = await this.readerOf(chunk);
      for (let index = reader?.directory.firstReaching(range.from) ?? 0; reader; index++) {
        const page = await reader
          .page(index)
          .catch((error) => void this.reading.reportLoss(chunk, asDamage(error), 'chunk', chunk.entry.offset, chunk));
        if (!page || page.from > range.to) break;
        if (overlaps(page, range) && (!chunk.kept || touches(chunk.kept, page))) pieces.push(pieceOf(chunk, page));
      }
    }
    return pieces.sort((a, b) => compareTimes(a.from, b.from));
  }
}

export async function* walkSpans(
  device: Device,
  walk: SpanWalk,
  finder: PartFinder,
  task: Task,
): AsyncGenerator<Span | DeviceBatch> {
  const column = device.columns[walk.series];
  const { range, type } = column.info;
  if (!range || !overlaps(range, walk.range)) return;
  const reading = new Reading(finder.session, task, { interactive: walk.interactive, width: 1 });
  const walker = new Walker(walk, VECTOR_KIND[type], reading);
  for (const files of growingRunsOf(finder.holdingsOf(device, intersect(range, walk.range)), LISTED_PARTS)) {
    const [parts] = await finder.partsOf(device, [column], files, { keeps: true, task });
    yield* walker.parts(parts);
  }
}

/** Each file's index is searched once for all the series, and their chunks are visited as they lie in the files. */
export async function* walkTogether(
  device: Device,
  walks: readonly SpanWalk[],
  finder: PartFinder,
  task: Task,
): AsyncGenerator<[number, Span | DeviceBatch]> {
  const columns = walks.map(({ series }) => device.columns[series]);
  const reading = new Reading(finder.session, task, { width: 1 });
  const walkers = walks.map((walk, at) => new Walker(walk, VECTOR_KIND[columns[at].info.type], reading));
  for (const files of growingRunsOf(finder.holdingsOf(device, walks[0].range), LISTED_PARTS / columns.length)) {
    const parts = await finder.partsOf(device, columns, files, { task });
    const visits = parts
      .flatMap((own, at) => Array.from(walkers[at].clustersIn(own), (cluster) => ({ at, cluster })))
      .sort((a, b) => comparePrecedence(a.cluster[0].chunk, b.cluster[0].chunk));
    reading.plan(visits.map(({ cluster }) => cluster[0].chunk));
    for (const { at, cluster } of visits) for await (const piece of walkers[at].chunks(cluster)) yield [at, piece];
  }
}

/** Statistics can count a device's rows only where one column decides them all. Otherwise the times are decoded. */
export async function* walkRows(
  device: Device,
  walk: RowWalk,
  finder: PartFinder,
  task: Task,
): AsyncGenerator<Span | DeviceBatch> {
  const range = hull(walk.ranges);
  if (!range) return;
  const columns = [device.time, ...walk.series.map((index) => device.columns[index])];
  const mostFiles = LISTED_PARTS / columns.length;
  const canCount = device.info.aligned || walk.series.length === 1;
  const reading = new Reading(finder.session, task, { width: 1 });
  for (const files of growingRunsOf(finder.holdingsOf(device, range), mostFiles)) {
    const isListed = canCount && files.length <= 2 * Math.max(1, mostFiles);
    const [time, ...others] = isListed ? await finder.partsOf(device, columns, files, { keeps: true, task }) : [];
    const deciding = isListed ? columnsThatDecideRows([], others, time, walk.everyRow) : [];
    if (deciding.length === 1) {
      const column = columns[[time, ...others].indexOf(deciding[0])];
      const walker = new Walker(
        { range, statistics: false, decide: walk.decide },
        VECTOR_KIND[column.info.type],
        reading,
      );
      yield* walker.parts(deciding[0]);
    } else {
      const ranges = unite(walk.ranges.map((each) => intersect(each, hull(files)!)));
      yield* scanDevice(device, { ...walk, wanted: [], ranges }, finder, task);
    }
  }
}
