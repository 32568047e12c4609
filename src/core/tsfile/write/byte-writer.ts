const encoder = new TextEncoder();

/** A growing buffer with TsFile's primitives. Fixed-width numbers are big-endian. */
export class ByteWriter {
  bytes: Uint8Array;
  view: DataView;
  length = 0;
  private bitBuffer = 0;
  private bitCount = 0;

  constructor(capacity = 64) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes; `bytes` and `view` may change. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
    grown.set(this.borrow());
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }

  /** What has been written, valid until the next write. */
  borrow(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  private advance(count: number): number {
    this.reserve(count);
    this.length += count;
    return this.length - count;
  }

  u8(value: number): this {
    const at = this.advance(1);
    this.bytes[at] = value;
    return this;
  }

  i32(value: number): this {
    const at = this.advance(4);
    this.view.setInt32(at, value);
    return this;
  }

  i64(value: bigint | number): this {
    const at = this.advance(8);
    this.view.setBigInt64(at, BigInt(value));
    return this;
  }

  f32(value: number): this {
    const at = this.advance(4);
    this.view.setFloat32(at, value);
    return this;
  }

  f64(value: number): this {
    const at = this.advance(8);
    this.view.setFloat64(at, value);
    return this;
  }

  raw(bytes: Uint8Array): this {
    const at = this.advance(bytes.length);
    this.bytes.set(bytes, at);
    return this;
  }

  /** Seven bits in each byte, lowest first. */
  uvar(value: number): this {
    this.reserve(5);
    let rest = value >>> 0;
    for (; rest > 0x7f; rest >>>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
    return this;
  }

  /** Writes a signed number as a zigzag varint. */
  svar(value: number): this {
    return this.uvar((value << 1) ^ (value >> 31));
  }

  varString(text: string | null): this {
    if (text === null) return this.svar(-1);
    const bytes = encoder.encode(text);
    return this.svar(bytes.length).raw(bytes);
  }

  intString(text: string): this {
    const bytes = encoder.encode(text);
    return this.i32(bytes.length).raw(bytes);
  }

  /**
   * Writes `count` bits (0 to 32), high bit first. The value must have no higher bits set. Call `reserve` first, and
   * `endBits` after the last.
   */
  bits(value: number, count: number): void {
    const spill = this.bitCount + count - 32;
    if (spill < 0) {
      this.bitBuffer |= value << -spill;
      this.bitCount += count;
      return;
    }
    this.view.setInt32(this.length, this.bitBuffer | (value >>> spill));
    this.length += 4;
    this.bitBuffer = (value << 1) << (31 - spill);
    this.bitCount = spill;
  }

  /** Like `bits`, for up to 64. */
  wideBits(high: number, low: number, count: number): void {
    if (count > 32) this.bits(high, count - 32);
    this.bits(low, count > 32 ? 32 : count);
  }

  /** Pads with zeros to a whole byte. */
  endBits(): void {
    for (; this.bitCount > 0; this.bitCount -= 8, this.bitBuffer <<= 8) this.u8(this.bitBuffer >>> 24);
    this.bitBuffer = 0;
    this.bitCount = 0;
  }
}
