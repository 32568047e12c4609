import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';

/** Short enough that a scroll or a cancel, waiting behind long work, feels immediate. */
const TURN_MS = 8;
let turnStart = 0;

/** Lets other requests run now and then. Local reads never wait, so a long scan would otherwise hold the thread. */
export async function pace(task: Task): Promise<void> {
  if (performance.now() - turnStart > TURN_MS) {
    await setImmediate();
    turnStart = performance.now();
  }
  throwIfCancelled(task);
}
