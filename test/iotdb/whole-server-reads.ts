// Reading the server of whole-server.test.ts: rights, addresses, SQL, the side bar, and what newer servers describe.
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { databaseGroupId, groupId, ROOT_ID } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { tidescope } from '../support/cli';
import { viewOf } from '../support/engine';
import { rewritingProxy } from './proxy';
import {
  change,
  children,
  convert,
  engine,
  failure,
  folder,
  passwords,
  read,
  rowsOf,
  START,
  textFile,
} from './support';

export function wholeServerReads({ first, second, old }) {
  function loginAs(user, { port } = first) {
    const address = `iotdb://${user}@127.0.0.1:${port}`;
    passwords.set(address, `${user}123`);
    return address;
  }
  const labels = async (location, parent, request = {}) =>
    (await children(location, parent, { natural: true, ...request })).items.map(({ label }) => label);

  test('by a user who may read data but no schema', async () => {
    const [reader, plant] = [loginAs('reader'), { patterns: ['root.plant.**'] }];
    expect(await read(reader, plant)).toEqual(await read(first.address, plant));
    expect(await labels(reader, groupId(['root', 'plant']))).toEqual(['boiler', 'fleet', 'pump']);
    const { notices, points } = await convert(reader, path.join(folder, 'readers'), { allDatabases: true });
    expect(notices.join()).toContain('may not read the schema of root.plant.boiler');
    expect(points).toBeGreaterThan(7);
  });

  test('as far as the user may, and the rest is named', async () => {
    const file = path.join(folder, 'partial.csv');
    const env = { TIDESCOPE_PASSWORD: 'partial123' };
    const { code, stderr } = await tidescope(['convert', loginAs('partial'), file], { env });
    expect(stderr).toContain('may not read 9 selected series, which are left out: root.plant.boiler.`a.b`');
    expect(code).toBe(1);
    expect((await rowsOf(file)).map(([, value]) => value)).toEqual(['1.5', '2.25']);
    expect(await failure(read(loginAs('nobody')))).toMatchObject({ code: 'permission' });

    await change(
      old.address,
      `insert into root.own.a(time, v) values (1, 1); insert into root.own.b(time, v) values (1, 2);
       create user partial 'partial123'; grant user partial privileges 'READ_TIMESERIES' on root.own.a`,
    );
    expect(await read(loginAs('partial', old), { patterns: ['root.own.**'] })).toMatchObject({
      rows: [['1', '1']],
      notices: [expect.stringContaining('left out: root.own.b.v')],
    });
  });

  test('with the parameters of a JDBC address, and never in the clear if they ask for TLS', async () => {
    const jdbc = `jdbc:iotdb://127.0.0.1:${first.port}`;
    expect(await rowsOf(`${jdbc}?sql_dialect=table`, {}, 'select v from other.line')).toEqual([['99']]);
    expect(await rowsOf(`${jdbc}?sql_dialect=table`, { table: 'other.line' })).toEqual([['1', 'a', '99']]);
    const sql = 'select temp from root.plant.boiler where time = 2023-11-15T06:13:20';
    expect(await rowsOf(`${jdbc}/?time_zone=+08:00&network_timeout=60000`, {}, sql)).toEqual([[`${START}`, '1.5']]);
    const slow = `select count(temp) from root.plant.boiler group by ([0, 500000), 1ms) having count(temp) > 5`;
    expect((await failure(read(`${jdbc}/?network_timeout=20`, {}, slow))).message).toContain('network_timeout');
    const proxy = await rewritingProxy(first.port);
    onTestFinished(proxy.close);
    for (const tail of ['?use_ssl=true', '/?password=sesame&use_ssl=true', '/works?USE_SSL=True'])
      expect(await tidescope(['info', proxy.address + tail])).toMatchObject({ code: 1 });
    expect(proxy.heard.map(([byte]) => byte)).toEqual([0x16, 0x16, 0x16]);
  });

  test('within the time range, or not at all', async () => {
    const works = `${first.address}/works`;
    expect(await rowsOf(works, { to: '1' }, '((select site from line))')).toEqual([['a']]);
    for (const text of ['insert into other.line select * from line', '(select v from line) limit 1'])
      expect(await failure(read(works, { to: '1' }, { text, confirmed: true }))).toMatchObject({ code: 'usage' });
  });

  test('by several statements on one session', async () => {
    const text = '/* a; b */ use other; -- it’s\nselect v from line;';
    expect(await rowsOf(first.address, {}, text)).toEqual([['99']]);
    expect(await rowsOf(first.address, {}, 'select v--1 /* c */ from root.plant.fleet.car -- d')).toEqual([
      [`${START}`, '2'],
    ]);
    const insert = (time) => `insert into root.script.d(time, v) values (${time}, 1)`;
    const hidden = [
      'show version; flush',
      'select v--1 into root.script.e(v) from root.plant.fleet.car',
      'clear cache',
    ];
    for (const sql of hidden) expect(await failure(read(second.address, {}, sql))).toMatchObject({ code: 'confirm' });
    for (const address of [second.address, `${second.address}/works`, old.address])
      expect(await failure(read(address, {}, 'selct 1'))).toMatchObject({ code: 'sql' });
    expect((await failure(change(second.address, `${insert(1)}; selct 1`))).message).toContain('No statement has run.');
    expect((await failure(change(second.address, `${insert(2)};\nselect from; ${insert(3)}`))).message).toMatch(
      /^Statement 2 of 3, on line 2, failed.* Statement 1 ran, .* The later ones did not run\.$/,
    );
    expect(await rowsOf(second.address, { patterns: ['root.script.**'] })).toEqual([['2', '1']]);
  });

  test('with a chart that follows a filter on a tag', async () => {
    const view = viewOf(first.address, { table: 'works.line' });
    const [ofA, ofNull] = ['a', 'null'].map((tag) => `${groupId(['works.line', tag])}v`);
    const request = { view, filters: [{ column: 'site', operator: 'null' }], series: [ofA], spreads: false };
    expect(await engine.handle('filterSeries', request, createTask())).toEqual({
      series: [ofNull],
      followed: ['site'],
    });
  });

  test('in information_schema', async () => {
    const address = `${first.address}/information_schema`;
    expect((await rowsOf(address, { table: 'databases' })).map(([name]) => name)).toContain('works');
    expect(await tidescope(['info', address])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('columns, databases, queries, tables'),
    });
    expect(await failure(read(address, { from: '1' }))).toMatchObject({ code: 'usage' });
  });

  test('in one tree for the window, while info keeps to the tree model', async () => {
    const { address } = first;
    expect((await labels(address, ROOT_ID)).slice(-5)).toEqual([
      'root.plant',
      'hollow',
      'other',
      'works',
      'information_schema',
    ]);
    expect(await labels(address, databaseGroupId('works'))).toEqual(['line', 'no-rows']);
    expect(await labels(address, ROOT_ID, { search: 'other v' })).toEqual(['`other.line`.a.v']);
    expect(await children(address, ROOT_ID, { natural: true, search: 'heat' })).toMatchObject({
      items: [{ label: 'root.plant.boiler.temp', alias: 'heat', unit: '°C' }],
      aliasMatches: [`${groupId(['root', 'plant', 'boiler'])}temp`],
    });
    const pump = groupId(['root', 'plant', 'pump']);
    const series = [
      `${pump}flow`,
      `${pump}day`,
      `${pump}idle`,
      ...['a', 'null'].map((tag) => `${groupId(['works.line', tag])}v`),
    ];
    const latest = await engine.handle('latest', { source: viewOf(address).source, series }, createTask());
    expect(latest.map(({ time, text }) => `${text} at ${time}`).sort()).toEqual([
      '0.00001 at 5',
      '1.5 at 1',
      '2 at 2',
      '2024-02-29 at 5',
    ]);
    expect(await tidescope(['info', address])).toMatchObject({
      stdout: expect.not.stringMatching(/works|Tables/),
      stderr: '',
    });
  });

  // No server that has these can be run, so a proxy answers DESCRIBE from a table, and lets only the new names work.
  test('with the time column and the OBJECT columns that it describes', async () => {
    await change(
      `${second.address}/newer`,
      `create database newer; create database descriptions;
       create table newer.camera (k string tag, image blob field, n int32 field);
       insert into newer.camera(time, k, image, n) values (1, 'a', X'cafe', 1), (2, 'a', X'00', 2);
       create table descriptions.camera (columnname string field, datatype string field, category string field);
       insert into descriptions.camera values (1, 'k', 'STRING', 'TAG'), (2, 'taken', 'TIMESTAMP', 'TIME'),
         (3, 'image', 'OBJECT', 'FIELD'), (4, 'n', 'INT32', 'FIELD')`,
    );
    const proxy = await rewritingProxy(second.port, (sql) =>
      /^describe "?camera/.test(sql)
        ? 'select * from descriptions.camera order by time'
        : sql
            .replace(/\btime\b|(?<!read_object\()"image"/g, 'absent')
            .replaceAll('"taken"', 'time')
            .replace('read_object', ''),
    );
    onTestFinished(proxy.close);
    const address = `${proxy.address}/newer`;
    expect(await read(address, { to: '1', partitions: 2 })).toMatchObject({
      names: ['taken', 'k', 'image', 'n'],
      rows: [['1', 'a', '0xcafe', '1']],
    });
    expect(await rowsOf(address, { from: '2' }, 'select n from camera')).toEqual([['2']]);
    const series = [`${groupId(['camera', 'a'])}n`];
    const chart = await engine.handle('chart', { view: viewOf(address), series, widthPx: 10 }, createTask());
    expect(chart.series[0].summary).toMatchObject({ count: 2 });
    const { notices } = await convert(address, `${second.address}/copied`);
    expect(notices.join()).toMatch(/time columns \(copied.camera.taken\); the type OBJECT/);
    expect(await rowsOf(`${second.address}/copied`)).toEqual(await rowsOf(`${second.address}/newer`));
  });

  test('in replies that its heap has room for', async () => {
    const [source, file] = [textFile('long.csv', 'Time,root.long.d.t(TEXT)\n'), path.join(folder, 'long.tsfile')];
    for (let start = 0; start < 60_000; start += 1000)
      appendFileSync(
        source,
        Array.from({ length: 1000 }, (_, at) => `${START + start + at},${`t${at}`.padEnd(4096, '.')}\n`).join(''),
      );
    await convert(source, file);
    await change(second.address, `load '${file}'`);
    const copy = await convert(
      second.address,
      path.join(folder, 'long-copy.tsfile'),
      {},
      { patterns: ['root.long.**'] },
    );
    expect(copy).toMatchObject({ points: 60_000 });
  });
}
