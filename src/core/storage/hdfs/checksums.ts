// HDFS keeps a big-endian CRC for each chunk of a block, usually of 512 bytes.
import { crc32, crc32c } from '@node-rs/crc32';
import { say } from '../../model/messages/hdfs';
import { Fault } from './faults';
import type { Checksum } from './messages';

type Crc = (bytes: Uint8Array, initial?: number) => number;

/** The checksum functions, indexed by Hadoop's code for them. Code 0 means no checksum. */
const CRCS: (Crc | undefined)[] = [undefined, crc32, crc32c];
const SUM_BYTES = 4;
/** A chunk cannot be larger than Hadoop's largest packet. */
const MAX_CHUNK_BYTES = 16 << 20;

/** A CRC is linear: that of A followed by B is f(crc(A)) ^ crc(B), where f depends on B's length. This is f, by bytes. */
function shiftTable(crc: Crc, length: number): Int32Array {
  const zeros = new Uint8Array(length);
  const table = new Int32Array(4 * 256);
  const base = crc(zeros);
  for (let bit = 0; bit < 32; bit++) {
    const image = crc(zeros, 2 ** bit) ^ base;
    const row = (bit >> 3) * 256;
    const step = 1 << (bit & 7);
    for (let low = 0; low < step; low++) table[row + step + low] = table[row + low] ^ image;
  }
  return table;
}

export class Checksums {
  private static readonly known = new Map<string, Checksums>();
  private readonly shift: Int32Array | undefined;

  private constructor(
    private readonly crc: Crc | undefined,
    private readonly chunkBytes: number,
  ) {
    this.shift = crc && shiftTable(crc, chunkBytes);
  }

  static of({ type, chunkBytes }: Checksum): Checksums {
    if (!(type in CRCS && chunkBytes > 0 && chunkBytes <= MAX_CHUNK_BYTES))
      throw new Fault('unsupported', say.unknownChecksum({ type, chunkBytes }));
    const key = `${type} ${chunkBytes}`;
    if (!this.known.has(key)) this.known.set(key, new Checksums(CRCS[type], chunkBytes));
    return this.known.get(key)!;
  }

  private sizeFor(data: Uint8Array): number {
    return this.crc ? Math.ceil(data.length / this.chunkBytes) * SUM_BYTES : 0;
  }

  compute(data: Uint8Array): Buffer {
    const sums = Buffer.allocUnsafe(this.sizeFor(data));
    for (let at = 0, start = 0; at < sums.length; at += SUM_BYTES, start += this.chunkBytes)
      sums.writeUInt32BE(this.crc!(data.subarray(start, start + this.chunkBytes)), at);
    return sums;
  }

  /**
   * Whether the data has these checksums. Those of the whole chunks are combined and checked at once, because a call
   * for each chunk would cost more than the CRC itself.
   */
  matches(data: Uint8Array, sums: Buffer): boolean {
    const { crc, shift, chunkBytes } = this;
    if (sums.length !== this.sizeFor(data)) return false;
    if (!crc || !shift) return true;
    const whole = Math.floor(data.length / chunkBytes);
    let sum = 0;
    for (let at = 0; at < whole * SUM_BYTES; at += SUM_BYTES) {
      sum =
        shift[sum & 255] ^
        shift[256 + ((sum >> 8) & 255)] ^
        shift[512 + ((sum >> 16) & 255)] ^
        shift[768 + (sum >>> 24)];
      sum ^= (sums[at] << 24) | (sums[at + 1] << 16) | (sums[at + 2] << 8) | sums[at + 3];
    }
    const rest = data.subarray(whole * chunkBytes);
    if (whole > 0 && crc(data.subarray(0, whole * chunkBytes)) !== sum >>> 0) return false;
    return rest.length === 0 || crc(rest) === sums.readUInt32BE(whole * SUM_BYTES);
  }
}
