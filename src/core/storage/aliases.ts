// One cluster has many addresses: by name or number, by name service, over RPC or HTTP.
import { serverAt } from '../model/kinds';
import { pathOf } from './locations';
import { openStorage } from './open-storage';
import type { Storage, StorageOptions } from './storage';

/**
 * `files` as `storage` spells them, if those at or below `target`'s path turn out to be there: with the same size and
 * the same time of change, to the millisecond. Otherwise `files` as they are.
 */
export async function resolveAliases(
  files: readonly string[],
  storage: Storage,
  target: string,
  options?: StorageOptions,
): Promise<readonly string[]> {
  if (!storage.remote) return files;
  const below = `${pathOf(target)}/`.replace('//', '/');
  const atRisk = files.filter((file) => serverAt(file, 'files') && `${pathOf(file)}/`.startsWith(below));
  if (atRisk.length === 0) return files;
  const root = target.split('/', 3).join('/');
  const twins = await Promise.all(atRisk.map((file) => storage.canonical(root + pathOf(file))));
  const home = await openStorage(atRisk[0], { caFile: options?.caFile });
  const [ours, theirs] = await Promise.all([storage.stat(twins[0]), home.stat(atRisk[0])]).finally(() => home.close());
  return ours && ours.sizeBytes === theirs?.sizeBytes && ours.modifiedMs === theirs.modifiedMs ? twins : files;
}
