// What one request, or one open view, has borrowed.
import type { Task } from '../model/task';

/** Leases that end together. */
export type Scope = (() => void)[];
export const endScope = (scope: Scope): void => scope.splice(0).forEach((release) => release());

/** A task that is cancelled when the scope ends, which stops any query whose rows were not all taken. */
export function taskEndingWithScope(scope: Scope, task: Task): Task {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  if (task.signal.aborted) stop();
  task.signal.addEventListener('abort', stop);
  scope.push(stop, () => task.signal.removeEventListener('abort', stop));
  return { ...task, signal: controller.signal };
}
