// Takes rows of any devices in any order, and writes TsFiles in which each series' chunks are in time order and do not
// overlap.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { deviceKey, sliceRows } from '../../model/device-rows';
import type { ExportSummary, TargetRef } from '../../model/export';
import { compareNames } from '../../model/paths';
import type { DeviceRows, TableSchema } from '../../model/series';
import { StartOver } from '../../model/series-sink';
import type { SeriesSink } from '../../model/series-sink';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { countPresent } from '../../model/vector';
import type { Draft } from '../../storage/draft';
import { Adapter } from './adapt';
import { loadCompressor } from './compressors';
import { DeviceBuffer } from './device-buffer';
import { FileWriter } from './file-writer';
import { sortRows } from './sort-rows';
import { Spill } from './spill';

export interface TsFileOptions extends Pick<TargetRef, 'tsfileVersion' | 'encoding' | 'compressor' | 'partitions'> {
  /** The tables to declare, whether or not rows come for them. */
  tables?: readonly TableSchema[];
  /**
   * Sorts the rows in a temporary file. Without it, a row older than what its device has already written throws
   * `RowsOutOfOrder`.
   */
  unsorted?: boolean;
  /** How much is held in memory before it is written. */
  bufferBytes?: number;
}

/** What the sink needs of a draft. */
export type SinkDraft = Pick<Draft, 'create' | 'publish' | 'abort' | 'bytes'>;

export class RowsOutOfOrder extends StartOver {}

const BUFFER_BYTES = 48 << 20;
/** With thousands of series the buffer grows, because otherwise each chunk would hold only a few points. */
const BUFFER_BYTES_PER_COLUMN = 8 << 10;
const MAX_BUFFER_BYTES = 160 << 20;
/** Keeps a chunk, which readers fetch whole, to about a megabyte. */
const MAX_GROUP_ROWS = 1 << 17;

class TsFileSink implements SeriesSink {
  private readonly buffer = new DeviceBuffer();
  private readonly adapter: Adapter;
  private readonly tables = new Map<string, TableSchema>();
  /** For each device, its last time and the series that have had a value. */
  private readonly written = new Map<string, { time: bigint; series: Set<number> }>();
  private spill: Spill | undefined;
  private points = 0;
  private duplicates = 0;

  constructor(
    private readonly draft: SinkDraft,
    private readonly parts: FileWriter[],
    private readonly options: TsFileOptions,
    private readonly task: Task,
  ) {
    this.adapter = new Adapter(options.tsfileVersion ?? 4, task);
    for (const schema of options.tables ?? []) this.declare(this.adapter.schema(schema));
  }

  async write(given: DeviceRows): Promise<void> {
    if (given.times.length === 0) return;
    const rows = this.adapter.rows(given);
    if (rows.schema) this.declare(rows.schema);
    this.buffer.add(rows);
    if (this.isFull()) await (this.options.unsorted ? this.spillBuffer() : this.writeBuffer(false));
  }

  async publish(): Promise<Omit<ExportSummary, 'rows'>> {
    if (this.spill) {
      await this.spillBuffer();
      for await (const { rows, duplicates } of this.spill.mergeRuns()) {
        throwIfCancelled(this.task);
        this.duplicates += duplicates;
        this.buffer.add(rows);
        if (this.isFull()) await this.writeBuffer(false);
      }
      await this.spill.discard();
    }
    await this.writeBuffer(true);
    const tables = [...this.tables.values()].sort((a, b) => compareNames(a.name, b.name));
    for (const part of this.parts) await part.finish(tables, this.adapter.treeNames.properties);
    throwIfCancelled(this.task);
    await this.draft.publish();
    const series = [...this.written.values()].reduce((sum, device) => sum + device.series.size, 0);
    const { points, duplicates } = this;
    return { format: 'tsfile', points, series, duplicates, files: this.parts.length, bytes: this.draft.bytes };
  }

  async abort(): Promise<void> {
    await this.spill?.discard();
    await this.draft.abort();
  }

  private declare(schema: TableSchema): void {
    this.tables.set(schema.name, schema);
  }

  private isFull(): boolean {
    const { bytes, columns } = this.buffer;
    const roomy = Math.min(MAX_BUFFER_BYTES, Math.max(BUFFER_BYTES, columns * BUFFER_BYTES_PER_COLUMN));
    return bytes >= (this.options.bufferBytes ?? roomy);
  }

  private *drainSorted(): Generator<DeviceRows> {
    for (const unsorted of this.buffer.drain()) {
      throwIfCancelled(this.task);
      const { rows, duplicates } = sortRows(unsorted);
      this.duplicates += duplicates;
      yield rows;
    }
  }

  private async spillBuffer(): Promise<void> {
    for (const rows of this.drainSorted()) {
      this.spill ??= new Spill();
      await this.spill.add(rows);
    }
  }

  /** Gives each part an equal share of the rows. */
  private async writeBuffer(isLast: boolean): Promise<void> {
    const total = this.buffer.rows;
    const shareEnd = (part: number): number => Math.ceil((total * (part + 1)) / this.parts.length);
    let part = 0;
    let dealt = 0;
    for (const rows of this.drainSorted()) {
      this.record(rows);
      for (let start = 0; start < rows.times.length;) {
        while (dealt >= shareEnd(part)) part++;
        const count = Math.min(rows.times.length - start, shareEnd(part) - dealt, MAX_GROUP_ROWS);
        await this.parts[part].writeGroup(sliceRows(rows, start, start + count), isLast && count < MAX_GROUP_ROWS);
        start += count;
        dealt += count;
      }
      // Yield to the event loop, so that a cancellation can arrive and the threads that supply rows can be given more
      // work.
      await nextTurn();
    }
  }

  private record({ device, times, vectors }: DeviceRows): void {
    const known = this.written.get(deviceKey(device));
    if (known && times[0] <= known.time) throw new RowsOutOfOrder();
    const series = known?.series ?? new Set();
    vectors.forEach((vector, column) => {
      const count = countPresent(vector);
      if (count) series.add(column);
      this.points += count;
    });
    this.written.set(deviceKey(device), { time: times[times.length - 1], series });
  }
}

/** The sink takes over the draft, which must be a folder if there is more than one partition. */
export async function openTsFileSink(draft: SinkDraft, options: TsFileOptions, task: Task): Promise<SeriesSink> {
  const { tsfileVersion: version = 4, compressor = 'LZ4', encoding, partitions = 1 } = options;
  const settings = { version, encoding, compressor, compress: await loadCompressor(compressor), task };
  const parts: FileWriter[] = [];
  try {
    while (parts.length < partitions) parts.push(new FileWriter(await draft.create(), settings));
    return new TsFileSink(draft, parts, options, task);
  } catch (error) {
    await draft.abort();
    throw error;
  }
}
