// REGULAR: blocks of evenly spaced values. A byte says whether some are missing; if so, an i32 size and a bitmap (low
// bit first) of those present follow. Then come the i32 number of places, the step and the first value.
import type { Cursor } from '../cursor';
import { capacityOf, carryOf, checkRoom, store } from './bits';

export function decodeRegular(input: Cursor, out: Int32Array, wide: boolean): number {
  const capacity = capacityOf(out, wide);
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const present = input.u8() ? input.borrow(input.i32()) : undefined;
    const places = input.i32();
    checkRoom(places, present ? present.length * 8 : capacity - count);
    const stepHigh = wide ? input.i32() : 0;
    const stepLow = input.i32();
    let high = wide ? input.i32() : 0;
    let low = input.i32();
    for (let place = 0; place < places; place++) {
      if (!present || (present[place >>> 3] >>> (place & 7)) & 1) {
        checkRoom(1, capacity - count);
        store(out, count++, wide, high, low);
      }
      const sum = (low + stepLow) | 0;
      high = (high + stepHigh + carryOf(low, stepLow, sum)) | 0;
      low = sum;
    }
  }
  return count;
}
