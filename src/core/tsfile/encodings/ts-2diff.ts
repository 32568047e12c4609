// TS_2DIFF: blocks of an i32 count of deltas, an i32 bit width, the least delta, the first value, and then each
// delta's excess over the least, bit-packed.
import type { Cursor } from '../cursor';
import { decodeWordsWith, ts2DiffStop } from '../../kernels/decode';
import { capacityOf, checkRoom, checkWidth } from './bits';

export function decodeTs2Diff(input: Cursor, out: Int32Array, wide: boolean): number {
  const capacity = capacityOf(out, wide);
  const count = decodeWordsWith(
    wide ? 'ts2Diff64' : 'ts2Diff32',
    input.bytes.subarray(input.at, input.end),
    out,
    capacity,
  );
  input.skip(ts2DiffStop());
  if (count < capacity && input.remaining > 0) {
    // The kernel stopped at a damaged block. One of these checks throws the error that says what is wrong with it.
    const header = input.take(wide ? 24 : 16);
    const [deltas, width] = [header.i32(), checkWidth(header.i32(), wide)];
    checkRoom(deltas, capacity - count - 1);
    input.skip((deltas * width + 7) >>> 3);
  }
  return count;
}
