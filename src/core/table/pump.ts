import { createTask, unlessCancelled, withoutRepeats } from '../model/task';
import type { Notice, Task } from '../model/task';

/**
 * Long work that several requests share, advanced only as far as one of them needs. A cancelled request stops
 * waiting, and the work stays where it is for the next one.
 */
export class Pump {
  private readonly controller = new AbortController();
  private readonly notices: Notice[] = [];
  private readonly steps: AsyncGenerator<void>;
  /**
   * The step under way. A step that failed is kept here, so that every later request gets its error and the work never
   * looks complete.
   */
  private step: Promise<void> | undefined;
  done = false;

  constructor(work: (task: Task) => AsyncGenerator<void>) {
    const notify = withoutRepeats((notice) => this.notices.push(notice));
    this.steps = work(createTask({ signal: this.controller.signal, notify }));
  }

  async until(enough: () => boolean, task: Task): Promise<void> {
    while (!this.done && !enough()) {
      this.step ??= this.steps.next().then(({ done = false }) => {
        this.controller.signal.throwIfAborted();
        this.done = done;
        this.step = undefined;
      });
      await unlessCancelled(this.step, task);
    }
    for (const notice of this.notices) task.notify(notice);
  }

  /** Finishes the work, and calls `report` before each step. */
  toEnd(report: () => void, task: Task): Promise<void> {
    const isEnough = (): boolean => {
      report();
      return false;
    };
    return this.until(isEnough, task);
  }

  async close(): Promise<void> {
    this.controller.abort();
    await this.steps.return(undefined);
  }
}
