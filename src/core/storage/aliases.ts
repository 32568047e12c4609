// Recognises a source's file when the target spells its path differently, or names the same cluster differently: by host
// name, IP address or name service, over RPC or HTTP.
import { serverAt } from '../model/kinds';
import { pathOf } from './locations';
import { openStorage } from './open-storage';
import { spellAsTarget } from './spellings';
import type { Storage, StorageOptions } from './storage';

/**
 * The source's files as `storage` spells the target. Remote ones are taken to be on the target's cluster if the first
 * one at or below the target's path has the same size and time of change on both. Otherwise `files` is returned.
 * `options` say how the source's server is reached.
 */
export async function resolveAliases(
  files: readonly string[],
  storage: Storage,
  target: string,
  options?: StorageOptions,
): Promise<readonly string[]> {
  if (!storage.remote) return spellAsTarget(files, await storage.canonical(target));
  const below = `${pathOf(target)}/`.replace('//', '/');
  const atRisk = files.filter((file) => serverAt(file, 'files') && `${pathOf(file)}/`.startsWith(below));
  if (atRisk.length === 0) return files;
  const root = target.split('/', 3).join('/');
  const twins = await Promise.all(atRisk.map((file) => storage.canonical(root + pathOf(file))));
  const { caFile, gatewayPath, keytab } = options ?? {};
  const home = await openStorage(atRisk[0], { caFile, gatewayPath, keytab });
  const [ours, theirs] = await Promise.all([storage.stat(twins[0]), home.stat(atRisk[0])]).finally(() => home.close());
  return ours && ours.sizeBytes === theirs?.sizeBytes && ours.modifiedMs === theirs.modifiedMs ? twins : files;
}
