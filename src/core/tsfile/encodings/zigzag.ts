// ZIGZAG: blocks of a uvar size, a uvar count, and that many zigzag varints.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { capacityOf, checkRoom, store } from './bits';

export function decodeZigzag(input: Cursor, out: Int32Array, wide: boolean): number {
  const capacity = capacityOf(out, wide);
  let count = 0;
  while (count < capacity && input.at < input.end) {
    const size = input.uvar();
    const length = input.uvar();
    checkRoom(length, capacity - count);
    const block = input.take(size);
    for (const end = count + length; count < end; count++)
      if (wide) readWide(block, out, count);
      else out[count] = block.svar();
  }
  return count;
}

function readWide(input: Cursor, out: Int32Array, index: number): void {
  let high = 0;
  let low = 0;
  for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
    if (shift > 63) throw new Damage(say.endlessNumber());
    byte = input.u8();
    if (shift < 32) low |= (byte & 0x7f) << shift;
    if (shift >= 28) high |= shift === 28 ? (byte & 0x7f) >>> 4 : (byte & 0x7f) << (shift - 32);
  }
  const sign = -(low & 1);
  store(out, index, true, (high >>> 1) ^ sign, ((low >>> 1) | (high << 31)) ^ sign);
}
