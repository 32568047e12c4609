// Reads rows of the Arrow arrays that have no children, as they are stored.
import { say } from '../../model/messages/columnar';
import { bytesVector, fixedVector, nullVector, vectorOf } from '../../model/vector';
import type { FixedVector, Vector } from '../../model/vector';
import { unpackValidity } from '../../model/vector-ops';
import { Unsound } from '../columnar/unsound';
import type { ArrayNode, Body } from './body';
import type { NumberKind } from './schema';

/** Rows [start, end) of one array. */
export interface Slice {
  body: Body;
  node: ArrayNode;
  start: number;
  end: number;
}

const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
};
/** A view is a length and then up to 12 bytes in place, or else a prefix of 4, a buffer's number and an offset. */
const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

/** Reverses the bytes of each number, where every value is made of numbers of these widths. */
function swapBytes(bytes: Uint8Array, widths: readonly number[]): void {
  for (let at = 0; at < bytes.length;)
    for (const width of widths) {
      bytes.subarray(at, at + width).reverse();
      at += width;
    }
}

async function readNumbers(
  body: Body,
  buffer: number,
  kind: NumberKind,
  start: number,
  end: number,
): Promise<FixedVector> {
  const width = ARRAYS[kind].BYTES_PER_ELEMENT;
  const bytes = await body.read(buffer, start * width, end * width);
  if (body.isBigEndian) swapBytes(bytes, [width]);
  const values = new ARRAYS[kind](bytes.buffer as ArrayBuffer, bytes.byteOffset, end - start);
  return width < 4
    ? fixedVector('i32', new Int32Array(values as Int8Array))
    : fixedVector(kind as 'i32', values as Int32Array);
}

/** Offsets, sizes and indexes, which may have 64 bits. */
export async function readCounts(...where: Parameters<typeof readNumbers>): Promise<Int32Array | Float64Array> {
  const { values } = await readNumbers(...where);
  return values instanceof Int32Array ? values : Float64Array.from(values as Iterable<bigint>, Number);
}

/** Where each row's bytes or items begin, and where the last one's end. */
export async function readOffsets(
  { body, node, start, end }: Slice,
  kind: NumberKind,
): Promise<Int32Array | Float64Array> {
  const offsets = await readCounts(body, node.buffers[0], kind, start, end + 1);
  for (let row = 1; row < offsets.length; row++)
    if (offsets[row] < offsets[row - 1]) throw new Unsound(say.offsetsFall());
  return offsets;
}

async function readBits({ body, start, end }: Slice, buffer: number): Promise<Uint8Array> {
  return unpackValidity(await body.read(buffer, Math.floor(start / 8), Math.ceil(end / 8)), end - start, start % 8);
}

export async function readValidity(slice: Slice): Promise<Uint8Array | null> {
  const { nullCount, validity } = slice.node;
  return nullCount === 0 || validity === undefined ? null : readBits(slice, validity);
}

async function readBytes(slice: Slice, kind: NumberKind): Promise<Vector> {
  const stored = await readOffsets(slice, kind);
  const [first] = stored;
  const last = stored[stored.length - 1];
  if (last - first >= 2 ** 31) throw new Unsound(say.valuesTooLarge({ count: stored.length - 1 }));
  const offsets = new Int32Array(stored.length);
  for (let row = 0; row < offsets.length; row++) offsets[row] = stored[row] - first;
  return bytesVector(
    await slice.body.read(slice.node.buffers[1], first, last),
    offsets.subarray(0, -1),
    offsets.subarray(1),
  );
}

async function readFixedBytes({ body, node, start, end }: Slice, width: number, parts?: number[]): Promise<Vector> {
  const bytes = await body.read(node.buffers[0], start * width, end * width);
  if (body.isBigEndian && parts) swapBytes(bytes, parts);
  const offsets = new Int32Array(end - start + 1).map((_, row) => row * width);
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1));
}

async function readViews({ body, node, start, end }: Slice, valid: Uint8Array | null): Promise<Vector> {
  const bytes = await body.read(node.buffers[0], start * VIEW_BYTES, end * VIEW_BYTES);
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wordAt = (row: number, word: number): number => words.getUint32(row * VIEW_BYTES + word * 4, !body.isBigEndian);
  const lengths = Array.from({ length: end - start }, (_, row) => (valid?.[row] === 0 ? 0 : wordAt(row, 0)));
  // Of each data buffer, only the stretch that these rows point into is read.
  const stretches = new Map<number, { from: number; to: number; bytes?: Uint8Array }>();
  for (const [row, length] of lengths.entries()) {
    if (length <= INLINE_BYTES) continue;
    const offset = wordAt(row, 3);
    const { from, to } = stretches.get(wordAt(row, 2)) ?? { from: offset, to: offset };
    stretches.set(wordAt(row, 2), { from: Math.min(from, offset), to: Math.max(to, offset + length) });
  }
  for (const [number, stretch] of stretches) {
    if (number + 1 >= node.buffers.length) throw new Unsound(say.viewWithoutBuffer());
    stretch.bytes = await body.read(node.buffers[number + 1], stretch.from, stretch.to);
  }
  const values = lengths.map((length, row) => {
    if (length <= INLINE_BYTES) return bytes.subarray(row * VIEW_BYTES + 4, row * VIEW_BYTES + 4 + length);
    const stretch = stretches.get(wordAt(row, 2))!;
    const offset = wordAt(row, 3) - stretch.from;
    return stretch.bytes!.subarray(offset, offset + length);
  });
  return vectorOf('bytes', values);
}

/** Undefined if the array has children. */
export async function readStored(slice: Slice, valid: Uint8Array | null): Promise<Vector | undefined> {
  const { body, node, start, end } = slice;
  const { layout } = node.field;
  switch (layout.kind) {
    case 'null':
      return nullVector('bytes', end - start);
    case 'bits':
      return fixedVector('bool', await readBits(slice, node.buffers[0]));
    case 'numbers':
      return readNumbers(body, node.buffers[0], layout.number, start, end);
    case 'fixed-bytes':
      return readFixedBytes(slice, layout.width, layout.parts);
    case 'bytes':
      return readBytes(slice, layout.offsets);
    case 'view':
      return readViews(slice, valid);
    default:
      return undefined;
  }
}
