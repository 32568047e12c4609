// What the engine works out for the grid: lists of values, figures, early rows of a sort, and a row's place.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { windowFromIpc } from '../../src/core/model/arrow';
import { isCancellation } from '../../src/core/model/errors';
import { createTask } from '../../src/core/model/task';
import { queryWithProgress } from '../../src/core/sql/refine';
import { batchTexts, tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { scratchFolder } from '../support/files';

const engine = testEngine();
const folder = scratchFolder();
const ask = (method, request, task = createTask()) => engine.handle(method, request, task);
const SAMPLE = path.resolve(import.meta.dirname, '../../resources/plant.tsfile');
const resultOf = (sql) => viewOf(SAMPLE, {}, sql);

async function saveResult(name, sql) {
  const location = path.join(folder, name);
  await ask('export', { view: resultOf(sql), target: { location } });
  return location;
}

async function rowsOf(view, start, count) {
  const { fields } = await ask('describe', { view });
  return batchTexts(fields, windowFromIpc(await ask('rows', { view, start, count, columns: [...fields.keys()] })));
}

describe('figures', () => {
  const exact = (text) => ({ text, isRounded: false });
  const rounded = (text) => ({ text, isRounded: true });
  it.each([
    [
      '(9223372036854775807), (9223372036854775806), (null)',
      { numbers: 2, nulls: 1, sum: exact('18446744073709551613'), mean: exact('9223372036854775806.5') },
    ],
    ['(-1), (-1), (0)', { sum: exact('-2'), mean: rounded('-0.666667'), min: '-1', max: '0' }],
    ['(100), (-100)', { sum: exact('0'), mean: exact('0') }],
    ['(0.10, 7), (-0.25, 100)', { numbers: 4, sum: exact('106.85'), mean: exact('26.7125'), min: '-0.25', max: '100' }],
    ["(1e16), (1e0), (-1e16), ('nan'::double), ('inf'::double)", { numbers: 3, notFinite: 2, sum: exact('1') }],
    ['(0.1::float), (0.2::float)', { sum: rounded('0.3'), min: '0.1', max: '0.2' }],
    ["(date '2024-03-01'), (date '2023-01-02')", { numbers: 0, others: 2, min: '2023-01-02', max: '2024-03-01' }],
    ["(date '2024-03-01', 'a', 5)", { numbers: 1, others: 2, sum: exact('5'), max: '5' }],
  ])('of %s', async (values, expected) => {
    const view = resultOf(`from (values ${values})`);
    const { fields } = await ask('describe', { view });
    expect(await ask('figures', { view, columns: [...fields.keys()], start: 0 })).toMatchObject(expected);
  });

  it('of a part are those of its rows alone, and a sum that overflows is withheld', async () => {
    const part = { view: resultOf('from range(600000)'), columns: [0], start: 10, end: 500_010 };
    expect(await ask('figures', part)).toMatchObject({ sum: exact('125004750000'), min: '10', max: '500009' });
    const huge = await ask('figures', { view: resultOf('from (values (1e308), (1e308))'), columns: [0], start: 0 });
    expect([huge.numbers, huge.sum, huge.mean]).toEqual([2, undefined, undefined]);
  });
});

describe('a list of values', () => {
  const texts = ["it's", "'); drop table x; --", 'a\\', '`b`', 'nul\0here', '', 'null', null];
  const view = resultOf(
    `from (values ('it''s'), ('it''s'), ('''); drop table x; --'), ('a\\'), ('\`b\`'), ('nul' || chr(0) || 'here'), (''), ('null'), (null)) t(item)`,
  );
  const kept = async (operator, values) =>
    (await viewTexts(engine, { ...view, filters: [{ column: 'item', operator, values }] })).flat();

  it('counts each value, and keeps or leaves out exactly the listed ones', async () => {
    const { values, distinct } = await ask('columnValues', { view, column: 'item' });
    expect(distinct).toBe(texts.length);
    expect(values).toEqual(expect.arrayContaining(texts.map((value) => ({ value, count: value === "it's" ? 2 : 1 }))));
    expect(new Set(await kept('in', texts.slice(0, 5)))).toEqual(new Set(texts.slice(0, 5)));
    expect(await kept('not-in', texts.slice(0, 6))).toEqual(['null', null]);
    expect(await kept('not-in', texts.slice(1))).toEqual(["it's", "it's"]);
    expect(await kept('in', [null])).toEqual([null]);
    expect(await kept('in', [null, 'null', ...Array.from({ length: 9998 }, (_, at) => `v${at}`)])).toEqual([
      'null',
      null,
    ]);
  });

  it('is cut to the most frequent values, and says how many there are', async () => {
    const many = resultOf('select least(range, 4000) as n from range(5000)');
    const { values, distinct } = await ask('columnValues', { view: many, column: 'n' });
    expect([values.length, distinct, values.at(-1)]).toEqual([1000, 4001, { value: '4000', count: 1000 }]);
  });
});

it('leaves Parquet to DuckDB’s own reader, which is far faster, and still reports a fraction', async () => {
  const view = viewOf(await saveResult('slow.parquet', 'select range as time, range as n from range(300000)'), {
    form: 'rows',
  });
  await engine.withTable(view, createTask(), async (table) => {
    const quick = await queryWithProgress('from tsfile_table where n = 7', table, createTask());
    expect([quick.nativeTables, await tableTexts(quick)]).toEqual([[table], [['7', '7']]]);

    // This query is slow, and is cancelled at its first report.
    const slow = 'select sum(length(md5(repeat(n::varchar, 2000)))) from tsfile_table';
    const controller = new AbortController();
    const progress = vi.fn(() => controller.abort());
    const task = createTask({ signal: controller.signal, progress });
    await expect(queryWithProgress(slow, table, task)).rejects.toSatisfy(isCancellation);
    expect(progress.mock.calls[0][0]).toEqual({
      unit: 'rows',
      done: expect.toSatisfy((done) => done > 0 && done < 300_000),
      total: 300_000,
    });
  });
});

describe('a long sort', () => {
  it.each(['csv', 'parquet'])(
    'gives first rows of .%s that agree with the rest on ties, also where times repeat',
    async (format) => {
      const [text, file] = [`for-${format}.csv`, `ties.${format}`].map((name) => path.join(folder, name));
      const lines = Array.from({ length: 60_000 }, (_, row) => `${1_700_000_000_000 + (row % 3)},${row % 2},${row}\n`);
      writeFileSync(text, `time,level,line\n${lines.join('')}`);
      await ask('export', { view: viewOf(text, { form: 'rows' }), target: { location: file } });
      const view = { ...viewOf(file, { form: 'rows' }), sort: { column: 'level', descending: true } };
      const expected = Array.from({ length: 3000 }, (_, at) => String(3 + 6 * at));
      expect((await rowsOf(view, 0, 3000)).map((row) => row[2])).toEqual(expected);
      expect((await ask('count', { view })).rows).toBe(60_000);
      expect((await viewTexts(engine, view)).slice(0, 3000).map((row) => row[2])).toEqual(expected);
    },
  );

  it('reads the rows once for its first ones, and reports a fraction and the rows found apart', async () => {
    const sql = `select range // 4 as time, 'root.d' || range % 4 as device_name, range % 7 as level from range(80000)`;
    const plain = viewOf(await saveResult('long.tsfile', sql), { form: 'narrow' });
    const view = { ...plain, sort: { column: 'level', descending: true } };
    const heard = [];
    const task = createTask({ progress: (progress) => heard.push(progress) });
    await ask('rows', { view, start: 896, count: 128, columns: [0] }, task);
    expect(heard.filter(({ done }) => done === 80_000)).toEqual([{ unit: 'rows', done: 80_000, total: 80_000 }]);
    heard.length = 0;
    await ask('count', { view }, task);
    expect(heard).toContainEqual({ unit: 'rows', done: 81_024, total: 160_000, found: 1024 });
    heard.length = 0;
    await ask('count', { view: plain }, task);
    expect(new Set(heard.map(({ total }) => total))).toEqual(new Set([80_000]));
  });
});

it('finds a row among those of its time in a file that is out of order', async () => {
  const file = path.join(folder, 'unordered.csv');
  writeFileSync(file, 'time,device,v\n9,a,1\n5,a,2\n5,b,3\n1,b,3\n5,b,4\n');
  const view = viewOf(file, { form: 'rows' });
  const cells = Object.entries({ device: 'b', v: '4' }).map(([column, value]) => ({ column, value }));
  const found = await ask('findRow', { view, wanted: { time: 5n, cells, column: 'v' } });
  expect(found).toMatchObject({ row: 4, hasTime: true, series: 'b\0v' });
  expect(await ask('findRow', { view, wanted: { time: 6n, cells, column: 'v' } })).toMatchObject({
    row: 0,
    hasTime: false,
  });
  const filters = [{ column: 'device', operator: 'not-in', values: ['a'] }];
  const charted = await ask('filterSeries', { view, filters, series: ['a\0v'], spreads: false });
  expect(charted).toEqual({ series: ['b\0v'], followed: ['device'] });
});

it('counts the values that files overwrite, and not those that merely lie between each other', async () => {
  const save = (name, times) =>
    saveResult(`${name}.tsfile`, `select range as time, 1 as "root.d.s" from range(${times})`);
  const [even, odd, thirds] = [
    await save('even', '0, 600, 2'),
    await save('odd', '1, 600, 2'),
    await save('thirds', '0, 900, 3'),
  ];
  const count = (...files) => ask('overwrites', { source: viewOf(files).source });
  expect(await count(even, odd)).toMatchObject({ values: 0, series: 0 });
  expect(await count(even, odd, thirds)).toEqual({ values: 200, series: 1, isDataDirectory: false });
});
