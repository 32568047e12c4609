import type { FixedVector } from '../model/vector';
import { behind, INPUT, kernels, put, SUFFIX } from './module';

/** Decodes up to `capacity` values into `out`, and returns the kernel's count. */
export function decodeWordsWith(
  name: `${'gorilla' | 'ts2Diff'}${32 | 64}`,
  input: Uint8Array,
  out: Int32Array,
  capacity: number,
): number {
  const room = behind(INPUT, input.length);
  const start = behind(room, input.length);
  const { buffer } = put(input, behind(start, out.byteLength));
  const count = kernels[name](input.length, room, start, capacity);
  if (count > 0) out.set(new Int32Array(buffer, start, (count * out.length) / capacity));
  return count;
}

/** How many bytes of its input the last TS_2DIFF kernel used. */
export const ts2DiffStop = (): number => kernels.ts2DiffStop();

/** Borrowed until the next kernel runs. Undefined if the block is malformed or makes more than `rawBytes`. */
export function borrowLz4(stored: Uint8Array, rawBytes: number): Uint8Array | undefined {
  const start = behind(INPUT, stored.length);
  const memory = put(stored, behind(start, rawBytes));
  const size = kernels.lz4(stored.length, start, rawBytes);
  return size < 0 ? undefined : memory.subarray(start, start + size);
}

/** Fills `out` with 1 for each byte of `input` that is not 0. */
export function copyAsBooleans(input: Uint8Array, out: Uint8Array): void {
  const memory = put(input);
  kernels.toBooleans(input.length);
  out.set(memory.subarray(INPUT, INPUT + input.length));
}

export function sumOf({ kind, values }: FixedVector): number {
  put(values);
  return kernels[`sum${SUFFIX[kind]}`](values.length);
}

/** Whether no number is below `least` or above `most`, which are bigint for 64-bit integers. Not for booleans. */
export function isWithin({ kind, values }: FixedVector, least: number | bigint, most: number | bigint): boolean {
  put(values);
  return kernels[`isWithin${SUFFIX[kind]}`](values.length, least, most) === 1;
}

/** Whether 64-bit integers, given as pairs of words, rise strictly. */
export function isRising(words: Int32Array): boolean {
  put(words);
  return kernels.isRising(words.length / 2) === 1;
}
