// Things that are costly to open and that several requests use at once: sources and views.
import { createTask, unlessCancelled, withoutRepeats } from '../model/task';
import type { Notice, Task } from '../model/task';

interface Closable {
  close(): Promise<void>;
}

interface Entry<Value> {
  value: Promise<Value>;
  /** The value, once it is open. */
  ready?: Value;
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

  /** The key of the most recently used value that is open and passes a test. */
  findOpen(matches: (value: Value, key: string) => boolean): string | undefined {
    return [...this.entries].findLast(([key, { ready }]) => ready && matches(ready, key))?.[0];
  }

  /** The value, if it is open. It may be closed at any time unless it is leased. */
  peek(key: string): Value | undefined {
    return this.entries.get(key)?.ready;
  }

  /** Leases a value only if it is open already. The caller hears none of its notices. */
  async leaseIfOpen(key: string | undefined): Promise<Lease<Value> | undefined> {
    const value = key === undefined ? undefined : this.peek(key);
    return value && this.lease(key!, async () => value, createTask());
  }

  private open(key: string, create: (task: Task) => Promise<Value>, users: Set<Task>): Entry<Value> {
    const controller = new AbortController();
    const notices: Notice[] = [];
    const task = createTask({
      signal: controller.signal,
      notify: withoutRepeats((notice) => notices.push(notice)),
      progress: (progress) => users.forEach((user) => user.progress(progress)),
    });
    const entry: Entry<Value> = { value: create(task), controller, notices, users };
    entry.value.then(
      (value) => {
        entry.ready = value;
      },
      () => {
        if (this.entries.get(key) === entry) this.entries.delete(key);
      },
    );
    return entry;
  }

  /** The task given to `create` lasts until the value is closed. Its notices go to every user, also those that come later. */
  async lease(key: string, create: (task: Task) => Promise<Value>, task: Task): Promise<Lease<Value>> {
    const user = { ...task };
    const entry = this.entries.get(key) ?? this.open(key, create, new Set([user]));
    this.entries.set(key, entry);
    this.markUsed(key);
    entry.users.add(user);
    let heard = 0;
    const tell = (): void => {
      const news = entry.notices.slice(heard);
      heard = entry.notices.length;
      for (const notice of news) task.notify(notice);
    };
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

  /** Makes a value the most recently used. */
  markUsed(key: string): void {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
  }

  /** The keys of the least recently used values that must go for the rest to fit. The most recent one always stays. */
  keysOverBudget(budgetBytes: number, weigh: (value: Value) => number): string[] {
    const weighed = [...this.entries].flatMap(([key, { ready }]) => (ready ? [{ key, bytes: weigh(ready) }] : []));
    let total = weighed.reduce((sum, { bytes }) => sum + bytes, 0);
    const keys: string[] = [];
    for (const { key, bytes } of weighed.slice(0, -1)) {
      if (total <= budgetBytes) break;
      if (bytes > 0) keys.push(key);
      total -= bytes;
    }
    return keys;
  }

  private closeIfUnused(entry: Entry<Value>): void {
    if (entry.users.size || entry.controller.signal.aborted) return;
    entry.controller.abort();
    // A failure to close is ignored, because no request is left to report it to.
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
