// Rows into a draft as CSV, JSON Lines, Arrow or Parquet. Each returns the number of rows.
import { createRowFormatter } from '../formats/text/row-format';
import type { TargetRef } from '../model/export';
import { scanAll } from '../model/table';
import type { Table } from '../model/table';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Batch } from '../model/vector';
import { copyBytes } from '../storage/copy';
import type { Draft } from '../storage/draft';
import { localStorage } from '../storage/local';
import { scratchPath } from '../storage/scratch';
import type { ExportInput } from './input';

function progressOf(table: Table, task: Task): { rows: number; add(rows: number): void } {
  return {
    rows: 0,
    add(rows) {
      throwIfCancelled(task);
      task.progress({ unit: 'rows', done: (this.rows += rows), total: table.rowEstimate });
    },
  };
}

export async function writeText(
  input: ExportInput,
  format: 'csv' | 'jsonl',
  { dialect, timeFormat }: TargetRef,
  draft: Draft,
  task: Task,
): Promise<number> {
  const table = await input.table();
  const progress = progressOf(table, task);
  const file = await draft.create();
  await file.write(createRowFormatter(format, table.fields, table.clock, { dialect, timeFormat }).header());
  for await (const { rows, bytes } of input.formatted(table, format, { dialect, timeFormat })) {
    await file.write(bytes);
    progress.add(rows);
  }
  return progress.rows;
}

export async function writeArrow(
  table: Table,
  container: 'stream' | 'file',
  draft: Draft,
  task: Task,
): Promise<number> {
  const { arrowBytes } = await import('../formats/arrow/writer');
  const progress = progressOf(table, task);
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of scanAll(table, task)) {
      yield batch;
      progress.add(batch.length);
    }
  }
  const file = await draft.create();
  for await (const bytes of arrowBytes(table.fields, table.clock, batches(), container, table.name))
    await file.write(bytes);
  return progress.rows;
}

/** DuckDB writes only to a local path, so a remote target is copied from a temporary file. */
export async function writeParquet(table: Table, isRemote: boolean, draft: Draft, task: Task): Promise<number> {
  const { copyToParquet } = await import('../formats/parquet/copy');
  const file = await draft.create();
  const path = isRemote ? scratchPath('.parquet') : draft.location;
  try {
    const rows = await draft.named(copyToParquet(table, path, task));
    if (isRemote) await copyBytes(await localStorage.open(path), file, task);
    else draft.bytes = (await localStorage.stat(path))!.sizeBytes;
    return rows;
  } finally {
    if (isRemote) await localStorage.remove(path);
  }
}
