// Sorts any number of rows by time in bounded memory. Rows of one time keep their order, and rows without one go last.
import type { Task } from '../../model/task';
import { lowerBound } from '../../model/time';
import { isInOrder, stableOrder } from '../../model/time-order';
import { batchByteLength } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';
import { joinBatches, rowsWhere, sliceBatch, takeBatch } from '../../model/vector-ops';
import { FrameStore } from '../frame-store';
import type { StoredFrame } from '../frame-store';
import { pace } from '../../storage/pace';

/** This much is sorted at once. Sorting takes about three times as much. */
const RUN_BYTES = 32 << 20;
/** Merging holds one frame of every run. */
const FRAME_BYTES = 512 << 10;
/** With thousands of columns, shorter frames than this would be mostly bookkeeping. */
const MIN_FRAME_ROWS = 64;

const timesOf = (batch: Batch, timeColumn: number): BigInt64Array =>
  (batch.vectors[timeColumn] as VectorOf<'i64'>).values;

/** Separates the rows that have a time from those that have none. */
function splitByPresence(batch: Batch, timeColumn: number): { timed: Batch; timeless?: Batch } {
  const { valid } = batch.vectors[timeColumn];
  if (!valid?.includes(0)) return { timed: batch };
  const timeless = takeBatch(batch, rowsWhere(valid.map((flag) => 1 - flag)));
  return { timed: takeBatch(batch, rowsWhere(valid)), timeless };
}

/** Sorts rows that fit in memory. */
export function sortBatch(batch: Batch, timeColumn: number): Batch {
  const { timed, timeless } = splitByPresence(batch, timeColumn);
  const times = timesOf(timed, timeColumn);
  const sorted = isInOrder(times) ? timed : takeBatch(timed, stableOrder(times));
  return timeless ? joinBatches([sorted, timeless]) : sorted;
}

async function addInFrames(store: FrameStore, batch: Batch): Promise<StoredFrame[]> {
  const frameRows = Math.max(MIN_FRAME_ROWS, Math.ceil((batch.length * FRAME_BYTES) / batchByteLength(batch)));
  const frames: StoredFrame[] = [];
  for (let start = 0; start < batch.length; start += frameRows)
    frames.push(await store.add(sliceBatch(batch, start, Math.min(batch.length, start + frameRows))));
  return frames;
}

/** Each step takes, from every run, the rows that no unread row can come before. */
async function* mergeRuns(store: FrameStore, runs: StoredFrame[][], timeColumn: number): AsyncGenerator<Batch> {
  let cursors = runs.map((frames) => ({ frames, rows: undefined as Batch | undefined }));
  while (cursors.length) {
    for (const cursor of cursors) cursor.rows ??= await store.read(cursor.frames.shift()!);
    const ends = cursors.map(({ rows }) => timesOf(rows!, timeColumn).at(-1)!);
    const first = ends.reduce((best, end, at) => (end < ends[best] ? at : best), 0);
    const parts = cursors.map((cursor, at) => {
      const rows = cursor.rows!;
      // The run that ends first may have more rows of its last time, and those come before the later runs' rows.
      const count = lowerBound(timesOf(rows, timeColumn), at <= first ? ends[first] + 1n : ends[first]);
      cursor.rows = count < rows.length ? sliceBatch(rows, count, rows.length) : undefined;
      return sliceBatch(rows, 0, count);
    });
    yield sortBatch(joinBatches(parts.filter(({ length }) => length)), timeColumn);
    cursors = cursors.filter(({ rows, frames }) => rows || frames.length);
  }
}

/** The caller closes the store. `runBytes` is for tests. */
export async function sortByTime(
  batches: AsyncIterable<Batch>,
  timeColumn: number,
  task: Task,
  runBytes = RUN_BYTES,
): Promise<FrameStore> {
  const sorted = new FrameStore(timeColumn);
  const unmerged = new FrameStore(timeColumn);
  const runs: StoredFrame[][] = [];
  const timelessFrames: StoredFrame[] = [];
  const held: Batch[] = [];
  let heldBytes = 0;
  const sortHeld = (): Batch => sortBatch(joinBatches(held.splice(0)), timeColumn);
  try {
    for await (const batch of batches) {
      const { timed, timeless } = splitByPresence(batch, timeColumn);
      if (timeless) timelessFrames.push(await unmerged.add(timeless));
      if (timed.length === 0) continue;
      held.push(timed);
      heldBytes += batchByteLength(timed);
      if (heldBytes < runBytes) continue;
      runs.push(await addInFrames(unmerged, sortHeld()));
      heldBytes = 0;
    }
    if (held.length && runs.length) runs.push(await addInFrames(unmerged, sortHeld()));
    if (held.length) await addInFrames(sorted, sortHeld());
    for await (const batch of mergeRuns(unmerged, runs, timeColumn)) {
      await addInFrames(sorted, batch);
      task.progress({ unit: 'rows', done: sorted.rowCount, total: unmerged.rowCount });
      await pace(task);
    }
    for (const frame of timelessFrames) await sorted.add(await unmerged.read(frame));
    return sorted;
  } catch (error) {
    await sorted.close();
    throw error;
  } finally {
    await unmerged.close();
  }
}
