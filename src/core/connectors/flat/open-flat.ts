// Opens the files of one flat format as one run of rows.
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import { copyBytes } from '../../storage/copy';
import { localStorage } from '../../storage/local';
import { nameOf } from '../../storage/locations';
import { scratchPath } from '../../storage/scratch';
import type { ReadableFile, Storage } from '../../storage/storage';
import { openCsv, openText } from '../../formats/csv/reader';
import type { TextFile } from '../../formats/csv/reader';
import { ColumnsDiffer, firstBatch } from '../../formats/flat-reader';
import type { FlatReader } from '../../formats/flat-reader';
import { jsonLinesAsCsv } from '../../formats/jsonl/reader';
import type { FlatKind } from '../../formats/kinds';

/** Holds what must be closed or removed with the source. */
export class FlatFiles {
  private readonly opened: ReadableFile[] = [];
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
    const texts: TextFile[] = [];
    for (const location of this.locations)
      texts.push(await openText(await this.open(location, task), ref.flat?.encoding, task));
    return texts;
  }

  async read(kind: FlatKind, ref: SourceRef, task: Task): Promise<FlatReader> {
    if (kind === 'csv') return openCsv(await this.texts(ref, task), ref, task);
    if (kind === 'jsonl') {
      const path = this.own(await jsonLinesAsCsv(await this.texts(ref, task), task));
      const text = await openText(
        await this.open(path, task, localStorage),
        undefined,
        task,
        `${nameOf(this.locations[0])} (counting its names as line 1)`,
      );
      return openCsv([text], { ...ref, flat: { ...ref.flat, separator: ',', dialect: 'rfc', headerRow: 1 } }, task);
    }
    const readers: FlatReader[] = [];
    for (const location of this.locations)
      readers.push(
        kind === 'parquet'
          ? await this.readParquet(location, task)
          : await (await import('../../formats/arrow/reader')).openArrow(await this.open(location, task), task),
      );
    return this.joined(readers);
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

  private async open(location: string, task: Task, storage = this.storage): Promise<ReadableFile> {
    const file = await storage.open(location, task.signal);
    this.opened.push(file);
    return file;
  }

  /** DuckDB reads only local paths, so a remote file is copied first. */
  private async readParquet(location: string, task: Task): Promise<FlatReader> {
    let path = location;
    if (this.storage.remote) {
      const copy = await localStorage.create((path = this.own(scratchPath(`-${nameOf(location)}`))));
      await copyBytes(await this.storage.open(location, task.signal), copy, task).finally(() => copy.abandon());
    }
    const { fields, rowCount, batches } = await (await import('../../formats/parquet/parquet')).readParquet(path, task);
    return { fields, rowEstimate: rowCount, batches, sample: await firstBatch(fields, batches(task)) };
  }

  private joined(readers: FlatReader[]): FlatReader {
    const shape = ({ tableName, fields }: FlatReader): string => JSON.stringify([tableName, fields]);
    const other = readers.findIndex((reader) => shape(reader) !== shape(readers[0]));
    if (other > 0) throw new ColumnsDiffer(nameOf(this.locations[other]), nameOf(this.locations[0]));
    return {
      ...readers[0],
      rowEstimate: readers.reduce((sum, { rowEstimate = 0 }) => sum + rowEstimate, 0) || undefined,
      async *batches(task) {
        for (const reader of readers) yield* reader.batches(task);
      },
    };
  }
}
