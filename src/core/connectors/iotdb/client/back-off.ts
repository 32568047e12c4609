// Waits for a server that is short of memory. It usually recovers once it has flushed what it holds.
import { setTimeout as delay } from 'node:timers/promises';
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { StatusError } from './status';

/** They add up to two minutes. */
const INSERT_WAITS_MS = [250, 250, 500, 1000, 2000, 4000, ...Array<number>(14).fill(8000)];
/** They add up to half a minute. A query may need more memory than the server has at all, and should then fail soon. */
export const QUERY_WAITS_MS = [50, 100, 200, 400, 750, 1500, ...Array<number>(9).fill(3000)];

export const isShortOfMemory = (error: unknown): error is StatusError =>
  error instanceof StatusError && error.meaning === 'busy';

/** Repeats `work`, which must be harmless to repeat, for as long as it fails for want of memory and waits are left. */
export async function withBackOff<Result>(
  server: Message,
  task: Task,
  work: () => Promise<Result>,
  waitsMs: readonly number[] = INSERT_WAITS_MS,
): Promise<Result> {
  const seconds = Math.round(waitsMs.reduce((sum, ms) => sum + ms) / 1000);
  for (let attempt = 0; ; attempt++) {
    try {
      return await work();
    } catch (cause) {
      if (!isShortOfMemory(cause)) throw cause;
      if (attempt === waitsMs.length)
        throw new TidescopeError('server', general.sentences({ parts: [cause.data, say.stillBusy({ seconds })] }), {
          cause,
        });
      task.notify(createNotice('info', 'general', say.backingOff({ server, status: cause.status.code!, seconds })));
      await delay(waitsMs[attempt], undefined, { signal: task.signal });
    }
  }
}
