import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import type { HeldFiles } from '../../storage/held-files';
import type { Storage } from '../../storage/storage';
import { openTsFiles } from '../../tsfile/open';
import type { EarlierFiles } from '../../tsfile/open';
import type { TsFileStore } from '../../tsfile/store';

export interface OpenStore {
  storage: Storage;
  store: TsFileStore;
  /** The files, their sizes and their deletions: equal for two openings that give the same rows. */
  fingerprint: string;
  close(): Promise<void>;
}

/** The TsFiles of a source, with the storage that holds them. */
export async function openStore(
  { locations, connection, showDeleted, onlySeries }: SourceRef,
  files: HeldFiles,
  task: Task,
  earlier?: EarlierFiles,
): Promise<OpenStore> {
  const storage = await files.openStorage(locations[0], connection);
  // The reader's own reads take no signal, and one of them may be waiting for a server.
  const hangUp = (): void => void storage.close();
  task.signal.addEventListener('abort', hangUp);
  try {
    const store = await openTsFiles(storage, locations, { showDeleted, earlier, patterns: onlySeries }, task);
    const fingerprint = store.opened
      .map(({ location, bytes, deletionCount }) => `${location} ${bytes.size} ${deletionCount}`)
      .join('\n');
    return { storage, store, fingerprint, close: () => store.close().finally(() => storage.close()) };
  } catch (error) {
    await storage.close();
    throw error;
  } finally {
    task.signal.removeEventListener('abort', hangUp);
  }
}
