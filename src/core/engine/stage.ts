// Any rows as a temporary TsFile, which the engine can then reshape, index and chart like any other.
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { Draft } from '../storage/draft';
import { localStorage } from '../storage/local';
import { scratchPath } from '../storage/scratch';
import { writeTsFiles } from '../connectors/tsfile/target';

export interface StageOptions {
  /** The device of columns whose names hold none. */
  device?: string;
  /** Whether the table is a flat file. That can be scanned again, which lets its rows be taken for sorted until one proves late. */
  isFile?: boolean;
  /** A temporary path to use in place of a fresh one. */
  location?: string;
}

/** Returns the file's path. The file goes when the process ends, if not before. */
export async function stageTable(table: Table, options: StageOptions, task: Task): Promise<string> {
  const { device, isFile, location = scratchPath('.tsfile') } = options;
  const model = table.name === undefined ? 'aligned' : undefined;
  // In the narrow form a null means that the device has no such series.
  const keepEmpty = !table.fields.some(({ role }) => role === 'device');
  const target = { location, model, defaultName: 'result', verbatim: true, keepEmpty, unsorted: !isFile } as const;
  const rows = async (): Promise<Table> => table;
  await writeTsFiles(
    { table: rows, rawRows: isFile ? rows : undefined, device },
    target,
    () => Draft.begin(localStorage, location, { sources: [] }),
    task,
  );
  return location;
}
