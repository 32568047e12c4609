import fc from 'fast-check';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { fileError, localStorage } from '../../src/core/storage/local';
import { native } from '../oracle/native';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { readRows } from '../support/rows';
import { convert, exportTable, read, tableOf, TIME } from './support';

const root = scratchFolder();
const EXAMPLE = fixture('tsfile', 'v4-2.4.0-example.tsfile');
const TABLES = fixture('tsfile', 'v4-2.4.0-tables.tsfile');
const EXTENSIONS = ['tsfile', 'csv', 'jsonl', 'arrow', 'parquet'];
const FIELDS = [TIME, { name: 'root.p.d.v', type: 'INT32' }];
const rising = (count) => Array.from({ length: count }, (_, row) => [row, row]);

function newFolder() {
  const folder = mkdtempSync(path.join(root, 'case-'));
  return (...names) => path.join(folder, ...names);
}

afterEach(() => vi.restoreAllMocks());

describe('nothing is lost', () => {
  it.each(EXTENSIONS)('a cancelled export to %s leaves the old target and nothing else', async (extension) => {
    const at = newFolder();
    const location = at(`out.${extension}`);
    writeFileSync(location, 'old');
    const stop = new AbortController();
    const table = tableOf(FIELDS, rising(5000));
    async function* scan() {
      for await (const batch of table.scan()) {
        yield batch;
        stop.abort();
      }
    }
    const exporting = exportTable({ ...table, scan }, { location, force: true }, createTask({ signal: stop.signal }));
    await expect(exporting).rejects.toMatchObject({ code: 'cancelled' });
    expect([readdirSync(at()), readFileSync(location, 'utf8')]).toEqual([[`out.${extension}`], 'old']);
  });

  it.each(['out.tsfile', 'out.csv', 'out.arrow', 'parts'])('a full disk names %s and leaves nothing', async (name) => {
    const at = newFolder();
    const { create } = localStorage;
    vi.spyOn(localStorage, 'create').mockImplementation(async (location) => ({
      ...(await create(location)),
      write: () => Promise.reject(fileError('write', location, { code: 'ENOSPC' })),
    }));
    await expect(exportTable(tableOf(FIELDS, rising(10)), { location: at(name) })).rejects.toThrow(
      new RegExp(`/${name}.*the disk is full`),
    );
    expect(readdirSync(at())).toEqual([]);
  });

  it('an existing target needs --force', async () => {
    const target = newFolder()('out.csv');
    writeFileSync(target, 'old');
    expect(await tidescope(['convert', EXAMPLE, target])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--force'),
    });
    expect(readFileSync(target, 'utf8')).toBe('old');
    expect((await tidescope(['convert', EXAMPLE, target, '--force'])).code).toBe(0);
    expect((await read(target)).rows).toEqual((await read(EXAMPLE)).rows);
  });

  it('the source is never the target, by any name', async () => {
    const at = newFolder();
    const source = at('parts', 'part-00000.tsfile');
    mkdirSync(at('parts'));
    copyFileSync(EXAMPLE, source);
    symlinkSync(source, at('link.tsfile'));
    symlinkSync(at('parts'), at('other'));
    for (const target of [source, at('link.tsfile'), at('other', 'part-00000.tsfile'), at('parts'), at('other')])
      await expect(convert(source, target, { force: true })).rejects.toThrow(/the source/);
    expect(readFileSync(source)).toEqual(readFileSync(EXAMPLE));
  });

  it('--force replaces a folder only if it is an earlier export', async () => {
    const at = newFolder();
    await convert(EXAMPLE, at('parts'), { partitions: 3 });
    await convert(EXAMPLE, at('parts'), { partitions: 2, force: true });
    expect([readdirSync(at()), readdirSync(at('parts'))]).toEqual([
      ['parts'],
      ['part-00000.tsfile', 'part-00001.tsfile'],
    ]);
    writeFileSync(at('parts', 'notes.txt'), '');
    await expect(convert(EXAMPLE, at('parts'), { force: true })).rejects.toThrow(/notes\.txt/);
    expect(existsSync(at('parts', 'notes.txt'))).toBe(true);
  });
});

describe('order', () => {
  it('sorted rows larger than the buffer are read once', async () => {
    const table = tableOf(FIELDS, rising(20_000));
    const summary = await exportTable(table, { location: newFolder()('out.tsfile'), bufferBytes: 20_000 });
    expect([table.scans, summary.points]).toEqual([1, 20_000]);
  });

  it.each([1, 3])('unsorted ones are merged into %i files, and the last value wins', async (partitions) => {
    const fields = [
      { name: 'Time', type: 'INT64' },
      { name: 'Device', type: 'TEXT' },
      { name: 'v', type: 'TEXT' },
    ];
    const row = fc.tuple(
      fc.noBias(fc.integer({ min: -9000, max: 9000 })),
      fc.constantFrom('root.p.a', 'root.p.b'),
      fc.option(fc.string()),
    );
    const rows = fc.sample(row, 60_000);
    const values = rows.filter(([, , value]) => value !== null);
    const last = new Map(values.map((own) => [`${own[0]} ${own[1]}`, own]));
    const location = newFolder()('out.tsfile');
    const summary = await exportTable(tableOf(fields, rows), { location, partitions, bufferBytes: 600_000 });
    expect(summary).toMatchObject({
      rows: 60_000,
      points: last.size,
      series: 2,
      duplicates: values.length - last.size,
      files: partitions,
    });
    const parts = partitions === 1 ? [location] : readdirSync(location).map((name) => path.join(location, name));
    const found = (await Promise.all(parts.map((part) => read(part, { selection: { form: 'narrow' } })))).flatMap(
      (part) => part.rows,
    );
    expect(
      found
        .map((own) => JSON.stringify(Object.values(own)))
        .sort()
        .join('\n') ===
        [...last.values()]
          .map((own) => JSON.stringify(own))
          .sort()
          .join('\n'),
    ).toBe(true);
  });
});

