// Walks many devices through time together, in steps of bounded size.
import { concatRows, sliceRows } from '../model/device-rows';
import type { DeviceBatch } from '../model/series';
import type { Task } from '../model/task';
import { compareTimes, lowerBound, MAX_TIME } from '../model/time';
import { pace } from '../storage/pace';

/** One device's rows within a step. `device` is its position among the selected ones. */
export interface Piece extends DeviceBatch {
  device: number;
}

export interface Lane {
  device: number;
  /** The device has no row before this time, so the lane is not opened until the sweep gets there. */
  from: bigint;
  open(): AsyncIterable<DeviceBatch>;
}

class Cursor {
  private iterator: AsyncIterator<DeviceBatch> | undefined;
  private readonly queue: DeviceBatch[] = [];
  buffered = 0;
  /** Every row up to this time has been loaded. */
  loadedTo: bigint;

  constructor(readonly lane: Lane) {
    this.loadedTo = lane.from - 1n;
  }

  async load(): Promise<void> {
    this.iterator ??= this.lane.open()[Symbol.asyncIterator]();
    const next = await this.iterator.next();
    if (next.done) {
      this.loadedTo = MAX_TIME;
      return;
    }
    this.queue.push(next.value);
    this.buffered += next.value.times.length;
    this.loadedTo = next.value.times.at(-1)!;
  }

  /** The time of the `count`th buffered row; MAX_TIME if there are fewer. */
  timeOfRow(count: number): bigint {
    for (const { times } of this.queue) {
      if (count <= times.length) return times[count - 1];
      count -= times.length;
    }
    return MAX_TIME;
  }

  takeUpTo(horizon: bigint): DeviceBatch | undefined {
    const parts: DeviceBatch[] = [];
    while (this.queue.length && this.queue[0].times[0] <= horizon) {
      const batch = this.queue[0];
      const end = lowerBound(batch.times, horizon + 1n);
      this.buffered -= end;
      if (end === batch.times.length) parts.push(this.queue.shift()!);
      else {
        parts.push(sliceRows(batch, 0, end));
        this.queue[0] = sliceRows(batch, end, batch.times.length);
      }
    }
    return parts.length ? concatRows(parts) : undefined;
  }

  async close(): Promise<void> {
    await this.iterator?.return?.();
  }
}

/**
 * Finds the time at which the next step ends, and loads every cursor's rows up to it. No cursor has more than `quota`
 * rows up to that time.
 */
async function findHorizon(cursors: Cursor[], quota: number, task: Task): Promise<bigint> {
  let horizon = MAX_TIME;
  const narrow = (cursor: Cursor): void => {
    const time = cursor.timeOfRow(quota);
    if (time < horizon) horizon = time;
  };
  cursors.forEach(narrow);
  for (const cursor of cursors) {
    while (cursor.loadedTo < horizon) {
      await cursor.load();
      narrow(cursor);
      await pace(task);
    }
  }
  return horizon;
}

/**
 * Each step holds every row of one stretch of time, as pieces in device order: about `stepRows` in all, and at most
 * `deviceRows` of any one device.
 */
export async function* sweep(
  lanes: readonly Lane[],
  stepRows: number,
  deviceRows: number,
  task: Task,
): AsyncGenerator<Piece[]> {
  let cursors = lanes.toSorted((a, b) => compareTimes(a.from, b.from)).map((lane) => new Cursor(lane));
  let quota = stepRows / lanes.length;
  try {
    while (cursors.length) {
      quota = Math.max(1, Math.min(deviceRows, Math.floor(quota)));
      const horizon = await findHorizon(cursors, quota, task);
      const pieces: Piece[] = [];
      let rows = 0;
      for (const cursor of cursors) {
        const taken = cursor.takeUpTo(horizon);
        if (taken) pieces.push({ ...taken, device: cursor.lane.device });
        rows += taken?.times.length ?? 0;
      }
      if (pieces.length) yield pieces.sort((a, b) => a.device - b.device);
      const finished = cursors.filter((cursor) => cursor.loadedTo === MAX_TIME && cursor.buffered === 0);
      if (finished.length) cursors = cursors.filter((cursor) => cursor.loadedTo < MAX_TIME || cursor.buffered > 0);
      for (const cursor of finished) await cursor.close();
      // Where a few devices hold most rows, they get a larger share.
      if (rows < stepRows / 2) quota *= 2;
      else if (rows > stepRows * 2) quota *= stepRows / rows;
      await pace(task);
    }
  } finally {
    for (const cursor of cursors) await cursor.close();
  }
}
