// A series holds one value for a time. This is where rows that have more are settled, as `--on-repeat` asks.
import { isRising } from '../kernels/decode';
import { concatRows, deviceKey, sliceRows, takeRows } from '../model/device-rows';
import { TidescopeError } from '../model/errors';
import { rowMessages } from '../model/messages/rows';
import type { DeviceRows } from '../model/series';
import { StartOver } from '../model/series-sink';
import { MAX_TIME, maxTime } from '../model/time';
import { countFlags, countPresent, halvesOf, isNull } from '../model/vector';
import type { Vector } from '../model/vector';
import { rowsWhere } from '../model/vector-ops';

/** Thrown when rows that were taken to have no repeats may have some after all. */
export class TimesMayRepeat extends StartOver {}

/** Passes rows on for as long as each device's times only rise, which proves that none repeats. */
export async function* requireRisingTimes(pieces: AsyncIterable<DeviceRows>): AsyncGenerator<DeviceRows> {
  const lastTimes = new Map<string, bigint>();
  for await (const piece of pieces) {
    const { times, device } = piece;
    if (times.length === 0) continue;
    const last = lastTimes.get(deviceKey(device));
    if (!isRising(halvesOf(times)) || (last !== undefined && times[0] <= last)) throw new TimesMayRepeat();
    lastTimes.set(deviceKey(device), times[times.length - 1]);
    yield piece;
  }
}

/** Gives 1 for each value that follows another value at the same time. */
function flagRepeatedValues(times: BigInt64Array, vector: Vector): Uint8Array {
  const flags = new Uint8Array(times.length);
  for (let row = 0, first = -1; row < times.length; row++) {
    if (isNull(vector, row)) continue;
    if (first >= 0 && times[first] === times[row]) flags[row] = 1;
    else first = row;
  }
  return flags;
}

/** How many repeated values have been left out or moved so far. */
export interface RepeatTally {
  leftOut: number;
  moved: number;
  /** The furthest that a row was moved, in ticks. */
  furthest: bigint;
}

// The functions below take each device's rows in time order, with all the rows of a time in one piece.

export async function* keepFirstOfRepeats(
  pieces: AsyncIterable<DeviceRows>,
  tally: RepeatTally,
): AsyncGenerator<DeviceRows> {
  for await (const piece of pieces) {
    const vectors = piece.vectors.map((vector) => {
      const repeated = flagRepeatedValues(piece.times, vector);
      tally.leftOut += countFlags(repeated);
      return { ...vector, valid: repeated.map((flag, row) => Number(!flag && !isNull(vector, row))) };
    });
    yield { ...piece, vectors };
  }
}

/** Gives 1 for each row that must move: one of its series already has a value at that time, in a row that stays. */
function flagRowsToMove({ times, vectors }: DeviceRows): Uint8Array {
  const flags = new Uint8Array(times.length);
  let staying: number[] = [];
  for (let row = 0; row < times.length; row++) {
    if (row === 0 || times[row] !== times[row - 1]) staying = [row];
    else if (vectors.some((vector) => !isNull(vector, row) && staying.some((other) => !isNull(vector, other))))
      flags[row] = 1;
    else if (vectors.some((vector) => !isNull(vector, row))) staying.push(row);
  }
  return flags;
}

/** One device's rows that wait for a free tick, in the order they came. */
class WaitingRows {
  private readonly queue: DeviceRows[] = [];
  private count = 0;
  /** The last tick that is taken. */
  private last = 0n;

  constructor(private readonly tally: RepeatTally) {}

  /** The rows that stay, and those that have found a free tick before the piece's last time. */
  place(piece: DeviceRows): DeviceRows {
    const flags = flagRowsToMove(piece);
    const ticks: bigint[] = [];
    piece.times.forEach((time, row) => {
      for (; this.count > 0 && this.last + 1n < time; this.count--) ticks.push(++this.last);
      this.last = time;
      this.count += flags[row];
    });
    const moving = takeRows(piece, rowsWhere(flags));
    if (moving.times.length) this.queue.push(moving);
    for (const vector of moving.vectors) this.tally.moved += countPresent(vector);
    return concatRows([takeRows(piece, rowsWhere(flags.map((flag) => 1 - flag))), ...this.take(ticks)]);
  }

  /** The rows that still wait, after the device's last time. */
  finish(): DeviceRows[] {
    if (this.last + BigInt(this.count) > MAX_TIME) throw new TidescopeError('limit', rowMessages.noFreeTime());
    return this.take(Array.from({ length: this.count }, (_, at) => this.last + BigInt(at + 1)));
  }

  private take(ticks: readonly bigint[]): DeviceRows[] {
    const taken: DeviceRows[] = [];
    for (let done = 0; done < ticks.length;) {
      const rows = this.queue.shift()!;
      const count = Math.min(rows.times.length, ticks.length - done);
      if (count < rows.times.length) this.queue.unshift(sliceRows(rows, count, rows.times.length));
      const times = BigInt64Array.from(ticks.slice(done, done + count));
      times.forEach((time, row) => {
        this.tally.furthest = maxTime(this.tally.furthest, time - rows.times[row]);
      });
      taken.push({ ...sliceRows(rows, 0, count), times });
      done += count;
    }
    return taken;
  }
}

/** Moves each repeat to the next tick at which its device has no row. Rows that are not repeats keep their times. */
export async function* spreadRepeats(
  pieces: AsyncIterable<DeviceRows>,
  tally: RepeatTally,
): AsyncGenerator<DeviceRows> {
  const devices = new Map<string, WaitingRows>();
  for await (const piece of pieces) {
    const key = deviceKey(piece.device);
    if (!devices.has(key)) devices.set(key, new WaitingRows(tally));
    yield devices.get(key)!.place(piece);
  }
  for (const waiting of devices.values()) yield* waiting.finish();
}

export interface Repeats {
  count: number;
  /** The series and the time of the first one that was met. */
  example: { series: string; time: bigint };
}

/** Counts the values that a later one would replace. Undefined if there are none. */
export async function findRepeats(pieces: AsyncIterable<DeviceRows>): Promise<Repeats | undefined> {
  let found: Repeats | undefined;
  for await (const { device, measurements, times, vectors } of pieces)
    vectors.forEach((vector, at) => {
      const repeated = flagRepeatedValues(times, vector);
      const row = repeated.indexOf(1);
      if (row < 0) return;
      found ??= { count: 0, example: { series: `${device.path}.${measurements[at].name}`, time: times[row] } };
      found.count += countFlags(repeated);
    });
  return found;
}
