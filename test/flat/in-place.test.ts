// What is read, and what is put aside, to answer a request.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetMetadata } from 'hyparquet';
import { beforeAll, describe, expect, it } from 'vitest';
import { Engine } from '../../src/core/engine/engine';
import { windowFromIpc } from '../../src/core/model/arrow';
import { groupId, seriesId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { scratchPath } from '../../src/core/storage/scratch';
import { convert, read } from '../export/support';
import { tidescope } from '../support/cli';
import { batchTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture } from '../support/files';
import { scratchFiles } from './support';

const { file, target } = scratchFiles();
const engine = testEngine();
const SEED = fixture('rows', 'same-second.csv');
const ROWS = 600_000;
const scratch = () => readdirSync(path.dirname(scratchPath('')));

async function generate(name, time) {
  const location = target(name);
  const sql = `select ${time} as time, 'root.d' || range % 3 as device, range::double as v, range / 2 as w from range(${ROWS})`;
  await convert(SEED, location, {}, { sql });
  return location;
}

describe('SQL over Parquet', () => {
  let damaged;
  // Every byte is spoilt, but for the first row group, which is sampled, and the columns time and v of the third.
  beforeAll(async () => {
    damaged = await generate('large.parquet', 'range');
    const bytes = readFileSync(damaged);
    parquetMetadata(new Uint8Array(bytes).buffer).row_groups.forEach(({ columns }, group) => {
      for (const { meta_data: chunk } of group ? columns : []) {
        const start = Number(chunk.dictionary_page_offset ?? chunk.data_page_offset);
        if (group !== 2 || chunk.path_in_schema[0] === 'w')
          bytes.fill(0xff, start, start + Number(chunk.total_compressed_size));
      }
    });
    writeFileSync(damaged, bytes);
  });

  it.each(['narrow', 'rows'])('reads only the columns and row groups that it needs, in the form %s', async (form) => {
    const ask = async (sql) => (await read(damaged, { selection: { form }, sql })).rows;
    const where = 'from tsfile_table where time between 300000 and 300001';
    expect(await ask(`select sum(v) as total ${where}`)).toEqual([{ total: 600_001 }]);
    expect(await ask(`select v ${where}`)).toEqual([{ v: 300_000 }, { v: 300_001 }]);
    await expect(ask(`select sum(w) ${where}`)).rejects.toThrow('large.parquet');
  });
});

describe('a query that is answered before the file has been read through', () => {
  const lines = (last) => ['time,v,kind', ...Array.from({ length: 30_000 }, (_, at) => `${at},1,gas`), ...last];

  it.each([
    ['a type that widens late', ['30000,0.5,gas'], 'select sum(v) as s from tsfile_table', [{ s: 30_000.5 }]],
    ['a late cell that makes a column text', ['30000,x,gas'], 'select max(v) as s from tsfile_table', [{ s: 'x' }]],
    [
      'a late device',
      ['0,2,oil', '1,2,oil'],
      'select * from tsfile_table where v = 2 limit 1',
      [{ time: 0, kind: 'oil', v: 2 }],
    ],
    ['the table that a late device makes', ['0,2,oil', '1,2,oil'], 'select count(*) as n from log', [{ n: 30_002 }]],
    ['an early row at the end', ['-1,7,gas'], 'select v from tsfile_table limit 1', [{ v: 7 }]],
  ])('takes account of %s', async (_, last, sql, expected) =>
    expect((await read(file(lines(last)), { selection: { form: 'narrow' }, sql })).rows).toEqual(expected),
  );

  it('reports a bad line at the end', async () => {
    const sql = 'select v from tsfile_table limit 1';
    await expect(read(file(lines(['soon,1,gas'])), { selection: { form: 'rows' }, sql })).rejects.toThrow('Line 30002');
  });
});

describe.each(['csv', 'parquet', 'arrow'])('a large %s file', (extension) => {
  const lastRows = async (own, view) => {
    const { fields } = await own.handle('describe', { view }, createTask());
    const request = { view, start: ROWS - 2, count: 5, columns: [0, 2] };
    return batchTexts([fields[0], fields[2]], windowFromIpc(await own.handle('rows', request, createTask())));
  };

  it('is put aside only for an order that it lacks, and only while it is open', async () => {
    const own = new Engine({ secrets: async () => undefined });
    const [rising, falling] = [
      await generate(`rising.${extension}`, 'range'),
      await generate(`falling.${extension}`, '-range'),
    ];
    const end = [ROWS - 2, ROWS - 1];
    expect(await lastRows(own, viewOf(rising, { form: 'narrow' }))).toEqual(end.map((row) => [`${row}`, `${row}`]));
    expect(await lastRows(own, viewOf(falling, { form: 'rows' }))).toEqual(end.map((row) => [`${-row}`, `${row}`]));
    expect(scratch()).toEqual([]);
    expect(await lastRows(own, viewOf(falling, { form: 'narrow' }))).toEqual([
      ['-1', '1'],
      ['0', '0'],
    ]);
    expect(scratch()).toHaveLength(1);
    await own.close();
    expect(scratch()).toEqual([]);
  });
});

it('shows the first rows of a large file before it has read the rest, and reports how far it has got', async () => {
  const location = await generate('slow.csv', 'range');
  const { source } = viewOf(location);
  const reports = [];
  const task = createTask({ progress: (progress) => reports.push(progress) });
  expect(await engine.handle('open', { source }, task)).toMatchObject({ isPartial: true, hasRows: true });
  const first = await viewTexts(engine, { source, selection: { form: 'rows' }, firstRows: true }, task);
  expect([first[1], reports]).toEqual([['1', 'root.d1', '1', '0.5'], []]);
  expect(await engine.handle('open', { source, whole: true }, task)).toMatchObject({
    isPartial: false,
    devices: 3,
    series: 6,
  });
  expect(reports.at(-1)).toMatchObject({ unit: 'rows', done: ROWS });
});

it('charts every point of repeated times as one line', async () => {
  const series = [seriesId(groupId(['root', '`same-second`']), 'amps')];
  const chart = await engine.handle(
    'chart',
    { view: viewOf(SEED, { form: 'rows' }), series, widthPx: 100 },
    createTask(),
  );
  expect([...chart.series[0].values]).toEqual([1, 95, 2, 3]);
  expect(chart.series[0].summary).toMatchObject({ count: 4, max: '95' });
});

it('keeps the digits of values that no series could hold, in every form', async () => {
  const location = target('exact.parquet');
  const sql =
    'select 1 as time, 18446744073709551615::ubigint as big, 0.1234567890123456789::decimal(20, 19) as fine, 12.50 as short';
  await convert(SEED, location, {}, { sql });
  for (const form of ['rows', 'narrow', 'wide']) {
    const [row] = await viewTexts(engine, viewOf(location, { form }));
    expect(row.slice(-3)).toEqual([
      '18446744073709551615',
      '0.1234567890123456789',
      form === 'rows' ? '12.50' : '12.5',
    ]);
  }
  await expect(convert(location, target('x.tsfile'))).rejects.toThrow('18446744073709551615 of big does not fit');
});

describe('on the command line', () => {
  it('a source of series has no saved rows', async () => {
    const done = await tidescope(['query', fixture('tsfile', 'v4-2.4.0-example.tsfile'), '--form', 'rows']);
    expect([done.code, done.stderr]).toEqual([2, expect.stringContaining('no saved rows')]);
  });

  it('rows without a time are counted as lost by a target of series', async () => {
    const stored = target('x.tsfile');
    const done = await tidescope(['convert', file(['time,v', '1,1', ',2', ',']), stored]);
    expect([done.code, done.stderr]).toEqual([1, expect.stringContaining('1 row has no time, and was left out')]);
    expect((await read(stored)).rows).toEqual([{ time: 1, 'root.log.v': 1 }]);
  });

  it('spread leaves the times of other rows alone, and fail writes nothing', async () => {
    const location = file(['time,v', '1,10', '1,11', '1,12', '2,20', '5,50']);
    const stored = target('x.tsfile');
    const refused = await tidescope(['convert', location, stored, '--on-repeat', 'fail']);
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('2 values would be replaced')]);
    expect(readdirSync(path.dirname(stored))).toEqual([]);
    const { stderr } = await tidescope(['convert', location, stored, '--on-repeat', 'spread']);
    expect(stderr).toContain('2 values were moved to the next free time, by 3 ms at most');
    expect((await read(stored)).rows.map((row) => Object.values(row).join())).toEqual([
      '1,10',
      '2,20',
      '3,11',
      '4,12',
      '5,50',
    ]);
  });
});
