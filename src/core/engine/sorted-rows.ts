// A sort that gives its first rows early. A query for just those runs first, and the whole sort follows on demand.
import type { SelectedTable } from '../connectors/source';
import { ByteCache } from '../model/byte-cache';
import type { View } from '../model/selection';
import { scanAll, streamedTable, tableOfBatches } from '../model/table';
import type { Task } from '../model/task';
import { batchByteLength } from '../model/vector';
import type { Batch } from '../model/vector';
import { sliceBatch } from '../model/vector-ops';
import { queryWithProgress, refineSql } from '../sql/refine';

/** Several screens of rows, and a whole number of the grid's blocks. */
const FIRST_ROWS = 1024;
/** A table this short is sorted whole in the time that a second query would take to start. */
const SHORT_TABLE_ROWS = 50_000;
const CACHE_BYTES = 8 << 20;

/** The first rows of recent sorts, by the open view that was sorted. Back then shows them at once. */
const caches = new WeakMap<object, ByteCache<string, Batch[]>>();

const countRows = (batches: readonly Batch[]): number => batches.reduce((sum, { length }) => sum + length, 0);

async function fetchFirstRows(table: SelectedTable, sql: string, owner: object, task: Task): Promise<Batch[]> {
  const cache = caches.get(owner) ?? caches.set(owner, new ByteCache(CACHE_BYTES)).get(owner)!;
  const known = cache.get(sql);
  if (known) return known;
  const batches: Batch[] = [];
  for await (const batch of scanAll(await queryWithProgress(`${sql} limit ${FIRST_ROWS}`, table, task), task))
    batches.push(batch);
  // Fewer rows are the whole answer. No second scan would follow them to give the notices again, so they are not kept.
  const bytes = batches.reduce((sum, batch) => sum + batchByteLength(batch), sql.length);
  if (countRows(batches) === FIRST_ROWS) cache.set(sql, batches, bytes);
  return batches;
}

/**
 * The filtered and sorted rows for the grid. `owner` lives as long as the table's rows stay the same. It is absent for
 * a server, which might give other rows to a second scan.
 */
export async function refineForGrid(
  table: SelectedTable,
  view: View,
  owner: object | undefined,
  task: Task,
): Promise<SelectedTable> {
  const sql = refineSql(table, view);
  const { name, fields, clock, isUnordered, rowEstimate } = table;
  const head = { name, fields, clock, isUnordered };
  if (!view.sort || !owner || (rowEstimate ?? Infinity) <= SHORT_TABLE_ROWS)
    return { ...(await queryWithProgress(sql, table, task)), ...head };
  const first = await fetchFirstRows(table, sql, owner, task);
  if (countRows(first) < FIRST_ROWS) return tableOfBatches(head, first);

  // The order leaves no ties, so the whole sort begins with exactly the first rows.
  async function* batches(): AsyncGenerator<Batch> {
    yield* first;
    let toSkip = FIRST_ROWS;
    for await (const batch of scanAll(await queryWithProgress(sql, table, task), task)) {
      if (toSkip < batch.length) yield sliceBatch(batch, toSkip, batch.length);
      toSkip = Math.max(0, toSkip - batch.length);
    }
  }
  return streamedTable(head, batches());
}
