// Several streams at work at once, read in a fixed order.
import { setMaxListeners } from 'node:events';
import type { Task } from '../../../model/task';

/** More than this only queue up on the server. */
export const MAX_CONNECTIONS = 16;
/** What all the streams that wait for their turn may hold. */
const AHEAD_BYTES = 128 << 20;

export type Stream<Item> = (task: Task) => AsyncIterable<Item>;

/** Reads a stream ahead of its user, by about `limit` bytes. */
export class ReadAhead<Item> {
  private readonly queue: Item[] = [];
  private readonly source: AsyncIterator<Item>;
  private bytes = 0;
  private done = false;
  /** The read under way. One that failed is kept here, so that `next` throws its error. */
  private step: Promise<void> | undefined;

  constructor(
    items: AsyncIterable<Item>,
    private readonly sizeOf: (item: Item) => number,
    private readonly limit: number,
  ) {
    this.source = items[Symbol.asyncIterator]();
    this.fill();
  }

  private fill(): void {
    if (this.done || this.step || this.bytes >= this.limit) return;
    this.step = this.source.next().then((next) => {
      this.step = undefined;
      if (next.done) this.done = true;
      else {
        this.queue.push(next.value);
        this.bytes += this.sizeOf(next.value);
      }
      this.fill();
    });
    this.step.catch(() => {});
  }

  /** Undefined at the end. */
  async next(): Promise<Item | undefined> {
    while (this.queue.length === 0 && !this.done) await this.step;
    const item = this.queue.shift();
    if (item !== undefined) this.bytes -= this.sizeOf(item);
    this.fill();
    return item;
  }
}

/** Runs `read` with a way to start streams, and stops them all when it ends. */
export async function* withStreams<Item>(
  count: number,
  sizeOf: (item: Item) => number,
  task: Task,
  read: (start: (stream: Stream<Item>) => ReadAhead<Item>) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const ended = new AbortController();
  const stop = (): void => ended.abort();
  setMaxListeners(MAX_CONNECTIONS * 4, ended.signal);
  if (task.signal.aborted) stop();
  task.signal.addEventListener('abort', stop);
  const own = { ...task, signal: ended.signal };
  try {
    yield* read((stream) => new ReadAhead(stream(own), sizeOf, AHEAD_BYTES / Math.min(count, MAX_CONNECTIONS)));
  } finally {
    task.signal.removeEventListener('abort', stop);
    stop();
  }
}

export function oneAfterAnother<Item>(
  streams: Stream<Item>[],
  sizeOf: (item: Item) => number,
  task: Task,
): AsyncIterable<Item> {
  if (streams.length === 1) return streams[0](task);
  return withStreams(streams.length, sizeOf, task, async function* (start) {
    const waiting = [...streams];
    const active = waiting.splice(0, MAX_CONNECTIONS).map(start);
    for (let first = active.shift(); first; first = active.shift()) {
      for (let item = await first.next(); item !== undefined; item = await first.next()) yield item;
      active.push(...waiting.splice(0, 1).map(start));
    }
  });
}
