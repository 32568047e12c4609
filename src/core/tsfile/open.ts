// Opens any number of TsFiles as one store of series.
import { isCancellation, TidescopeError } from '../model/errors';
import type { FileSummary } from '../model/inspection';
import { say } from '../model/messages/tsfile';
import { pathFilter } from '../model/path-filter';
import { compareNames } from '../model/paths';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { pace } from '../storage/pace';
import type { Storage } from '../storage/storage';
import { discover } from './dataset/discover';
import type { Candidate } from './dataset/discover';
import { takeOver } from './dataset/earlier';
import { Inventory } from './dataset/inventory';
import { openFile, reopenFile } from './dataset/open-file';
import type { OpenFile, Opening } from './dataset/open-file';
import { closeFiles, TsFileStore } from './store';
import type { DeviceEntry } from './structure/contents';
import { Session } from './window';

/** How many remote files are opened at once, which hides the round trips to them. */
const PARALLEL_FILES = 16;
/**
 * The first indexes are read whole up to this size, whatever series are wanted. That takes no longer than to descend
 * them, and the unit of time is then guessed from more than the wanted series.
 */
const WHOLE_INDEX_BYTES = 256 * 1024;

/** A fault of one file, as opposed to one that ends the whole opening. */
const isFileFault = (error: unknown): error is TidescopeError =>
  error instanceof TidescopeError &&
  !isCancellation(error) &&
  !['unreachable', 'changed', 'internal'].includes(error.code);

function summaryOf({ location, sizeBytes }: Candidate, outcome: OpenFile | TidescopeError): FileSummary {
  if (outcome instanceof TidescopeError)
    return { location, sizeBytes, sealed: false, deletions: 0, problem: outcome.data };
  const { bytes, version, sealed, deletionCount, notices, problem } = outcome;
  return {
    location,
    sizeBytes: bytes.size,
    version,
    sealed,
    deletions: deletionCount,
    ...(problem && { problem: notices[0].data }),
  };
}

/** A file that is followed may be yet to get its first data. */
const isUseless = ({ problem, listed, notices }: OpenFile): boolean =>
  problem !== undefined && listed?.length === 0 && notices[0].level !== 'info';

/** Fails when no file is of any use; otherwise tells what is wrong with each. */
function reportFaults(outcomes: (OpenFile | TidescopeError)[], task: Task): void {
  if (outcomes.every((outcome) => outcome instanceof TidescopeError || isUseless(outcome))) {
    const [first] = outcomes;
    const error =
      first instanceof TidescopeError
        ? first
        : new TidescopeError('corrupt', say.cannotOpen({ cause: first.notices[0].data }));
    if (outcomes.length === 1) throw error;
    throw new TidescopeError(error.code, say.noneReadable({ first: error.data, count: outcomes.length }));
  }
  for (const outcome of outcomes)
    if (outcome instanceof TidescopeError) task.notify(createNotice('loss', 'damaged', outcome.data));
    else for (const notice of outcome.notices) task.notify(notice);
}

function reportDeletions(files: FileSummary[], task: Task): void {
  const count = files.reduce((sum, { deletions }) => sum + deletions, 0);
  if (count > 0) task.notify(createNotice('info', 'deletions', say.deletionsApplied({ count })));
}

/** An opening of an earlier version of the same files. What it has read of those that are `kept` is not read again. */
export interface EarlierFiles {
  store: TsFileStore;
  kept: ReadonlySet<string>;
}

export interface OpenOptions {
  showDeleted?: boolean;
  earlier?: EarlierFiles;
  /** If given, series that match none of these may be missing from the catalog, or be listed in part. */
  patterns?: readonly string[];
  wholeIndexBytes?: number;
}

function filterChooser({ patterns, wholeIndexBytes = WHOLE_INDEX_BYTES }: OpenOptions): Opening['filterFor'] {
  if (!patterns?.length) return undefined;
  const filter = pathFilter(patterns);
  let seenBytes = 0;
  return (indexBytes) => {
    seenBytes += indexBytes;
    return seenBytes > wholeIndexBytes ? filter : undefined;
  };
}

export async function openTsFiles(
  storage: Storage,
  locations: readonly string[],
  options: OpenOptions,
  task: Task,
): Promise<TsFileStore> {
  const { showDeleted, earlier } = options;
  const candidates = await discover(storage, locations, task);
  const session = new Session(storage.remote);
  const opening: Opening = { storage, session, showDeleted, filterFor: filterChooser(options), task };
  const taken = await takeOver(candidates, earlier?.store, earlier?.kept);
  // Pages and parts of indexes have text for keys. The other entries point into the earlier catalog.
  if (earlier) session.cache.copyFrom(earlier.store.session.cache, (key) => typeof key === 'string');
  const outcomes: (OpenFile | TidescopeError)[] = [];
  const listOpenFiles = (): OpenFile[] =>
    outcomes.filter((outcome): outcome is OpenFile => !(outcome instanceof TidescopeError));
  /** Gives the file's devices if they are yet to be added up. */
  const open = async (rank: number): Promise<DeviceEntry[] | undefined> => {
    const before = taken.files.get(candidates[rank].location);
    if (before && taken.serials.has(before.serial)) {
      outcomes[rank] = await reopenFile(opening, before, rank);
      return undefined;
    }
    try {
      const { file, devices } = await openFile(opening, candidates[rank], rank, before);
      outcomes[rank] = file;
      return file.index && devices;
    } catch (error) {
      if (!isFileFault(error)) throw error;
      outcomes[rank] = error;
      return undefined;
    }
  };
  try {
    const inventory = new Inventory();
    for (const waiting = [...candidates.keys()]; waiting.length > 0;) {
      await pace(task);
      const ranks = waiting.splice(0, storage.remote ? PARALLEL_FILES : 1);
      for (const [at, result] of (await Promise.allSettled(ranks.map(open))).entries()) {
        if (result.status === 'rejected') throw result.reason;
        if (result.value) inventory.add(outcomes[ranks[at]] as OpenFile, result.value);
      }
      if (waiting.length > 0) task.progress({ unit: 'files', done: outcomes.length, total: candidates.length });
    }
    reportFaults(outcomes, task);
    const opened = listOpenFiles();
    session.cachesTimes = opened.some(({ bytes }) => bytes.isFollowed);
    const files = candidates
      .map((candidate, rank) => summaryOf(candidate, outcomes[rank]))
      .sort((a, b) => compareNames(a.location, b.location));
    if (!showDeleted) reportDeletions(files, task);
    const indexed = [...taken.inventories, inventory].filter(({ serials }) => serials.length > 0);
    return new TsFileStore(files, opened, indexed, session, task);
  } catch (error) {
    await closeFiles(listOpenFiles());
    throw error;
  }
}
