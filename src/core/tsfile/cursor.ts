import { say } from '../model/messages/tsfile-damage';
import { decodeText } from '../model/value-text';
import { checkLimit, Damage, Overrun } from './damage';
import { MAX_NAME_BYTES } from './limits';

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads TsFile's primitives, checking each length against what remains. Fixed-width numbers are big-endian. */
export class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    /** The place of `bytes[0]` in its file. */
    readonly base = 0,
    public at = 0,
    readonly end = bytes.length,
    readonly view = viewOf(bytes),
  ) {}

  get remaining(): number {
    return this.end - this.at;
  }

  get offset(): number {
    return this.base + this.at;
  }

  /** A cursor over the file's bytes [from, to), which must lie within this one's. */
  range(from: number, to = this.base + this.end): Cursor {
    if (from < this.base || from > to || to > this.base + this.end)
      throw new Damage(say.pointsOutside({ from, to, start: this.base, end: this.base + this.end }));
    return new Cursor(this.bytes, this.base, from - this.base, to - this.base, this.view);
  }

  /** Moves past `length` bytes and gives the index of the first. */
  skip(length: number): number {
    const { at } = this;
    if (length < 0 || length > this.end - at) throw this.refuse(length);
    this.at = at + length;
    return at;
  }

  /** This stands apart so that `skip` is short enough for the compiler to put in line. */
  private refuse(length: number): Damage {
    if (length < 0) return new Damage(say.negativeLength({ length }));
    return new Overrun(say.needsMoreBytes({ length, left: this.remaining }));
  }

  /** Moves past `length` bytes and gives a cursor over them. */
  take(length: number): Cursor {
    return new Cursor(this.bytes, this.base, this.skip(length), this.at, this.view);
  }

  /** A borrowed view of the next bytes. */
  borrow(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  i16(): number {
    return this.view.getInt16(this.skip(2));
  }

  i32(): number {
    return this.view.getInt32(this.skip(4));
  }

  i64(): bigint {
    return this.view.getBigInt64(this.skip(8));
  }

  /** An i64 that is an offset or a count, and so exact as a number in any sound file. */
  size64(): number {
    return this.i32() * 2 ** 32 + (this.i32() >>> 0);
  }

  f32(): number {
    return this.view.getFloat32(this.skip(4));
  }

  f64(): number {
    return this.view.getFloat64(this.skip(8));
  }

  /** An unsigned varint: seven bits in each byte, the lowest first. */
  uvar(): number {
    const first = this.u8();
    return first < 0x80 ? first : this.restOfUvar(first & 0x7f);
  }

  private restOfUvar(value: number): number {
    for (let shift = 7; shift < 35; shift += 7) {
      const byte = this.u8();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    throw new Damage(say.endlessNumber());
  }

  /** A zigzag varint. */
  svar(): number {
    const value = this.uvar();
    return (value >>> 1) ^ -(value & 1);
  }

  /**
   * Checks a number of items that the file declares. Each item takes at least a byte, so there cannot be more than the
   * bytes that remain.
   */
  count(declared: number): number {
    if (declared < 0) throw new Damage(say.negativeCount({ declared }));
    if (declared > this.remaining) throw new Overrun(say.tooManyEntries({ declared, remaining: this.remaining }));
    return declared;
  }

  list<T>(declared: number, read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(declared); left > 0; left--) items.push(read());
    return items;
  }

  text(length: number): string {
    const start = this.skip(length);
    // For short ASCII names this loop is several times faster than a TextDecoder.
    let text = '';
    for (let at = start; at < this.at && length <= 12 && this.bytes[at] < 0x80; at++)
      text += String.fromCharCode(this.bytes[at]);
    return text.length === length ? text : decodeText(this.bytes.subarray(start, this.at));
  }

  /** `expected` is returned as it is if the bytes spell it, which spares making a string. */
  name(length: number, expected?: string): string {
    if (expected?.length === length && length <= this.remaining) {
      const { bytes, at } = this;
      let same = 0;
      while (same < length && bytes[at + same] < 0x80 && bytes[at + same] === expected.charCodeAt(same)) same++;
      if (same === length) {
        this.at += length;
        return expected;
      }
    }
    return this.text(checkLimit(length, MAX_NAME_BYTES, say.nameBytes));
  }

  /** A name after its length as an svar. */
  vstr(): string {
    return this.name(this.svar());
  }

  vstrOrNull(): string | null {
    const length = this.svar();
    return length === -1 ? null : this.name(length);
  }

  /** A name after its length as an i32. */
  istr(): string {
    return this.name(this.i32());
  }
}
