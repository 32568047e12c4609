// Picks rows out of several vectors at once, as merging devices into time order does for every value.
import { ARRAYS, bytesVector, fixedVector } from '../model/vector';
import type { BytesVector, FixedVector, Vector, VectorOf } from '../model/vector';
import { concatVectors } from '../model/vector-ops';
import { behind, INPUT, kernels, put } from './module';

/** The given rows of arrays that are laid end to end. */
export function gatherSlots<Kind extends FixedVector['kind']>(
  kind: Kind,
  parts: readonly VectorOf<Kind>['values'][],
  rows: Int32Array,
): VectorOf<Kind>['values'] {
  const slotBytes = ARRAYS[kind].BYTES_PER_ELEMENT;
  const slotsAt = behind(INPUT, rows.byteLength);
  const allBytes = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const outAt = behind(slotsAt, allBytes);
  const result = Buffer.allocUnsafeSlow(rows.length * slotBytes);
  const memory = put(rows, behind(outAt, result.length));
  let at = slotsAt;
  for (const { buffer, byteOffset, byteLength } of parts) {
    memory.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  kernels.gatherSlots(rows.length, slotsAt, slotBytes, outAt);
  result.set(memory.subarray(outAt, outAt + result.length));
  return new ARRAYS[kind](result.buffer) as VectorOf<Kind>['values'];
}

function gatherValid(parts: readonly Vector[], rows: Int32Array): Uint8Array | null {
  if (parts.every(({ valid }) => !valid)) return null;
  const flags = parts.map(({ valid, length }) => valid ?? new Uint8Array(length).fill(1));
  return gatherSlots('bool', flags, rows);
}

/** As `takeVector` on the parts laid end to end, where no row is -1. There must be at least one part. */
export function gatherVector(parts: readonly Vector[], rows: Int32Array): Vector {
  const valid = gatherValid(parts, rows);
  const [{ kind }] = parts;
  if (kind !== 'bytes') {
    const slots = (parts as FixedVector[]).map(({ values }) => values);
    return fixedVector(kind, gatherSlots(kind, slots, rows), valid);
  }
  const { bytes, starts, ends } = concatVectors(kind, parts) as BytesVector;
  return bytesVector(bytes, gatherSlots('i32', [starts], rows), gatherSlots('i32', [ends], rows), valid);
}
