// Connects an engine to a message port.
import { toErrorRecord } from '../model/errors';
import { packReply } from '../model/protocol';
import type { FromEngine, ToEngine } from '../model/protocol';
import { assertRequest } from '../model/request-schemas';
import { withoutRepeats } from '../model/task';
import type { Progress } from '../model/task';
import type { Engine } from './engine';

const PROGRESS_INTERVAL_MS = 100;

export interface EnginePort {
  post(message: FromEngine): void;
  onMessage(listener: (message: ToEngine) => void): void;
}

/** Every request gets one reply or one error. Returns a function that cancels those still under way. */
export function serveEngine(engine: Engine, port: EnginePort): () => void {
  const running = new Map<number, AbortController>();
  async function answer(message: ToEngine): Promise<void> {
    const { id } = message;
    if ('cancel' in message) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    let reported = performance.now();
    // A view outlives the request that opened it, and may go on reporting.
    const post = (update: FromEngine): void => {
      if (running.get(id) === controller) port.post(update);
    };
    const progress = (value: Progress): void => {
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = performance.now();
      post({ id, progress: value });
    };
    try {
      const task = { signal: controller.signal, notify: withoutRepeats((notice) => post({ id, notice })), progress };
      const { method, request } = message;
      assertRequest(method, request);
      post({ id, reply: packReply(method, await engine.handle(method, request, task)) });
    } catch (error) {
      post({ id, error: toErrorRecord(error) });
    } finally {
      running.delete(id);
    }
  }
  port.onMessage((message) => void answer(message));
  return () => running.forEach((controller) => controller.abort());
}
