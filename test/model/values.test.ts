import fc from 'fast-check';
import { expect, it } from 'vitest';
import { windowFromIpc, windowToIpc } from '../../src/core/model/arrow';
import { ByteCache } from '../../src/core/model/byte-cache';
import { frameBatch, packFrame } from '../../src/core/model/frame';
import { pathMatcher, splitPath, tableDevicePath } from '../../src/core/model/paths';
import { groupId, isPicked, pickState, ROOT_ID, seriesId, setPick } from '../../src/core/model/picks';
import { VECTOR_KIND, widenAll } from '../../src/core/model/types';
import { formatFloat } from '../../src/core/model/value-text';
import { vectorOf } from '../../src/core/model/vector';
import { sliceBatch } from '../../src/core/model/vector-ops';
import { batchTexts } from '../support/engine';

it('spells a float in the fewest digits that read back the same', () => {
  expect([2.2, 1e-45, 3.4028235e38, 16777216].map((value) => formatFloat(Math.fround(value)))).toEqual([
    '2.2',
    '1e-45',
    '3.4028235e+38',
    '16777216',
  ]);
  fc.assert(
    fc.property(fc.float({ noNaN: true }), (value) => Object.is(Math.fround(Number(formatFloat(value))), value)),
    { numRuns: 2000 },
  );
});

it('carries every kind of vector through frames and Arrow windows', () => {
  const cells = {
    BOOLEAN: fc.boolean(),
    INT32: fc.integer(),
    INT64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    FLOAT: fc.float(),
    DOUBLE: fc.double(),
    TEXT: fc.string({ unit: 'grapheme' }),
  };
  const fields = Object.keys(cells).map((type) => ({ type }));
  fc.assert(
    fc.property(fc.array(fc.tuple(...Object.values(cells).map((cell) => fc.option(cell)))), fc.nat(), (rows, seed) => {
      const batch = {
        length: rows.length,
        vectors: fields.map(({ type }, at) =>
          vectorOf(
            VECTOR_KIND[type],
            rows.map((row) => row[at]),
          ),
        ),
      };
      const cut = seed % (rows.length + 1);
      const joined = frameBatch(packFrame([sliceBatch(batch, 0, cut), sliceBatch(batch, cut, rows.length)]));
      expect(batchTexts(fields, windowFromIpc(windowToIpc(joined)))).toEqual(batchTexts(fields, batch));
    }),
  );
});

it.each([
  ['root.*.temp', 'root.a.temp', true],
  ['root.*.temp', 'root.a.b.temp', false],
  ['root.**.temp', 'root.a.b.temp', true],
  ['root.**.temp', 'root.temp', false],
  ['root.a.t*p', 'root.a.temp', true],
  ['root.a.temp', 'root.a.Temp', false],
  ['root.*.s', 'root.`a.b`.s', true],
  ['root.`*`.s', 'root.a.s', false],
])('matches %s against %s: %s', (pattern, path, fits) => expect(pathMatcher(pattern)(splitPath(path))).toBe(fits));

it('gives different table devices different paths', () => {
  const devices = [
    ['a.b', 'c'],
    ['a', 'b.c'],
    ['a', null],
    ['a', 'null'],
    ['a', ''],
    ['a', '``'],
  ];
  expect(new Set(devices.map((tags) => tableDevicePath('t', tags))).size).toBe(devices.length);
});

it('widens only where nothing is lost', () => {
  expect(Object.fromEntries(widenAll(['INT32', 'FLOAT']))).toEqual({ INT32: 'DOUBLE', FLOAT: 'DOUBLE' });
  expect(Object.fromEntries(widenAll(['INT64', 'DOUBLE']))).toEqual({ INT64: 'INT64', DOUBLE: 'DOUBLE' });
});

it('lets the last rule over a node decide its tick', () => {
  const device = groupId(['root', 'a']);
  const picks = setPick(setPick(undefined, ROOT_ID, false), seriesId(device, 's1'), true);
  expect(['s1', 's10'].map((name) => isPicked(picks, seriesId(device, name)))).toEqual([true, false]);
  expect(pickState(picks, device)).toBe('mixed');
  expect(setPick(picks, ROOT_ID, true)).toEqual([]);
});

it('evicts the least recently used values to stay within its bytes', () => {
  const cache = new ByteCache(10);
  cache.set('a', 1, 4);
  cache.set('b', 2, 4);
  cache.get('a');
  cache.set('c', 3, 4);
  expect([cache.get('a'), cache.get('b'), cache.get('c'), cache.usedBytes]).toEqual([1, undefined, 3, 8]);
});
