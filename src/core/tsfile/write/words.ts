import type { FixedVector } from '../../model/vector';

/** Numbers as 32-bit words: one for each value or, when `wide`, two, with the low half first. */
export interface Words {
  words: Int32Array;
  wide: boolean;
}

export function wordsOf({ kind, values }: FixedVector): Words {
  if (kind === 'bool') return { words: new Int32Array(values), wide: false };
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  return { words, wide: values.BYTES_PER_ELEMENT === 8 };
}

/** The bits that an unsigned 64-bit number needs. */
export const bitWidth = (high: number, low: number): number => (high ? 64 - Math.clz32(high) : 32 - Math.clz32(low));
