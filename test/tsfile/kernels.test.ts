import fc from 'fast-check';
import { compressSync } from 'lz4-napi';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compileKernels, GENERATED } from '../../scripts/build-kernels.mjs';
import { borrowLz4 } from '../../src/core/kernels/decode';

it('ships the WebAssembly that its source compiles to', async () => {
  expect(readFileSync(GENERATED, 'utf8')).toBe(await compileKernels());
});

it('expands what another LZ4 library made, at every distance, and refuses it cut short or too long', () => {
  const run = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40, size: 'max' }), fc.nat(700));
  fc.assert(
    fc.property(fc.array(run, { minLength: 1 }), (runs) => {
      const raw = Buffer.concat(runs.map(([pattern, length]) => Buffer.alloc(length + 1, pattern)));
      const stored = compressSync(raw).subarray(4);
      expect(raw.equals(borrowLz4(stored, raw.length))).toBe(true);
      expect(borrowLz4(stored.subarray(0, -1), raw.length)).toBeUndefined();
      expect(borrowLz4(stored, raw.length - 1)).toBeUndefined();
    }),
    { numRuns: 500 },
  );
});
