import { expect, test } from 'vitest';
import { castVector } from '../../src/core/connectors/iotdb/client/cast';
import { VECTOR_KIND } from '../../src/core/model/types';
import { formatFloat, valueText } from '../../src/core/model/value-text';
import { fixedVector, vectorOf } from '../../src/core/model/vector';

test.each([
  ['DOUBLE', 0.1, 'FLOAT', '0.1'],
  ['DOUBLE', Math.fround(0.1), 'FLOAT', '0.1'],
  ['DOUBLE', NaN, 'FLOAT', 'NaN'],
  ['DOUBLE', 0.123456789, 'FLOAT', null],
  ['DOUBLE', 1e39, 'FLOAT', null],
  ['DOUBLE', 1e-60, 'FLOAT', null],
  ['DOUBLE', 3, 'INT32', '3'],
  ['DOUBLE', 3.5, 'INT64', null],
  ['DOUBLE', 1e18, 'INT64', null],
  ['INT64', 2n ** 31n, 'INT32', null],
  ['INT64', 16_777_217n, 'FLOAT', null],
  ['INT64', 34_000_000_000n, 'FLOAT', '34000000000'],
  ['INT64', 2n ** 53n + 1n, 'DOUBLE', null],
  ['INT64', 2n ** 53n + 1n, 'STRING', '9007199254740993'],
  ['INT64', 1n, 'BOOLEAN', 'true'],
  ['INT64', 2n, 'BOOLEAN', null],
  ['INT32', 20_240_229, 'DATE', null],
  ['DATE', 20_240_229, 'INT32', null],
  ['TIMESTAMP', 5n, 'TEXT', null],
  ['TEXT', '-1.5', 'FLOAT', '-1.5'],
  ['TEXT', '007', 'INT32', null],
  ['TEXT', '', 'DOUBLE', null],
  ['TEXT', '9223372036854775808', 'INT64', null],
  ['TEXT', '2023-02-29', 'DATE', null],
  ['TEXT', '0x00ff', 'BLOB', '0x00ff'],
])('the %s %s as %s is %s', (from, value, to, expected) => {
  const { vector, misfits } = castVector(vectorOf(VECTOR_KIND[from], [value, null]), from, to);
  expect([valueText(to, vector, 0), valueText(to, vector, 1)]).toEqual([expected, null]);
  expect(misfits && [...misfits]).toEqual(expected === null ? [1, 0] : undefined);
});

test('every float comes back from the decimal that we print for it', () => {
  const bits = new Uint32Array(20_000).map((_, at) => Math.imul(at, 0x9e3779b1));
  const floats = new Float32Array(bits.buffer).filter(Number.isFinite);
  const doubles = Float64Array.from(floats, (float) => Number(formatFloat(float)));
  expect(castVector(fixedVector('f64', doubles), 'DOUBLE', 'FLOAT')).toEqual({ vector: fixedVector('f32', floats) });
});
