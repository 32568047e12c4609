// Writes rows to a file, a folder or a server, in the format that its name asks for.
import { loadTarget } from '../connectors/registry';
import { loadWriter } from '../formats/registry';
import { TidescopeError } from '../model/errors';
import { ignoredOptionNotices } from '../model/export';
import type { ExportSummary, TargetRef } from '../model/export';
import { folderFormat, targetServerAt, WRITABLE_FORMATS, writtenFormatAt } from '../model/kinds';
import type { FlatKind, Format, TargetKind } from '../model/kinds';
import { say } from '../model/messages/files';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { resolveAliases } from '../storage/aliases';
import { Draft } from '../storage/draft';
import { looksLikeFolder } from '../storage/locations';
import { openStorage } from '../storage/open-storage';
import type { Storage } from '../storage/storage';
import type { ExportInput } from './input';

/** Undefined for a folder. */
async function chooseFormat(storage: Storage, location: string, task: Task): Promise<Format | undefined> {
  if (looksLikeFolder(location)) return undefined;
  const format = writtenFormatAt(location);
  if (format || (await storage.stat(location, task.signal))?.isFolder) return format;
  const endings = WRITABLE_FORMATS.map(({ extensions }) => `.${extensions[0]}`);
  throw new TidescopeError('usage', say.unknownFormat({ location, endings, format: folderFormat.name }));
}

async function writeFlatFile(
  input: ExportInput,
  kind: FlatKind & TargetKind,
  target: TargetRef,
  draft: Draft,
  task: Task,
): Promise<ExportSummary> {
  try {
    const { writeRows } = await loadWriter(kind);
    const rows = await writeRows(await input.table(), target, draft, task);
    throwIfCancelled(task);
    await draft.publish();
    return { format: kind, rows, files: 1, bytes: draft.bytes };
  } catch (error) {
    await draft.abort();
    throw error;
  }
}

async function writeFiles(input: ExportInput, target: TargetRef, storage: Storage, task: Task): Promise<ExportSummary> {
  const named = await chooseFormat(storage, target.location, task);
  const format = named ?? folderFormat;
  const isFolder = !named || (format.storesSeries && (target.partitions ?? 1) > 1);
  const options = {
    force: target.force,
    sources: await resolveAliases(input.sourceFiles, storage, target.location, target.connection),
    partExtension: isFolder ? format.extensions[0] : undefined,
    signal: task.signal,
    beforePublish: input.confirmSource,
  };
  const beginDraft = (): Promise<Draft> => Draft.begin(storage, target.location, options);
  // A target that cannot be written is refused before any rows are read.
  const draft = await beginDraft();
  for (const notice of ignoredOptionNotices(format, target)) task.notify(notice);
  if (!format.storesSeries) return writeFlatFile(input, format.kind as FlatKind & TargetKind, target, draft, task);
  const writeTarget = await loadTarget(format);
  return writeTarget(input, target, beginDraft, task);
}

export async function runExport(input: ExportInput, target: TargetRef, task: Task): Promise<ExportSummary> {
  const server = targetServerAt(target.location);
  if (server) {
    for (const notice of ignoredOptionNotices(server, target)) task.notify(notice);
    const writeTarget = await loadTarget(server);
    // A server takes rows as they come, so there is no later moment at which the export could be called off.
    await input.confirmSource?.();
    return writeTarget(input, target, task);
  }
  const storage = await openStorage(target.location, target.connection);
  return writeFiles(input, target, storage, task).finally(() => storage.close());
}
