import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_KEPT_TIMES, RowCounter } from '../../src/core/export/count-rows';

const run = (start, step, length) => BigInt64Array.from({ length }, (_, at) => BigInt(start + at * step));

function count(pieces) {
  const counter = new RowCounter({}, {});
  for (const times of pieces) counter.add({ times });
  return counter.total();
}

it('counts each time of any devices once', () => {
  const piece = fc.tuple(fc.integer({ min: -9000, max: 9000 }), fc.integer({ min: -3, max: 5 }), fc.nat(5000));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (shapes) => {
      const pieces = shapes.map((shape) => run(...shape));
      expect(count(pieces)).toBe(new Set(pieces.flatMap((times) => [...times])).size);
    }),
    { numRuns: 40 },
  );
});

it('gives no count rather than keep times without end', () => {
  expect(count([run(0, 1, MAX_KEPT_TIMES * 1.3), run(0, 1, 1)])).toBeUndefined();
});
