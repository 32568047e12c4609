// A result that arrives once, kept on disk so that it can be scrolled, charted and read again.
import { open, rm } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { frameVector, packFrame } from '../model/frame';
import type { FrameColumn } from '../model/frame';
import type { RowCount } from '../model/protocol';
import { scanAll } from '../model/table';
import type { ScanRequest, Table } from '../model/table';
import type { Task } from '../model/task';
import { maxTime, MIN_TIME } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import { isNull } from '../model/vector';
import type { Batch, VectorOf } from '../model/vector';
import { concatBatches, sliceBatch } from '../model/vector-ops';
import { fileError } from '../storage/local';
import { scratchPath } from '../storage/scratch';
import { Pump } from '../table/pump';
import type { RowAccess } from '../table/row-access';

/** A server's result is fetched this far, and further only as the user scrolls. */
const REMOTE_CELLS = 2_000_000;

interface Stored {
  start: number;
  length: number;
  offset: number;
  columns: FrameColumn[];
  latest: bigint;
}

export class Spool implements RowAccess {
  private readonly path = scratchPath('.rows');
  private readonly frames: Stored[] = [];
  private readonly pump = new Pump((task) => this.fill(task));
  private readonly timeColumn: number;
  private file: FileHandle | undefined;
  private known = 0;

  constructor(
    private readonly source: Table,
    private readonly remote: boolean,
  ) {
    this.timeColumn = source.fields.findIndex(({ role }) => role === 'time');
  }

  get complete(): boolean {
    return this.pump.done;
  }

  /** The same rows, to be scanned any number of times. */
  get table(): Table {
    const { name, fields, clock } = this.source;
    return {
      name,
      fields,
      clock,
      rowEstimate: this.complete ? this.known : undefined,
      scan: (request, task) => this.scan(request, task),
    };
  }

  private async *fill(task: Task): AsyncGenerator<void> {
    const writing = <T>(work: Promise<T>): Promise<T> =>
      work.catch((error) => Promise.reject(fileError('write', this.path, error)));
    const file = (this.file = await writing(open(this.path, 'ax+')));
    let offset = 0;
    for await (const batch of scanAll(this.source, task)) {
      if (batch.length === 0) continue;
      const { length, columns, buffer } = packFrame([batch]);
      await writing(file.appendFile(new Uint8Array(buffer)));
      const times = batch.vectors[this.timeColumn] as VectorOf<'i64'> | undefined;
      const latest = times?.values.reduce(
        (last, time, row) => (isNull(times, row) ? last : maxTime(last, time)),
        MIN_TIME,
      );
      this.frames.push({ start: this.known, length, offset, columns, latest: latest ?? MIN_TIME });
      this.known += length;
      offset += buffer.byteLength;
      yield;
    }
  }

  private async read({ length, offset, columns }: Stored, wanted: readonly number[]): Promise<Batch> {
    const start = wanted.reduce((first, at) => Math.min(first, columns[at].start), columns.at(-1)?.end ?? 0);
    const bytes = new Uint8Array(wanted.reduce((last, at) => Math.max(last, columns[at].end), start) - start);
    const { bytesRead } = await this.file!.read(bytes, 0, bytes.length, offset + start);
    if (bytesRead < bytes.length) throw fileError('read', this.path, new Error('it has been cut short'));
    return { length, vectors: wanted.map((at) => frameVector(columns[at], length, bytes.buffer, start)) };
  }

  private async *scan({ columns }: ScanRequest, task: Task): AsyncGenerator<Batch> {
    for (let at = 0; ; at++) {
      await this.pump.until(() => at < this.frames.length, task);
      if (at === this.frames.length) return;
      yield this.read(this.frames[at], columns);
    }
  }

  async rows(start: number, count: number, columns: readonly number[], task: Task): Promise<Batch> {
    const end = start + count;
    await this.pump.until(() => this.known >= end, task);
    const parts: Batch[] = [];
    for (const frame of this.frames.filter((each) => each.start < end && each.start + each.length > start))
      parts.push(
        sliceBatch(
          await this.read(frame, columns),
          Math.max(0, start - frame.start),
          Math.min(frame.length, end - frame.start),
        ),
      );
    return concatBatches(
      columns.map((column) => VECTOR_KIND[this.source.fields[column].type]),
      parts,
    );
  }

  async count(atLeast: number | undefined, task: Task): Promise<RowCount> {
    const limit = this.remote ? Math.max(atLeast ?? 0, REMOTE_CELLS / this.source.fields.length) : Infinity;
    await this.pump.until(() => (task.progress({ unit: 'rows', done: this.known }), this.known > limit), task);
    return { rows: this.known, exact: this.complete };
  }

  async locate(time: bigint, task: Task): Promise<number> {
    const reaches = ({ latest }: Stored): boolean => latest >= time;
    if (!this.frames.some(reaches)) await this.pump.until(() => this.frames.slice(-1).some(reaches), task);
    const frame = this.timeColumn < 0 ? undefined : this.frames.find(reaches);
    if (!frame) return this.known;
    const times = (await this.read(frame, [this.timeColumn])).vectors[0] as VectorOf<'i64'>;
    return (
      frame.start +
      Math.max(
        0,
        times.values.findIndex((other, row) => other >= time && !isNull(times, row)),
      )
    );
  }

  async close(): Promise<void> {
    await this.pump.close();
    await this.file?.close();
    await rm(this.path, { force: true });
  }
}
