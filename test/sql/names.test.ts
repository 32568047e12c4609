import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { tidescope } from '../support/cli';
import { testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { queryTables } from './support';

const engine = testEngine();
const folder = scratchFolder();
const numbers = (...values) => ['INT32', values];
const tables = {
  t: {
    time: ['TIMESTAMP', [1n, 2n, 3n]],
    'root.p.a.pressure': numbers(10, 20, 60),
    'root.p.a.flow': numbers(1, 2, 3),
    'root.p.b.flow': numbers(4, 5, 6),
    'root.p.a.Temp': numbers(7, 7, 7),
    'root.p.a.temp': numbers(8, 8, 8),
    'root.p.a.`rate %`': numbers(9, 9, 9),
  },
  u: { time: ['TIMESTAMP', [1n]], 'root.q.pressure': numbers(99) },
  plain: { pressure: numbers(5) },
};

describe('a short name', () => {
  it.each([
    ['select pressure from t where PRESSURE > 10 order by pressure desc', '60,20'],
    ['select b.flow + "a.flow" from t limit 1', '5'],
    ['select Temp, temp, `rate %` from t limit 1', '7,8,9'],
    ['select t.pressure + u.pressure from t join u using (time)', '109'],
    ['select max(pressure) as pressure, min(pressure) from t where pressure < 60 having pressure = 20', '20,10'],
    ['select -pressure as pressure from t where pressure > 10 order by pressure', '-60,-20'],
    ['select pressure from (select * from t) limit 1', '10'],
    ['with c as (select pressure from t) from c where pressure > (select avg(pressure) from t)', '60'],
    ['select count(*) from t where exists (from u where pressure = 99)', '3'],
  ])('finds its column in %s', async (sql, values) =>
    expect((await queryTables(sql, tables)).rows.join()).toBe(values),
  );

  it.each([
    ['select pressure from t, plain limit 1', '5'],
    ['select time * 2 as pressure from t where pressure = 4', '4'],
    ['select (select max(time + pressure) from t) from plain', '8'],
    ['select list_transform([1], lambda pressure: pressure + 1) from t limit 1', '[2]'],
    ["select pressure from t, (select unnest({'pressure': 3})) limit 1", '3'],
  ])('never hides what DuckDB finds in %s', async (sql, values) =>
    expect((await queryTables(sql, tables)).rows.join()).toBe(values),
  );

  it('names the result’s columns as it was typed', async () => {
    const { fields } = await queryTables('select t.pressure, avg(pressure) from t group by all', tables);
    expect(fields.map(({ name }) => name)).toEqual(['pressure', 'avg(pressure)']);
  });

  it.each([
    ['select flow from t', '2 columns end in flow, such as root.p.a.flow and root.p.b.flow'],
    ['select pressure from t, u', '2 columns end in pressure'],
    ['select ssure from t', 'not found'],
  ])('is refused in %s', (sql, words) => expect(queryTables(sql, tables)).rejects.toThrow(words));

  it('may be a second name of the time', async () => {
    const named = { t: { time: ['TIMESTAMP', [1n, 2n], { alias: 'ts' }] } };
    const { fields, rows } = await queryTables(
      "select ts, time + 1 from t where TS > '1970-01-01 00:00:00.001'",
      named,
    );
    expect([fields[0], rows]).toEqual([{ name: 'ts', type: 'TIMESTAMP', role: 'time' }, [['2', '3']]]);
  });

  it('is not guessed at while the file may still add columns', async () => {
    await expect(queryTables('select pressure from t', tables, { mayGainColumns: true })).rejects.toThrow('not found');
  });

  it('means in a long file what it means once the file is read through', async () => {
    const file = path.join(folder, 'long.csv');
    const rows = Array.from({ length: 100_000 }, (_, at) => `${at},root.a,${at % 7}\n`).join('');
    const run = (last) => {
      writeFileSync(file, `time,device,pressure\n${rows}${last}`);
      return tidescope(['query', file, 'select sum(pressure) from tsfile_table', '--form', 'wide', '--format', 'csv']);
    };
    expect((await run('')).stdout).toBe('sum(pressure)\n299995\n');
    expect((await run('100000,root.b,1\n')).stderr).toContain('2 columns end in pressure');
  });
});

describe('a tab’s own name', () => {
  const run = (file, text, ownName) => viewTexts(engine, { ...viewOf(fixture(file)), sql: { text, ownName } });

  it('is its selection', async () => {
    const sql = 'select count(*) from example join tsfile_table using (time)';
    expect(await run('tsfile/v4-2.4.0-example.tsfile', sql, 'example')).toEqual([['6']]);
  });

  it('does not hide a table of the file', async () => {
    const [file, sql] = ['tsfile/v4-2.4.0-tables.tsfile', 'from weather limit 1'];
    expect(await run(file, sql, 'Weather')).toEqual(await run(file, sql));
  });
});
