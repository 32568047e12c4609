import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import type { SettingsProblem } from '../core/model/desktop';
import { retryWhileInUseSync } from '../core/storage/windows';

const VERSION = 1;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readJson(file: string): unknown {
  try {
    // TextDecoder drops the byte order mark that some editors add.
    return JSON.parse(new TextDecoder().decode(readFileSync(file)));
  } catch {
    return undefined;
  }
}

/** A versioned JSON file. One that cannot be understood is never written over. */
export class StoredFile<Content extends object> {
  content: Content;
  readonly problem?: SettingsProblem;
  private writable = true;

  constructor(
    private readonly file: string,
    defaults: Content,
    schema: v.GenericSchema,
  ) {
    this.content = defaults;
    if (!existsSync(file)) return;
    const stored = readJson(file);
    const { version, ...content } = { ...defaults, ...(isRecord(stored) ? stored : {}) } as Record<string, unknown>;
    if (version === VERSION && v.is(schema, content)) this.content = content as Content;
    else if (typeof version === 'number' && version > VERSION) {
      this.writable = false;
      this.problem = { kind: 'newer', file };
    } else this.problem = { kind: 'damaged', file: this.setAside() };
  }

  private setAside(): string {
    const aside = `${this.file}.damaged-${Date.now()}`;
    try {
      renameSync(this.file, aside);
      return aside;
    } catch {
      this.writable = false;
      return this.file;
    }
  }

  update(changes: Partial<Content>): void {
    this.content = { ...this.content, ...changes };
  }

  save(): void {
    if (!this.writable) return;
    const draft = `${this.file}.draft`;
    mkdirSync(path.dirname(this.file), { recursive: true });
    writeFileSync(draft, JSON.stringify({ version: VERSION, ...this.content }, null, 2), { mode: 0o600, flush: true });
    retryWhileInUseSync(() => renameSync(draft, this.file));
  }
}
