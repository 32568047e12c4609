// Things that are costly to open and that several requests use at once: sources and views.
import { createTask, unlessCancelled, withoutRepeats } from '../model/task';
import type { Notice, Task } from '../model/task';

interface Closable {
  close(): Promise<void>;
}

interface Entry<Value> {
  value: Promise<Value>;
  ready: boolean;
  controller: AbortController;
  notices: Notice[];
  users: Set<Task>;
}

export interface Lease<Value> {
  value: Value;
  release(): void;
}

export class Shared<Value extends Closable> {
  /** In order of last use. */
  private readonly entries = new Map<string, Entry<Value>>();
  private readonly closing = new Set<Promise<void>>();

  /** At most `idleLimit` values are kept while nobody uses them. */
  constructor(private readonly idleLimit: number) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  private open(key: string, create: (task: Task) => Promise<Value>, users: Set<Task>): Entry<Value> {
    const controller = new AbortController();
    const notices: Notice[] = [];
    const task = createTask({
      signal: controller.signal,
      notify: withoutRepeats((notice) => notices.push(notice)),
      progress: (progress) => users.forEach((user) => user.progress(progress)),
    });
    const entry: Entry<Value> = { value: create(task), ready: false, controller, notices, users };
    entry.value.then(
      () => (entry.ready = true),
      () => this.entries.get(key) === entry && this.entries.delete(key),
    );
    return entry;
  }

  /** The task given to `create` lasts until the value is closed. Its notices go to every user, also those that come later. */
  async lease(key: string, create: (task: Task) => Promise<Value>, task: Task): Promise<Lease<Value>> {
    const user = { ...task };
    const entry = this.entries.get(key) ?? this.open(key, create, new Set([user]));
    this.entries.delete(key);
    this.entries.set(key, entry);
    entry.users.add(user);
    let heard = 0;
    const tell = (): void => entry.notices.slice(heard, (heard = entry.notices.length)).forEach(task.notify);
    const release = (): void => {
      tell();
      entry.users.delete(user);
      if (this.entries.get(key) !== entry) this.closeIfUnused(entry);
      else if (!entry.ready && entry.users.size === 0) this.discard((other) => other === key);
      const idle = [...this.entries].filter(([, { users }]) => users.size === 0).map(([name]) => name);
      const surplus = idle.slice(0, -this.idleLimit);
      this.discard((name) => surplus.includes(name));
    };
    try {
      const value = await unlessCancelled(entry.value, task);
      tell();
      return { value, release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async use<Result>(
    key: string,
    create: (task: Task) => Promise<Value>,
    task: Task,
    work: (value: Value) => Promise<Result>,
  ): Promise<Result> {
    const { value, release } = await this.lease(key, create, task);
    try {
      return await work(value);
    } finally {
      release();
    }
  }

  private closeIfUnused(entry: Entry<Value>): void {
    if (entry.users.size || entry.controller.signal.aborted) return;
    entry.controller.abort();
    // Nobody is left to hear that closing failed.
    const closed: Promise<void> = entry.value
      .then((value) => value.close())
      .catch(() => {})
      .finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }

  /** Forgets values; each is closed once its last user is done. */
  discard(matches: (key: string) => boolean): void {
    for (const [key, entry] of this.entries) if (matches(key) && this.entries.delete(key)) this.closeIfUnused(entry);
  }

  async close(): Promise<void> {
    this.discard(() => true);
    await Promise.all(this.closing);
  }
}
