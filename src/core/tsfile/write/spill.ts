// Sorted runs on disk and their merge, for rows that come out of order and do not fit in memory.
import { open } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import { concatRows, deviceKey, sliceRows } from '../../model/device-rows';
import type { DeviceRows } from '../../model/series';
import { lowerBound, minTime } from '../../model/time';
import { vectorByteLength } from '../../model/vector';
import { copyVectors } from '../../model/vector-ops';
import { fileError, localStorage } from '../../storage/local';
import { scratchPath } from '../../storage/scratch';
import { sortRows } from './sort-rows';
import type { SortedRows } from './sort-rows';

/** A merge holds one block of each run: a thousand runs, some 50 GB, take 128 MB. */
const BLOCK_BYTES = 128 << 10;
/** A block has at least this many rows, so that one with very many columns is not mostly their headers. */
const MIN_BLOCK_ROWS = 64;

interface Block {
  offset: number;
  length: number;
}

interface SpilledDevice {
  head: Omit<DeviceRows, 'times' | 'vectors'>;
  /** Oldest first. */
  runs: Block[][];
}

export class Spill {
  private readonly devices = new Map<string, SpilledDevice>();
  private readonly path = scratchPath('.runs');
  private file: FileHandle | undefined;
  private size = 0;

  /** Adds a run: rows whose times rise strictly. */
  async add(rows: DeviceRows): Promise<void> {
    const { times, vectors, ...head } = rows;
    const key = deviceKey(rows.device);
    if (!this.devices.has(key)) this.devices.set(key, { head, runs: [] });
    const bytes = vectors.reduce((sum, vector) => sum + vectorByteLength(vector), times.byteLength);
    const blockRows = Math.max(MIN_BLOCK_ROWS, Math.ceil((times.length * BLOCK_BYTES) / bytes));
    const blocks: Buffer[] = [];
    for (let start = 0; start < times.length; start += blockRows) {
      const part = sliceRows(rows, start, Math.min(times.length, start + blockRows));
      // A slice of text still refers to its whole pool of bytes.
      const own = part.vectors.map((vector) => (vector.kind === 'bytes' ? copyVectors('bytes', [vector]) : vector));
      blocks.push(serialize({ times: part.times, vectors: own }));
    }
    const run = blocks.map(({ length }) => {
      const offset = this.size;
      this.size += length;
      return { offset, length };
    });
    this.devices.get(key)!.runs.push(run);
    try {
      this.file ??= await open(this.path, 'ax+');
      await this.file.appendFile(Buffer.concat(blocks));
    } catch (error) {
      throw fileError('write the temporary file', this.path, error);
    }
  }

  /** Device by device, in time order. */
  async *mergeRuns(): AsyncGenerator<SortedRows> {
    for (const { head, runs } of this.devices.values()) {
      const next = async (run: Block[]): Promise<DeviceRows | undefined> => {
        const block = run.shift();
        if (!block) return undefined;
        const { buffer } = await this.file!.read(Buffer.allocUnsafeSlow(block.length), 0, block.length, block.offset);
        return { ...head, ...(deserialize(buffer) as Pick<DeviceRows, 'times' | 'vectors'>) };
      };
      const heads = await Promise.all(runs.map(next));
      while (heads.some(Boolean)) {
        // Every row up to this time is in memory, so these rows can be merged now.
        const cut = heads.flatMap((rows) => (rows ? [rows.times.at(-1)!] : [])).reduce(minTime);
        const parts: DeviceRows[] = [];
        for (const [run, rows] of heads.entries()) {
          const end = rows ? lowerBound(rows.times, cut + 1n) : 0;
          if (!rows || end === 0) continue;
          parts.push(sliceRows(rows, 0, end));
          heads[run] = end < rows.times.length ? sliceRows(rows, end, rows.times.length) : await next(runs[run]);
        }
        yield sortRows(concatRows(parts));
      }
    }
  }

  async discard(): Promise<void> {
    await this.file?.close().catch(() => {});
    await localStorage.remove(this.path).catch(() => {});
  }
}
