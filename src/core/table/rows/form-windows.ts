// Random access to the rows of a form, by reading again the saved rows that they are made from.
import { ByteCache } from '../../model/byte-cache';
import { withinRange } from '../../model/predicates';
import type { RowCount } from '../../model/protocol';
import type { Task } from '../../model/task';
import { ALL_TIME, covers, maxTime, MIN_TIME } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import { batchByteLength } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';
import { concatBatches, joinBatches, sliceBatch } from '../../model/vector-ops';
import { extentOfTimes, firstRowFrom } from '../frame-store';
import { pace } from '../../storage/pace';
import { Pump } from '../pump';
import type { RowAccess } from '../row-access';
import type { Census } from './census';
import { orderedRowsOf, shaperOf } from './form-table';
import type { FormView } from './form-table';
import { keepRange } from './saved-rows';
import { withWholeTimes } from './whole-times';

const CACHE_BYTES = 16 << 20;

/** The form's rows [start, end), which are made from the saved rows [startRow, endRow). */
interface Block {
  start: number;
  end: number;
  startRow: number;
  endRow: number;
  latest: bigint;
}

export class FormWindows implements RowAccess {
  private readonly blocks: Block[] = [];
  private readonly cache = new ByteCache<string, Batch>(CACHE_BYTES);
  private readonly pump = new Pump((task) => this.buildIndex(task));
  private readonly timeColumn: number;

  constructor(
    private readonly view: FormView,
    private readonly census: Census,
  ) {
    this.timeColumn = view.plan.columns.findIndex(({ field }) => field.role === 'time');
  }

  private get known(): number {
    return this.blocks.at(-1)?.end ?? 0;
  }

  private async *buildIndex(task: Task): AsyncGenerator<void> {
    const { view } = this;
    const shaper = shaperOf(view, [this.timeColumn], true);
    const rows = await orderedRowsOf(view, task);
    if (view.plan.isOneToOne && rows === view.origin.saved && !shaper.joinsTimes && covers(view.range, ALL_TIME)) {
      for (const block of this.census.blocks) this.blocks.push({ ...block, start: block.startRow, end: block.endRow });
      return;
    }
    // The census knows which of the first blocks end before the range begins.
    const first = this.census.blocks.find(({ latest }) => latest >= view.range.from);
    const skipped = rows === view.origin.saved && !covers(view.range, ALL_TIME) && first?.startRow;
    const predicate = withinRange(view.range, rows.timeColumn);
    const batches = rows.read({ columns: shaper.needs, predicate, startRow: skipped || undefined }, task);
    for await (const batch of shaper.joinsTimes ? withWholeTimes(batches) : batches) {
      const { startRow, length } = batch;
      const block = { start: this.known, end: this.known, startRow, endRow: startRow + length, latest: MIN_TIME };
      for (const shaped of shaper.shape(keepRange(batch, view.range))) {
        block.end += shaped.length;
        block.latest = maxTime(block.latest, extentOfTimes(shaped.vectors[0] as VectorOf<'i64'>).to);
      }
      if (block.end > block.start) this.blocks.push(block);
      await pace(task);
      yield;
    }
  }

  private async readBlock({ startRow, endRow }: Block, columns: readonly number[], task: Task): Promise<Batch> {
    const key = `${startRow} ${columns.join()}`;
    const cached = this.cache.get(key);
    if (cached) return cached;
    const shaper = shaperOf(this.view, columns, true);
    const rows = await orderedRowsOf(this.view, task);
    const parts: Batch[] = [];
    for await (const batch of rows.read({ columns: shaper.needs, startRow, endRow }, task)) {
      const [start, end] = [Math.max(0, startRow - batch.startRow), Math.min(batch.length, endRow - batch.startRow)];
      if (start < end) parts.push(sliceBatch(batch, start, end));
      if (batch.startRow + batch.length >= endRow) break;
    }
    const shaped = joinBatches([...shaper.shape(keepRange(joinBatches(parts), this.view.range))]);
    this.cache.set(key, shaped, batchByteLength(shaped));
    return shaped;
  }

  async rows(start: number, count: number, columns: readonly number[], task: Task): Promise<Batch> {
    const end = start + count;
    await this.pump.until(() => this.known >= end, task);
    const parts: Batch[] = [];
    for (const block of this.blocks.filter((each) => each.start < end && each.end > start)) {
      const batch = await this.readBlock(block, columns, task);
      parts.push(sliceBatch(batch, Math.max(0, start - block.start), Math.min(batch.length, end - block.start)));
    }
    const kinds = columns.map((column) => VECTOR_KIND[this.view.plan.columns[column].field.type]);
    return concatBatches(kinds, parts);
  }

  async count(_atLeast: number | undefined, task: Task): Promise<RowCount> {
    await this.pump.toEnd(() => task.progress({ unit: 'rows', done: this.known }), task);
    return { rows: this.known, exact: true };
  }

  async locate(time: bigint, task: Task): Promise<number> {
    const reaches = ({ latest }: Block): boolean => latest >= time;
    if (!this.blocks.some(reaches)) await this.pump.until(() => this.blocks.slice(-1).some(reaches), task);
    const block = this.blocks.find(reaches);
    if (!block) return this.known;
    return block.start + firstRowFrom(await this.readBlock(block, [this.timeColumn], task), time);
  }

  close(): Promise<void> {
    return this.pump.close();
  }
}
