import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { groupId, ROOT_ID, tagGroupId } from '../../src/core/model/picks';
import { scanAll } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { queryRows, tidescope } from '../support/cli';
import { viewOf } from '../support/engine';
import { writeOddNames } from '../tsfile/odd-names';
import { lacks } from '../support/requirements';
import { comparing } from './comparing';
import { everyVersion } from './every-version';
import { formulas } from './formulas';
import { library } from './library';
import { resampling } from './resampling';
import {
  change,
  changeAll,
  children,
  convert,
  engine,
  failure,
  folder,
  plantFile,
  read,
  rowsOf,
  START,
  suiteServer,
  textFile,
} from './support';
import { tableWrites } from './table-writes';

const skipped = lacks('java', 'maven', 'python');

const TYPED = 'b(BOOLEAN),bin(BLOB),d(DOUBLE),day(DATE),f(FLOAT),i(INT32),l(INT64),s(STRING),t(TEXT),ts(TIMESTAMP)';
const typesFile = (device) =>
  textFile(
    `${device}.csv`,
    `Time,Device,${TYPED}\n` +
      `-1,${device},true,0x00ff,NaN,2024-02-29,-0.1,-2147483648,-9223372036854775808,温度,a b,${START}\n` +
      `1,${device},,,1e-300,,,,,,,\n` +
      `2,${device},false,0x41,,1000-01-01,3.4e38,2147483647,9223372036854775807,x,y,-1\n`,
  );

/** More rows than the server and the client hold between them, made by the server. */
const LONG_QUERY = `select count(s) from root.plant.d2 group by ([${START}, ${START + 50_000_000}), 1ms)`;

/** Reads a result to its end, with an interruption after the first rows. */
const interrupted = (address, sql, interrupt) =>
  failure(
    engine.withTable(viewOf(address, {}, sql), createTask(), async (table) => {
      let first = true;
      for await (const { length } of scanAll(table, createTask()))
        if (length && first) first = void (await interrupt());
    }),
  );

