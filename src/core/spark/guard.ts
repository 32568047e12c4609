// Finds the files that a job reads, so that its target does not replace one of them.
import { TidescopeError } from '../model/errors';
import type { TargetRef } from '../model/export';
import { serverAt } from '../model/kinds';
import { say } from '../model/messages/spark';
import type { SourceRef } from '../model/selection';
import { createTask } from '../model/task';
import type { Notice, Task } from '../model/task';
import { findFiles } from '../storage/find-files';
import { withStorage } from '../storage/open-storage';

const isOnServer = (location: string): boolean => serverAt(location) !== undefined;

/**
 * A reader only gets a notice of a folder that cannot be listed. Here it is a failure, because the folder might hold
 * the target.
 */
function failOnLoss({ level, data }: Notice): void {
  if (level === 'loss') throw new TidescopeError('permission', data);
}

async function filesAt(location: string, { connection }: SourceRef, { signal }: Task): Promise<string[]> {
  return withStorage({ location, connection }, async (storage) => {
    const found = await findFiles(storage, [location], createTask({ signal, notify: failOnLoss }));
    return Promise.all(found.map((file) => storage.canonical(file.location)));
  });
}

/**
 * The canonical locations of those files of the sources that the target could be. A source that is not there on this
 * machine cannot be harmed from it. But one that cannot be listed might be, and so that is a failure.
 */
export async function filesAtRisk(sources: SourceRef[], target: TargetRef, task: Task): Promise<string[]> {
  const existing = await withStorage(target, (storage) => storage.stat(target.location, task.signal));
  if (!existing) return [];
  const files: string[][] = [];
  for (const source of sources)
    for (const location of source.locations) {
      if (serverAt(location, 'database') || isOnServer(location) !== isOnServer(target.location)) continue;
      try {
        files.push(await filesAt(location, source, task));
      } catch (error) {
        if (!(error instanceof TidescopeError) || error.code === 'cancelled') throw error;
        if (error.code === 'not-found') continue;
        const message = say.mayBeSource({ location: target.location, cause: error.data });
        throw new TidescopeError(error.code, message, { cause: error });
      }
    }
  return files.flat();
}
