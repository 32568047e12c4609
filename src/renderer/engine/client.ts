// Requests to the two engine processes, over their message ports.
import { create } from 'zustand';
import type { EngineKind } from '../../core/model/desktop';
import { cancellation, fromErrorRecord, TidescopeError } from '../../core/model/errors';
import { FieldChanges } from '../../core/model/field-changes';
import { engineMessages } from '../../core/model/messages/engine';
import { say } from '../../core/model/messages/window';
import { isJob } from '../../core/model/protocol';
import type { FromEngine, Method, ReplyOf, RequestOf, ToEngine } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import type { Task } from '../../core/model/task';
import { sourcesOf } from '../../core/model/version';
import { desktop } from '../desktop';
import { keyOf } from '../state/key';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { versionsOf } from './versions';

/** After more crashes than this in the period, the tabs are no longer restored: that is probably what causes them. */
const MAX_RESTORES = 3;
const RESTORE_PERIOD_MS = 30_000;

interface Pending extends Partial<Task> {
  kind: EngineKind;
  method: Method;
  request: object;
  resolve(reply: unknown): void;
  reject(error: TidescopeError): void;
}

const ports = new Map<EngineKind, Promise<MessagePort>>();
const pending = new Map<number, Pending>();
let nextId = 0;
let crashTimes: number[] = [];

/** How often each engine has been replaced. A hook that reads this sends its request again when the count changes. */
export const useRestarts = create<Record<EngineKind, number>>(() => ({ browse: 0, jobs: 0 }));

/** Long work runs in an engine of its own, so that it cannot hold up browsing. */
export const engineFor = (method: Method, request: object): EngineKind => (isJob(method, request) ? 'jobs' : 'browse');

function receive(data: FromEngine, fieldChanges: FieldChanges): void {
  // The next change builds on this one, so it is applied even if its request has been cancelled.
  const fields = 'fields' in data && data.fields && fieldChanges.unpack(data.fields);
  const request = pending.get(data.id);
  if (!request) return;
  if ('notice' in data) request.notify?.(data.notice);
  else if ('progress' in data) request.progress?.(data.progress);
  else if ('error' in data) request.reject(fromErrorRecord(data.error));
  else request.resolve(fields ? { ...(data.reply as object), fields } : data.reply);
}

/** Asks the main process for a port to an engine. The preload script passes it on as a message to this window. */
function connect(kind: EngineKind): Promise<MessagePort> {
  return new Promise((resolve) => {
    addEventListener(
      'message',
      function accept({ source, data, ports: [port] }: MessageEvent<{ engine?: EngineKind } | null>) {
        if (source !== window || data?.engine !== kind) return;
        removeEventListener('message', accept);
        const fieldChanges = new FieldChanges();
        port.onmessage = (event: MessageEvent<FromEngine>) => receive(event.data, fieldChanges);
        resolve(port);
      },
    );
    void desktop.call('connectEngine', kind);
  });
}

function post(kind: EngineKind, message: ToEngine): void {
  if (!ports.has(kind)) ports.set(kind, connect(kind));
  void ports.get(kind)!.then((port) => port.postMessage(message));
}

function send(kind: EngineKind, method: Method, request: object, task: Partial<Task>): Promise<unknown> {
  const id = nextId++;
  if (task.signal?.aborted) return Promise.reject(cancellation());
  const cancel = (): void => {
    post(kind, { id, cancel: true });
    // An export waits for the engine to say how it ended: it may have finished first, or written a part to a server.
    if (method !== 'export') pending.get(id)?.reject(cancellation());
  };
  task.signal?.addEventListener('abort', cancel);
  return new Promise((resolve, reject) => {
    pending.set(id, { ...task, kind, method, request, resolve, reject });
    post(kind, { id, method, request });
  }).finally(() => {
    pending.delete(id);
    task.signal?.removeEventListener('abort', cancel);
  });
}

/** Sends one request to the engine that serves it. Aborting the task's signal cancels the request. */
export async function ask<M extends Method>(
  method: M,
  request: RequestOf<M>,
  task: Partial<Task> = {},
): Promise<ReplyOf<M>> {
  const kind = engineFor(method, request);
  try {
    return (await send(kind, method, request, task)) as ReplyOf<M>;
  } catch (error) {
    if (!(error instanceof TidescopeError) || error.data.key !== engineMessages.unknownVersion().key) throw error;
    for (const version of versionsOf(request)) await send(kind, 'learnVersion', { version }, { signal: task.signal });
    return (await send(kind, method, request, task)) as ReplyOf<M>;
  }
}

/** Whether any request about a source's files awaits its answer. Exports do not count, as they go on by themselves. */
export function isBusyWith({ locations }: SourceRef): boolean {
  const key = keyOf(locations);
  return [...pending.values()].some(
    ({ method, request }) => method !== 'export' && keyOf(sourcesOf(request)[0]?.locations) === key,
  );
}

/** Frees a source in every running engine. One that dies meanwhile has freed it too. */
export function closeSource(source: SourceRef, isSuperseded?: boolean): void {
  for (const kind of ports.keys()) send(kind, 'close', { source, isSuperseded }, {}).catch(() => undefined);
}

/** Fails the requests that the engine had, and has the tabs ask a new engine. */
export function handleEngineExit(kind: EngineKind): void {
  ports.delete(kind);
  for (const request of pending.values())
    if (request.kind === kind) request.reject(new TidescopeError('crashed', say.engineStopped()));
  crashTimes = [...crashTimes.filter((time) => time > Date.now() - RESTORE_PERIOD_MS), Date.now()];
  if (crashTimes.length > MAX_RESTORES) return toast('error', t('engineKeepsStopping'));
  toast('warning', t(kind === 'browse' ? 'engineRestored' : 'jobEngineStopped'));
  useRestarts.setState((restarts) => ({ [kind]: restarts[kind] + 1 }));
}
