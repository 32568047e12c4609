// Groups rows by their texts without making a string of any.
import type { BytesVector } from '../model/vector';
import { behind, INPUT, kernels, put } from './module';

/** Numbers the distinct rows in order of appearance: `codes` has each row's number, `firstRows` each number's row. */
export function distinctRows(
  vectors: readonly BytesVector[],
  length: number,
): { codes: Int32Array; firstRows: number[] } {
  const slots = 2 << (32 - Math.clz32(length));
  const codes = new Int32Array(length);
  let firstRows = length ? [0] : [];
  for (const { bytes, starts, ends, valid } of vectors) {
    const area = behind(INPUT, bytes.length);
    const size = 5 * length + slots;
    const words = new Int32Array(put(bytes, behind(area, 4 * size)).buffer, area, size);
    [starts, ends, codes].forEach((array, at) => words.set(array, at * length));
    words.fill(0, 5 * length);
    if (valid) for (let row = 0; row < length; row++) if (!valid[row]) [words[row], words[length + row]] = [0, -1];
    const count = kernels.splitGroups(length, area, slots - 1);
    codes.set(words.subarray(3 * length, 4 * length));
    firstRows = Array.from(words.subarray(4 * length, 4 * length + count));
  }
  return { codes, firstRows };
}
