// Helpers for requests that wait: a time limit, cancellation, and a limit on how many run at once.
import { setMaxListeners } from 'node:events';
import { cancellation } from '../../model/errors';

/** Calls `onSilence` unless it is stopped within the time limit. */
export class Watchdog {
  private readonly timer: NodeJS.Timeout;
  private verdict: NodeJS.Immediate | undefined;

  constructor(limitMs: number, onSilence: () => void) {
    // After a long computation, Node runs timers before it reads sockets. Waiting one more turn lets an answer that has
    // arrived be read first.
    this.timer = setTimeout(() => {
      this.verdict = setImmediate(onSilence);
    }, limitMs);
  }

  stop(): void {
    clearImmediate(this.verdict);
    clearTimeout(this.timer);
  }
}

/** Runs `work`, and calls `stop` if `signal` fires meanwhile. */
export async function runWithStop<T>(
  signal: AbortSignal | undefined,
  stop: () => void,
  work: () => Promise<T>,
): Promise<T> {
  if (signal?.aborted) {
    stop();
    throw cancellation();
  }
  // One task waits for many requests at once, which Node would otherwise report as a leak.
  if (signal) setMaxListeners(0, signal);
  signal?.addEventListener('abort', stop);
  try {
    return await work();
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** Lets a few jobs run at a time, in the order they came. */
export class Turnstile {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  async run<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await this.turn(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (this.waiting.delete(next)) next();
      else this.free++;
    }
  }

  private turn(signal: AbortSignal | undefined): Promise<void> {
    let leave = (): void => {};
    const wait = (): Promise<void> =>
      new Promise((resolve, reject) => {
        this.waiting.add(resolve);
        leave = () => {
          if (this.waiting.delete(resolve)) reject(cancellation());
        };
      });
    return runWithStop(signal, () => leave(), wait);
  }
}
