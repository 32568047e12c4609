// Groups rows by their texts without making a string of any.
import type { BytesVector } from './vector';

const FNV_PRIME = 0x01000193;

function hashRows(vectors: readonly BytesVector[], length: number): Int32Array {
  const hashes = new Int32Array(length);
  for (const { bytes, starts, ends, valid } of vectors)
    for (let row = 0; row < length; row++) {
      let hash = Math.imul(hashes[row] + 1, FNV_PRIME);
      if (valid === null || valid[row])
        for (let at = starts[row], end = ends[row]; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
      hashes[row] = hash ^ (hash >>> 15);
    }
  return hashes;
}

function sameRows(vectors: readonly BytesVector[], a: number, b: number): boolean {
  for (let column = 0; column < vectors.length; column++) {
    const { bytes, starts, ends, valid } = vectors[column];
    if (valid !== null && valid[a] !== valid[b]) return false;
    if (valid !== null && !valid[a]) continue;
    const size = ends[a] - starts[a];
    if (size !== ends[b] - starts[b]) return false;
    for (let i = 0, x = starts[a], y = starts[b]; i < size; i++) if (bytes[x + i] !== bytes[y + i]) return false;
  }
  return true;
}

/** Numbers the distinct rows in order of appearance: `codes` has each row's number, `firstRows` each number's row. */
export function distinctRows(
  vectors: readonly BytesVector[],
  length: number,
): { codes: Int32Array; firstRows: number[] } {
  const hashes = hashRows(vectors, length);
  const mask = 2 ** (33 - Math.clz32(length)) - 1;
  // Open addressing; a slot holds a code plus one.
  const slots = new Int32Array(mask + 1);
  const codes = new Int32Array(length);
  const firstRows: number[] = [];
  for (let row = 0; row < length; row++) {
    let slot = hashes[row] & mask;
    while (slots[slot] && !sameRows(vectors, row, firstRows[slots[slot] - 1])) slot = (slot + 1) & mask;
    if (!slots[slot]) slots[slot] = firstRows.push(row);
    codes[row] = slots[slot] - 1;
  }
  return { codes, firstRows };
}
