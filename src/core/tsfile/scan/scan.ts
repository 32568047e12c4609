// Rows of one device, from its series side by side.
import type { DeviceBatch, DeviceScan } from '../../model/series';
import { unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { hull, intersect, MAX_TIME, minTime, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { locateTimes, sameTimes, uniteTimes } from '../../model/time-merge';
import { VECTOR_KIND } from '../../model/types';
import { nullVector } from '../../model/vector';
import type { Vector, VectorKind } from '../../model/vector';
import { rowsWhere, takeTimes, takeVector } from '../../model/vector-ops';
import type { Device } from '../dataset/catalog';
import type { Holding, Part, PartFinder } from '../dataset/parts';
import type { Points } from '../pages/page';
import { chunksOf } from './chunks';
import type { Chunk } from './chunks';
import { countUpTo, slicePoints, touches } from './ranges';
import { Reading } from './reading';
import { SeriesReader } from './series-reader';
import { stagesOf } from './stages';
import type { Stage } from './stages';

/** How many series wait for a remote read at once. */
const PARALLEL_SERIES = 32;

/** All the series that are open have about this many files' chunks listed between them. */
export const LISTED_PARTS = 8192;

/** A stage with up to this many points for each series is read at once, which is far less than a usual page holds. */
const SHORT_STAGE_POINTS = 512;

/** Whether a column has a value in every row of the device's time column, and in no other. */
function isFull(parts: Part[], time: Part[]): boolean {
  return (
    parts.length > 0 &&
    parts.length === time.length &&
    parts.every((part) => part.entry.count === part.time?.count && part.deletions.length === 0)
  );
}

/** The columns, besides the wanted ones, that must be read to know the rows. Each is given by its parts. */
export function columnsThatDecideRows(wanted: Part[][], others: Part[][], time: Part[], everyRow = false): Part[][] {
  const unaligned = others.filter((parts) => parts.some((part) => !part.time));
  if (wanted.some((parts) => isFull(parts, time))) return unaligned;
  return everyRow || others.some((parts) => isFull(parts, time)) ? [time, ...unaligned] : others;
}

/** Lays the series' points out on their common times, and drops the rows in which all are null. */
function joinIntoRows(pieces: (Points | undefined)[], kinds: VectorKind[]): DeviceBatch | undefined {
  const present = pieces.filter((piece) => piece !== undefined);
  const first = present[0].times;
  const shared = present.every((piece) => piece.times === first || sameTimes(piece.times, first));
  const times = shared ? first : uniteTimes(present.map((piece) => piece.times));
  const spread = (piece: Points): Vector =>
    piece.times.length === times.length ? piece.vector : takeVector(piece.vector, locateTimes(piece.times, times));
  const settled =
    present.every(({ vector }) => !vector.valid) ||
    present.some((piece) => !piece.vector.valid && piece.times.length === times.length);
  const laid = (settled ? pieces.slice(0, kinds.length) : pieces).map((piece) => piece && spread(piece));
  const vectors = kinds.map((kind, index) => laid[index] ?? nullVector(kind, times.length));
  if (settled) return { times, vectors };
  const filled = new Uint8Array(times.length);
  for (const vector of laid) if (vector) markFilled(filled, vector.valid!);
  if (!filled.includes(0)) return { times, vectors };
  const rows = rowsWhere(filled);
  return rows.length === 0
    ? undefined
    : { times: takeTimes(times, rows), vectors: vectors.map((vector) => takeVector(vector, rows)) };
}

function markFilled(filled: Uint8Array, valid: Uint8Array): void {
  for (let row = 0; row < filled.length; row++) filled[row] |= valid[row];
}

/** Removes and returns each series' points up to the last time to which every series has been read. */
function takeCommon(heads: (Points | undefined)[]): (Points | undefined)[] {
  let cut = MAX_TIME;
  for (const head of heads) if (head) cut = minTime(cut, head.times[head.times.length - 1]);
  return heads.map((head, index) => {
    const count = head ? countUpTo(head.times, cut) : 0;
    if (!head || count === 0) return undefined;
    heads[index] = count < head.times.length ? slicePoints(head, count, head.times.length) : undefined;
    return slicePoints(head, 0, count);
  });
}

/** `kinds` are those of the first series, whose values are wanted. */
async function* joinSeries(
  chunks: Chunk[][],
  kinds: VectorKind[],
  ranges: readonly TimeRange[],
  reading: Reading,
): AsyncGenerator<DeviceBatch> {
  const { session, task } = reading;
  const readers: (SeriesReader | undefined)[] = chunks.map(
    (list, index) => new SeriesReader(list, ranges, kinds[index], reading),
  );
  const heads: (Points | undefined)[] = readers.map(() => undefined);
  const refill = async (index: number): Promise<void> => {
    heads[index] = await readers[index]!.next();
    if (!heads[index]) readers[index] = undefined;
  };
  reading.plan(chunks.flat());
  for (;;) {
    const empty = [...readers.keys()].filter((index) => readers[index] && !heads[index]);
    if (!session.remote) for (const index of empty) await refill(index);
    else
      while (empty.length > 0) await unlessCancelled(Promise.all(empty.splice(0, PARALLEL_SERIES).map(refill)), task);
    if (!heads.some(Boolean)) return;
    const batch = joinIntoRows(takeCommon(heads), kinds);
    if (batch) yield batch;
  }
}

export async function* scanDevice(
  device: Device,
  request: DeviceScan,
  finder: PartFinder,
  task: Task,
): AsyncGenerator<DeviceBatch> {
  const { session } = finder;
  const interactive = request.interactive || (session.cachesTimes && request.wanted.length === 0);
  const isWanted = new Set(request.wanted);
  const indexes = [...request.wanted, ...request.series.filter((index) => !isWanted.has(index))];
  const columns = [device.time, ...indexes.map((index) => device.columns[index])];
  const kinds = request.wanted.map((index) => VECTOR_KIND[device.columns[index].info.type]);
  const extent = hull(request.ranges);
  const holdings = extent ? finder.holdingsOf(device, extent).filter((file) => touches(request.ranges, file)) : [];
  const width = Math.max(1, indexes.length);

  async function openStage(stage: Stage<Holding>): Promise<AsyncIterable<DeviceBatch> | DeviceBatch[]> {
    const ranges = unite(request.ranges.map((range) => intersect(range, stage)));
    if (ranges.length === 0) return [];
    const [time, ...parts] = await finder.partsOf(device, columns, stage.files, { keeps: interactive, task });
    const wanted = parts.slice(0, kinds.length);
    const read = [...wanted, ...columnsThatDecideRows(wanted, parts.slice(kinds.length), time, request.everyRow)];
    const chunks = read.map((own) => chunksOf(own, ranges, interactive ? session.cache : undefined));
    const batches = joinSeries(
      chunks,
      kinds,
      ranges,
      new Reading(session, task, { interactive, width: chunks.length }),
    );
    const points = chunks.reduce((sum, own) => own.reduce((all, { entry }) => all + entry.count, sum), 0);
    if (points > SHORT_STAGE_POINTS * chunks.length) return batches;
    // Readers take more memory than so few points. Thousands of them would wait while the other devices have their turn.
    const all: DeviceBatch[] = [];
    for await (const batch of batches) all.push(batch);
    return all;
  }

  session.openSeries += width;
  try {
    for (const stage of stagesOf(holdings, () => Math.floor(LISTED_PARTS / session.openSeries)))
      yield* await openStage(stage);
  } finally {
    session.openSeries -= width;
  }
}
