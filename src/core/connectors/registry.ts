// Picks the connector by an address, an extension or a file's content, and loads its code when it is first needed.
// The bundler reads each import with a variable as a pattern and takes in every folder that fits, so a new connector is
// not listed here.
import { TidescopeError } from '../model/errors';
import { ALL_FORMATS, flatKindOf, folderFormat, formatAt, kindNamed, schemeOf, serverAt } from '../model/kinds';
import type { Format, Kind, Server, SourceKind } from '../model/kinds';
import { say } from '../model/messages/locations';
import { rowMessages } from '../model/messages/rows';
import type { SourceRef } from '../model/selection';
import type { Task } from '../model/task';
import { offsetRule } from '../model/time-zone';
import type { Divider, Inspect, Inspector, WriteBackup, WriteToFiles, WriteToServer } from './connector';
import type { Source, SourceOpener } from './source';

async function loadOpener({ kind }: Kind): Promise<SourceOpener> {
  const module = (await import(`./${kind}/source.ts`)) as { openSource: SourceOpener };
  return module.openSource;
}

/** One connector serves every flat format. */
const loadFlatOpener = async (): Promise<SourceOpener> => (await import('./flat/source')).openFlatSource;

const isNotFound = (error: unknown): boolean => error instanceof TidescopeError && error.code === 'not-found';

/** A folder or a glob that holds no file of series may hold flat files. */
const openFiles: SourceOpener = async (ref, secrets, task, holding) => {
  const openSeries = await loadOpener(formatAt(ref.locations[0]) ?? folderFormat);
  try {
    return await openSeries(ref, secrets, task, holding);
  } catch (error) {
    if (!isNotFound(error)) throw error;
    const openFlat = await loadFlatOpener();
    return openFlat(ref, secrets, task, holding).catch((other) => Promise.reject(isNotFound(other) ? error : other));
  }
};

/** Files whose names tell nothing are judged by their content. */
const openUnnamedFormat: SourceOpener = async (ref, secrets, task, holding) => {
  const format = await (await import('./flat/content')).identifyFormat(ref, task);
  const open = format && !format.storesSeries ? await loadFlatOpener() : openFiles;
  return open(ref, secrets, task, holding);
};

async function chooseOpener(locations: string[]): Promise<SourceOpener> {
  const database = serverAt(locations[0], 'database');
  if (!database && locations.some(flatKindOf)) return loadFlatOpener();
  if (!database) return locations.some(formatAt) ? openFiles : openUnnamedFormat;
  if (locations.length > 1) throw new TidescopeError('usage', say.oneAddress({ kind: database.name }));
  return loadOpener(database);
}

const placeOf = (location: string): string => (schemeOf(location) ? location.split('/', 3).join('/') : '');

/** Refuses locations that cannot be one source. */
export function checkLocations(ref: SourceRef): void {
  if (ref.locations.length === 0 || ref.locations.includes('')) throw new TidescopeError('usage', say.nothingNamed());
  if (new Set(ref.locations.map(placeOf)).size > 1) throw new TidescopeError('usage', say.mixedPlaces());
}

export const openSource: SourceOpener = async (ref, secrets, task, holding) => {
  checkLocations(ref);
  for (const zone of [ref.timeZone, ref.shownZone]) if (zone !== undefined) offsetRule(zone);
  const open = await chooseOpener(ref.locations);
  const source = await open(ref, secrets, task, holding);
  if (!ref.flat?.inSeconds || source.rows) return source;
  await source.close();
  throw new TidescopeError('usage', rowMessages.secondsNeedRows({ title: source.info.title }));
};

export function loadTarget(server: Server): Promise<WriteToServer>;
export function loadTarget(format: Format): Promise<WriteToFiles>;
export async function loadTarget({ kind }: Kind): Promise<WriteToServer | WriteToFiles> {
  const module = (await import(`./${kind}/target.ts`)) as { writeTarget: WriteToServer | WriteToFiles };
  return module.writeTarget;
}

export async function loadBackupWriter({ kind }: Server): Promise<WriteBackup> {
  const module = (await import(`./${kind}/backup.ts`)) as { writeBackup: WriteBackup };
  return module.writeBackup;
}

/** Undefined for a source that is read in one piece. */
export async function loadDivider(kind: SourceKind): Promise<Divider | undefined> {
  if (!kindNamed(kind).divisible) return undefined;
  const module = (await import(`./${kind}/parts.ts`)) as { divider: Divider };
  return module.divider;
}

/** Fails for a source whose files have no layout to show. */
export async function openInspector(source: Source, task: Task): Promise<Inspector> {
  const { kind, title, format } = source.info;
  if (!kindNamed(kind).inspectable) {
    const names = ALL_FORMATS.filter(({ inspectable }) => inspectable).map(({ name }) => name);
    throw new TidescopeError('unsupported', say.wrongFormat({ title, format, wanted: names }));
  }
  const module = (await import(`./${kind}/inspect.ts`)) as { inspect: Inspect };
  return module.inspect(source, task);
}
