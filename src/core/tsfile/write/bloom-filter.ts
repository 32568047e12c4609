// The footer's Bloom filter of series paths. Queries in Apache's Java library skip any series that is not in the
// filter.
import { isAscii } from 'node:buffer';
import type { ByteWriter } from './byte-writer';

/** Java's first five seeds and its bits for each key, which give 5% false positives. */
const SEEDS = [5n, 7n, 11n, 19n, 31n];
const BITS_PER_KEY = 6.24;
const MIN_BITS = 256;
const C1 = 0x87c37b91114253d5n;
const C2 = 0x4cf5ad432745937fn;

const u64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, count: bigint): bigint => u64(value << count) | (value >> (64n - count));

function avalanche(value: bigint): bigint {
  const a = u64((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn);
  const b = u64((a ^ (a >> 33n)) * 0xc4ceb9fe1a85ec53n);
  return b ^ (b >> 33n);
}

/** Eight bytes, little-endian. In the tail, after the last whole 16, Java sign-extends each byte and C++ does not. */
function lane(key: Buffer, at: number, inTail: boolean, signed: boolean): bigint {
  if (!inTail) return key.readBigUInt64LE(at);
  let value = 0n;
  for (let i = at; i < Math.min(at + 8, key.length); i++)
    value ^= BigInt(signed ? key.readInt8(i) : key[i]) << BigInt(8 * (i - at));
  return u64(value);
}

/** For each seed, the low 32 bits of the sum of both halves of the 128-bit MurmurHash3. */
function hashes(key: Buffer, signed: boolean): number[] {
  const blocks: [bigint, bigint][] = [];
  for (let at = 0; at <= key.length; at += 16) {
    const [a, b] = [at, at + 8].map((offset) => lane(key, offset, at + 16 > key.length, signed));
    blocks.push([u64(rotate(u64(a * C1), 31n) * C2), u64(rotate(u64(b * C2), 33n) * C1)]);
  }
  const tail = blocks.pop()!;
  return SEEDS.map((seed) => {
    let [x, y] = [seed, seed];
    for (const [a, b] of blocks) {
      x = u64((rotate(x ^ a, 27n) + y) * 5n + 0x52dce729n);
      y = u64((rotate(y ^ b, 31n) + x) * 5n + 0x38495ab5n);
    }
    y ^= tail[1] ^ BigInt(key.length);
    x = u64((x ^ tail[0] ^ BigInt(key.length)) + y);
    y = avalanche(u64(x + y));
    x = avalanche(x) + y;
    return Number(BigInt.asIntN(32, x + (y + x)));
  });
}

/** The two libraries hash names beyond ASCII differently, so such a name gets the bits of both. */
const hashesForAll = (key: Buffer): number[] =>
  (isAscii(key) ? [true] : [true, false]).flatMap((signed) => hashes(key, signed));

export function writeBloomFilter(out: ByteWriter, paths: readonly string[]): void {
  const size = Math.max(MIN_BITS, Math.ceil(paths.length * BITS_PER_KEY));
  const bits = new Uint8Array(Math.ceil(size / 8));
  for (const path of paths)
    for (const hash of hashesForAll(Buffer.from(path))) {
      const bit = hash === -(2 ** 31) ? 0 : Math.abs(hash) % size;
      bits[bit >> 3] |= 1 << (bit & 7);
    }
  out.uvar(bits.length).raw(bits).uvar(size).uvar(SEEDS.length);
}
