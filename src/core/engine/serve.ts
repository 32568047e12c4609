// Connects an engine to a message port.
import { toErrorRecord } from '../model/errors';
import { FieldChanges } from '../model/field-changes';
import type { FromEngine, ToEngine, ViewInfo } from '../model/protocol';
import { assertRequest } from '../model/request-schemas';
import { withoutRepeats } from '../model/task';
import type { Progress } from '../model/task';
import type { Engine } from './engine';

const PROGRESS_INTERVAL_MS = 100;

export interface EnginePort {
  post(message: FromEngine): void;
  onMessage(listener: (message: ToEngine) => void): void;
}

/** Passes on a report now and then. The last one is not lost, so work that stalls still shows how far it has got. */
function throttleProgress(send: (progress: Progress) => void): (progress: Progress) => void {
  let sentAt = performance.now();
  let newest: Progress;
  let timer: NodeJS.Timeout | undefined;
  function sendNewest(): void {
    clearTimeout(timer);
    timer = undefined;
    sentAt = performance.now();
    send(newest);
  }
  return (progress) => {
    newest = progress;
    const waitMs = sentAt + PROGRESS_INTERVAL_MS - performance.now();
    if (waitMs <= 0) sendNewest();
    else timer ??= setTimeout(sendNewest, waitMs).unref();
  };
}

/** Every request gets one reply or one error. Returns a function that cancels those still under way. */
export function serveEngine(engine: Engine, port: EnginePort): () => void {
  const running = new Map<number, AbortController>();
  const fieldChanges = new FieldChanges();
  function packDescription({ fields, ...reply }: ViewInfo): Omit<Extract<FromEngine, { reply: unknown }>, 'id'> {
    return { reply, fields: fieldChanges.pack(fields) };
  }
  async function answer(message: ToEngine): Promise<void> {
    const { id } = message;
    if ('cancel' in message) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    // A view outlives the request that opened it, and may go on reporting.
    const post = (update: FromEngine): void => {
      if (running.get(id) === controller) port.post(update);
    };
    const progress = throttleProgress((value) => post({ id, progress: value }));
    try {
      const task = { signal: controller.signal, notify: withoutRepeats((notice) => post({ id, notice })), progress };
      const { method, request } = message;
      assertRequest(method, request);
      const reply = await engine.handle(method, request, task);
      port.post({ id, ...(method === 'describe' ? packDescription(reply as ViewInfo) : { reply }) });
    } catch (error) {
      post({ id, error: toErrorRecord(error) });
    } finally {
      running.delete(id);
    }
  }
  port.onMessage((message) => void answer(message));
  return () => running.forEach((controller) => controller.abort());
}
