import { TidescopeError } from '../model/errors';
import { localStorage } from './local';
import { schemeOf } from './locations';
import type { Storage, StorageOptions } from './storage';

/** The storage that holds a location. Close it when done. */
export async function openStorage(location: string, options: StorageOptions = {}): Promise<Storage> {
  const scheme = schemeOf(location);
  if (scheme === undefined) return localStorage;
  if (scheme === 'hdfs') return (await import('./hdfs/hdfs-storage')).openHdfs(location, options);
  if (scheme === 'webhdfs' || scheme === 'swebhdfs')
    return (await import('./webhdfs/webhdfs-storage')).openWebHdfs(location, options);
  throw new TidescopeError('usage', `${scheme}:// is not a kind of address that holds files.`);
}
