// PLAIN: values end to end. From format v3 on, 32-bit integers and the lengths of text are zigzag varints.
import { bytesVector } from '../../model/vector';
import type { BytesVector } from '../../model/vector';
import type { Cursor } from '../cursor';
import { copyAsBooleans } from '../../kernels/decode';
import { allocateBytes, allocateWords } from '../memory';
import { capacityOf } from './bits';

export function decodePlain(input: Cursor, out: Int32Array, wide: boolean): number {
  const size = wide ? 8 : 4;
  const count = Math.min(capacityOf(out, wide), Math.floor(input.remaining / size));
  const { view } = input;
  const start = input.skip(count * size);
  const swap = wide ? 1 : 0;
  for (let word = 0; word < count << swap; word++) out[word ^ swap] = view.getInt32(start + 4 * word);
  return count;
}

export function decodePlainVarints(input: Cursor, out: Int32Array): number {
  let count = 0;
  while (count < out.length && input.at < input.end) out[count++] = input.svar();
  return count;
}

export function decodePlainBooleans(input: Cursor, count: number): Uint8Array {
  const bytes = input.borrow(count);
  const out = allocateBytes(count);
  copyAsBooleans(bytes, out);
  return out;
}

export function decodePlainBytes(input: Cursor, count: number, varints: boolean): BytesVector {
  const starts = allocateWords(input.count(count));
  const ends = allocateWords(count);
  const first = input.at;
  for (let i = 0; i < count; i++) {
    starts[i] = input.skip(varints ? input.svar() : input.i32()) - first;
    ends[i] = input.at - first;
  }
  const bytes = allocateBytes(input.at - first);
  bytes.set(input.bytes.subarray(first, input.at));
  return bytesVector(bytes, starts, ends);
}
