import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { allColumns } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { runQuery } from '../../src/core/sql/query';
import { scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { collect, countingStorage, openFiles, read, textsOf, writeFiles } from './support';

const folder = scratchFolder();
const fileOf = (stem) => path.join(folder, `${stem}.parquet`);
const open = (stems, options?) => openFiles([stems].flat().map(fileOf), options);
const compare = (column, operator, value) => ({ kind: 'compare', column, operator, value });
const clock = { unit: 'ms', zone: 'Asia/Tokyo' };

/** Runs SQL over files as the table t. `change` alters how DuckDB may read them. */
async function query(stems, sql, change = (native) => native) {
  const reader = await open(stems);
  const table = { fields: reader.fields, clock, native: change(reader.native), scan: reader.batches };
  const task = createTask();
  const result = await runQuery(sql, [{ names: ['t'], open: async () => table }], { clock }, task);
  const batches = await collect(result.scan({ columns: allColumns(result), ordered: true }, task));
  return { isNative: result.nativeTables.includes(table), columns: textsOf(result.fields, batches) };
}

describe.skipIf(lacks('python'))('Parquet', () => {
  beforeAll(() => writeFiles(folder));

  it('reads split streams of integers, which DuckDB cannot', async () => {
    expect(await query('split', 'select sum(n) from t')).toEqual({ isNative: false, columns: [['3']] });
  });

  it.each(['none', 'gzip', 'brotli', 'zstd', 'lz4', 'encodings'])('reads the same rows from %s', async (stem) => {
    expect((await read(await open(stem))).values).toEqual((await read(await open('short'))).values);
  });

  it('reads INT96 as UTC, in the unit that its values need', async () => {
    const [fine, far] = [await open('int96-ns'), await open('int96-far')];
    expect(fine.fields).toEqual([{ name: 'at', type: 'TIMESTAMP', unit: 'ns' }]);
    expect((await read(fine)).values.at).toEqual(['1700000000123456789']);
    expect(far.fields).toEqual([{ name: 'at', type: 'TIMESTAMP', unit: 'us' }]);
    expect((await read(far)).values.at).toEqual(['253402214400000000', '-1']);
  });

  it('keeps the nanoseconds of INT96 that only later rows have', async () => {
    expect((await read(await open('int96-late'))).values.at).toEqual(['1000', '2001']);
    expect((await read(await open(['int96-us', 'int96-ns']))).values.at).toEqual(['1000', '1700000000123456789']);
  });

  it('warns when INT96 has both nanoseconds and years that they cannot reach', async () => {
    const kinds = [];
    const task = createTask({ notify: ({ kind }) => kinds.push(kind) });
    const { values } = await read(await open(['int96-far', 'int96-ns']), {}, task);
    expect([values.at[2], kinds]).toEqual(['1700000000123456', ['precision']]);
  });

  it('refuses by name an encrypted file, an unknown codec and a page that fails its checksum', async () => {
    const bytes = readFileSync(fileOf('none'));
    writeFileSync(fileOf('bad'), Buffer.concat([bytes.subarray(0, -4), Buffer.from('PARE')]));
    await expect(open('bad')).rejects.toThrow('Cannot read bad.parquet: it is encrypted.');
    // In a chunk's metadata the codec follows the column's name. LZO is 3, which Thrift stores as 6.
    writeFileSync(fileOf('bad'), bytes.with(bytes.indexOf('value\x15\x00') + 6, 6));
    await expect(open('bad')).rejects.toThrow(
      'Cannot read the column value of bad.parquet: it is compressed with LZO.',
    );
    writeFileSync(fileOf('bad'), bytes.with(1000, ~bytes[1000]));
    await expect(open('bad')).rejects.toThrow(/in the column n, the page at byte \d+ fails its checksum/);
  });

  it.each([
    [compare(0, '=', 20_000n), 20_000, 40_000],
    [compare(0, '<', 20_000n), 0, 20_000],
    [compare(0, '<=', 20_000n), 0, 40_000],
    [compare(0, '>', 179_999n), 180_000, 200_000],
    [compare(1, '<', 10), 0, 20_000],
    [compare(2, '=', 'part 3'), 60_000, 80_000],
    [{ kind: 'and', terms: [compare(2, '>=', 'part 8'), compare(2, '<>', 'part 9')] }, 160_000, 180_000],
    [{ kind: 'or', terms: [{ kind: 'null', column: 0 }, compare(0, '=', 5n)] }, 0, 20_000],
  ])('leaves out row groups by their statistics, case %#', async (predicate, start, end) => {
    // The sixth row group of this file cannot be read.
    const { batches } = await read(await open('damaged'), { columns: [1], predicate });
    expect([batches[0].startRow, batches.at(-1).startRow + batches.at(-1).length]).toEqual([start, end]);
  });

  it('does not compare milliseconds with statistics in seconds', async () => {
    const { values } = await read(await open('elapsed'), { predicate: compare(0, '=', 2000n) });
    expect(values.time).toContain('2000');
  });

  describe('in SQL', () => {
    const withoutNative = () => undefined;

    it('has the same values and types through DuckDB as through our reader', async () => {
      const { fields, native } = await open('typed');
      const names = fields.filter((_, at) => native.columns[at]).map(({ name }) => `"${name}"`);
      expect(names).toHaveLength(15);
      const sql = `select ${names.map((name) => `${name}, ${name}::varchar, typeof(${name})`)} from t`;
      const ours = await query('typed', sql, withoutNative);
      expect(await query('typed', sql)).toEqual({ ...ours, isNative: true });
    });

    it('uses our reader for a column that DuckDB would cut, and for an order that it lacks', async () => {
      const columns = [['1700000000123456789', null]];
      expect(await query('typed', 'select zoned_ns from t')).toEqual({ isNative: false, columns });
      const unordered = (native) => ({ ...native, ordered: false });
      expect((await query('short', 'select n from t limit 1', unordered)).isNative).toBe(false);
      expect((await query('short', 'select max(n) from t', unordered)).isNative).toBe(true);
      expect((await open('short', { storage: countingStorage() })).native).toBeUndefined();
    });

    it('keeps the order of files and rows', async () => {
      const sql = 'select n from t where n % 999 = 3';
      const ours = await query(['short', 'long', 'required'], sql, withoutNative);
      expect(await query(['short', 'long', 'required'], sql)).toEqual({ ...ours, isNative: true });
    });

    it('reads a later file whose integers are wider', async () => {
      expect((await query(['int8', 'int32'], 'select n from t')).columns).toEqual([['1', '1000']]);
    });

    it('finds NaN, which statistics leave out', async () => {
      for (const change of [undefined, withoutNative])
        expect((await query('nan', 'select v from t where v > 100', change)).columns).toEqual([['NaN']]);
    });

    it.each(["it's", 'a[1]', 'k=v'])('reads a file named %s', async (stem) => {
      copyFileSync(fileOf('short'), fileOf(stem));
      expect((await query(stem, 'select count(*) from t')).columns).toEqual([['3000']]);
    });

    it('names a damaged file, and reads around the damage', async () => {
      const around = await query('damaged', 'select count(value) from t where n < 7');
      expect(around).toEqual({ isNative: true, columns: [['6']] });
      for (const sql of ['select sum(value) from t', 'select value from t'])
        await expect(query(['long', 'damaged'], sql)).rejects.toMatchObject({
          code: 'corrupt',
          message: expect.stringContaining('damaged.parquet is not a sound Parquet file: in the column value'),
        });
      await expect(query('long', "select sum(if(n > 9, error('mine'), n)) from t")).rejects.toMatchObject({
        code: 'sql',
      });
    });

    it('reads no file but through the table, and writes none', async () => {
      const snapshot = () => [readdirSync(folder), readFileSync(fileOf('tiny')).toString('hex')];
      const before = snapshot();
      for (const sql of [
        `from t, read_parquet('${fileOf('long')}')`,
        `from t, read_blob('${fileOf('tiny')}')`,
        `from t, glob('${folder}/*')`,
        `copy t to '${fileOf('tiny')}' (use_tmp_file false)`,
        `copy t to '${fileOf('new')}'`,
        `from t, enable_logging(storage = 'file', storage_path = '${fileOf('tiny')}')`,
        `from t, enable_profiling(save_location = '${fileOf('tiny')}')`,
      ])
        await expect(query('tiny', sql), sql).rejects.toMatchObject({ code: 'sql' });
      expect(snapshot()).toEqual(before);
    });
  });
});
