import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FieldChanges } from '../../src/core/model/field-changes';
import type { Field } from '../../src/core/model/types';

const FIELDS = Array.from({ length: 600 }, (_, at): Field => ({ name: `s${at}`, type: 'DOUBLE' }));

it('gives the page every list as the engine has it', () => {
  const place = fc.nat(FIELDS.length);
  const list = fc.oneof(
    fc.array(place, { maxLength: 3 }).map((unticked) => FIELDS.filter((_, at) => !unticked.includes(at))),
    fc.tuple(place, place).map(([start, end]) => FIELDS.slice(start, end)),
    place.map((at) => [...FIELDS, ...FIELDS.slice(at)]),
  );
  fc.assert(
    fc.property(fc.array(list), (lists) => {
      const [engine, page] = [new FieldChanges(), new FieldChanges()];
      for (const fields of lists) expect(page.unpack(engine.pack(fields))).toEqual(fields);
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('sends only the field that a tick adds, even with a short list in between', () => {
  const engine = new FieldChanges();
  engine.pack(FIELDS.toSpliced(300, 1));
  engine.pack(FIELDS.slice(0, 3));
  expect(JSON.parse(engine.pack(FIELDS).json)).toEqual([FIELDS[300]]);
});
