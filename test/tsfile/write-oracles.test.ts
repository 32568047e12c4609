// What we write, as Apache's own libraries read it.
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { COMPRESSORS, WRITABLE_ENCODINGS } from '../../src/core/model/export';
import { convert, exportTable, printed, read, tableOf, TIME } from '../export/support';
import { TYPES, VALUES } from '../export/values';
import { native } from '../oracle/native';
import { javaTables } from '../oracle/oracle';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { readRows, settled } from '../support/rows';
import { writeOddNames } from './odd-names';

const folder = scratchFolder();
const NAMES = readdirSync(fixture('tsfile'));
const SAMPLES = NAMES.filter((name) => name.endsWith('.tsfile')).map((name) => name.slice(0, -'.tsfile'.length));

/** Each table's rows by its name, and a tree's under ''. */
function expectedTables(sample) {
  const files = NAMES.filter((name) => name.startsWith(`${sample}.`) && name.endsWith('.gz'));
  return Object.fromEntries(
    files.map((name) => [
      name.slice(sample.length + 1).replace(/\.?expected.*/, ''),
      readRows(fixture('tsfile', name)),
    ]),
  );
}

/** Python spells a large double with an exponent, and rounds the other way where two spellings of a float tie. */
function sameCell(name, ours, theirs) {
  if (ours === theirs || typeof theirs !== 'number' || ours === null) return ours === theirs;
  if (name.includes('float')) return Math.fround(Number(ours)) === Math.fround(theirs);
  return name.includes('double') && Number(ours) === theirs;
}

/** Names the first row that differs: a diff of thousands of rows would take minutes. */
function expectTables(found, cases, asRead = (cell) => cell) {
  expect(found).toHaveLength(cases.length);
  cases.forEach(({ location, tables }, index) => {
    expect.soft(Object.keys(found[index]).sort(), location).toEqual(Object.keys(tables).sort());
    for (const [name, expected] of Object.entries(tables)) {
      const [rows, wanted] = [settled(found[index][name] ?? []), settled(expected)];
      const same = (row, at) =>
        Object.keys({ ...row, ...rows[at] }).every((key) => sameCell(key, asRead(row[key]), asRead(rows[at]?.[key])));
      const at = wanted.findIndex((row, place) => !same(row, place));
      expect.soft({ count: rows.length, row: rows[at] }, location).toEqual({ count: wanted.length, row: wanted[at] });
    }
  });
}

/** The Python binding hands over a BLOB only as far as its first zero byte. */
const upToZero = (cell) =>
  typeof cell === 'string' && /^0x[\da-f]*$/.test(cell) ? /^0x(?:(?!00)..)*/.exec(cell)[0] : cell;

/** Version 4 stores every device below `root`. */
const belowRoot = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([name, cell]) => [/^(time$|root\.)/.test(name) ? name : `root.${name}`, cell]),
  );

const locations = (cases) => cases.map(({ location }) => location);