describe('models', () => {
  it.each([undefined, ['a', 'b', 'c', 'd']])('a tree becomes a table and comes back, unfolding %j', async (unfold) => {
    const at = newFolder();
    await convert(EXAMPLE, at('table.tsfile'), { model: 'table', table: 'plant' }, { selection: { unfold } });
    expect(Object.keys((await read(at('table.tsfile'), { selection: { table: 'plant' } })).types)).toEqual(
      expect.arrayContaining(unfold ?? ['device']),
    );
    await convert(at('table.tsfile'), at('tree.tsfile'), { model: 'tree' });
    expect((await read(at('tree.tsfile'))).rows).toEqual((await read(EXAMPLE)).rows);
  });

  it('tags that differ give paths that differ', async () => {
    const at = newFolder();
    const fields = [
      TIME,
      ...['a', 'b'].map((name) => ({ name, type: 'STRING', role: 'tag' })),
      { name: 'v', type: 'INT32' },
    ];
    const rows = [null, 'null', '', '__NULL__', 'x.y'].map((tag, value) => [1, tag, 'z', value]);
    await exportTable(tableOf(fields, rows, { name: 't' }), { location: at('tree.tsfile'), tsfileVersion: 3 });
    expect((await read(at('tree.tsfile'))).rows).toEqual([
      {
        time: 1,
        'root.t.__NULL__.z.v': 0,
        'root.t.null.z.v': 1,
        'root.t.``.z.v': 2,
        'root.t.__NULL___.z.v': 3,
        'root.t.`x.y`.z.v': 4,
      },
    ]);
  });

  it.each(EXTENSIONS)('a table comes back from %s', async (extension) => {
    const target = newFolder()(`out.${extension}`);
    await convert(TABLES, target, {}, { selection: { table: 'meters' } });
    expect((await read(target)).rows).toEqual((await read(TABLES, { selection: { table: 'meters' } })).rows);
  });

  it('a result of SQL becomes series', async () => {
    const target = newFolder()('out.tsfile');
    const sql = "select 5 as time, 'root.p.d' as device_name, sum(2) as total, 1.5 as share";
    await convert(EXAMPLE, target, {}, { sql });
    expect(await read(target)).toMatchObject({
      rows: [{ time: 5, 'root.p.d.total': 2, 'root.p.d.share': 1.5 }],
      types: { 'root.p.d.total': 'INT64' },
    });
    await expect(convert(EXAMPLE, target, { force: true }, { sql: 'select 1 as v' })).rejects.toThrow(
      /no column named time/,
    );
  });

  it('a data directory becomes one clean file', async () => {
    const target = newFolder()('out.tsfile');
    await convert(fixture('datadir', 'v2-tree'), target);
    expect((await read(target)).rows).toEqual(readRows(fixture('datadir', 'v2-tree.expected.jsonl')));
  });

  it('a lossy encoding warns', async () =>
    expect(
      (await convert(EXAMPLE, newFolder()('out.tsfile'), { encoding: 'RLE' }, { sql: 'select 1 as time, pi() v' }))
        .notices,
    ).toContain('lossy'));
});

describe.skipIf(lacks('python'))('pyarrow', () => {
  it('reads our Parquet and Arrow files with their types', async () => {
    const at = newFolder();
    const columns = [
      ['TIMESTAMP', 2n ** 63n - 1n, 'int64', 2n ** 63n - 1n],
      ['BOOLEAN', true, 'bool', true],
      ['INT32', -5, 'int32', -5],
      ['INT64', 9007199254740993n, 'int64', 9007199254740993n],
      ['FLOAT', 1.5, 'float', 1.5],
      ['DOUBLE', NaN, 'double', 'NaN'],
      ['TEXT', Uint8Array.of(0x61, 0xff), 'string', 'a\uFFFD'],
      ['BLOB', Uint8Array.of(0, 255), 'binary', '0x00ff'],
      ['DATE', 20240229, 'date32[day]', '2024-02-29'],
      ['DECIMAL', '-12.50', 'decimal128(38, 2)', '-12.50'],
    ];
    const fields = columns.map(([type]) => ({ name: type, type, scale: type === 'DECIMAL' ? 2 : undefined }));
    const table = tableOf(fields, [columns.map(([, value]) => value), columns.map(() => null)]);
    const files = [at('out.parquet'), at('out.arrow')];
    for (const location of files) await exportTable(table, { location });
    const expected = Object.fromEntries(columns.map(([name, , type, value]) => [name, [type, [value, null]]]));
    expect(await native('columns', files)).toEqual([expected, expected]);
  });

  it('writes files that we read', async () => {
    const at = newFolder();
    await native('samples', [at()]);
    expect(readdirSync(at())).toHaveLength(5);
    for (const name of readdirSync(at()))
      expect((await read(at(name), { selection: { form: 'narrow' } })).rows, name).toEqual([
        {
          time: 1700000000123456789n,
          device_name: 'root.p.a',
          small: -3,
          count: 9007199254740993n,
          price: -0.25,
          day: '2024-02-29',
          note: '温度',
        },
        {
          time: 1700000001000000001n,
          device_name: 'root.p.b',
          small: null,
          count: -(2n ** 63n),
          price: 12.5,
          day: null,
          note: '',
        },
      ]);
    writeFileSync(at('cut.arrows'), readFileSync(at('pyarrow.arrows')).subarray(0, -40));
    await expect(read(at('cut.arrows'))).rejects.toThrow(/cut\.arrows is not a sound Arrow file/);
  });
});
