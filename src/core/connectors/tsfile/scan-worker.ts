// A thread that scans partitions. It keeps the files of its last job open, since the next is usually about them too.
import { groupBatches, packFrame } from '../../model/frame';
import type { Frame } from '../../model/frame';
import { createTask } from '../../model/task';
import type { Task } from '../../model/task';
import { changedError, HeldFiles } from '../../storage/held-files';
import { setPasswordSource } from '../../storage/passwords';
import { layOut } from '../../table/layout';
import { scanSeries } from '../../table/scan';
import { serveJobs } from '../../threads/pool';
import { sendStream } from '../../threads/stream';
import { openStore } from './open-store';
import type { OpenStore } from './open-store';
import type { ScanJob } from './partitioned-scan';

const FRAME_CELLS = 1 << 17;
const FRAMES_AHEAD = 24;

let last: (OpenStore & { id: string }) | undefined;

async function* frames({ opening, selection, range, request, login }: ScanJob, task: Task): AsyncGenerator<Frame> {
  setPasswordSource(async (address) => (address === login?.address ? login.password : undefined));
  // Notices are dropped here, because the engine's thread gave the same ones when it opened the files.
  const quiet = createTask({ signal: task.signal });
  if (last?.id !== opening.id) {
    await last?.close();
    last = undefined;
    last = { ...(await openStore(opening.ref, new HeldFiles(opening.version), quiet)), id: opening.id };
  }
  const { store, fingerprint } = last;
  if (fingerprint !== opening.fingerprint) throw changedError(opening.ref.locations[0]);
  const batches = scanSeries({ store, layout: layOut(store.catalog, selection, quiet), range }, request, task);
  for await (const group of groupBatches(batches, FRAME_CELLS)) yield packFrame(group);
}

serveJobs<ScanJob>((job, port) => sendStream(port, (task) => frames(job, task), { window: FRAMES_AHEAD }));
