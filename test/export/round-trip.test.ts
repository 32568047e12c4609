import fc from 'fast-check';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMPRESSORS, WRITABLE_ENCODINGS } from '../../src/core/model/export';
import { scratchFolder } from '../support/files';
import { exportTable, printed, read, tableOf, TIME } from './support';
import { long, TYPES, VALUES } from './values';

const folder = scratchFolder();
let serial = 0;
const DEVICES = ['root.p.a', 'root.p.b'];

/** Rows of two devices in time order. Each has a value in every column at its first time, and a count in every row. */
const tables = (types) =>
  fc.uniqueArray(long, { minLength: 1, maxLength: 40 }).chain((times) => {
    const keys = times.sort((a, b) => (a < b ? -1 : 1)).flatMap((time) => DEVICES.map((device) => [time, device]));
    const cells = (row) => types.map((type) => (row < 2 ? VALUES[type] : fc.option(VALUES[type])));
    return fc.tuple(...keys.map((key, row) => fc.tuple(...cells(row)).map((values) => [...key, row, ...values])));
  });

const valueFields = (types) => [
  { name: 'n', type: 'INT64' },
  ...types.map((type) => ({ name: `v_${type.toLowerCase()}`, type })),
];

function shaped(form, types, rows) {
  const values = valueFields(types);
  if (form === 'narrow')
    return { fields: [TIME, { name: 'device_name', type: 'STRING', role: 'device' }, ...values], rows };
  const fields = [
    TIME,
    ...DEVICES.flatMap((device) => values.map(({ name, type }) => ({ name: `${device}.${name}`, type }))),
  ];
  return {
    fields,
    rows: rows.flatMap((row, at) => (at % 2 ? [] : [[row[0], ...row.slice(2), ...rows[at + 1].slice(2)]])),
  };
}

async function expectSame(extension, target, form, types, narrow) {
  const { fields, rows } = shaped(form, types, narrow);
  const location = path.join(folder, `${serial++}.${extension}`);
  await exportTable(tableOf(fields, rows, { batchRows: 7 }), { location, ...target });
  const found = await read(location, { selection: { form }, timeUnit: 'ms' });
  expect(found.rows).toEqual(printed(fields, rows));
  return { found, fields };
}

const forms = fc.constantFrom('wide', 'narrow');
const V3_TYPES = TYPES.slice(0, 6);

describe('random tables come back the same', () => {
  it.each([undefined, ...WRITABLE_ENCODINGS])('from TsFile with the encoding %s', async (encoding) => {
    const isExact = (type) => !(['RLE', 'TS_2DIFF'].includes(encoding) && ['FLOAT', 'DOUBLE'].includes(type));
    const targets = fc.record({
      compressor: fc.constantFrom(...COMPRESSORS),
      model: fc.constantFrom('tree', 'aligned', 'table'),
      tsfileVersion: fc.constantFrom(3, 4),
    });
    const cases = targets
      .filter(({ model, tsfileVersion }) => model !== 'table' || tsfileVersion === 4)
      .chain((target) => {
        const types = (target.tsfileVersion === 3 ? V3_TYPES : TYPES).filter(isExact);
        return fc.tuple(
          fc.constant(target),
          target.model === 'table' ? fc.constant('narrow') : forms,
          fc.constant(types),
          tables(types),
        );
      });
    const property = fc.asyncProperty(
      cases,
      async ([target, ...rest]) => void (await expectSame('tsfile', { ...target, encoding }, ...rest)),
    );
    await fc.assert(property, { numRuns: 25, endOnFailure: true });
  });

  it.each([
    ['csv', { dialect: 'rfc' }],
    ['csv', { dialect: 'excel' }],
    ['csv', { dialect: 'iotdb' }],
    ['jsonl', {}],
  ])('from %s %o', async (extension, target) => {
    const property = fc.asyncProperty(
      forms,
      tables(TYPES),
      async (form, rows) => void (await expectSame(extension, target, form, TYPES, rows)),
    );
    await fc.assert(property, { numRuns: 30, endOnFailure: true });
  });

  it.each(['arrow', 'arrows', 'parquet'])('from %s, with their types', async (extension) => {
    const property = fc.asyncProperty(forms, tables(TYPES), async (form, rows) => {
      const { found, fields } = await expectSame(extension, {}, form, TYPES, rows);
      expect(found.types).toEqual(Object.fromEntries(fields.map(({ name, type }) => [name, type])));
    });
    await fc.assert(property, { numRuns: 8, endOnFailure: true });
  });
});
