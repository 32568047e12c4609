// Writes rows to a file, a folder or a server, in the format that its name asks for.
import { loadBackupWriter, loadTarget } from '../connectors/registry';
import { loadWriter } from '../formats/registry';
import { TYPED_DIALECT } from '../model/catalog';
import { TidescopeError } from '../model/errors';
import { ignoredOptionNotices } from '../model/export';
import type { ExportSummary, TargetRef } from '../model/export';
import {
  BACKED_UP_SERVERS,
  folderFormat,
  matchExtension,
  serverAt,
  targetServerAt,
  WRITABLE_FORMATS,
  WRITABLE_SERVERS,
  writtenFormatAt,
} from '../model/kinds';
import type { FlatKind, Format, Server, TargetKind } from '../model/kinds';
import { copyMessages } from '../model/messages/copy';
import { say } from '../model/messages/files';
import { planMessages } from '../model/messages/plan';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { resolveAliases } from '../storage/aliases';
import { Draft } from '../storage/draft';
import { looksLikeFolder } from '../storage/locations';
import { openStorage } from '../storage/open-storage';
import type { Storage } from '../storage/storage';
import type { ExportInput } from './input';
import { RefusedRows } from './refused-rows';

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
    sources: await resolveAliases(
      input.sourceFiles,
      storage,
      target.location,
      input.sourceConnection ?? target.connection,
    ),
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

async function writeBackup(
  input: ExportInput,
  target: TargetRef,
  storage: Storage,
  task: Task,
): Promise<ExportSummary> {
  const { location, force } = target;
  const server = BACKED_UP_SERVERS.find((kind) => kind === serverAt(input.origin?.ref.locations[0] ?? ''));
  if (!server)
    throw new TidescopeError('usage', copyMessages.needsServer({ kinds: BACKED_UP_SERVERS.map(({ name }) => name) }));
  if (!looksLikeFolder(location) && writtenFormatAt(location))
    throw new TidescopeError('usage', copyMessages.needsFolder({ location }));
  for (const notice of ignoredOptionNotices(folderFormat, target)) task.notify(notice);
  const options = { force, sources: [], partExtension: folderFormat.extensions[0], signal: task.signal };
  const write = await loadBackupWriter(server);
  return write(input, target, (entries) => Draft.begin(storage, location, { ...options, entries }), task);
}

/** Fails at once if the file could not be written, so that no row is refused with nowhere to go. */
async function openRefusedRows(
  input: ExportInput,
  location: string,
  force: boolean | undefined,
  task: Task,
): Promise<RefusedRows> {
  const format = targetServerAt(location) ? undefined : writtenFormatAt(location);
  if (!format || format.storesSeries) {
    const flat = WRITABLE_FORMATS.filter(({ storesSeries }) => !storesSeries);
    const endings = flat.map(({ extensions }) => `.${extensions[0]}`);
    throw new TidescopeError('usage', planMessages.refusedNeedsFlatFile({ location, endings }));
  }
  const withDraft = async (file: string, work: (draft: Draft) => Promise<unknown>): Promise<void> => {
    const storage = await openStorage(file, undefined);
    try {
      const sources = await resolveAliases(input.sourceFiles, storage, file, undefined);
      await work(await Draft.begin(storage, file, { force, sources, signal: task.signal }));
    } finally {
      await storage.close();
    }
  };
  await withDraft(location, (draft) => draft.create().finally(() => draft.abort()));
  // These options record the types of columns and the unit of times, as far as each format can.
  const dialect = matchExtension(location, TYPED_DIALECT.extensions) ? TYPED_DIALECT.name : undefined;
  const options = { dialect, timeFormat: format.isText ? 'iso' : 'datetime' } as const;
  return new RefusedRows(location, (table, file) =>
    withDraft(file, (draft) => {
      const rows = { ...input, table: async () => table };
      return writeFlatFile(rows, format.kind as FlatKind & TargetKind, { ...options, location: file }, draft, task);
    }),
  );
}

async function writeToServer(
  input: ExportInput,
  server: Server,
  target: TargetRef,
  task: Task,
): Promise<ExportSummary> {
  for (const notice of ignoredOptionNotices(server, target)) task.notify(notice);
  const writeTarget = await loadTarget(server);
  // A server takes rows as they come, so there is no later moment at which the export could be called off.
  await input.confirmSource?.();
  if (target.refused === undefined) return writeTarget(input, target, task);
  const refused = await openRefusedRows(input, target.refused, target.force, task);
  return writeTarget(input, target, task, refused).finally(() => refused.close());
}

export async function runExport(input: ExportInput, target: TargetRef, task: Task): Promise<ExportSummary> {
  const server = targetServerAt(target.location);
  if (!server?.plansWrites && (target.dryRun || target.refused !== undefined)) {
    const kinds = WRITABLE_SERVERS.filter(({ plansWrites }) => plansWrites).map(({ name }) => name);
    throw new TidescopeError('usage', planMessages.noPlan({ flag: target.dryRun ? 'dry-run' : 'refused', kinds }));
  }
  if (server) return writeToServer(input, server, target, task);
  const storage = await openStorage(target.location, target.connection);
  const write = target.allDatabases ? writeBackup : writeFiles;
  return write(input, target, storage, task).finally(() => storage.close());
}
