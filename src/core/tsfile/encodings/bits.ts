// What the encodings share. A 64-bit value is two words of an Int32Array, the low one first.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';

/**
 * Fills `out` from a page (see `borrowPageRoom`) and returns how many values that took: fewer than fit if the input
 * ends first. `wide` means 64-bit values.
 */
export type WordDecoder = (input: Cursor, out: Int32Array, wide: boolean) => number;

export const capacityOf = (out: Int32Array, wide: boolean): number => (wide ? out.length >>> 1 : out.length);

export function checkRoom(count: number, room: number): void {
  if (count < 0 || count > room) throw new Damage(say.blockTooLong({ count, room }));
}

export function checkWidth(width: number, wide: boolean): number {
  if (width < 0 || width > (wide ? 64 : 32)) throw new Damage(say.wrongWidth({ width }));
  return width;
}

/** The 32 bits that start at a bit position, high bit first. */
export function wordAt(view: DataView, bit: number): number {
  const shift = bit & 7;
  return (view.getInt32(bit >>> 3) << shift) | (view.getUint8((bit >>> 3) + 4) >>> (8 - shift));
}

/** The low word of a number of `width` bits (0 to 64) at a bit position. */
export function lowBitsAt(view: DataView, bit: number, width: number): number {
  if (width >= 32) return wordAt(view, bit + width - 32);
  return width === 0 ? 0 : (wordAt(view, bit) >>> (32 - width)) | 0;
}

export const highBitsAt = (view: DataView, bit: number, width: number): number =>
  width <= 32 ? 0 : (wordAt(view, bit) >>> (64 - width)) | 0;

/** The carry out of the addition of two low words whose wrapped result is `sum`. */
export const carryOf = (a: number, b: number, sum: number): number => ((a & b) | ((a | b) & ~sum)) >>> 31;

export function store(out: Int32Array, index: number, wide: boolean, high: number, low: number): void {
  if (!wide) out[index] = low;
  else {
    out[2 * index] = low;
    out[2 * index + 1] = high;
  }
}

/** Reads bits, high bit first. The rarer encodings use it, and the common ones have faster loops of their own. */
export class BitReader {
  bit: number;
  /** The result of `readWide`. */
  high = 0;
  low = 0;

  constructor(
    private readonly input: Cursor,
    readonly endBit = input.end * 8,
  ) {
    this.bit = input.at * 8;
  }

  private skip(width: number): number {
    if (width < 0 || width > this.endBit - this.bit) throw new Damage(say.endsInValue());
    this.bit += width;
    return this.bit - width;
  }

  /** Up to 32 bits. */
  read(width: number): number {
    return lowBitsAt(this.input.view, this.skip(width), width);
  }

  /** Up to 64 bits, followed by `zeros` zero bits. */
  readWide(width: number, zeros = 0): void {
    if (zeros < 0 || width + zeros > 64) throw new Damage(say.valueTooWide());
    const bit = this.skip(width);
    const high = highBitsAt(this.input.view, bit, width);
    const low = lowBitsAt(this.input.view, bit, width);
    this.high = zeros >= 32 ? low << (zeros - 32) : (high << zeros) | ((low >>> 1) >>> (31 - zeros));
    this.low = zeros >= 32 ? 0 : low << zeros;
  }

  /** Moves on to a whole byte, and the cursor with it. */
  align(): void {
    this.input.at = (this.bit + 7) >>> 3;
    this.bit = this.input.at * 8;
  }
}
