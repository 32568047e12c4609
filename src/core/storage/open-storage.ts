import { TidescopeError } from '../model/errors';
import { schemeOf, serverAt } from '../model/kinds';
import { say } from '../model/messages/locations';
import { localStorage } from './local';
import type { OpenStorage, Storage, StorageOptions } from './storage';

/** The storage that holds a location. Close it when done. */
export async function openStorage(location: string, options: StorageOptions = {}): Promise<Storage> {
  const scheme = schemeOf(location);
  if (scheme === undefined) return localStorage;
  const place = serverAt(location, 'files');
  if (!place) throw new TidescopeError('usage', say.holdsNoFiles({ scheme }));
  // The bundler reads this import as a pattern, and takes in every folder that fits.
  const module = (await import(`./${place.kind}/storage.ts`)) as { openStorage: OpenStorage };
  return module.openStorage(location, options);
}

/** Opens the storage of a location for one piece of work. */
export async function withStorage<Result>(
  { location, connection }: { location: string; connection?: StorageOptions },
  work: (storage: Storage) => Promise<Result>,
): Promise<Result> {
  const storage = await openStorage(location, connection);
  return work(storage).finally(() => storage.close());
}
