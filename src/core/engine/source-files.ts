// Takes a version of a source's files, and tells how the files have drifted from one.
import { createHash, randomUUID } from 'node:crypto';
import { chooseByName } from '../connectors/flat/files';
import { TidescopeError } from '../model/errors';
import { flatKindOf, folderFormat, formatAt, schemeOf, serverAt } from '../model/kinds';
import { say } from '../model/messages/files';
import type { SourceRef } from '../model/selection';
import { createTask } from '../model/task';
import type { Task } from '../model/task';
import type { Drift, FileStamp, SourceVersion } from '../model/version';
import { markOf } from '../storage/file-marks';
import { findFiles } from '../storage/find-files';
import { HeldFiles, isSameState, mapFiles, stateOfOpenFile, withFile } from '../storage/held-files';
import { endOfLastLine } from '../storage/last-line';
import { pathOf } from '../storage/locations';
import { withStorage } from '../storage/open-storage';
import type { Entry, Storage } from '../storage/storage';

/** The files of a source of up to this many are sampled in more places. Remote ones are otherwise not sampled. */
const FEW_FILES = 32;
const SAMPLES_OF_FEW = 16;
/** Among several files, one that has been left alone for this long is finished, with or without a last line break. */
const FINISHED_AFTER_MS = 10 * 60_000;
/** HDFS does not list what is being added to a file, so this many of the newest files are opened to find out. */
const PROBED_FILES = 4;

/** The files whose change would change the source's data. It may list more than the connector reads, but never fewer. */
async function listDataFiles(storage: Storage, { locations }: SourceRef, { signal }: Task): Promise<Entry[]> {
  // Whoever opens the files will tell of folders that cannot be read.
  const all = await findFiles(storage, locations, createTask({ signal }));
  const spelled = locations.map(flatKindOf).find(Boolean);
  const ofSeries = spelled ? [] : all.filter(({ name, named }) => named || formatAt(name)?.storesSeries);
  if (
    ofSeries.length === 0 ||
    (!all.some(({ name }) => formatAt(name)?.storesSeries) && ofSeries.length < all.length)
  ) {
    const byName = chooseByName(all, spelled);
    return byName.length ? byName : all;
  }
  const { sideSuffixes = [] } = folderFormat;
  const listed = all.filter(({ name }) => sideSuffixes.some((suffix) => name.endsWith(suffix)));
  const sideNames = ofSeries.flatMap((file) => (file.named ? sideSuffixes.map((end) => file.location + end) : []));
  const beside = (await mapFiles(sideNames, (location) => storage.stat(location, signal))).flatMap((one) => one ?? []);
  return [...new Map([...ofSeries, ...listed, ...beside].map((file) => [file.location, file])).values()];
}

const withStorageOf = <Result>(ref: SourceRef, work: (storage: Storage) => Promise<Result>): Promise<Result> =>
  withStorage({ location: ref.locations[0], connection: ref.connection }, work);

/** The files that a writer may still have open. */
function findActive(files: readonly Entry[]): Set<string> {
  const newestFirst = files.toSorted((a, b) => b.modifiedMs - a.modifiedMs);
  const active = newestFirst.filter((file, at) => at === 0 || file.modifiedMs > Date.now() - FINISHED_AFTER_MS);
  return new Set(active.map(({ location }) => location));
}

async function stampFile(storage: Storage, entry: Entry, samples: number, wholeLines: boolean): Promise<FileStamp> {
  const { location } = entry;
  try {
    return await withFile(storage, location, async (file) => {
      const state = stateOfOpenFile(file, entry);
      const heldBytes = wholeLines ? await endOfLastLine(file) : file.size;
      const mark = samples ? await markOf(file, heldBytes, samples) : undefined;
      return { ...state, location, heldBytes, unfinishedBytes: file.size - heldBytes || undefined, mark };
    });
  } catch (error) {
    if (!(error instanceof TidescopeError) || error.code === 'unreachable') throw error;
    // The connector says why a file cannot be read, and may go on without it.
    const { name, isFolder, ...state } = entry;
    return { ...state, heldBytes: entry.sizeBytes };
  }
}

