import fc from 'fast-check';
import { compressSync } from 'lz4-napi';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compileKernels, GENERATED } from '../../scripts/build-kernels.mjs';
import { endOfQuotedRecords } from '../../src/core/kernels/csv';
import { borrowLz4 } from '../../src/core/kernels/decode';
import { gatherVector } from '../../src/core/kernels/gather';
import { VECTOR_KIND } from '../../src/core/model/types';
import { valueText } from '../../src/core/model/value-text';
import { vectorOf } from '../../src/core/model/vector';
import { concatVectors, sliceVector, takeVector } from '../../src/core/model/vector-ops';
import { VALUES } from '../export/values';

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

/** Looks at each character in turn. Quotes open only at the start of a cell, or right after others have closed. */
function plainEndOfRecords(text, separator, newline) {
  let [end, mayOpen, isQuoted] = [0, true, false];
  [...text].forEach((char, at) => {
    if (char === '"' && mayOpen) isQuoted = !isQuoted;
    else if (!isQuoted && (char > ' ' || char === separator || char === newline)) {
      mayOpen = char === separator || char === newline;
      if (char === newline) end = at + 1;
    }
  });
  return end;
}

it('finds the last line break of a CSV text that is outside quotes', () => {
  const unit = fc.constantFrom('"', '"', ',', '\t', ' ', '\n', '\r', 'a', 'a cell of more than sixteen bytes');
  const texts = fc.string({ unit, maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(texts, fc.constantFrom(',', '\t'), fc.constantFrom('\n', '\r'), (text, separator, newline) => {
      const end = endOfQuotedRecords(Buffer.from(text), separator.charCodeAt(0), newline.charCodeAt(0));
      expect(end).toBe(plainEndOfRecords(text, separator, newline));
    }),
    { numRuns: 5000, seed: 1 },
  );
});

it.each(['BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE', 'TEXT'])('gathers rows of %s from several vectors', (type) => {
  const kind = VECTOR_KIND[type];
  const part = fc
    .array(fc.option(VALUES[type], { freq: 20 }), { minLength: 2 })
    .map((values) => sliceVector(vectorOf(kind, values), 1, values.length));
  const texts = (vector) => Array.from({ length: vector.length }, (_, row) => valueText(type, vector, row));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1 }), fc.array(fc.nat()), (parts, picks) => {
      const whole = concatVectors(kind, parts);
      const rows = Int32Array.from(picks, (pick) => pick % whole.length);
      expect(texts(gatherVector(parts, rows))).toEqual(texts(takeVector(whole, rows)));
    }),
    { seed: 1 },
  );
});
