// PLAIN: 32-bit integers are zigzag varints, other numbers are big-endian, and text follows its varint length.
import type { BytesVector, Vector } from '../../model/vector';
import type { ByteWriter } from './byte-writer';
import { wordsOf } from './words';

export function writeText(out: ByteWriter, { bytes, starts, ends }: BytesVector, row: number): void {
  const start = starts[row];
  const size = ends[row] - start;
  out.svar(size).reserve(size);
  // A view costs more than copying a short text byte by byte.
  if (size > 32) out.raw(bytes.subarray(start, start + size));
  else for (let i = 0; i < size; i++) out.bytes[out.length++] = bytes[start + i];
}

export function encodePlain(out: ByteWriter, vector: Vector): void {
  if (vector.kind === 'bool') out.raw(vector.values);
  else if (vector.kind === 'bytes') for (let row = 0; row < vector.length; row++) writeText(out, vector, row);
  else if (vector.kind === 'i32') for (let row = 0; row < vector.length; row++) out.svar(vector.values[row]);
  else {
    const { words, wide } = wordsOf(vector);
    out.reserve(words.byteLength);
    const { view, length } = out;
    const swap = wide ? 1 : 0;
    for (let i = 0; i < words.length; i++) view.setInt32(length + 4 * i, words[i ^ swap]);
    out.length += words.byteLength;
  }
}
