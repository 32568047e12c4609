// RLE: the size in bytes, the bit width, then runs of one repeated value or of packed groups of eight.
import { ByteWriter } from './byte-writer';
import { bitWidth } from './words';
import type { Words } from './words';

const GROUP = 8;
/** Apache's writers keep a packed run's header to one byte, and a repeat's count to 15 bits. */
const MAX_PACKED = 63 * GROUP;
const MAX_REPEATS = 0x7fff;
const body = new ByteWriter();

export function encodeRle(out: ByteWriter, { words, wide }: Words): void {
  const length = wide ? words.length / 2 : words.length;
  const low = (row: number): number => words[wide ? 2 * row : row];
  const high = (row: number): number => (wide ? words[2 * row + 1] : 0);
  const repeatsAt = (row: number, most: number): number => {
    let end = row + 1;
    while (end < length && end - row < most && low(end) === low(row) && high(end) === high(row)) end++;
    return end - row;
  };
  let width = 1;
  for (let row = 0; row < length; row++) width = Math.max(width, bitWidth(high(row), low(row)));
  const valueBytes = Math.ceil(width / 8);

  body.clear().u8(width);
  for (let row = 0; row < length;) {
    let count = repeatsAt(row, MAX_REPEATS);
    if (count >= GROUP) {
      body.uvar(count << 1);
      // The repeated value is little-endian for 32 bits, but big-endian for 64.
      for (let i = 0; i < valueBytes; i++) {
        const byte = wide ? valueBytes - 1 - i : i;
        body.u8((byte < 4 ? low(row) : high(row)) >>> (8 * (byte & 3)));
      }
    } else {
      count = GROUP;
      while (count < MAX_PACKED && row + count < length && repeatsAt(row + count, GROUP) < GROUP) count += GROUP;
      const groups = count / GROUP;
      count = Math.min(count, length - row);
      body
        .uvar((groups << 1) | 1)
        .u8(count - (groups - 1) * GROUP)
        .reserve(groups * width + 4);
      for (let i = 0; i < count; i++) body.wideBits(high(row + i), low(row + i), width);
      for (let i = count; i < groups * GROUP; i++) body.wideBits(0, 0, width);
      body.endBits();
    }
    row += count;
  }
  out.uvar(body.length).raw(body.borrow());
}
