// Adds the points of formulas to rows that are in time order. No row is lost, and a point without a row gets one.
import { concatTimes, fromTimedBatch, toTimedBatch } from '../../model/device-rows';
import type { DeviceBatch } from '../../model/series';
import type { Task } from '../../model/task';
import { MIN_TIME } from '../../model/time';
import { sameTimes } from '../../model/time-merge';
import { bytesViewAt, constantText, isNull, nullVector } from '../../model/vector';
import type { Batch, BytesVector, Vector, VectorKind } from '../../model/vector';
import { concatVectors, sliceBatch, takeTimes, takeVector } from '../../model/vector-ops';
import type { PlacedBatch } from '../../table/rows/saved-rows';
import { withWholeTimes } from '../../table/rows/whole-times';
import { sweep } from '../../table/sweep';
import type { Points } from './last-known';

const STEP_CELLS = 1 << 18;
const MIN_STEP_ROWS = 256;

export interface AddedSeries {
  /** The column that takes its values. */
  column: number;
  /** Where the rows are of several devices: what the first columns hold in the rows of this series' device. */
  labels: (string | null)[];
  read(): Points;
}

function deviceTest({ vectors }: DeviceBatch, labels: AddedSeries['labels']): (row: number) => boolean {
  const spelled = labels.map((label) => (label === null ? null : Buffer.from(label)));
  return (row) =>
    spelled.every((label, at) => {
      const vector = vectors[at] as BytesVector;
      return isNull(vector, row) ? label === null : label?.equals(bytesViewAt(vector, row));
    });
}

/** For each row of the result, the row and the point that it is made of, or -1. A point joins the last row that fits. */
function pairUp(
  times: BigInt64Array,
  pointTimes: BigInt64Array,
  isOfDevice: (row: number) => boolean,
): { rows: Int32Array; points: Int32Array } {
  const rows = new Int32Array(times.length + pointTimes.length).fill(-1);
  const points = rows.slice();
  let row = 0;
  let count = 0;
  for (let point = 0; point < pointTimes.length; point++) {
    let match = -1;
    for (; row < times.length && times[row] <= pointTimes[point]; row++) {
      if (times[row] === pointTimes[point] && isOfDevice(row)) match = count;
      rows[count++] = row;
    }
    points[match < 0 ? count++ : match] = point;
  }
  while (row < times.length) rows[count++] = row++;
  return { rows: rows.subarray(0, count), points: points.subarray(0, count) };
}

function addPoints(batch: DeviceBatch, added: DeviceBatch, { column, labels }: AddedSeries): DeviceBatch {
  const { times, vectors } = batch;
  if (labels.length === 0 && sameTimes(times, added.times))
    return { times, vectors: vectors.with(column, added.vectors[0]) };
  const { rows, points } = pairUp(times, added.times, deviceTest(batch, labels));
  // These two are positions among the rows followed by the points.
  const rowsFirst = rows.map((row, at) => (row < 0 ? times.length + points[at] : row));
  const pointsFirst = points.map((point, at) => (point < 0 ? rows[at] : times.length + point));
  const pick = (ofRows: Vector, ofPoints: Vector, order: Int32Array): Vector =>
    takeVector(concatVectors(ofRows.kind, [ofRows, ofPoints]), order, false);
  return {
    times: takeTimes(concatTimes([times, added.times]), rowsFirst),
    vectors: vectors.map((vector, at) => {
      if (at < labels.length) return pick(vector, constantText(labels[at], added.times.length), rowsFirst);
      return at === column ? pick(vector, added.vectors[0], pointsFirst) : takeVector(vector, rows);
    }),
  };
}

async function* withoutEmptyBatches(batches: AsyncIterable<DeviceBatch>): AsyncGenerator<DeviceBatch> {
  for await (const batch of batches) if (batch.times.length > 0) yield batch;
}

/**
 * The result has a column for each of `kinds`, and the stored rows have the first of those. Their times may repeat, if
 * all the rows of a time are in one batch.
 */
export async function* addSeries(
  stored: AsyncIterable<DeviceBatch> | undefined,
  kinds: readonly VectorKind[],
  added: readonly AddedSeries[],
  task: Task,
): AsyncGenerator<DeviceBatch> {
  const lanes = added.map(({ read }, device) => ({ device, from: MIN_TIME, open: read }));
  if (stored) lanes.push({ device: added.length, from: MIN_TIME, open: () => withoutEmptyBatches(stored) });
  const stepRows = Math.max(MIN_STEP_ROWS, Math.floor(STEP_CELLS / (kinds.length + 1)));
  for await (const pieces of sweep(lanes, stepRows * lanes.length, stepRows, task)) {
    const own = pieces.at(-1)!.device === added.length ? pieces.pop() : undefined;
    const times = own?.times ?? new BigInt64Array(0);
    let batch = { times, vectors: kinds.map((kind, at) => own?.vectors[at] ?? nullVector(kind, times.length)) };
    for (const piece of pieces) batch = addPoints(batch, piece, added[piece.device]);
    yield batch;
  }
}

/** As `addSeries`, for a table's batches, which begin with the time. Rows without a time come last, and stay there. */
export async function* addSeriesToBatches(
  stored: AsyncIterable<Batch>,
  kinds: readonly VectorKind[],
  added: readonly AddedSeries[],
  task: Task,
): AsyncGenerator<Batch> {
  const batches = stored[Symbol.asyncIterator]();
  const nextBatch = async (): Promise<Batch | undefined> => (await batches.next()).value as Batch | undefined;
  let timeless: Batch | undefined;
  async function* timedBatches(): AsyncGenerator<PlacedBatch> {
    while (!timeless) {
      const batch = await nextBatch();
      if (!batch) return;
      const firstNull = batch.vectors[0].valid?.indexOf(0) ?? -1;
      const end = firstNull < 0 ? batch.length : firstNull;
      if (end < batch.length) timeless = sliceBatch(batch, end, batch.length);
      if (end > 0) yield { ...sliceBatch(batch, 0, end), startRow: 0 };
    }
  }
  async function* timedRows(): AsyncGenerator<DeviceBatch> {
    for await (const batch of withWholeTimes(timedBatches())) yield fromTimedBatch(batch);
  }
  try {
    for await (const rows of addSeries(timedRows(), kinds, added, task)) yield toTimedBatch(rows);
    for (let batch = timeless; batch; batch = await nextBatch()) {
      const { length, vectors } = batch;
      yield { length, vectors: [vectors[0], ...kinds.map((kind, at) => vectors[at + 1] ?? nullVector(kind, length))] };
    }
  } finally {
    await batches.return?.();
  }
}
