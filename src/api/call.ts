// One call of the library: its task, which reports to the caller's listeners, and its errors.
import { serverAt } from '../core/model/kinds';
import type { SecretLookup } from '../core/model/secrets';
import { throwIfCancelled, withoutRepeats } from '../core/model/task';
import type { Task } from '../core/model/task';
import { withPasswordSource } from '../core/storage/passwords';
import { LibraryError, toLibraryError } from './errors';
import type { OpenOptions } from './types';

const PROGRESS_INTERVAL_MS = 100;

export class Call {
  readonly task: Task;
  private readonly controller = new AbortController();
  /** The first notice of skipped data, if the caller has no listener to hear it. */
  private unheardLoss: string | undefined;
  /** What a listener has thrown. The call stops, and fails with it. */
  private listenerFailure: { error: unknown } | undefined;

  constructor({ signal, onNotice, onProgress }: OpenOptions) {
    let reportedAt = -Infinity;
    this.task = {
      signal: signal ? AbortSignal.any([signal, this.controller.signal]) : this.controller.signal,
      notify: withoutRepeats(({ level, message }) => {
        if (onNotice) this.tell(() => onNotice({ level, message }));
        else if (level === 'loss') this.unheardLoss ??= message;
      }),
      progress: ({ unit, done, total }) => {
        if (!onProgress || performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
        reportedAt = performance.now();
        this.tell(() => onProgress({ unit, done, total }));
      },
    };
  }

  private tell(listener: () => void): void {
    if (this.controller.signal.aborted) return;
    try {
      listener();
    } catch (error) {
      this.listenerFailure = { error };
      this.stop();
    }
  }

  stop(): void {
    this.controller.abort();
  }

  /** Where the command line warns and exits with 1, a program that does not listen gets an error. */
  requireNothingSkipped(advice = 'Give onNotice to get what can be read.'): void {
    if (this.unheardLoss !== undefined) throw new LibraryError('skipped', `${this.unheardLoss} ${advice}`);
  }

  /** `locations` are all that the work reads or writes, and `secrets` has their passwords. */
  async run<Result>(locations: string[], secrets: SecretLookup, work: () => Promise<Result>): Promise<Result> {
    // A password source of its own has a cost for the whole program, so work gets one only where it may need it.
    const mayNeedPassword = locations.some((location) => serverAt(location, 'files')?.secret);
    try {
      throwIfCancelled(this.task);
      const result = await (mayNeedPassword ? withPasswordSource(secrets, work) : work());
      if (!this.listenerFailure) return result;
    } catch (error) {
      if (!this.listenerFailure) throw toLibraryError(error);
    }
    throw this.listenerFailure.error;
  }
}
