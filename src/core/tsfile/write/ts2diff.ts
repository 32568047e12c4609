// TS_2DIFF: blocks of delta count, bit width, smallest delta, first value, then each delta less the smallest, packed.
// Arithmetic wraps, as it does in the decoders, so any values survive.
import { borrowEncoded } from '../../kernels/encode';
import type { ByteWriter } from './byte-writer';
import type { Words } from './words';

export function encodeTs2Diff(out: ByteWriter, { words, wide }: Words): void {
  out.raw(borrowEncoded('Ts2Diff', words, wide));
}
