// Copies chosen slots of an array. The rows are `count` 32-bit numbers at INPUT.
import { INPUT } from './bits';

function gather<T>(count: usize, slots: usize, out: usize): void {
  for (let at: usize = 0; at < count; at++)
    store<T>(out + at * sizeof<T>(), load<T>(slots + load<u32>(INPUT + 4 * at) * sizeof<T>()));
}

export function gatherSlots(count: usize, slots: usize, slotBytes: u32, out: usize): void {
  if (slotBytes === 8) gather<u64>(count, slots, out);
  else if (slotBytes === 4) gather<u32>(count, slots, out);
  else gather<u8>(count, slots, out);
}