function mayHaveLines(location: string): boolean {
  const format = formatAt(location);
  if (format) return Boolean(format.isText);
  return !folderFormat.sideSuffixes?.some((suffix) => location.endsWith(suffix));
}

/** `known` is an earlier version, whose files are not read again where they have not changed. */
export async function takeVersion(
  ref: SourceRef,
  isFollowed: boolean,
  known: SourceVersion | undefined,
  task: Task,
): Promise<SourceVersion> {
  if (serverAt(ref.locations[0], 'database')) return { id: randomUUID(), isFollowed };
  return withStorageOf(ref, async (storage) => {
    const entries = await listDataFiles(storage, ref, task);
    const active = isFollowed ? findActive(entries) : new Set();
    const earlier = new HeldFiles(Boolean(known?.isFollowed) === isFollowed ? known : undefined);
    const samplesOfMany = storage.remote ? 0 : 2;
    const samples = entries.length <= FEW_FILES ? SAMPLES_OF_FEW : samplesOfMany;
    const stamps = await mapFiles(entries, async (entry) => {
      const stamp = earlier.stampOf(entry.location);
      if (stamp && !storage.remote && !stamp.unfinishedBytes && isSameState(stamp, entry)) return stamp;
      return stampFile(storage, entry, samples, active.has(entry.location) && mayHaveLines(entry.location));
    });
    const id = createHash('sha256').update(JSON.stringify([stamps, isFollowed]));
    return { id: id.digest('base64url').slice(0, 22), files: stamps, isFollowed };
  });
}

async function hasUnlistedBytes(storage: Storage, stamps: readonly FileStamp[]): Promise<boolean> {
  const newestFirst = stamps.toSorted((a, b) => b.modifiedMs - a.modifiedMs);
  const probed = newestFirst.filter((stamp, at) => at < PROBED_FILES || stamp.heldBytes > stamp.sizeBytes);
  const verdicts = await mapFiles(probed, ({ location, heldBytes, unfinishedBytes = 0 }) =>
    withFile(storage, location, async ({ size }) => size > heldBytes + unfinishedBytes),
  );
  return verdicts.includes(true);
}

export async function findDrift(ref: SourceRef, version: SourceVersion, task: Task): Promise<Drift> {
  const { files: stamps } = version;
  if (!stamps) return { kind: 'none' };
  return withStorageOf(ref, async (storage): Promise<Drift> => {
    const entries = await listDataFiles(storage, ref, task).catch((error: unknown) => {
      if (error instanceof TidescopeError && error.code === 'not-found') return [];
      throw error;
    });
    const listed = new Map(entries.map((entry) => [entry.location, entry]));
    const held = new HeldFiles(version);
    const touched = stamps.filter((stamp) => {
      const entry = listed.get(stamp.location);
      return !entry || !isSameState(stamp, entry);
    });
    for (const stamp of touched)
      if (!(await held.isIntact(storage, stamp, listed.get(stamp.location))))
        return { kind: 'changed', reason: say.changed({ location: stamp.location }) };
    const isNewer = touched.length > 0 || entries.length > stamps.length;
    return { kind: isNewer || (storage.remote && (await hasUnlistedBytes(storage, stamps))) ? 'newer' : 'none' };
  });
}

/** Whether one of the source's files is at a location or in a folder there, as it is now or in its version. */
export async function holdsLocation(
  ref: SourceRef,
  version: SourceVersion | undefined,
  location: string,
  task: Task,
): Promise<boolean> {
  if (Boolean(schemeOf(location)) !== Boolean(schemeOf(ref.locations[0]))) return false;
  return withStorageOf(ref, async (storage) => {
    // One cluster has several addresses, so remote files are compared by their paths alone.
    const spell = async (place: string): Promise<string> =>
      `${storage.remote ? pathOf(place) : await storage.canonical(place)}/`.replaceAll('\\', '/');
    const files = [...(await listDataFiles(storage, ref, task).catch(() => [])), ...(version?.files ?? [])];
    const [target, spelled] = [await spell(location), await mapFiles(files, (file) => spell(file.location))];
    return spelled.some((file) => file.startsWith(target));
  });
}
