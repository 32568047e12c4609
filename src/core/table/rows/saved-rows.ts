// Rows as a flat file or a query gives them. Their times may repeat, be missing and come in any order.
import { timeBounds } from '../../model/predicates';
import type { NativeScan, Predicate } from '../../model/table';
import type { Task } from '../../model/task';
import { ALL_TIME, covers, overlaps } from '../../model/time';
import type { Clock, TimeRange } from '../../model/time';
import type { Field } from '../../model/types';
import type { Batch, VectorOf } from '../../model/vector';
import { rowsWhere, takeBatch } from '../../model/vector-ops';
import type { FrameStore } from '../frame-store';
import { pace } from '../../storage/pace';

export interface ReadRequest {
  /** Indexes of the fields to return, in this order. With none, the batches still tell how many rows there are. */
  columns: readonly number[];
  /**
   * A hint: the reader may leave out whole batches in which no row can meet it. Its columns index the reader's fields,
   * and a constant for a TIMESTAMP is in that field's own unit.
   */
  predicate?: Predicate;
  /** A hint: the reader may leave out whole batches that end before this row, or that begin at `endRow` or later. */
  startRow?: number;
  endRow?: number;
}

/** At least one row, and where it stands among all the rows. */
export interface PlacedBatch extends Batch {
  /** The number of the first row, counting from 0. */
  startRow: number;
  /**
   * 1 for each line of nothing but separators; absent where there is none. Spreadsheets pad their exports with such
   * lines, so they are rows only in the form that shows a file as it was saved.
   */
  padding?: Uint8Array;
}

export interface SavedRows {
  /** The time column is a raw TIMESTAMP in the clock's unit. */
  readonly fields: readonly Field[];
  readonly timeColumn: number;
  readonly clock: Clock;
  readonly rowEstimate?: number;
  /** Whether a request's `startRow` is reached without reading the rows before it. */
  readonly canSeek: boolean;
  readonly native?: NativeScan;
  read(request: ReadRequest, task: Task): AsyncIterable<PlacedBatch>;
}

/** Every row, with the progress told to the task. */
export async function* readWithProgress<Read extends PlacedBatch>(
  rows: { rowEstimate?: number; read(request: ReadRequest, task: Task): AsyncIterable<Read> },
  columns: readonly number[],
  task: Task,
): AsyncGenerator<Read> {
  for await (const batch of rows.read({ columns }, task)) {
    const done = batch.startRow + batch.length;
    task.progress({ unit: 'rows', done, total: rows.rowEstimate && Math.max(done, rows.rowEstimate) });
    yield batch;
    await pace(task);
  }
}

export function withoutPadding({ padding, ...batch }: Batch & { padding?: Uint8Array }): Batch {
  return padding ? takeBatch(batch, rowsWhere(padding.map((flag) => 1 - flag))) : batch;
}

/** The rows whose time, which is their first column, lies in a range. Rows without a time lie only in ALL_TIME. */
export function keepRange(batch: Batch, range: TimeRange): Batch {
  if (covers(range, ALL_TIME)) return batch;
  const { values, valid } = batch.vectors[0] as VectorOf<'i64'>;
  const inside = new Uint8Array(batch.length);
  for (let row = 0; row < inside.length; row++)
    inside[row] = Number(values[row] >= range.from && values[row] <= range.to && (!valid || valid[row] === 1));
  return inside.includes(0) ? takeBatch(batch, rowsWhere(inside)) : batch;
}

/** Rows that have been put in a store, with the columns of `head`. */
export function storedRows(head: Pick<SavedRows, 'fields' | 'timeColumn' | 'clock'>, store: FrameStore): SavedRows {
  const { fields, timeColumn, clock } = head;
  return {
    fields,
    timeColumn,
    clock,
    rowEstimate: store.rowCount,
    canSeek: true,
    async *read({ columns, predicate, startRow = 0, endRow = Infinity }, task) {
      const bounds = timeBounds(predicate, timeColumn);
      for (const frame of store.frames) {
        if (frame.startRow + frame.length <= startRow || frame.startRow >= endRow) continue;
        if (!covers(bounds, ALL_TIME) && !overlaps(bounds, frame.range)) continue;
        yield { ...(await store.read(frame, columns)), startRow: frame.startRow };
        await pace(task);
      }
    },
  };
}
