// Rows held in memory, by device, until there are enough to make chunks of a useful size.
import { concatRows, deviceKey } from '../../model/device-rows';
import type { DeviceRows } from '../../model/series';

/** The memory that one vector's JavaScript objects take, besides its values. */
const VECTOR_OVERHEAD_BYTES = 250;

export class DeviceBuffer {
  private readonly devices = new Map<string, DeviceRows[]>();
  private counted = new WeakSet<ArrayBufferLike>();
  /** The memory that the rows keep alive. A view of a buffer counts as the whole buffer. */
  bytes = 0;
  rows = 0;
  columns = 0;

  add(rows: DeviceRows): void {
    const key = deviceKey(rows.device);
    if (!this.devices.has(key)) {
      this.devices.set(key, []);
      this.columns += rows.vectors.length;
    }
    this.devices.get(key)!.push(rows);
    this.rows += rows.times.length;
    this.count(rows.times);
    for (const vector of rows.vectors) {
      if (vector.valid) this.count(vector.valid);
      if (vector.kind === 'bytes') [vector.bytes, vector.starts, vector.ends].forEach((view) => this.count(view));
      else this.count(vector.values);
    }
    this.bytes += VECTOR_OVERHEAD_BYTES * (rows.vectors.length + 1);
  }

  private count({ buffer }: ArrayBufferView): void {
    if (this.counted.has(buffer)) return;
    this.counted.add(buffer);
    this.bytes += buffer.byteLength;
  }

  /** Empties the buffer: each device's rows in one piece, in the order they came. */
  *drain(): Generator<DeviceRows> {
    this.bytes = 0;
    this.rows = 0;
    this.columns = 0;
    this.counted = new WeakSet();
    for (const [key, parts] of this.devices) {
      this.devices.delete(key);
      yield concatRows(parts);
    }
  }
}
