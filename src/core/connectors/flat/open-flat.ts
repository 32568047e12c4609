// Opens the files of one flat format as one run of rows.
import { openTexts } from '../../formats/csv/reader';
import type { TextFile } from '../../formats/csv/reader';
import type { FlatReader } from '../../formats/flat-reader';
import type { FlatKind } from '../../formats/kinds';
import { loadReader } from '../../formats/registry';
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import { localStorage } from '../../storage/local';
import type { Storage } from '../../storage/storage';

/** Holds what must be closed or removed with the source. */
export class FlatFiles {
  private readonly opened: { close(): Promise<void> }[] = [];
  private readonly temporary: string[] = [];

  constructor(
    private readonly storage: Storage,
    readonly locations: readonly string[],
  ) {}

  /** Does some work on one of the files alone, and lets go of what that opened. */
  async alone<Result>(location: string, work: (file: FlatFiles) => Promise<Result>): Promise<Result> {
    const file = new FlatFiles(this.storage, [location]);
    return work(file).finally(() => file.release());
  }

  async texts(ref: SourceRef, task: Task): Promise<TextFile[]> {
    const texts = await openTexts(this.storage, this.locations, ref, task);
    this.opened.push(...texts.map(({ file }) => file));
    return texts;
  }

  async read(kind: FlatKind, ref: SourceRef, task: Task): Promise<FlatReader> {
    const reader = await (await loadReader(kind))(this.storage, this.locations, ref, task);
    this.opened.push(reader);
    return reader;
  }

  /** A temporary file that goes with the source. */
  own(path: string): string {
    this.temporary.push(path);
    return path;
  }

  async close(): Promise<void> {
    await this.release();
    await this.storage.close();
  }

  private async release(): Promise<void> {
    for (const file of this.opened) await file.close();
    for (const path of this.temporary) await localStorage.remove(path);
  }
}
