// Rows of many devices, put aside so that each device can be read by itself and in time order.
import { concatRows, deviceKey, fromTimedBatch, toTimedBatch } from '../model/device-rows';
import type { DeviceBatch, DeviceHead, DeviceRows } from '../model/series';
import type { Task } from '../model/task';
import { isInOrder } from '../model/time-order';
import { batchByteLength, countPresent } from '../model/vector';
import type { Batch } from '../model/vector';
import { pace } from '../storage/pace';
import { FrameStore } from '../table/frame-store';
import type { StoredFrame } from '../table/frame-store';
import { sortByTime } from '../table/rows/sort-by-time';
import { withWholeTimes } from '../table/rows/whole-times';

/** Rows wait up to this size in all, so that each of many devices has more than a few in one frame. */
const WAITING_BYTES = 32 << 20;
/** A device's rows are stored once this many bytes of them wait. */
const FRAME_BYTES = 1 << 20;
/** What a vector's objects take beside its values. */
const VECTOR_BYTES = 200;

export interface SpooledDevice {
  head: DeviceHead;
  /** How many values each measurement has. */
  counts: number[];
  frames: StoredFrame[];
  isInOrder: boolean;
  waiting: DeviceBatch[];
  waitingBytes: number;
}

async function* readFrames(
  store: FrameStore,
  frames: readonly StoredFrame[],
  columns?: number[],
): AsyncGenerator<Batch & { startRow: number }> {
  for (const frame of frames) yield { ...(await store.read(frame, columns)), startRow: frame.startRow };
}

export class DeviceSpool {
  readonly devices = new Map<string, SpooledDevice>();
  private readonly store = new FrameStore(0);
  private waitingBytes = 0;

  /** All the pieces with one key must have the same measurements. */
  async add(key: string, { times, vectors, ...head }: DeviceRows): Promise<void> {
    if (times.length === 0) return;
    if (!this.devices.has(key)) {
      const counts = vectors.map(() => 0);
      this.devices.set(key, { head, counts, frames: [], isInOrder: true, waiting: [], waitingBytes: 0 });
    }
    const device = this.devices.get(key)!;
    vectors.forEach((vector, at) => {
      device.counts[at] += countPresent(vector);
    });
    const bytes = batchByteLength(toTimedBatch({ times, vectors })) + vectors.length * VECTOR_BYTES;
    device.waiting.push({ times, vectors });
    device.waitingBytes += bytes;
    this.waitingBytes += bytes;
    if (device.waitingBytes >= FRAME_BYTES) await this.storeWaiting(device);
    if (this.waitingBytes >= WAITING_BYTES) await this.flush();
  }

  private async storeWaiting(device: SpooledDevice): Promise<void> {
    if (device.waiting.length === 0) return;
    const rows = concatRows(device.waiting.splice(0));
    this.waitingBytes -= device.waitingBytes;
    device.waitingBytes = 0;
    const before = device.frames.at(-1);
    device.isInOrder &&= isInOrder(rows.times) && (!before || before.range.to <= rows.times[0]);
    device.frames.push(await this.store.add(toTimedBatch(rows)));
  }

  /** Call this after the last `add`. */
  async flush(): Promise<void> {
    for (const device of this.devices.values()) await this.storeWaiting(device);
  }

  /** Rows of one time keep their order, and are in one batch. */
  async *read(device: SpooledDevice, positions: readonly number[], task: Task): AsyncGenerator<DeviceBatch> {
    const stored = readFrames(this.store, device.frames, [0, ...positions.map((at) => at + 1)]);
    const sorted = device.isInOrder ? undefined : await sortByTime(stored, 0, { ...task, progress() {} });
    try {
      for await (const batch of withWholeTimes(sorted ? readFrames(sorted, sorted.frames) : stored)) {
        yield fromTimedBatch(batch);
        await pace(task);
      }
    } finally {
      await sorted?.close();
    }
  }

  close(): Promise<void> {
    return this.store.close();
  }
}

export async function spoolRows(rows: AsyncIterable<DeviceRows>): Promise<DeviceSpool> {
  const spool = new DeviceSpool();
  try {
    for await (const piece of rows) await spool.add(deviceKey(piece.device), piece);
    await spool.flush();
    return spool;
  } catch (error) {
    await spool.close();
    throw error;
  }
}
