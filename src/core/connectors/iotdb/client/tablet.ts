// Rows as a tablet: big-endian columns with a slot for each null, then the columns' bitmaps of nulls.
import type { DataType } from '../../../model/types';
import type { BytesVector, FixedVector, Vector } from '../../../model/vector';

/** The server reads every slot of a DATE column as a date, those of nulls too. */
const SOME_DATE = 19_700_101;

function columnBytes(vector: Vector): number {
  if (vector.kind !== 'bytes') return vector.values.byteLength;
  const { starts, ends, valid, length } = vector;
  let bytes = 4 * length;
  for (let row = 0; row < length; row++) if (!valid || valid[row]) bytes += ends[row] - starts[row];
  return bytes;
}

const bitmapBytes = (rows: number): number => (rows >> 3) + 1;

/** An upper bound on the size of what `encodeValues` makes. */
export const valuesByteLength = (vectors: readonly Vector[]): number =>
  vectors.reduce((sum, vector) => sum + columnBytes(vector) + 1 + bitmapBytes(vector.length), 0);

function writeFixed(out: Buffer, at: number, values: FixedVector['values']): number {
  const part = out.subarray(at, at + values.byteLength);
  part.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  if (values.BYTES_PER_ELEMENT > 1) part[values.BYTES_PER_ELEMENT === 8 ? 'swap64' : 'swap32']();
  return at + part.length;
}

function writeTexts(out: Buffer, at: number, { bytes, starts, ends, valid, length }: BytesVector): number {
  for (let row = 0; row < length; row++) {
    const end = !valid || valid[row] ? ends[row] : starts[row];
    at = out.writeInt32BE(end - starts[row], at);
    for (let from = starts[row]; from < end;) out[at++] = bytes[from++];
  }
  return at;
}

export function encodeTimes(times: BigInt64Array): Buffer {
  const out = Buffer.allocUnsafe(times.byteLength);
  writeFixed(out, 0, times);
  return out;
}

/** The bitmaps, low bit first and 1 for a null, are left out when there is no null: old servers have none. */
export function encodeValues(types: readonly DataType[], vectors: readonly Vector[]): Buffer {
  const out = Buffer.alloc(valuesByteLength(vectors));
  let at = 0;
  vectors.forEach((vector, column) => {
    const start = at;
    at = vector.kind === 'bytes' ? writeTexts(out, at, vector) : writeFixed(out, at, vector.values);
    if (types[column] === 'DATE' && vector.valid)
      for (let row = 0; row < vector.length; row++)
        if (!vector.valid[row]) out.writeInt32BE(SOME_DATE, start + 4 * row);
  });
  if (vectors.some(({ valid }) => valid?.includes(0)))
    for (const { valid, length } of vectors) {
      out[at++] = valid ? 1 : 0;
      if (!valid) continue;
      for (let row = 0; row < length; row++) out[at + (row >> 3)] |= (valid[row] ^ 1) << (row & 7);
      at += bitmapBytes(length);
    }
  return out.subarray(0, at);
}
