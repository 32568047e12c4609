/** Keeps the most recently used values within a budget in bytes. */
export class ByteCache<Key, Value> {
  private readonly entries = new Map<Key, { value: Value; bytes: number }>();
  usedBytes = 0;

  constructor(readonly limitBytes: number) {}

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  set(key: Key, value: Value, bytes: number): void {
    this.delete(key);
    if (bytes > this.limitBytes) return;
    this.entries.set(key, { value, bytes });
    this.usedBytes += bytes;
    if (this.usedBytes <= this.limitBytes) return;
    for (const oldest of this.entries.keys()) {
      this.delete(oldest);
      if (this.usedBytes <= this.limitBytes) break;
    }
  }

  /** Takes in the entries of another cache whose keys pass a test. */
  copyFrom(other: ByteCache<Key, Value>, isWanted: (key: Key) => boolean): void {
    for (const [key, { value, bytes }] of other.entries) if (isWanted(key)) this.set(key, value, bytes);
  }

  delete(key: Key): void {
    this.usedBytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
