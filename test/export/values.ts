import fc from 'fast-check';
import { dateFromDays } from '../../src/core/model/dates';

export const long = fc.oneof(
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.bigInt(-50n, 50n),
  fc.constantFrom(-(2n ** 63n), 2n ** 63n - 1n),
);
const awkward = [
  '',
  'null',
  'NaN',
  'true',
  '007',
  '1.5',
  ' x ',
  'a,b',
  'a\\,b',
  '"',
  'a""b',
  'x\ny',
  '\r',
  '=1+1',
  "'=1",
  '`a',
  '温度',
  'C:\\new',
  '0x00',
  '2024-01-01',
  'NA',
  '#',
];
const text = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'grapheme', maxLength: 8 }));
const decimal = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, scale]) => digits / 10 ** scale);

export const VALUES = {
  BOOLEAN: fc.boolean(),
  INT32: fc.oneof(fc.integer(), fc.integer({ min: -3, max: 3 }), fc.constant(-(2 ** 31))),
  INT64: long,
  FLOAT: fc.oneof(fc.float(), decimal.map(Math.fround), fc.constantFrom(NaN, Infinity, -0)),
  DOUBLE: fc.oneof(fc.double(), decimal, fc.constantFrom(NaN, -Infinity, -0)),
  TEXT: text,
  STRING: text,
  BLOB: fc.uint8Array({ maxLength: 6 }),
  TIMESTAMP: long,
  DATE: fc.integer({ min: -300_000, max: 2_000_000 }).map(dateFromDays),
};

export const TYPES = Object.keys(VALUES);
