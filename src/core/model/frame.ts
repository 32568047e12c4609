// Batches packed into one buffer, to hand to another thread or to keep on disk.
import { ARRAYS, bytesVector, fixedVector } from './vector';
import type { Batch, BytesVector, FixedVector, Vector, VectorKind } from './vector';
import { concatVectors, packBytes } from './vector-ops';

/** A column's bytes are [start, end) of the frame: its slots, its validity if any, then the pool of a bytes vector. */
export interface FrameColumn {
  kind: VectorKind;
  start: number;
  end: number;
  nullable: boolean;
  poolBytes: number;
}

export interface Frame {
  length: number;
  columns: FrameColumn[];
  buffer: ArrayBuffer;
}

const slotBytes = (kind: VectorKind): number => (kind === 'bytes' ? 8 : ARRAYS[kind].BYTES_PER_ELEMENT);

/** `buffer` may hold just this column, with `base` as the frame offset of its first byte. */
export function frameVector(
  { kind, start, nullable, poolBytes }: FrameColumn,
  length: number,
  buffer: ArrayBufferLike,
  base = 0,
): Vector {
  const at = start - base;
  const validAt = at + length * slotBytes(kind);
  const valid = nullable ? new Uint8Array(buffer, validAt, length) : null;
  if (kind !== 'bytes') return fixedVector(kind, new ARRAYS[kind](buffer as ArrayBuffer, at, length), valid);
  const pool = new Uint8Array(buffer, validAt + (nullable ? length : 0), poolBytes);
  return bytesVector(pool, new Int32Array(buffer, at, length), new Int32Array(buffer, at + length * 4, length), valid);
}

/** Views of the frame's buffer. */
export const frameBatch = ({ length, columns, buffer }: Frame): Batch => ({
  length,
  vectors: columns.map((column) => frameVector(column, length, buffer)),
});

/** One vector whose pool holds little more than its rows use: a slice of a page may point into a much larger one. */
function leanBytes(parts: Vector[]): BytesVector {
  const whole = concatVectors('bytes', parts) as BytesVector;
  if (parts.length > 1 || whole.bytes.length <= whole.length * 4) return whole;
  const { bytes, offsets } = packBytes([whole]);
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), whole.valid);
}

function copyInto(target: Vector, parts: readonly Vector[]): void {
  let row = 0;
  for (const part of parts) {
    if (part.valid) target.valid!.set(part.valid, row);
    else target.valid?.fill(1, row, row + part.length);
    if (target.kind !== 'bytes') target.values.set((part as FixedVector).values as never, row);
    else for (const array of ['bytes', 'starts', 'ends'] as const) target[array].set((part as BytesVector)[array]);
    row += part.length;
  }
}

/** Copies batches of the same columns end to end, into `spare` if that is large enough. */
export function packFrame(batches: readonly Batch[], spare?: ArrayBuffer): Frame {
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const contents = batches[0].vectors.map(({ kind }, at) => {
    const parts = batches.map(({ vectors }) => vectors[at]);
    return kind === 'bytes' ? [leanBytes(parts)] : parts;
  });
  let size = 0;
  const columns = contents.map((parts): FrameColumn => {
    const [{ kind }] = parts;
    const nullable = parts.some(({ valid }) => valid);
    const poolBytes = kind === 'bytes' ? (parts[0] as BytesVector).bytes.length : 0;
    const start = size;
    size += Math.ceil((length * (slotBytes(kind) + Number(nullable)) + poolBytes) / 8) * 8;
    return { kind, start, end: size, nullable, poolBytes };
  });
  const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(size);
  columns.forEach((column, at) => copyInto(frameVector(column, length, buffer), contents[at]));
  return { length, columns, buffer };
}

/** Long texts count as more than a cell, so that a group of them stays about as small in memory as one of numbers. */
const TEXT_BYTES_PER_CELL = 32;

function cellsOf({ length, vectors }: Batch): number {
  const textBytes = vectors.reduce((sum, vector) => sum + (vector.kind === 'bytes' ? vector.bytes.length : 0), 0);
  return Math.max(length * Math.max(1, vectors.length), textBytes / TEXT_BYTES_PER_CELL);
}

/** Groups small batches, so that each group has at least `cells` cells or ends the stream. */
export async function* groupBatches(batches: AsyncIterable<Batch>, cells: number): AsyncGenerator<Batch[]> {
  let group: Batch[] = [];
  let size = 0;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    group.push(batch);
    size += cellsOf(batch);
    if (size < cells) continue;
    yield group;
    [group, size] = [[], 0];
  }
  if (group.length) yield group;
}
