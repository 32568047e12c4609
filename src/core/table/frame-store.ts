// Batches put aside to be read again in any order: the first ones in memory, and the rest in a temporary file.
import { open, rm } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { TidescopeError } from '../model/errors';
import { frameVector, packFrame } from '../model/frame';
import type { FrameColumn } from '../model/frame';
import { general } from '../model/messages/general';
import { say } from '../model/messages/table';
import { MAX_TIME, MIN_TIME, NO_TIME } from '../model/time';
import type { TimeRange } from '../model/time';
import type { Batch, VectorOf } from '../model/vector';
import { fileError } from '../storage/local';
import { scratchPath } from '../storage/scratch';

/** A small table never touches the disk. */
const MEMORY_BYTES = 8 << 20;

export interface StoredFrame {
  /** How many rows were added before it. */
  startRow: number;
  length: number;
  /** The range of its times. It is empty (from > to) if it has none. */
  range: TimeRange;
  columns: FrameColumn[];
  /** Its bytes, or their offset in the file. */
  place: ArrayBuffer | number;
}

/** Covers the times that are not null. It is empty (from > to) if there are none. */
export function extentOfTimes({ values, valid }: VectorOf<'i64'>): TimeRange {
  let from = MAX_TIME;
  let to = MIN_TIME;
  for (let row = 0; row < values.length; row++) {
    if (valid && !valid[row]) continue;
    if (values[row] < from) from = values[row];
    if (values[row] > to) to = values[row];
  }
  return { from, to };
}

/** The first row at or after a time, of a batch whose first column is the time; 0 if there is none. */
export function firstRowFrom({ vectors }: Batch, time: bigint): number {
  const { values, valid } = vectors[0] as VectorOf<'i64'>;
  return Math.max(
    0,
    values.findIndex((other, row) => other >= time && valid?.[row] !== 0),
  );
}

export class FrameStore {
  readonly frames: StoredFrame[] = [];
  rowCount = 0;
  memoryBytes = 0;
  private file: { path: string; handle: FileHandle } | undefined;
  private fileBytes = 0;

  /** `timeColumn` is -1 for rows without times. */
  constructor(private readonly timeColumn: number) {}

  /** Wait for one batch to be added before adding the next. */
  async add(batch: Batch): Promise<StoredFrame> {
    const { length, columns, buffer } = packFrame([batch]);
    const times = batch.vectors[this.timeColumn];
    const range = times?.kind === 'i64' ? extentOfTimes(times) : NO_TIME;
    const fits = this.memoryBytes + buffer.byteLength <= MEMORY_BYTES;
    if (fits) this.memoryBytes += buffer.byteLength;
    const frame = { startRow: this.rowCount, length, range, columns, place: fits ? buffer : await this.write(buffer) };
    this.frames.push(frame);
    this.rowCount += length;
    return frame;
  }

  /** Returns the offset at which the bytes were written. */
  private async write(buffer: ArrayBuffer): Promise<number> {
    const path = this.file?.path ?? scratchPath('.rows');
    try {
      this.file ??= { path, handle: await open(path, 'ax+') };
      await this.file.handle.appendFile(new Uint8Array(buffer));
    } catch (error) {
      throw fileError('write', path, error);
    }
    this.fileBytes += buffer.byteLength;
    return this.fileBytes - buffer.byteLength;
  }

  async read({ length, columns, place }: StoredFrame, wanted: readonly number[] = [...columns.keys()]): Promise<Batch> {
    if (typeof place !== 'number')
      return { length, vectors: wanted.map((at) => frameVector(columns[at], length, place)) };
    const start = wanted.reduce((first, at) => Math.min(first, columns[at].start), columns.at(-1)?.end ?? 0);
    const bytes = new Uint8Array(wanted.reduce((last, at) => Math.max(last, columns[at].end), start) - start);
    const { path, handle } = this.file!;
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, place + start);
    if (bytesRead < bytes.length)
      throw new TidescopeError('io', general.cannotRead({ location: path, reason: say.cutShort() }));
    return { length, vectors: wanted.map((at) => frameVector(columns[at], length, bytes.buffer, start)) };
  }

  async close(): Promise<void> {
    if (!this.file) return;
    await this.file.handle.close();
    await rm(this.file.path, { force: true });
  }
}
