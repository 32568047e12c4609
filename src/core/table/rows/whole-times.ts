// Keeps the rows of each time together in one batch.
import { isNull } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';
import { joinBatches, sliceBatch } from '../../model/vector-ops';
import type { PlacedBatch } from './saved-rows';

const slicePlaced = (batch: PlacedBatch, start: number, end: number): PlacedBatch => ({
  ...sliceBatch(batch, start, end),
  startRow: batch.startRow + start,
});

/** The rows [start, end) of a batch in time order that have the same time as one of them. */
function stretchOfTime(batch: Batch, row: number): { start: number; end: number } {
  const times = batch.vectors[0] as VectorOf<'i64'>;
  const isSame = (other: number): boolean => times.values[other] === times.values[row] && !isNull(times, other);
  let [start, end] = [row, row + 1];
  while (start > 0 && isSame(start - 1)) start--;
  while (end < batch.length && isSame(end)) end++;
  return { start, end };
}

function continuesTime(before: Batch, after: Batch): boolean {
  const [earlier, later] = [before, after].map(({ vectors }) => vectors[0] as VectorOf<'i64'>);
  return !isNull(later, 0) && earlier.values.at(-1) === later.values[0];
}

/** Cuts batches that are in time order anew, so that the rows of each time are in one batch. */
export async function* withWholeTimes(batches: AsyncIterable<PlacedBatch>): AsyncGenerator<PlacedBatch> {
  let held: PlacedBatch[] = [];
  const release = (): PlacedBatch => ({ startRow: held[0].startRow, ...joinBatches(held.splice(0)) });
  for await (const batch of batches) {
    const last = held.at(-1);
    if (!last || !continuesTime(last, batch)) {
      if (last) yield release();
      held = [batch];
      continue;
    }
    const { start } = stretchOfTime(last, last.length - 1);
    if (start > 0) {
      yield slicePlaced(last, 0, start);
      held = [slicePlaced(last, start, last.length)];
    }
    const { end } = stretchOfTime(batch, 0);
    held.push(slicePlaced(batch, 0, end));
    if (end === batch.length) continue;
    yield release();
    held = [slicePlaced(batch, end, batch.length)];
  }
  if (held.length) yield release();
}
