// What a flat format's `target.ts` offers: a table as a file and, if it can be printed, as a stream of bytes.
import type { TargetRef } from '../model/export';
import type { Table } from '../model/table';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Draft } from '../storage/draft';

/** The next bytes of the output, which the encoder does not use again, and how many more rows have been written with them. */
export interface EncodedRows {
  rows: number;
  bytes: Uint8Array;
}

/** `target` has no location when the bytes go to standard output. */
export type EncodeRows = (table: Table, target: Partial<TargetRef>, task: Task) => AsyncIterable<EncodedRows>;

/** Fills the draft, and returns the number of rows. The caller publishes the draft or aborts it. */
export type WriteRows = (table: Table, target: TargetRef, draft: Draft, task: Task) => Promise<number>;

/** The writer of a format whose bytes come in order, from first to last. */
export function streamingWriter(encodeRows: EncodeRows): WriteRows {
  return async (table, target, draft, task) => {
    const file = await draft.create();
    let done = 0;
    // The next rows are made while these are written.
    let writing = Promise.resolve();
    try {
      for await (const { rows, bytes } of encodeRows(table, target, task)) {
        await writing;
        throwIfCancelled(task);
        writing = file.write(bytes);
        // Its failure is thrown where it is next waited for.
        writing.catch(() => {});
        done += rows;
        if (rows > 0) task.progress({ unit: 'rows', done, total: table.rowEstimate });
      }
    } finally {
      await writing;
    }
    return done;
  };
}
