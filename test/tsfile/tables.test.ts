// Which tables a set of files has, and what they are called.
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { queryRows, tidescope } from '../support/cli';
import { testEngine, viewOf } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { createTask } from '../../src/core/model/task';
import { open, rowsOf } from './store';

const scratch = scratchFolder();
const engine = testEngine();
const sample = (name) => fixture('tsfile-cases', name);

async function columnsByTable(location, options = {}) {
  const { tables } = (await open(location, options)).store.catalog;
  return Object.fromEntries(tables.map(({ name, columns }) => [name, columns.map((column) => column.name).join()]));
}

describe('two databases with a table of one name', () => {
  const TWO = sample('two-databases');
  const readings = async (location, table) => (await rowsOf(await open(location), table)).map(({ kwh }) => kwh);

  it('keep their own rows, in the tree too', async () => {
    expect([await readings(TWO, 'north.meter'), await readings(TWO, 'south.meter')]).toEqual([
      [1, 2],
      [100, 200],
    ]);
    const request = { source: viewOf(TWO).source, parent: '', offset: 0, limit: 9 };
    const { items } = await engine.handle('children', request, createTask());
    expect(items.map(({ label }) => label)).toEqual(['north.meter', 'south.meter']);
    expect(await queryRows(TWO, 'select sum(kwh) as s from tsfile_table', '--table', 'South.Meter')).toEqual([
      { s: 300 },
    ]);
  });

  it.each([[[]], [['--table', 'meter']], [['select sum(kwh) from meter']]])(
    'are both named in the refusal of %j',
    async (words) => {
      const { code, stdout, stderr } = await tidescope(['query', TWO, ...words]);
      expect([code > 0, stdout]).toEqual([true, '']);
      expect(stderr).toMatch(/north\.meter.*south\.meter/);
    },
  );

  it('are named in SQL with or without quotes, and a column of that spelling is left alone', async () => {
    const sql = `select sum(north.meter) as n, sum(s.kwh) as s, (select count(*) from "south.meter") as c
      from (select time, kwh as meter from north.meter) north, south.meter s where s.time = north.time`;
    expect(await queryRows(TWO, sql)).toEqual([{ n: 3, s: 300, c: 2 }]);
  });

  it('are exported apart', async () => {
    const copy = path.join(scratch, 'both.tsfile');
    expect(await tidescope(['convert', TWO, copy])).toMatchObject({ code: 0 });
    expect([await readings(copy, 'north.meter'), await readings(copy, 'south.meter')]).toEqual([
      [1, 2],
      [100, 200],
    ]);
  });

  it('need no database once only one has the name, and still take it', async () => {
    const copy = path.join(scratch, 'one-dropped');
    cpSync(TWO, copy, { recursive: true });
    const dropMeter = Buffer.from(
      `0080000000000000007fffffffffffffff0a${Buffer.from('meter').toString('hex')}0000`,
      'hex',
    );
    writeFileSync(path.join(copy, 'sequence/north/1/0/1797706919530-1-0-0.tsfile.mods2'), dropMeter);
    expect(await readings(copy, 'meter')).toEqual([100, 200]);
    const sql =
      'select sum(a.kwh + b.kwh + c.kwh) as s from meter a join south.meter b using (time) join tsfile_table c using (time)';
    expect(await queryRows(copy, sql, '--table', 'south.meter')).toEqual([{ s: 900 }]);
  });
});

it('forgets a dropped table, and the columns that a table had before it was made again', async () => {
  const location = sample('dropped-table');
  expect(await columnsByTable(location)).toEqual({ addtag: 'a,v,b', dc: 'a,w,v', re: 'b,c,v' });
  expect(await rowsOf(await open(location), 're')).toEqual([{ time: 2, b: 'p', c: 'q', v: 'new' }]);
  expect(await columnsByTable(location, { showDeleted: true })).toHaveProperty('gone', 'a,v');
});

it('takes a table whose name starts with root. for a table', async () => {
  const location = sample('table-named-root.tsfile');
  expect(Object.entries(await columnsByTable(location))).toEqual([[expect.stringMatching(/^root\./), 'k,v']]);
  expect(await queryRows(location)).toEqual([
    { time: 1, k: 'p', v: 1 },
    { time: 2, k: 'q', v: 2 },
  ]);
});

it('knows a time column by its own name too, also after an export, and prints it as time', async () => {
  const location = sample('named-time-column.tsfile');
  const copy = path.join(scratch, 'named.tsfile');
  await tidescope(['convert', location, copy]);
  const sql = 'select max(ts) as a, min(time) as b from tsfile_table where ts > 1000';
  for (const file of [location, copy]) expect(await queryRows(file, sql)).toEqual([{ a: 3000, b: 2000 }]);
  expect(Object.keys((await queryRows(location))[0])).toEqual(['time', 'time(INT64)', 'v']);
});

describe('what newer servers keep beside their TsFiles', () => {
  /** The table with the tag k, which is p at time 1 and q at time 2, and one more file beside it. */
  async function openWith(name, bytes) {
    const folder = mkdtempSync(path.join(scratch, 'beside-'));
    cpSync(sample('table-named-root.tsfile'), path.join(folder, 'a.tsfile'));
    writeFileSync(path.join(folder, name), bytes);
    return open(folder);
  }
  const text = (value) => [2 * value.length, ...Buffer.from(value)];
  const ALL_TIMES = Buffer.from('80000000000000007fffffffffffffff', 'hex');

  it.each([
    [
      'is in a set that has it',
      (table) => [4, 4, 2, ...text(table), ...text('x'), 2, ...text(table), ...text('q')],
      ['p'],
    ],
    ['has a first tag', () => [5, 2], []],
    ['has a second tag', () => [5, 4], ['p', 'q']],
  ])('deletes a device that %s', async (_, conditionFor, left) => {
    const [table] = Object.keys(await columnsByTable(sample('table-named-root.tsfile')));
    const opened = await openWith(
      'a.tsfile.mods2',
      Buffer.from([0, ...ALL_TIMES, ...text(table), ...conditionFor(table), 0]),
    );
    expect((await rowsOf(opened, table)).map(({ k }) => k)).toEqual(left);
    expect(opened.losses()).toEqual([]);
  });

  it.each([
    ['12.sevo', 'renamed tables or columns'],
    ['0-1.mods2', 'deletions shared'],
  ])('names %s as not applied', async (name, words) => {
    const { notices } = await openWith(name, 'x');
    expect(notices.map(({ message }) => message)).toEqual([expect.stringMatching(`${name} .*${words}`)]);
  });
});