describe.skipIf(lacks('java', 'maven', 'python'))("Apache's libraries", () => {
  const [v4, v3, chosen] = [[], [], []];

  /** Random values, with runs of repeats and stretches of nulls as long as a chunk. */
  async function writeRandom(name, count, types, target) {
    const fields = [TIME, ...types.map((type) => ({ name: `root.p.q.r.a_${type.toLowerCase()}`, type }))];
    const isLossy = (type) => ['RLE', 'TS_2DIFF'].includes(target.encoding) && ['FLOAT', 'DOUBLE'].includes(type);
    const tame = (type) =>
      isLossy(type) ? fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 1000) : VALUES[type];
    // Most columns lack the end markers, so that GORILLA is really used.
    const usable = (value) =>
      target.encoding !== 'GORILLA' || !(Number.isNaN(value) || value === -(2 ** 31) || value === -(2n ** 63n));
    const pools = types.map((type) => fc.sample(tame(type).filter(usable), 301));
    const cell = (row, column) =>
      column > 0 && (row % 11 === column || Math.floor((row * 6) / count) === column % 6)
        ? null
        : pools[column][(row % 90 < 30 ? row - (row % 90) : row) % 301];
    const rows = Array.from({ length: count }, (_, row) => [
      row * 1000 + (row % 7) - 5000,
      ...types.map((_, column) => cell(row, column)),
    ]);
    const location = path.join(folder, `${name}.tsfile`);
    await exportTable(tableOf(fields, rows, { batchRows: 50 }), { location, ...target });
    return { location, tables: { '': printed(fields, rows) } };
  }

  /** More devices and measurements than an index node holds. Some devices never have a value of s0, and some only late. */
  async function writeMany(name, target) {
    const names = Array.from({ length: 300 }, (_, at) => `s${at}`);
    const isTable = target.model === 'table';
    const fields = [
      TIME,
      { name: 'device', type: 'STRING', role: 'device' },
      ...names.map((own) => ({ name: own, type: 'INT32' })),
    ];
    const has = (time, device, at) =>
      device === 7 || (at === 1 && time !== 1) || (at === 0 && device % 3 === 0 && time > 0);
    const rows = [0, 1, 2].flatMap((time) =>
      names.map((_, device) => [
        time,
        `root.p.q.d${device}`,
        ...names.map((__, at) => (has(time, device, at) ? time + device + at : null)),
      ]),
    );
    const location = path.join(folder, `${name}.tsfile`);
    await exportTable(tableOf(fields, rows, { batchRows: 300 }), { location, bufferBytes: 1e6, ...target });
    if (isTable) return { location, tables: { [name]: printed(fields, rows) } };
    const wide = [0, 1, 2].map((time) => ({ time }));
    for (const [time, device, ...values] of rows)
      values.forEach(
        (value, at) =>
          value !== null && wide.forEach((row) => (row[`${device}.s${at}`] ??= row.time === time ? value : null)),
      );
    return { location, tables: { '': wide } };
  }

  beforeAll(async () => {
    for (const sample of SAMPLES) {
      const source = fixture('tsfile', `${sample}.tsfile`);
      const tables = expectedTables(sample);
      const [newer, older] = ['v4', 'v3'].map((version) => path.join(folder, `${sample}.${version}.tsfile`));
      await convert(source, newer);
      v4.push({ location: newer, tables: tables[''] ? { ...tables, '': tables[''].map(belowRoot) } : tables });
      if (!tables['']) continue;
      const { notices } = await convert(source, older, { tsfileVersion: 3 });
      v3.push({
        location: older,
        tables: /has no (DATE|BLOB)/.test(notices) ? { '': (await read(older)).rows } : tables,
      });
    }
    v4.push(await writeMany('many_tree', {}), await writeMany('many_table', { model: 'table' }));
    v3.push(await writeMany('many_v3', { model: 'aligned', tsfileVersion: 3 }));
    for (const model of ['tree', 'aligned']) {
      v4.push(await writeRandom(`groups-${model}`, 900, TYPES, { model, bufferBytes: 10_000 }));
      v3.push(
        await writeRandom(`groups-v3-${model}`, 900, TYPES.slice(0, 6), {
          model,
          tsfileVersion: 3,
          bufferBytes: 10_000,
        }),
      );
      v4.push(await writeRandom(`pages-${model}`, 50_000, ['INT32', 'DOUBLE'], { model }));
      for (const [at, compressor] of COMPRESSORS.entries()) {
        const encoding = WRITABLE_ENCODINGS[at];
        chosen.push(await writeRandom(`${model}-${compressor}`, 700, TYPES, { model, compressor, encoding }));
      }
    }
  });

  it('Java 2.4.0 reads every sample as v4, and every encoding and compressor', async () =>
    expectTables(await javaTables(locations([...v4, ...chosen])), [...v4, ...chosen]));

  it('Java 1.3.2 reads every tree as v3', async () =>
    expectTables(await javaTables(locations(v3), { lib: '1.3.2' }), v3));

  it('C++ reads the default output', async () => expectTables(await native('tsfile', locations(v4)), v4, upToZero));

  it('Java agrees with the statistics, the bloom filter and the order of chunks', async () => {
    // Quarters add up exactly in any order, and Java's own extremes go wrong after a NaN.
    const values = {
      ...VALUES,
      FLOAT: fc.integer({ min: -999, max: 999 }).map((n) => n / 4),
      INT64: fc.bigInt(-(2n ** 36n), 2n ** 36n),
    };
    const like = { DOUBLE: 'FLOAT', TIMESTAMP: 'INT64' };
    const fields = [TIME, ...TYPES.map((type) => ({ name: `root.工厂.a_long_device_name.${type}温度`, type }))];
    const rows = fc.sample(
      fc.tuple(fc.integer(), ...TYPES.map((type) => fc.option(values[like[type] ?? type]))),
      12_000,
    );
    const files = ['pages', 'chunks'].map((name) => path.join(folder, `audit-${name}.tsfile`));
    await exportTable(tableOf(fields, rows), { location: files[0] });
    await exportTable(tableOf(fields, rows), { location: files[1], bufferBytes: 200_000 });
    files.push(
      ...locations(v4).filter((name) => /2\.4\.0-(tables|names|aligned|deep-index)|groups-aligned|many_/.test(name)),
    );
    files.push(path.join(folder, 'odd-names.tsfile'));
    await writeOddNames(files.at(-1), 'tree');
    const script =
      'import sys, pathlib, subprocess, reference; subprocess.run([*reference.java(reference.NEWEST, pathlib.Path("Audit.java").resolve()), *sys.argv[1:]], check=True)';
    const output = execFileSync('python3', ['-B', '-c', script, ...files], {
      cwd: fixture('../oracle'),
      encoding: 'utf8',
    });
    expect(output.match(/^fault.*/gm)).toBeNull();
    const [series, chunks] = /checked: (\d+) (\d+)/.exec(output).slice(1).map(Number);
    expect(series).toBeGreaterThan(300);
    expect(chunks).toBeGreaterThan(40);
  });
});
