// Any number of TsFiles as one store of series.
import { isCancellation, TidescopeError } from '../model/errors';
import type { FileSummary } from '../model/inspection';
import { say } from '../model/messages/tsfile';
import { compareNames } from '../model/paths';
import type { Catalog, DeviceBatch, DeviceScan, RowWalk, SeriesStore, Span, SpanWalk } from '../model/series';
import { createNotice, throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { Storage } from '../storage/storage';
import { buildCatalog } from './dataset/catalog';
import type { Device } from './dataset/catalog';
import { discover } from './dataset/discover';
import type { Candidate } from './dataset/discover';
import { openFile } from './dataset/open-file';
import type { OpenFile } from './dataset/open-file';
import { scanDevice } from './scan/scan';
import { walkRows, walkSpans } from './scan/spans';
import { Session } from './window';
import type { Costs } from './window';

/** How many files are opened at once, which hides the round trips to remote ones. */
const PARALLEL_FILES = 16;

export class TsFileStore implements SeriesStore {
  readonly catalog: Catalog;
  /** Whether any file has deletions beside it, applied or not. */
  readonly hasDeletions: boolean;
  readonly costs: Costs;
  readonly devices: Device[];

  constructor(
    /** All the files, ordered by location. Those that could not be opened are included. */
    readonly files: FileSummary[],
    /** The files that were opened. Where two have a point of the same series and time, the later in this list wins. */
    readonly opened: readonly OpenFile[],
    readonly session: Session,
    applyDeletions: boolean,
    task: Task,
  ) {
    ({ catalog: this.catalog, devices: this.devices } = buildCatalog(opened, applyDeletions, task));
    this.hasDeletions = files.some(({ deletions }) => deletions > 0);
    this.costs = session.costs;
  }

  scan(request: DeviceScan, task: Task): AsyncIterable<DeviceBatch> {
    return scanDevice(this.devices[request.device], request, this.session, task);
  }

  spans(walk: SpanWalk, task: Task): AsyncIterable<Span | DeviceBatch> {
    return walkSpans(this.devices[walk.device].columns[walk.series], walk, this.session, task);
  }

  rowSpans(walk: RowWalk, task: Task): AsyncIterable<Span | DeviceBatch> {
    return walkRows(this.devices[walk.device], walk, this.session, task);
  }

  close(): Promise<void> {
    return closeAll(this.opened);
  }
}

async function closeAll(files: readonly OpenFile[]): Promise<void> {
  await Promise.all(files.map(({ bytes }) => bytes.close()));
}

/** A fault of one file, as opposed to one that ends the whole opening. */
const isFileFault = (error: unknown): error is TidescopeError =>
  error instanceof TidescopeError && !isCancellation(error) && !['unreachable', 'changed'].includes(error.code);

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
const isUseless = ({ problem, devices, notices }: OpenFile): boolean =>
  problem !== undefined && devices.length === 0 && notices[0].level !== 'info';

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

export async function openTsFiles(
  storage: Storage,
  locations: readonly string[],
  options: { showDeleted?: boolean; earlier?: EarlierFiles },
  task: Task,
): Promise<TsFileStore> {
  const candidates = await discover(storage, locations, task);
  const session = new Session(storage.remote);
  const { store: before, kept } = options.earlier ?? {};
  const earlier = new Map(
    before?.opened.filter(({ location }) => kept!.has(location)).map((file) => [file.location, file]),
  );
  // Pages have text for keys. The other entries point into the earlier catalog.
  if (before) session.cache.copyFrom(before.session.cache, (key) => typeof key === 'string');
  const outcomes: (OpenFile | TidescopeError)[] = [];
  const listOpenFiles = (): OpenFile[] =>
    outcomes.filter((outcome): outcome is OpenFile => !(outcome instanceof TidescopeError));
  const open = async (rank: number): Promise<void> => {
    const candidate = candidates[rank];
    outcomes[rank] = await openFile(storage, candidate, rank, session, task, earlier.get(candidate.location)).catch(
      (error) => (isFileFault(error) ? error : Promise.reject(error)),
    );
  };
  try {
    for (const ranks = [...candidates.keys()]; ranks.length > 0;) {
      throwIfCancelled(task);
      for (const result of await Promise.allSettled(ranks.splice(0, PARALLEL_FILES).map(open)))
        if (result.status === 'rejected') throw result.reason;
      if (ranks.length === 0) break;
      task.progress({ unit: 'files', done: outcomes.length, total: candidates.length });
      // Local reads never wait, so without this a cancellation could not arrive.
      await new Promise(setImmediate);
    }
    reportFaults(outcomes, task);
    session.cachesTimes = listOpenFiles().some(({ bytes }) => bytes.isFollowed);
    const files = candidates
      .map((candidate, rank) => summaryOf(candidate, outcomes[rank]))
      .sort((a, b) => compareNames(a.location, b.location));
    if (!options.showDeleted) reportDeletions(files, task);
    return new TsFileStore(files, listOpenFiles(), session, !options.showDeleted, task);
  } catch (error) {
    await closeAll(listOpenFiles());
    throw error;
  }
}
