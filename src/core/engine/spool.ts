// A result that arrives once, put aside so that it can be scrolled, charted and read again.
import type { RowCount } from '../model/protocol';
import { scanAll } from '../model/table';
import type { ScanRequest, Table } from '../model/table';
import type { Task } from '../model/task';
import { VECTOR_KIND } from '../model/types';
import type { Batch } from '../model/vector';
import { concatBatches, sliceBatch } from '../model/vector-ops';
import { firstRowFrom, FrameStore } from '../table/frame-store';
import type { StoredFrame } from '../table/frame-store';
import { Pump } from '../table/pump';
import type { RowAccess } from '../table/row-access';

/** A server's result is fetched this far, and further only as the user scrolls. */
const REMOTE_CELLS = 2_000_000;

export class Spool implements RowAccess {
  private readonly pump = new Pump((task) => this.fill(task));
  private readonly timeColumn: number;
  private readonly store: FrameStore;

  constructor(
    private readonly source: Table,
    private readonly remote: boolean,
  ) {
    this.timeColumn = source.fields.findIndex(({ role }) => role === 'time');
    this.store = new FrameStore(this.timeColumn);
  }

  get complete(): boolean {
    return this.pump.done;
  }

  /** The time of the last row that has arrived. */
  get latest(): bigint | undefined {
    return this.timeColumn < 0 ? undefined : this.store.frames.at(-1)?.range.to;
  }

  /** The same rows, to be scanned any number of times. */
  get table(): Table {
    const { name, fields, clock } = this.source;
    const rowEstimate = this.complete ? this.store.rowCount : undefined;
    return { name, fields, clock, rowEstimate, scan: (request, task) => this.scan(request, task) };
  }

  private async *fill(task: Task): AsyncGenerator<void> {
    for await (const batch of scanAll(this.source, task)) {
      if (batch.length === 0) continue;
      await this.store.add(batch);
      yield;
    }
  }

  private async *scan({ columns }: ScanRequest, task: Task): AsyncGenerator<Batch> {
    const { frames } = this.store;
    for (let at = 0; ; at++) {
      await this.pump.until(() => at < frames.length, task);
      if (at === frames.length) return;
      yield this.store.read(frames[at], columns);
    }
  }

  async rows(start: number, count: number, columns: readonly number[], task: Task): Promise<Batch> {
    const { store } = this;
    const end = start + count;
    await this.pump.until(() => store.rowCount >= end, task);
    const parts: Batch[] = [];
    for (const frame of store.frames.filter(({ startRow, length }) => startRow < end && startRow + length > start)) {
      const [first, last] = [Math.max(0, start - frame.startRow), Math.min(frame.length, end - frame.startRow)];
      parts.push(sliceBatch(await store.read(frame, columns), first, last));
    }
    const kinds = columns.map((column) => VECTOR_KIND[this.source.fields[column].type]);
    return concatBatches(kinds, parts);
  }

  async count(atLeast: number | undefined, task: Task): Promise<RowCount> {
    const limit = this.remote ? Math.max(atLeast ?? 0, REMOTE_CELLS / this.source.fields.length) : Infinity;
    const isEnough = (): boolean => {
      task.progress({ unit: 'rows', done: this.store.rowCount });
      return this.store.rowCount > limit;
    };
    await this.pump.until(isEnough, task);
    return { rows: this.store.rowCount, exact: this.complete };
  }

  async locate(time: bigint, task: Task): Promise<number> {
    const { frames } = this.store;
    const reaches = ({ range }: StoredFrame): boolean => range.to >= time;
    if (!frames.some(reaches)) await this.pump.until(() => frames.slice(-1).some(reaches), task);
    const frame = this.timeColumn < 0 ? undefined : frames.find(reaches);
    if (!frame) return this.store.rowCount;
    return frame.startRow + firstRowFrom(await this.store.read(frame, [this.timeColumn]), time);
  }

  async close(): Promise<void> {
    await this.pump.close();
    await this.store.close();
  }
}
