// LZO1X, which only Apache's C++ writer uses. A block is a list of instructions, each of which copies literal bytes
// from the input or repeats earlier output. The top bits of an instruction's first byte give its kind:
//
//   1LLDDDSS, 01LDDDSS  and one byte: a short repeat from up to 2 KiB back
//   001LLLLL            and two bytes: a repeat from up to 16 KiB back
//   0001HLLL            and two bytes: a repeat from up to 48 KiB back, or the end
//   0000xxxx            a run of literals, or after literals a repeat of two or three bytes
//
// L is length and D distance. The two bits S count the literals that follow a repeat.
import { say } from '../../model/messages/tsfile-damage';
import { Cursor } from '../cursor';
import { Damage } from '../damage';

const KIB = 1024;
/** If the first byte is above this number, the block starts with literals, and their count is the difference. */
const FIRST_LITERALS = 17;

interface Repeat {
  length: number;
  distance: number;
  literals: number;
}

/** A length field of zero goes on in the next bytes, of which each zero adds 255. */
function readLength(input: Cursor, head: number, mask: number): number {
  if (head & mask) return head & mask;
  for (let length = mask; ; length += 255) {
    const byte = input.u8();
    if (byte !== 0) return length + byte;
  }
}

/** `literalsBefore` is how many literals the last instruction copied. Undefined at the end of the block. */
function readRepeat(input: Cursor, head: number, literalsBefore: number): Repeat | undefined {
  if (head >= 64)
    return { length: (head >> 5) + 1, distance: (input.u8() << 3) + ((head >> 2) & 7) + 1, literals: head & 3 };
  if (head < 16) {
    const near = (input.u8() << 2) + (head >> 2) + 1;
    const isFar = literalsBefore > 3;
    return { length: isFar ? 3 : 2, distance: isFar ? near + 2 * KIB : near, literals: head & 3 };
  }
  const length = readLength(input, head, head >= 32 ? 31 : 7) + 2;
  const word = input.u8() | (input.u8() << 8);
  if (head >= 32) return { length, distance: (word >> 2) + 1, literals: word & 3 };
  const beyond = ((head & 8) << 11) + (word >> 2);
  return beyond === 0 ? undefined : { length, distance: 16 * KIB + beyond, literals: word & 3 };
}

export function expandLzo(stored: Uint8Array, rawBytes: number): Uint8Array {
  const input = new Cursor(stored);
  const out = new Uint8Array(rawBytes);
  let size = 0;
  let literals = stored[0] > FIRST_LITERALS ? input.u8() - FIRST_LITERALS : 0;
  for (;;) {
    if (literals > rawBytes - size) throw new Damage(say.notLzo({ rawBytes }));
    out.set(input.borrow(literals), size);
    size += literals;
    const head = input.u8();
    if (head < 16 && literals === 0) {
      literals = readLength(input, head, 15) + 3;
      continue;
    }
    const repeat = readRepeat(input, head, literals);
    if (!repeat) return out.subarray(0, size);
    if (repeat.distance > size || repeat.length > rawBytes - size) throw new Damage(say.notLzo({ rawBytes }));
    // A repeat may overlap the bytes that it writes, so they are copied one at a time.
    for (const end = size + repeat.length; size < end; size++) out[size] = out[size - repeat.distance];
    literals = repeat.literals;
  }
}
