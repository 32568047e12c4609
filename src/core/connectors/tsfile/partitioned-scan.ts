// Scans the partitions of a selection of TsFiles on worker threads, each of which opens the files for itself.
import { availableParallelism } from 'node:os';
import { frameBatch } from '../../model/frame';
import type { Frame } from '../../model/frame';
import type { Selection, SourceRef } from '../../model/selection';
import type { Partition, ScanRequest } from '../../model/table';
import type { Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Batch } from '../../model/vector';
import type { SourceVersion } from '../../model/version';
import { passwordGivenTo } from '../../storage/passwords';
import type { GivenPassword } from '../../storage/passwords';
import { estimatePoints, splitByDevice, splitByTime } from '../../table/partitions';
import { scanSeries } from '../../table/scan';
import type { SeriesView } from '../../table/scan';
import { WorkerPool } from '../../threads/pool';
import { receiveStream } from '../../threads/stream';

/** A thread takes some 100 ms to start, open the files and warm up: the time of decoding about this many points. */
const POINTS_PER_THREAD = 10_000_000;
const MAX_THREADS = 8;

/** One opening of some TsFiles, as a worker needs to repeat it. */
export interface Opening {
  id: string;
  ref: SourceRef;
  version: SourceVersion;
  /** Differs when the files have changed. */
  fingerprint: string;
}

export interface ScanJob {
  opening: Opening;
  selection: Selection;
  range: TimeRange;
  request: ScanRequest;
  login?: GivenPassword;
}

const workers = new WorkerPool<ScanJob>('scan-worker.js');
const threadLimit = (): number => Math.min(availableParallelism(), MAX_THREADS);

/**
 * How many threads should scan. One core is left for the consumer of the rows. A filtered scan gets one thread as it
 * may read little, and so does an ordered one, whose other threads would mostly wait.
 */
function partitionCount(view: SeriesView, selection: Selection, { ordered, predicate, columns }: ScanRequest): number {
  if (selection.partitions) return selection.partitions;
  if (ordered || predicate) return 1;
  const points = (estimatePoints(view) * columns.length) / view.layout.columns.length;
  return Math.min(threadLimit() - 1, Math.floor(points / POINTS_PER_THREAD));
}

/** Takes from the streams in turn, or with `ordered` one after the other. The order never depends on timing. */
async function* gather(job: ScanJob, partitions: Partition[], task: Task): AsyncGenerator<Batch> {
  const waiting = [...partitions];
  const active: { stream: AsyncGenerator<Frame>; stop(): void }[] = [];
  try {
    while (active.length || waiting.length) {
      while (waiting.length && active.length < threadLimit()) {
        const port = workers.start({ ...job, request: { ...job.request, partition: waiting.shift() } });
        active.push({ stream: receiveStream<Frame>(port, task), stop: () => port.close() });
      }
      const next = await active[0].stream.next();
      if (next.done) active.shift();
      else {
        if (!job.request.ordered) active.push(active.shift()!);
        yield frameBatch(next.value);
      }
    }
  } finally {
    for (const { stop } of active) stop();
  }
}

export async function* scanPartitioned(
  view: SeriesView,
  job: Omit<ScanJob, 'range'>,
  task: Task,
): AsyncGenerator<Batch> {
  const { request, selection } = job;
  const count = request.partition ? 1 : partitionCount(view, selection, request);
  const byDevice = !request.ordered && view.layout.form === 'narrow' && view.layout.devices.length >= count;
  if (count < 2) {
    yield* scanSeries(view, request, task);
    return;
  }
  const partitions = byDevice ? splitByDevice(view, count) : await splitByTime(view, count, task);
  yield* partitions.length < 2
    ? scanSeries(view, request, task)
    : gather({ ...job, range: view.range, login: passwordGivenTo(job.opening.ref.locations[0]) }, partitions, task);
}
