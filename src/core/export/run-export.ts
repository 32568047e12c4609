// Writes rows to a file, a folder or a server, in the format that its name asks for.
import { isIotdb } from '../model/address';
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetFormat, TargetRef } from '../model/export';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { respelled } from '../storage/aliases';
import { Draft } from '../storage/draft';
import { extensionOf } from '../storage/locations';
import { openStorage } from '../storage/open-storage';
import type { Storage } from '../storage/storage';
import { writeArrow, writeParquet, writeText } from './flat-targets';
import type { ExportInput } from './input';

type FileFormat = Exclude<TargetFormat, 'iotdb'>;

const FORMATS = new Map<string, FileFormat>([
  ['tsfile', 'tsfile'],
  ['csv', 'csv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['parquet', 'parquet'],
  ['arrow', 'arrow'],
  ['arrows', 'arrow'],
  ['feather', 'arrow'],
]);

/** Undefined for a folder. */
async function formatOf(storage: Storage, location: string, task: Task): Promise<FileFormat | undefined> {
  const extension = extensionOf(location);
  if (!/[a-z]/.test(extension) || /[/\\]$/.test(location)) return undefined;
  if (FORMATS.has(extension) || (await storage.stat(location, task.signal))?.isFolder) return FORMATS.get(extension);
  throw new TidescopeError(
    'usage',
    `Cannot tell the format of ${location}; end its name in .tsfile, .csv, .parquet, .arrow or .jsonl, or in / for a folder of TsFiles.`,
  );
}

async function writeFlatFile(
  input: ExportInput,
  format: Exclude<FileFormat, 'tsfile'>,
  target: TargetRef,
  storage: Storage,
  draft: Draft,
  task: Task,
): Promise<ExportSummary> {
  try {
    const container = extensionOf(target.location) === 'arrows' ? 'stream' : 'file';
    let rows: number;
    if (format === 'arrow') rows = await writeArrow(await input.table(), container, draft, task);
    else if (format === 'parquet') rows = await writeParquet(await input.table(), storage.remote, draft, task);
    else rows = await writeText(input, format, target, draft, task);
    throwIfCancelled(task);
    await draft.publish();
    return { format, rows, files: 1, bytes: draft.bytes };
  } catch (error) {
    await draft.abort();
    throw error;
  }
}

export async function runExport(input: ExportInput, target: TargetRef, task: Task): Promise<ExportSummary> {
  if (isIotdb(target.location)) return (await import('../connectors/iotdb/target')).writeIotdb(input, target, task);
  const storage = await openStorage(target.location, target.connection);
  try {
    const format = await formatOf(storage, target.location, task);
    const isFolder = format === undefined || (format === 'tsfile' && (target.partitions ?? 1) > 1);
    const sources = await respelled(input.sourceFiles, storage, target.location, target.connection);
    const options = {
      force: target.force,
      sources,
      partExtension: isFolder ? 'tsfile' : undefined,
      signal: task.signal,
    };
    const beginDraft = (): Promise<Draft> => Draft.begin(storage, target.location, options);
    // A target that cannot be written is refused before any rows are read.
    const draft = await beginDraft();
    if (format && format !== 'tsfile') return await writeFlatFile(input, format, target, storage, draft, task);
    const { writeTsFiles } = await import('../connectors/tsfile/target');
    return await writeTsFiles(input, target, beginDraft, task);
  } finally {
    await storage.close();
  }
}
