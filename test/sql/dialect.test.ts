import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { TidescopeError } from '../../src/core/model/errors';
import { general } from '../../src/core/model/messages/general';
import { createTask } from '../../src/core/model/task';
import { vectorOf } from '../../src/core/model/vector';
import { runQuery } from '../../src/core/sql/query';
import { queryRows, tidescope } from '../support/cli';
import { tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const folder = scratchFolder();
const [EXAMPLE, NAMES, TABLES] = ['example', 'names', 'tables'].map((name) =>
  fixture(`tsfile/v4-2.4.0-${name}.tsfile`),
);
const rows = (sql, selection = {}, file = EXAMPLE, source = {}) =>
  viewTexts(engine, viewOf(file, selection, sql, source));
const one = async (expression, source) => (await rows(`select ${expression}`, {}, EXAMPLE, source))[0][0];
const failure = (sql, file) =>
  rows(sql, {}, file).then(
    () => expect.fail('The query ran.'),
    (error) => error,
  );

describe('SQL as Spark users type it', () => {
  it('takes backquotes, double quotes and bare paths', async () => {
    for (const name of [
      '`root.ln.wf01.wt01.temperature`',
      '"root.ln.wf01.wt01.temperature"',
      'root.ln.wf01.wt01.temperature',
    ])
      expect(await rows(`select time from tsfile_table where ${name} > 2.15 and ${name} < 22;`)).toEqual([
        ['1'],
        ['2'],
      ]);
  });

  it('takes a constant of many megabytes', async () => {
    const [[text]] = await rows("select repeat('x', 12000000)");
    expect(text).toHaveLength(12_000_000);
  });

  it('runs from the command line', async () => {
    const sql = "select time, hardware from tsfile_table where device_name = 'root.ln.wf02.wt02' and time > 2";
    expect(await queryRows(EXAMPLE, sql, '--form', 'narrow')).toEqual([
      { time: 4, hardware: 'bbb' },
      { time: 6, hardware: 'ccc' },
    ]);
  });

  it('counts the rows of the whole selection, whichever columns are named', async () => {
    expect(await rows('select count(*), count(`root.ln.wf02.wt02.hardware`) from tsfile_table')).toEqual([['6', '3']]);
    expect(await rows('select count(*) from tsfile_table where isnull(hardware)', { form: 'narrow' })).toEqual([['5']]);
  });

  it.each([
    ["to_date('2012-12-12')", '2012-12-12'],
    ["to_timestamp('2012-12-12 00:12:01.123001002')", '1355271121123001002'],
    ['float(3.2)', '3.2'],
    ["[int(avg(x)), int(-.5), int('-12.9')] from (values (1), (2)) t(x)", '[1, 0, -12]'],
    ["[int(3.7), int(-3.7), int(double(2.5)), int('3.7'), int(true), int(null)]", '[3, -3, 2, 3, 1, NULL]'],
    ['bigint(9007199254740993.9) || bigint(-9007199254740993)', '9007199254740993-9007199254740993'],
    ['typeof(float(3.2)) || 3::float(20)', 'FLOAT3.0'],
    ["'a `b` c' /* `x /* ' */ */ || $$`$$ || e'\\'`' -- `", "a `b` c`'`"],
    ['sum(x) from (values (9223372036854775807), (9223372036854775807)) t(x)', '18446744073709551614'],
    ['-0.05', '-0.05'],
    ['[1, null]', '[1, NULL]'],
    ["repeat('温度', 9)", '温度'.repeat(9)],
  ])('gives %s as %s', async (expression, text) => expect(await one(expression)).toBe(text));

  it('tells Temp from temp, in a subquery too, and names a doubled backquote', async () => {
    const [row] = await queryRows(NAMES);
    const expected = { Temp: row['root.工厂.设备1.Temp'], temp: row['root.工厂.设备1.temp'] };
    expect(expected.Temp).not.toBe(expected.temp);
    const sql = 'select Temp, "temp" from (select * from tsfile_table) where device_name = \'root.工厂.设备1\' limit 1';
    expect(await queryRows(NAMES, sql, '--form', 'narrow')).toEqual([expected]);
    expect(await rows('select `root.sg.``a.b``.``1``` from tsfile_table limit 1', {}, NAMES)).toEqual([
      [String(row['root.sg.`a.b`.`1`'])],
    ]);
    expect((await failure('select `root.工厂.设备1.TEMP` from tsfile_table', NAMES)).message).toContain('could mean');
  });

  it.each(['v4-2.4.0-encodings', 'v4-2.4.0-extremes', 'v4-2.4.0-tables', 'v4-2.4.0-names'])(
    'passes every value and type of %s through',
    async (name) => {
      const file = fixture(`tsfile/${name}.tsfile`);
      expect(await rows('select * from tsfile_table', {}, file)).toEqual(await rows(undefined, {}, file));
      const fieldsOf = async (sql) =>
        (await engine.handle('describe', { view: viewOf(file, {}, sql) }, createTask())).fields;
      expect(await fieldsOf('select * from tsfile_table')).toEqual(await fieldsOf(undefined));
    },
  );

  it('knows tables by their own names, and other open selections', async () => {
    expect(await rows('select count(distinct time) from meters join weather using (time)', {}, TABLES)).toEqual([
      ['120'],
    ]);
    const joins = [{ name: 'other tab', ...viewOf(EXAMPLE, { form: 'narrow', from: '2' }) }];
    const view = {
      ...viewOf(EXAMPLE),
      sql: { text: 'select count(*) from tsfile_table join `other tab` using (time)', joins },
    };
    expect(await viewTexts(engine, view)).toEqual([['6']]);
  });

  it('keeps time order for what depends on it', async () => {
    const times = "select string_agg(time, '') from tsfile_table";
    expect(await rows(times, { form: 'narrow' })).toEqual([['11223456']]);
  });
});

describe('times and dates', () => {
  const beijing = { timeZone: '+08:00' };

  it.each([
    ["time >= '1970-01-01 08:00:00.005'", 2],
    ["t.time > to_timestamp('1970-01-01 08:00:00.0045')", 2],
    ["time < timestamp '1970-01-01 08:00:00.0045'", 4],
    ["time = '1970-01-01 08:00:00.0045'", 0],
    ["time between '1970-01-01T00:00:00.002Z' and '1970-01-01 08:00:00.004'", 3],
    ["time > to_date('1970-01-01')", 6],
    ["time <= to_time(timestamp '1970-01-01 08:00:00' + interval 3 millisecond)", 3],
  ])('compares %s', async (condition, count) => {
    expect(await rows(`select time from tsfile_table t where ${condition}`, {}, EXAMPLE, beijing)).toHaveLength(count);
  });

  it.each([
    ['to_datetime(1787759999000)::varchar', beijing, '2026-08-26 23:59:59'],
    ["bucket(1787759999000, '1 day')", beijing, String(Date.parse('2026-08-26T00:00+08:00'))],
    ["bucket(-1, '1 hour')", { timeUnit: 'ns' }, '-3600000000000'],
    ["bucket(1787759999000, '1 hour')", { timeZone: '+05:45' }, String(Date.parse('2026-08-26T21:00+05:45'))],
    [
      `bucket(${Date.parse('2024-10-27T00:30Z')}, '1 hour')`,
      { timeZone: 'Europe/Berlin' },
      String(Date.parse('2024-10-27T00:00Z')),
    ],
    [
      `bucket(${Date.parse('2024-10-27T01:30Z')}, '1 hour')`,
      { timeZone: 'Europe/Berlin' },
      String(Date.parse('2024-10-27T01:00Z')),
    ],
    [
      `bucket(${Date.parse('2024-10-27T12:00Z')}, '1 month')`,
      { timeZone: 'Europe/Berlin' },
      String(Date.parse('2024-10-01T00:00+02:00')),
    ],
    [
      "to_time(to_timestamp('2012-12-12 08:12:01.' || 123001002))",
      { ...beijing, timeUnit: 'ns' },
      '1355271121123001002',
    ],
  ])('gives %s in %o', async (expression, source, text) => expect(await one(expression, source)).toBe(text));

  it('takes a bucket for the result’s time column', async () => {
    const view = viewOf(
      EXAMPLE,
      { form: 'narrow' },
      "select avg(temperature), bucket(time, '1 hour') as hour from tsfile_table group by hour",
    );
    expect(await engine.handle('describe', { view }, createTask())).toMatchObject({
      timeColumn: 1,
      chartable: [{ label: 'avg(temperature)' }],
    });
  });
});

describe('errors', () => {
  it.each([
    ["select '温度🌊', `root.ln.wf01.wt01.status`,\n nothing from tsfile_table", 'nothing'],
    ["select '温度🌊', `time` frm tsfile_table", 'tsfile_table'],
  ])('point at the user’s own text: %s', async (sql, word) => {
    const { code, position } = await failure(sql);
    expect([code, sql.slice(position.start, position.end)]).toEqual(['sql', word]);
  });

  it('list the tables that there are', async () => {
    expect((await failure('from plant', TABLES)).message).toContain('tsfile_table, meters, weather');
  });

  it('in mid-stream keep their message, and the command line fails', async () => {
    const sql = "select (case when range = 900000 then 'late' else '1' end)::int from range(1000000)";
    const { code, stderr } = await tidescope(['query', EXAMPLE, sql, '--format', 'csv']);
    expect([code, stderr]).toEqual([1, expect.stringContaining("Could not convert string 'late'")]);
  });

  it('of a scan are never a short result', async () => {
    const clock = { unit: 'ms', zone: 'UTC' };
    const batch = { length: 200_000, vectors: [vectorOf('i32', Array(200_000).fill(1))] };
    async function* scan() {
      for (let count = 0; count < 10; count++) yield batch;
      throw new TidescopeError('io', general.verbatim({ text: 'The disk went away.' }));
    }
    const tables = [{ names: ['t'], open: async () => ({ fields: [{ name: 'n', type: 'INT32' }], clock, scan }) }];
    for (const sql of ['select n from t where random() < 0.2', 'select sum(n) from t'])
      await expect(runQuery(sql, tables, { clock }, createTask()).then(tableTexts)).rejects.toMatchObject({
        code: 'io',
        message: 'The disk went away.',
      });
  });

  it('name a column that no table has, among 10,000', async () => {
    const clock = { unit: 'ms', zone: 'UTC' };
    const fields = Array.from({ length: 10_000 }, (_, at) => ({ name: `s${at}`, type: 'INT32' }));
    async function* scan({ columns }) {
      yield { length: 1, vectors: columns.map((at) => vectorOf('i32', [at * columns.length])) };
    }
    const run = (sql) =>
      runQuery(sql, [{ names: ['t'], open: async () => ({ fields, clock, scan }) }], { clock }, createTask());
    expect(await tableTexts(await run('select s9999, s1 from t'))).toEqual([['19998', '2']]);
    await expect(run('select s10000 from t')).rejects.toThrow('s10000');
  });
});

describe('SQL reads only what is open', () => {
  const target = path.join(folder, 'out.csv');

  it.each([
    `from read_csv('${fixture('csv/null-word.csv')}')`,
    `from '${fixture('csv/null-word.csv')}'`,
    `from glob('${folder}/*')`,
    `copy tsfile_table to '${target}'`,
    `attach '${target}'`,
    'load json',
    'set enable_external_access = true',
    `select 1; copy tsfile_table to '${target}'`,
    'create table t as select 1',
  ])('refuses %s', async (sql) => {
    expect((await failure(sql)).message).toMatch(/reads only|Only queries|one statement/);
    expect(existsSync(target)).toBe(false);
  });

  it('has extensions and files switched off, and its settings locked', async () => {
    const names = [
      'enable_external_access',
      'autoinstall_known_extensions',
      'autoload_known_extensions',
      'lock_configuration',
    ];
    expect(await rows(`select ${names.map((name) => `current_setting('${name}')`)}`)).toEqual([
      ['false', 'false', 'false', 'true'],
    ]);
  });
});
