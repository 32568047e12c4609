// Worker threads that are started on demand, do one job at a time and are kept for the next.
import { MessageChannel, parentPort, Worker } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { bundledFile } from '../storage/bundle';

export class WorkerPool<Job> {
  private readonly idle: Worker[] = [];

  /** `file` is an entry of scripts/build-engine.mjs that calls `serveJobs`. */
  constructor(private readonly file: string) {}

  private spawn(): Worker {
    const worker = new Worker(bundledFile(this.file));
    worker.on('message', (state: 'loaded' | 'done') => {
      if (state === 'done') this.idle.push(worker);
      // To end a thread that is loading or running native code can abort the process, so only an idle one lets it exit.
      if (this.idle.includes(worker)) worker.unref();
    });
    // A worker's death closes its job's port, which is how the job's owner hears of it.
    worker.on('error', () => {});
    worker.on('exit', () => this.idle.includes(worker) && this.idle.splice(this.idle.indexOf(worker), 1));
    return worker;
  }

  /** Starts a worker ahead of need, so that it loads while the caller does something else. */
  warm(): void {
    if (this.idle.length === 0) this.idle.push(this.spawn());
  }

  /** Hands a job to a worker, and returns a port to talk to it. `ports` are those that the job holds. */
  start(job: Job, ports: MessagePort[] = []): MessagePort {
    const { port1, port2 } = new MessageChannel();
    const worker = this.idle.pop() ?? this.spawn();
    worker.ref();
    worker.postMessage({ job, port: port2 }, [port2, ...ports]);
    return port1;
  }
}

/** The worker's side. The port is closed when `work` ends. */
export function serveJobs<Job>(work: (job: Job, port: MessagePort) => Promise<void>): void {
  parentPort!.on('message', async ({ job, port }: { job: Job; port: MessagePort }) => {
    await work(job, port);
    parentPort!.postMessage('done');
    port.close();
  });
  parentPort!.postMessage('loaded');
}