describe.skipIf(skipped)('IoTDB 2.0.1-beta', () => {
  const server = suiteServer('2.0.1-beta');
  const running = async (sql) => (await rowsOf(server.address, {}, 'show queries')).filter((row) => row.at(-1) === sql);
  everyVersion(server);
  describe('writing to tables that exist', () => tableWrites(server));
  describe('comparing', () => comparing(server));
  describe('through the library', () => library(server));
  describe('formulas', () => formulas(server));
  describe('resampling', () => resampling(server, { aggregates: true, hasTables: true }));

  test('keeps all ten types in the tree and in a table', async () => {
    const source = typesFile('root.types.d');
    const expected = await read(source, { form: 'narrow' });
    await convert(source, server.address);
    await convert(source, `${server.address}/types`, { table: 'all' });
    for (const ours of [
      await read(server.address, { patterns: ['root.types.**'], form: 'narrow' }),
      await read(`${server.address}/types`),
    ]) {
      expect(ours.types).toEqual(expected.types);
      expect(ours.rows).toEqual(expected.rows);
    }
  });

  test('writes, browses, reads, charts and exports tables', async () => {
    const [address, file, copy] = [
      `${server.address}/works`,
      ...['table', 'copy'].map((name) => path.join(folder, `${name}.tsfile`)),
    ];
    await convert(plantFile('works'), file, { model: 'table', table: 'line' }, { unfold: ['site', 'unit'] });
    await convert(file, address, { partitions: 4 });
    for (const selection of [
      {},
      { partitions: 4, from: String(START + 9000) },
      { form: 'wide', patterns: ['line.*.d3.n', 'line.*.d1.*'] },
    ]) {
      const [ours, expected] = [await read(address, selection), await read(file, selection)];
      expect(ours.names).toEqual(expected.names);
      expect(ours.rows).toEqual(expected.rows);
    }
    await convert(address, copy);
    expect(await rowsOf(copy)).toEqual(await rowsOf(file));

    const ids = async (location, ...args) =>
      (await children(location, ...args)).items.map(({ id, kind }) => [id, kind]);
    for (const request of [
      [ROOT_ID],
      [groupId(['line'])],
      [groupId(['line', 'works.d2'])],
      [ROOT_ID, { search: 'd3 big' }],
      [groupId(['line']), { natural: true }],
      [tagGroupId('line', ['works']), { natural: true }],
      [ROOT_ID, { search: '*.big', natural: true }],
    ])
      expect(await ids(address, ...request)).toEqual(await ids(file, ...request));
    const series = ['s', 'n'].map((name) => groupId(['line', 'works.d2']) + name);
    const summaries = async (location) =>
      (await engine.handle('chart', { view: viewOf(location), series, widthPx: 100 }, createTask())).series.map(
        ({ summary }) => ({ ...summary, mean: summary.mean.toPrecision(9) }),
      );
    expect(await summaries(address)).toEqual(await summaries(file));

    const sql = "select time, unit, n from line where unit = 'd2' or n < 0 order by time";
    const split = await read(address, { partitions: 4, to: String(START + 99_000) }, sql);
    expect(split.script).toContain('4 time ranges');
    expect(split.rows).toEqual((await rowsOf(address, {}, sql)).slice(0, 100));
    expect(await failure(read(address, { table: 'nope' }))).toMatchObject({ code: 'not-found' });
    expect(await failure(read(`${server.address}/nope`))).toMatchObject({ code: 'not-found' });
  });

  test('keeps null tags and quotes in a table', async () => {
    const address = `${server.address}/odd`;
    const source = textFile(
      'tags.jsonl',
      ["it's", null, 'a.b']
        .map((tag, at) => JSON.stringify({ time: START, 'my tag': tag, kind: 'k', 'v"1': at + 0.5 }))
        .join('\n'),
    );
    const write = (table) => convert(source, address, { table }, {}, { deviceColumns: ['my tag', 'kind'] });
    expect(await failure(write('line-1'))).toMatchObject({ code: 'usage' });
    await write('Line_1');
    expect(await read(address)).toMatchObject({
      names: ['time', 'my tag', 'kind', 'v"1'],
      rows: [
        [null, '1.5'],
        ['a.b', '2.5'],
        ["it's", '0.5'],
      ].map(([tag, value]) => [`${START}`, tag, 'k', value]),
    });
  });

  test.each([
    ['v3', { tsfileVersion: 3 }],
    ['v4', {}],
    ['aligned', { model: 'aligned', compressor: 'ZSTD' }],
    ['tabled', { model: 'table', table: 'loaded' }],
  ])('loads a file of our writer: %s', async (name, target) => {
    const file = path.join(folder, `load-${name}.tsfile`);
    await convert(plantFile(name), file, target);
    const address = target.table ? `${server.address}/loads` : server.address;
    const expected = await rowsOf(file);
    if (target.table) await change(address, 'create database loads');
    await change(address, `load '${file}'`);
    expect(await rowsOf(address, target.table ? {} : { patterns: [`root.${name}.**`] })).toEqual(expected);
  });

  test.each(['tree', 'aligned'])('loads our %s whatever its names, and finds each series by name', async (model) => {
    const file = path.join(folder, `names-${model}.tsfile`);
    const series = await writeOddNames(file, model);
    await change(server.address, `load '${file}'`);
    for (const { device, name, value } of series)
      expect
        .soft(await rowsOf(server.address, {}, `select ${name} from ${device}`), `${device}.${name}`)
        .toContainEqual(['1', `${value}`]);
  });

  test.each(['north.meter', 'flow rate', 'root.x'])('loads our table %s', async (table) => {
    const file = path.join(folder, `${table}.tsfile`);
    const database = `odd_${table.slice(0, 4)}`;
    await convert(textFile('odd.csv', 'time,flow rate,a.b\n1,2,3\n'), file, { model: 'table', table });
    await change(`${server.address}/${database}`, `create database ${database}`);
    await change(`${server.address}/${database}`, `load '${file}'`);
    expect(await rowsOf(`${server.address}/${database}`)).toEqual(await rowsOf(file));
  });

  test('exports a query whose rows are out of order', async () => {
    const copy = path.join(folder, 'falling.tsfile');
    const sql = 'select v from root.late.d order by time desc';
    expect(await tidescope(['convert', server.address, copy, '--sql', sql])).toMatchObject({ code: 0 });
    expect(await queryRows(copy, 'select count(*) as n from tsfile_table')).toEqual([{ n: 150_000 }]);
  });

  test('fails when the server has killed the query', async () => {
    const kill = async () => change(server.address, `kill query '${(await running(LONG_QUERY))[0][1]}'`);
    expect(await interrupted(server.address, LONG_QUERY, kill)).toMatchObject({
      code: 'server',
      message: expect.stringContaining('before its end'),
    });
  });

  test('stops the server’s work on cancel', async () => {
    const sql = `select count(s) from root.plant.d2 group by ([${START}, ${START + 9e10}), 1ms) having count(s) > 5`;
    const controller = new AbortController();
    const outcome = failure(
      engine.handle('count', { view: viewOf(server.address, {}, sql) }, createTask({ signal: controller.signal })),
    );
    await expect.poll(() => running(sql), { timeout: 60_000 }).toHaveLength(1);
    controller.abort();
    expect(await outcome).toMatchObject({ code: 'cancelled' });
    await expect.poll(() => running(sql), { timeout: 60_000 }).toHaveLength(0);
  });
});

describe.skipIf(skipped)('IoTDB 2.0.1-beta in nanoseconds', () => {
  const server = suiteServer('2.0.1-beta', { properties: 'timestamp_precision=ns enable_auto_create_schema=false' });

  test('converts times to its unit, and keeps every digit', async () => {
    await convert(
      textFile('ms.csv', `Time,root.n.d.v(INT32),root.n.d.at(TIMESTAMP)\n${START},1,${START + 1}\n`),
      server.address,
    );
    await convert(textFile('ns.csv', `Time,root.n.d.v(INT32)\n${START}000001,2\n${START}999999,3\n`), server.address);
    const expected = [
      [`${START}000000`, `${START + 1}000000`, '1'],
      [`${START}000001`, null, '2'],
    ];
    expect(await rowsOf(server.address, { from: '2023-11-14 22:13:20', to: `${START}000001`, partitions: 4 })).toEqual(
      expected,
    );
  });

  test('adds columns to a table itself, and applies a TTL in its own unit', async () => {
    const address = `${server.address}/plant`;
    await changeAll(address, 'create database plant', 'create table line (v float field) with (ttl=3600000)');
    const now = Date.now();
    const source = textFile('line.csv', `time,v,w\n${START},1.5,1\n${now},0.1,2\n`);
    expect(await convert(source, address)).toMatchObject({ points: 2, unwritten: 2 });
    expect(await rowsOf(address)).toEqual([[`${now}000000`, '0.1', '2']]);
  });

  test('fails when the server stops in mid-query', async () => {
    const sql = `select count(v) from root.n.d group by ([${START}000000, ${START + 1000}000000), 1ns)`;
    expect((await interrupted(server.address, sql, server.shutDown)).code).toMatch(/^(io|server)$/);
  });
});
