import { createRowFormatter } from '../../flatfile/row-format';
import { TidescopeError } from '../../model/errors';
import type { ExportSummary, TargetRef } from '../../model/export';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { Draft } from '../../storage/draft';
import { extensionOf } from '../../storage/locations';
import { openStorage } from '../../storage/open-storage';
import type { ExportInput } from './input';

export async function runExport(input: ExportInput, target: TargetRef, task: Task): Promise<ExportSummary> {
  const format = extensionOf(target.location);
  if (format !== 'csv' && format !== 'jsonl') throw new TidescopeError('usage', `Cannot write .${format} files.`);
  const storage = await openStorage(target.location, target.connection);
  const draft = await Draft.begin(storage, target.location, { force: target.force, sources: input.sourceFiles });
  try {
    const table = await input.table();
    const file = await draft.create();
    await file.write(createRowFormatter(format, table.fields, table.clock, target).header());
    let rows = 0;
    for await (const piece of input.formatted(table, format, {
      dialect: target.dialect,
      timeFormat: target.timeFormat,
    })) {
      throwIfCancelled(task);
      await file.write(piece.bytes);
      task.progress({ unit: 'rows', done: (rows += piece.rows), total: table.rowEstimate });
    }
    await draft.publish();
    return { format, rows, files: 1, bytes: draft.bytes };
  } catch (error) {
    await draft.abort();
    throw error;
  } finally {
    await storage.close();
  }
}
