// Picks the kind of source by its address or extension. Each kind's code is loaded only when it is needed.
import { flatKindOf } from '../formats/kinds';
import { isIotdb } from '../model/address';
import { TidescopeError } from '../model/errors';
import type { SourceRef } from '../model/selection';
import { offsetRule } from '../model/time-zone';
import { schemeOf } from '../storage/locations';
import type { SourceOpener } from './source';
import { openTsFileSource } from './tsfile/source';

/** The first that fits is used; whatever fits none is taken for TsFiles. */
const KINDS: { fits(ref: SourceRef): boolean; load(): Promise<SourceOpener> }[] = [
  {
    fits: ({ locations }) => isIotdb(locations[0]),
    load: async () => (await import('./iotdb/source')).openIotdb,
  },
  {
    fits: ({ locations }) => schemeOf(locations[0]) === 'dolphindb',
    load: async () => (await import('./dolphindb/source')).openDolphinDb,
  },
  {
    fits: ({ locations }) => locations.some(flatKindOf),
    load: async () => (await import('./flat/source')).openFlatSource,
  },
];

const isNotFound = (error: unknown): boolean => error instanceof TidescopeError && error.code === 'not-found';

/** A folder or a glob that holds no TsFile may hold flat files. */
const openFiles: SourceOpener = (ref, secrets, task) =>
  openTsFileSource(ref, secrets, task).catch(async (error) => {
    if (!isNotFound(error)) throw error;
    const { openFlatSource } = await import('./flat/source');
    return openFlatSource(ref, secrets, task).catch((other) => Promise.reject(isNotFound(other) ? error : other));
  });

const placeOf = (location: string): string => (schemeOf(location) ? location.split('/', 3).join('/') : '');

export const openSource: SourceOpener = async (ref, secrets, task) => {
  if (ref.locations.length === 0 || ref.locations.includes(''))
    throw new TidescopeError('usage', 'Name a file, folder or address to open.');
  if (new Set(ref.locations.map(placeOf)).size > 1)
    throw new TidescopeError(
      'usage',
      'Files that are opened together must all be on this machine, or all on one server.',
    );
  if (ref.timeZone !== undefined) offsetRule(ref.timeZone);
  const open = (await KINDS.find(({ fits }) => fits(ref))?.load()) ?? openFiles;
  return open(ref, secrets, task);
};
