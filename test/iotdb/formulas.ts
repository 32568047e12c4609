// Formulas of a real server's series, in both models.
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formulaId } from '../../src/core/model/formulas';
import { groupId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { only } from '../formulas/support';
import { viewOf } from '../support/engine';
import { rewritingProxy } from './proxy';
import { convert, engine, folder, read, rowsOf, textFile } from './support';

export function formulas(server) {
  const sent = [];
  let proxy;
  beforeAll(async () => {
    const rows = ['1000,a,1', '1000,b,10', '2000,b,20', '3000,a,3', '5000,a,5'];
    const inTree = rows.map((row) => row.replace(/[ab]/, 'root.computed.$&'));
    await convert(textFile('tree.csv', ['Time,Device,x(DOUBLE)', ...inTree].join('\n')), server.address);
    const table = textFile(
      'table.csv',
      ['time,line,site,x(DOUBLE)', ...rows.map((row) => row.replace(/[ab]/, 'l,$&'))].join('\n'),
    );
    await convert(table, `${server.address}/computed_tables`, { table: 't' }, {}, { deviceColumns: ['line', 'site'] });
    proxy = await rewritingProxy(server.port, (sql) => {
      sent.push(sql);
      return sql;
    });
  });
  afterAll(() => proxy?.close());

  test.each([
    ['the tree', '', { device: groupId(['root', 'computed', 'a']) }, 'root.computed.b.x'],
    ['a table', '/computed_tables', { device: groupId(['t', 'l.a']), table: 't' }, 't.l.b.x'],
    [
      'a table of a whole server',
      '',
      { device: groupId(['computed_tables.t', 'l.a']), table: 'computed_tables.t' },
      '"`computed_tables.t`.l.b.x"',
    ],
  ])('are computed here from the series of %s', async (label, database, home, other) => {
    const address = proxy.address + database;
    const all = [
      { ...home, name: 'own_sum', expression: `x + ${other} + 12345 - 12345` },
      { ...home, name: 'own_trace', expression: 'integral(x)' },
    ];
    const selection = { formulas: all, table: home.table, form: 'wide', picks: only(...all) };
    const texts = async (...args) => (await rowsOf(...args)).map((row) => row.join());
    expect(await texts(address, selection)).toEqual(['1000,11,0', '2000,21,', '3000,23,4', '5000,25,12']);
    const withStored = { ...selection, form: 'narrow', picks: only(...all, { ...home, name: 'x' }), from: '2500' };
    const narrow = (await rowsOf(address, withStored)).map((row) => [row[0], ...row.slice(-3)].join());
    expect(narrow).toEqual(['3000,3,23,4', '5000,5,25,12']);
    expect(await texts(address, { ...selection, every: '4s', aggregates: ['max'] })).toEqual(['0,23,4', '4000,25,12']);

    const view = viewOf(address, selection);
    const { series } = await engine.handle('chart', { view, series: [formulaId(all[0])], widthPx: 100 }, createTask());
    expect([...series[0].values]).toEqual([11, 21, 23, 25]);
    expect(await engine.handle('extent', { view }, createTask())).toEqual({ range: { from: 1000n, to: 5000n } });
    const target = path.join(folder, `formulas of ${label}.tsfile`);
    const ofBoth = [...withStored.picks, { id: home.device.replace('a\0', 'b\0'), on: true }];
    await convert(address, target, {}, { ...withStored, picks: ofBoth, from: '1500' });
    const written = await read(
      target,
      { form: 'narrow' },
      'select x, own_sum, own_trace from tsfile_table order by time, own_sum',
    );
    expect(written.rows.map((row) => row.join())).toEqual([',21,', '20,,', '3,23,4', '5,25,12']);

    const { notices } = await read(address, selection, 'show databases');
    expect(notices.join()).toContain('knows nothing of the formulas');
    expect(sent.filter((sql) => /12345|integral/.test(sql))).toEqual([]);
  });
}
