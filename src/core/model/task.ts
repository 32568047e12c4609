import { cancellation, isCancellation } from './errors';
import type { Message } from './message';

export type NoticeKind =
  'general' | 'deletions' | 'unsealed' | 'damaged' | 'precision' | 'types' | 'table' | 'encoding' | 'duplicates';

/** The points that a damaged page or chunk held. It is JSON, so its inclusive times are text. */
export interface LostStretch {
  file: string;
  offsetBytes: number;
  /** The device's path. */
  device: string;
  /** Absent if the device's times are lost, and with them all of its series. */
  measurement?: string;
  from: string;
  to: string;
}

/** Something the user should know about a result. `loss` means data was skipped: the command line then exits 1. */
export interface Notice {
  level: 'info' | 'warning' | 'loss';
  kind: NoticeKind;
  /** As the command line words it. */
  message: string;
  data: Message;
  lost?: LostStretch;
}

export function createNotice(level: Notice['level'], kind: NoticeKind, data: Message): Notice {
  return { level, kind, message: data.text, data };
}

export interface Progress {
  unit: 'files' | 'rows' | 'points' | 'bytes' | 'tasks';
  done: number;
  /** Exact or estimated; absent when unknown. */
  total?: number;
  /** For a count: the rows that are known to exist. */
  found?: number;
}

/** What long work is given. Listeners drop repeated notices and throttle progress, so callers need not. */
export interface Task {
  signal: AbortSignal;
  notify(notice: Notice): void;
  progress(progress: Progress): void;
}

export function createTask(parts: Partial<Task> = {}): Task {
  return { signal: new AbortController().signal, notify() {}, progress() {}, ...parts };
}

export function throwIfCancelled(task: Pick<Task, 'signal'>): void {
  if (task.signal.aborted) throw cancellation();
}

/** Closes something once the task is over. A failure to close is ignored, because no request is left to report it to. */
export function closeWithTask(held: { close?(): Promise<void> }, { signal }: Task): void {
  const close = (): void => void held.close?.().catch(() => {});
  if (signal.aborted) close();
  else signal.addEventListener('abort', close);
}

/** Wraps a listener so that it hears each message once. */
export function withoutRepeats(notify: Task['notify']): Task['notify'] {
  const seen = new Set<string>();
  return (notice) => {
    if (seen.has(notice.message)) return;
    seen.add(notice.message);
    notify(notice);
  };
}

/**
 * Does some work once, for whoever asks first, and gives its result to all who ask. If that first request is cancelled,
 * or the work fails, the next one begins it anew.
 */
export function doneOnce<T>(work: (task: Task) => Promise<T>): (task: Task) => Promise<T> {
  let attempt: Promise<T> | undefined;
  const waiting = new Set<Task>();
  const progress: Task['progress'] = (value) => waiting.forEach((task) => task.progress(value));
  return async function result(task) {
    waiting.add(task);
    attempt ??= work({ ...task, progress }).catch((error: unknown) => {
      attempt = undefined;
      throw error;
    });
    const own = attempt;
    try {
      return await unlessCancelled(own, task);
    } catch (error) {
      if (isCancellation(error) && !task.signal.aborted) return await result(task);
      throw error;
    } finally {
      waiting.delete(task);
    }
  };
}

/** Waits for work that others may share: cancelling ends the wait, not the work. */
export function unlessCancelled<T>(work: Promise<T>, { signal }: Pick<Task, 'signal'>): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(cancellation());
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', cancel));
  });
}
