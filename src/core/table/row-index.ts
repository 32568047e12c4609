// Random access to the rows of a selection, through a sparse index built from time columns alone.
import { concatRows } from '../model/device-rows';
import { ByteCache } from '../model/byte-cache';
import { firstWhere } from '../model/lists';
import type { RowCount } from '../model/protocol';
import type { DeviceBatch } from '../model/series';
import type { Task } from '../model/task';
import { hull, intersect, lowerBound, maxTime, MIN_TIME } from '../model/time';
import type { TimeRange } from '../model/time';
import { locateTimes } from '../model/time-merge';
import { VECTOR_KIND } from '../model/types';
import type { Batch } from '../model/vector';
import { concatBatches } from '../model/vector-ops';
import { timeLanes } from './device-times';
import { estimateRows, fractionWithin } from './partitions';
import { Projection } from './projection';
import { Pump } from './pump';
import type { RowAccess } from './row-access';
import { countRows, rowKeys } from './row-keys';
import type { RowKeys } from './row-keys';
import { sweepRows } from './scan';
import type { SeriesView } from './scan';
import type { Lane, Piece } from './sweep';

/** The first block is a few screens, so that it comes at once; the others keep the index small. */
const FIRST_BLOCK_ROWS = 512;
const BLOCK_ROWS = 1 << 15;
const KEY_CACHE_BYTES = 16 << 20;

/** Every row of a stretch of time. */
interface Block extends TimeRange {
  start: number;
  end: number;
}

/** The first block for which `reached` holds. It must hold for every later one. */
const firstBlock = (blocks: readonly Block[], reached: (block: Block) => boolean): number =>
  firstWhere(blocks.length, (index) => reached(blocks[index]));

export class RowIndex implements RowAccess {
  private readonly blocks: Block[] = [];
  private readonly keyCache = new ByteCache<Block, RowKeys>(KEY_CACHE_BYTES);
  private readonly pump = new Pump((task) => this.build(task));
  private known = 0;

  constructor(private readonly view: SeriesView) {}

  /** With `isKept`, the keys of its rows go into the cache. */
  private addBlock(pieces: Piece[], isKept: boolean): void {
    const { form } = this.view.layout;
    const keys = isKept ? rowKeys(form, pieces) : undefined;
    const from = this.blocks.length ? this.blocks.at(-1)!.to + 1n : this.view.range.from;
    const to = pieces.reduce((last, { times }) => maxTime(last, times.at(-1)!), MIN_TIME);
    const block = { from, to, start: this.known, end: this.known + (keys?.times.length ?? countRows(form, pieces)) };
    this.known = block.end;
    this.blocks.push(block);
    if (keys) this.remember(block, keys);
  }

  private async *build(task: Task): AsyncGenerator<void> {
    const { layout, range } = this.view;
    for await (const pieces of sweepRows(layout, timeLanes(this.view, range, true, task), FIRST_BLOCK_ROWS, task)) {
      this.addBlock(pieces, true);
      break;
    }
    if (this.blocks.length === 0) return;
    yield;
    const rest = timeLanes(this.view, { from: this.blocks[0].to + 1n, to: range.to }, false, task);
    for await (const pieces of sweepRows(layout, rest, BLOCK_ROWS, task)) {
      // Finding a wide row's time can mean reading thousands of series, so the times found here are cached while there
      // is room.
      this.addBlock(pieces, layout.form === 'wide' && this.keyCache.usedBytes < KEY_CACHE_BYTES / 2);
      yield;
    }
  }

  private remember(block: Block, { times, devices }: RowKeys): RowKeys {
    const keys = { times: times.slice(), devices };
    this.keyCache.set(block, keys, times.byteLength + (devices?.byteLength ?? 0));
    return keys;
  }

  private async keysOf(block: Block, task: Task): Promise<RowKeys> {
    const known = this.keyCache.get(block);
    if (known) return known;
    const pieces = await readWhole(timeLanes(this.view, block, true, task));
    return this.remember(block, rowKeys(this.view.layout.form, pieces));
  }

  /** The values of some rows. Only the series of the wanted columns are read. */
  private async fill({ times, devices }: RowKeys, projection: Projection, task: Task): Promise<Batch> {
    const { store, layout } = this.view;
    const ranges = [{ from: times[0], to: times.at(-1)! }];
    const present = devices ? [...new Set(devices)] : layout.devices.map((_, device) => device);
    const lanes = present.flatMap((device) => {
      const wanted = projection.wanted[device];
      const scan = { device: layout.devices[device].index, series: wanted, wanted, ranges, interactive: true };
      return wanted.length ? [{ device, from: times[0], open: () => store.scan(scan, task) }] : [];
    });
    const pieces = await readWhole(lanes);
    if (!devices) return projection.wide(pieces, times);
    const order = new Int32Array(times.length).fill(-1);
    let base = 0;
    for (const piece of pieces) {
      const rows = locateTimes(piece.times, times);
      for (let row = 0; row < rows.length; row++)
        if (devices[row] === piece.device && rows[row] >= 0) order[row] = base + rows[row];
      base += piece.times.length;
    }
    return projection.narrow(pieces, { times, devices, order });
  }

  async rows(start: number, count: number, columns: readonly number[], task: Task): Promise<Batch> {
    await this.pump.until(() => this.known >= start + count, task);
    const end = Math.min(start + count, this.known);
    const projection = new Projection(this.view.layout, columns);
    const parts: Batch[] = [];
    for (let row = start, at = firstBlock(this.blocks, (block) => block.end > start); row < end; at++) {
      const block = this.blocks[at];
      const { times, devices } = await this.keysOf(block, task);
      const [first, last] = [row - block.start, Math.min(end, block.end) - block.start];
      parts.push(
        await this.fill(
          { times: times.subarray(first, last), devices: devices?.subarray(first, last) },
          projection,
          task,
        ),
      );
      row = block.end;
    }
    return concatBatches(
      columns.map((column) => VECTOR_KIND[this.view.layout.columns[column].field.type]),
      parts,
    );
  }

  async count(_atLeast: number | undefined, task: Task): Promise<RowCount> {
    const estimate = estimateRows(this.view);
    const extent = hull(this.view.layout.devices.map(({ info }) => info.range));
    // Series with different times make more rows than any one of them has, and then only the time reached is a guide.
    const total = (): number => {
      if (this.known <= estimate || !extent) return estimate;
      const reached = { from: this.view.range.from, to: this.blocks.at(-1)!.to };
      return Math.ceil(this.known / fractionWithin(intersect(extent, this.view.range), reached));
    };
    await this.pump.toEnd(() => task.progress({ unit: 'rows', done: this.known, total: total() }), task);
    return { rows: this.known, exact: true };
  }

  async locate(time: bigint, task: Task): Promise<number> {
    await this.pump.until(() => this.blocks.length > 0 && this.blocks.at(-1)!.to >= time, task);
    const block = this.blocks[firstBlock(this.blocks, ({ to }) => to >= time)];
    return block ? block.start + lowerBound((await this.keysOf(block, task)).times, time) : this.known;
  }

  close(): Promise<void> {
    return this.pump.close();
  }
}

async function readWhole(lanes: readonly Lane[]): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for (const { device, open } of lanes) {
    const parts: DeviceBatch[] = [];
    for await (const rows of open()) parts.push(rows);
    if (parts.length) pieces.push({ device, ...concatRows(parts) });
  }
  return pieces;
}
