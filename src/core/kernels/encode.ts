import type { FixedVector } from '../model/vector';
import { behind, INPUT, kernels, put, SUFFIX } from './module';

/** Borrowed until the next kernel runs. No encoding takes twice the room of its values. */
export function borrowEncoded(
  name: 'Gorilla' | 'Ts2Diff',
  words: Int32Array,
  wide: boolean,
  markerHigh = 0,
): Uint8Array {
  const start = behind(INPUT, words.byteLength);
  const memory = put(words, behind(start, 2 * words.byteLength));
  const size = kernels[`encode${name}${wide ? 64 : 32}`](wide ? words.length / 2 : words.length, start, markerHigh);
  return memory.subarray(start, start + size);
}

/** The sum of at least one value, and the rows of the least and the greatest. NaN is neither, unless all are NaN. */
export function summarize({ kind, values }: FixedVector): { sum: number; low: number; high: number } {
  const start = behind(INPUT, values.byteLength);
  const { buffer } = put(values, behind(start, 8));
  const sum = kernels[`summarize${SUFFIX[kind]}`](values.length, start);
  const [low, high] = new Int32Array(buffer, start, 2);
  return { sum, low, high };
}
