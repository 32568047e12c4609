// Worker threads that are started on demand, do one job at a time and are kept for the next.
import { MessageChannel, parentPort, Worker } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { messageOf, TidescopeError } from '../model/errors';
import { general } from '../model/messages/general';
import { bundledFile } from '../storage/bundle';

/** For the port of each job: resolves when the job is over, with an error if its worker died. */
const endings = new WeakMap<MessagePort, Promise<TidescopeError | undefined>>();

/** Why a port closed before its last message. A dying worker's ports close before its error is known, so this waits. */
export async function explainClosing(port: MessagePort): Promise<TidescopeError> {
  return (await endings.get(port)) ?? new TidescopeError('crashed', general.threadHungUp());
}

/** `cause` is what the worker threw or failed to load with; it is absent if the worker just exited. */
function deathError(exitCode: number, cause: unknown): TidescopeError {
  if (cause === undefined) return new TidescopeError('crashed', general.workerExited({ exitCode }));
  const isOutOfMemory = (cause as NodeJS.ErrnoException | null)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const message = isOutOfMemory ? general.workerOutOfMemory() : general.workerFailed({ reason: messageOf(cause) });
  return new TidescopeError('crashed', message, { cause });
}

export class WorkerPool<Job> {
  private readonly idle: Worker[] = [];
  /** For each worker, what ends its latest job. */
  private readonly endJob = new WeakMap<Worker, (death?: TidescopeError) => void>();

  /** `file` is an entry of scripts/build-engine.mjs that calls `serveJobs`. */
  constructor(private readonly file: string) {}

  private spawn(): Worker {
    // A program that uses the library may run with flags that a thread must not inherit, such as --input-type.
    const worker = new Worker(bundledFile(this.file), { execArgv: [] });
    worker.on('message', (state: 'loaded' | 'done') => {
      if (state === 'done') {
        this.endJob.get(worker)?.();
        this.idle.push(worker);
      }
      // To end a thread that is loading or running native code can abort the process, so only an idle one lets it exit.
      if (this.idle.includes(worker)) worker.unref();
    });
    let cause: unknown;
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', (exitCode) => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      this.endJob.get(worker)?.(deathError(exitCode, cause));
    });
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
    endings.set(port1, new Promise((resolve) => this.endJob.set(worker, resolve)));
    worker.postMessage({ job, port: port2 }, [port2, ...ports]);
    return port1;
  }
}

/** The worker's side. The port is closed when `work` ends. */
export function serveJobs<Job>(work: (job: Job, port: MessagePort) => Promise<void>): void {
  async function serve(job: Job, port: MessagePort): Promise<void> {
    await work(job, port);
    parentPort!.postMessage('done');
    port.close();
  }
  // A rejection ends the worker, and reaches the job's owner as the worker's error.
  parentPort!.on('message', ({ job, port }: { job: Job; port: MessagePort }) => void serve(job, port));
  parentPort!.postMessage('loaded');
}
