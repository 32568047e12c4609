// Any rows as a temporary TsFile, which the engine can then reshape, index and chart like any other.
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { Draft } from '../storage/draft';
import { localStorage } from '../storage/local';
import { scratchPath } from '../storage/scratch';
import { writeTsFiles } from './export/tsfile-target';

/** Returns the file's path; the caller removes it. `device` is that of columns whose names hold none. */
export async function stageTable(table: Table, options: { device?: string }, task: Task): Promise<string> {
  const location = scratchPath('.tsfile');
  const isTable = table.name !== undefined;
  const target = { location, model: isTable ? undefined : 'aligned', verbatim: true } as const;
  const source = { table: async () => table, device: options.device };
  await writeTsFiles(
    source,
    { ...target, defaultName: 'result' },
    () => Draft.begin(localStorage, location, { sources: [] }),
    task,
  );
  return location;
}
