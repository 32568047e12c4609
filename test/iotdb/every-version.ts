// What must hold on every server. The expected rows are those of the file that was written.
import path from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { execute } from '../../src/core/connectors/iotdb/client/result';
import { openSession } from '../../src/core/connectors/iotdb/client/session';
import { groupId, ROOT_ID, setSearchPick } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { queryRows, tidescope } from '../support/cli';
import { viewOf } from '../support/engine';
import {
  change,
  children,
  convert,
  engine,
  failure,
  folder,
  passwords,
  plantFile,
  read,
  rowsOf,
  START,
  textFile,
} from './support';
import { treeWrites } from './tree-writes';

const PLANT = { patterns: ['root.plant.**'] };
const BOUNDS = { from: String(START + 1_000_000), to: String(START + 5_500_000) };

export function everyVersion(server) {
  const isOld = server.version === '0.12.0';
  const file = plantFile('plant');
  let summary;
  beforeAll(async () => void (summary = await convert(file, server.address)));

  test('counts what it wrote, and knows the server', async () => {
    const points = (await rowsOf(file)).flatMap((row) => row.slice(1)).filter((cell) => cell !== null).length;
    expect(summary).toMatchObject({ format: 'iotdb', rows: 11_000, series: 18, points });
    const info = await engine.handle('open', viewOf(`jdbc:iotdb://127.0.0.1:${server.port}/`), createTask());
    expect(info).toMatchObject({ format: `IoTDB ${server.version}`, clock: { unit: 'ms' }, remote: true });
  });

  test.each([1, 4])('reads back every form in %i partitions', async (partitions) => {
    for (const shape of [{}, { form: 'narrow', ...BOUNDS }, { unfold: ['site', 'unit'], from: BOUNDS.from }]) {
      const [ours, expected] = [
        await read(server.address, { ...PLANT, ...shape, partitions }),
        await read(file, shape),
      ];
      expect(ours.names).toEqual(expected.names.map((name) => ({ time: 'Time', device_name: 'Device' })[name] ?? name));
      expect(ours.types).toEqual(expected.types);
      expect(ours.rows).toEqual(expected.rows);
    }
  });

  test('writes aligned devices over four connections, and exports them to a TsFile', async () => {
    const [source, copy] = [plantFile('twin'), path.join(folder, `twin-${server.version}.tsfile`)];
    await convert(source, server.address, { partitions: 4, model: 'aligned' });
    await convert(server.address, copy, {}, { patterns: ['root.twin.*.*'], partitions: 4 });
    expect(await rowsOf(copy)).toEqual(await rowsOf(source));
    expect((await engine.handle('open', viewOf(copy), createTask())).models).toEqual([isOld ? 'tree' : 'aligned']);
  });

  test('browses in pages, searches, and reads what is ticked', async () => {
    const labels = async (...args) => (await children(server.address, ...args)).items.map(({ label }) => label);
    const plant = groupId(['root', 'plant']);
    expect((await children(server.address, ROOT_ID)).items).toContainEqual({
      id: plant,
      label: 'root.plant',
      kind: 'database',
    });
    expect(await children(server.address, plant, { offset: 1, limit: 1 })).toEqual({
      items: [{ id: groupId(['root', 'plant', 'd2']), label: 'd2', kind: 'device' }],
      more: true,
    });
    const { items } = await children(server.address, groupId(['root', 'plant', 'd3']));
    expect(items.map(({ label, type }) => `${label} ${type}`).join()).toBe(
      'b BOOLEAN,big INT64,f FLOAT,n INT32,s DOUBLE,t TEXT',
    );
    expect(await labels(ROOT_ID, { search: 'PLANT d2.BI' })).toEqual(['root.plant.d2.big']);
    const found = await children(server.address, ROOT_ID, { search: 'root.plant.*.f', natural: true, limit: 1 });
    const picks = setSearchPick([{ id: ROOT_ID, on: false }], 'root.plant.*.f', true);
    const { fields } = await engine.handle('describe', { view: viewOf(server.address, { picks }) }, createTask());
    expect([fields[1].name, fields.length - 1]).toEqual([found.items[0].label, found.total]);
    expect((await labels(ROOT_ID, { search: 'root.plant.*.f' })).sort()).toEqual(
      [1, 2, 3].map((n) => `root.plant.d${n}.f`),
    );
    const none = { id: ROOT_ID, on: false };
    expect(await read(server.address, { picks: [none] })).toMatchObject({ names: ['Time'], rows: [] });
    expect(await rowsOf(server.address, { picks: [none, { id: items[3].id, on: true }] })).toEqual(
      await rowsOf(file, { patterns: ['root.plant.d3.n'] }),
    );
  });

  test('puts each aggregate under its own header', async () => {
    const values = (await rowsOf(file, { patterns: ['root.plant.d1.s'] })).map(([, value]) => Number(value));
    const [row, ...more] = await queryRows(
      server.address,
      'select avg(s), max_value(s), max_time(s) from root.plant.d1',
    );
    expect(more).toEqual([]);
    expect(row).toEqual({
      'avg(root.plant.d1.s)': expect.closeTo(values.reduce((a, b) => a + b) / values.length, 9),
      'max_value(root.plant.d1.s)': -1,
      'max_time(root.plant.d1.s)': START + 3_999_000,
    });
  });

  test.each([
    'select s, t from root.plant.d2',
    "SELECT s FROM root.plant.d2 WhErE n < 1500 OR t = 'é5000' or n > 5400;",
    'select s, n from root.plant.d3, root.plant.d1, root.plant.d2 align by device',
    'select n from root.plant.* where n < 1200 or n > 3000 ALIGN BY DEVICE',
    'select n from root.plant.d2 order by time desc',
  ])('splits %s without changing its rows', async (sql) => {
    const all = await rowsOf(server.address, {}, sql);
    const inside = all.filter(([time]) => time >= BOUNDS.from && time <= BOUNDS.to);
    const split = await read(server.address, { ...BOUNDS, partitions: 4 }, sql);
    expect(inside.length).toBeGreaterThan(400);
    expect(split).toMatchObject({ notices: [], script: expect.stringContaining('4 time ranges') });
    expect(split.rows).toEqual(inside);
    expect(await rowsOf(server.address, BOUNDS, sql)).toEqual(inside);
    expect(await rowsOf(server.address, { partitions: 3 }, sql)).toEqual(all);
  });

  test('runs whole, within the bounds, what cannot be split', async () => {
    const run = (sql) => read(server.address, { ...BOUNDS, partitions: 4 }, sql);
    expect(await run('select count(s) from root.plant.d2')).toMatchObject({
      rows: [['4501']],
      notices: [expect.stringMatching(/aggregate.*runs whole/)],
    });
    expect(await run('select n from root.plant.d2 limit 1')).toMatchObject({
      rows: [[BOUNDS.from, '1000']],
      notices: [expect.stringContaining('LIMIT')],
    });
    const { rows } = await run(`select count(s) from root.plant.d2 group by ([${START}, ${START + 9_000_000}), 1000s)`);
    expect(rows.map(([, count]) => count)).toEqual(['1000', '1000', '1000', '1000', '501']);
    const far = { from: '0', to: '9000000000000000000', partitions: 2 };
    expect(await rowsOf(server.address, far, 'select s from root.plant.d3')).toHaveLength(1000);
    expect(await rowsOf(server.address, { to: '5' }, 'select s from root.plant.d3')).toEqual([]);
  });

  test('turns results from wide to narrow and back', async () => {
    const sql = 'select n, s from root.plant.d1, root.plant.d2';
    const patterns = ['d1.n', 'd1.s', 'd2.n', 'd2.s'].map((name) => `root.plant.${name}`);
    const narrow = await read(server.address, {}, { text: sql, reshape: 'narrow' });
    expect(narrow.names).toEqual(['Time', 'Device', 'n', 's']);
    expect(narrow.rows).toEqual(await rowsOf(file, { patterns, form: 'narrow' }));
    expect(await rowsOf(server.address, {}, { text: `${sql} align by device`, reshape: 'wide' })).toEqual(
      await rowsOf(file, { patterns }),
    );
    expect(
      await queryRows(server.address, 'select count(s) from root.plant.d1, root.plant.d3', '--form', 'narrow'),
    ).toEqual([
      { Device: 'root.plant.d1', 'count(s)': 4000 },
      { Device: 'root.plant.d3', 'count(s)': 1000 },
    ]);
  });

  test('charts as the file does, from aggregates', async () => {
    const series = ['s', 'big', 't'].map((name) => groupId(['root', 'plant', 'd2']) + name);
    for (const range of [undefined, { from: BigInt(START + 500), to: BigInt(START + 50_500) }]) {
      const [ours, expected] = await Promise.all(
        [server.address, file].map((location) =>
          engine.handle('chart', { view: viewOf(location, PLANT), series, range, widthPx: 100 }, createTask()),
        ),
      );
      const facts = ({ summary: { mean, ...rest }, raw, times }) => [
        rest,
        mean?.toPrecision(9),
        raw,
        times[0],
        times.at(-1),
      ];
      expect(ours.range).toEqual(expected.range);
      expect(ours.series.map(facts)).toEqual(expected.series.map(facts));
    }
  });

  test('measures and finds events as in the file', async () => {
    const condition = { comparison: '<', limit: '-7' } as const;
    const [ours, expected] = await Promise.all(
      [server.address, file].map(async (location) => {
        const lines = [{ view: viewOf(location, PLANT), series: `${groupId(['root', 'plant', 'd2'])}s` }];
        const range = { from: BigInt(START + 500), to: BigInt(START + 50_500) };
        const request = { lines, range, clock: { unit: 'ms', zone: 'UTC' } as const };
        const [{ count, last, mean }] = await engine.handle('measure', { ...request, area: 'steps' }, createTask());
        const { totalTicks } = await engine.handle(
          'findEvents',
          { ...request, condition, leastTicks: 0 },
          createTask(),
        );
        return { count, last, mean: mean?.toPrecision(9), totalTicks };
      }),
    );
    expect(ours).toEqual(expected);
    expect(ours.totalTicks).toBeGreaterThan(0);
  });

  test('keeps awkward names, and lets none change a statement', async () => {
    const names = ['pump-1', '42', '温度', 'select', 'a.b', ...(isOld ? [] : ['a`b', "it's", 'x` from root; --'])];
    const quoted = names.map((name) => `\`${name.replaceAll('`', '``')}\``);
    const lines = quoted.map(
      (name, at) =>
        `${JSON.stringify({ time: at, [`root.odd.${quoted[0]}.${name}`]: at + 0.5, [`root.odd.${name}.v`]: at + 0.25 })}\n`,
    );
    await convert(textFile(`odd-${server.version}.jsonl`, lines.join('')), server.address, {}, {}, { timeUnit: 'ms' });
    const { rows } = await read(server.address, { patterns: ['root.odd.**'] });
    expect(rows.map(([time, ...cells]) => [time, ...cells.filter(Boolean).sort()])).toEqual(
      names.map((_, at) => [`${at}`, `${at}.25`, `${at}.5`]),
    );
    const { items } = await children(server.address, groupId(['root', 'odd']));
    const below = await Promise.all(items.map(async ({ id }) => (await children(server.address, id)).items.length));
    expect(below.sort()).toEqual([...names.slice(1).map(() => 1), names.length + 1].sort());
  });

  test('reads a selection that takes several queries', async () => {
    const header = Array.from({ length: 450 }, (_, at) => `root.many.d${at % 2}.s${at}(INT32)`);
    const lines = Array.from(
      { length: 30 },
      (_, row) => `${START + row},${header.map((_, at) => ((at + row) % 3 ? at * row : ''))}`,
    );
    const source = textFile('many.csv', [`Time,${header}`, ...lines].join('\n'));
    const [selection, copy] = [{ patterns: ['root.many.**'] }, path.join(folder, `many-${server.version}.tsfile`)];
    await convert(source, server.address);
    await convert(server.address, copy, {}, selection);
    expect(await rowsOf(copy)).toEqual(await rowsOf(source));
    expect(await rowsOf(server.address, { ...selection, form: 'narrow' })).toEqual(
      await rowsOf(source, { form: 'narrow' }),
    );
  });

  test('lets the last of repeated times win, and settles a column’s type before writing', async () => {
    const lines = Array.from(
      { length: 200_000 },
      (_, row) => `${START + (row % 150_000)},${row === 199_999 ? 0.5 : row}\n`,
    );
    const source = textFile('late.csv', `time,root.late.d.v\n${lines.join('')}`);
    await convert(source, server.address, { partitions: 4 });
    const sql = 'select count(v), first_value(v), min_value(v) from root.late.d';
    expect(await rowsOf(server.address, {}, sql)).toEqual([['150000', '150000', '0.5']]);
  });

  test('never takes a query that the server has forgotten for a finished one', async () => {
    const login = { host: '127.0.0.1', port: server.port, user: 'root', password: 'root', zone: 'UTC' };
    const session = await openSession(login, createTask().signal);
    const calls = vi.spyOn(session.connection, 'call');
    const { batches } = await execute(session, `select v from root.late.d where time > 0 and time < ${2 * START}`);
    const { query } = await calls.mock.results[0].value;
    await session.connection.call('closeOperation', {
      request: { session: session.id, statement: session.statement, query },
    });
    const drain = async () => {
      while (!(await batches.next()).done);
    };
    expect(await failure(drain())).toMatchObject({ code: 'server' });
    session.connection.close();
  });

  test('fetches only the newest rows for a version that continues another', async () => {
    const task = createTask();
    const write = (time) => change(server.address, `insert into root.tail.d(time, v) values (${time}, 1)`);
    const countAs = async (version) => {
      await engine.handle('learnVersion', { version }, task);
      const view = viewOf(server.address, { patterns: ['root.tail.**'] }, undefined, { version: version.id });
      return (await engine.handle('count', { view }, task)).rows;
    };
    for (const time of [1000, 2000, 900_000]) await write(time);
    expect(await countAs({ id: 'first' })).toBe(3);
    // The row at 3000 is far older than the newest, so only a whole fetch can see it.
    for (const time of [3000, 899_000, 901_000]) await write(time);
    expect(await countAs({ id: 'second', continues: 'first' })).toBe(5);
    expect(await countAs({ id: 'third' })).toBe(6);
  });

  test('asks before a statement changes data', async () => {
    const insert = `insert into root.asked.d(time, v) values (${START}, 1)`;
    expect(await failure(read(server.address, {}, `/* select */ ${insert}`))).toMatchObject({ code: 'confirm' });
    expect(await failure(read(server.address, { patterns: ['root.asked.**'] }))).toMatchObject({ code: 'not-found' });
    expect((await change(server.address, insert)).rows).toEqual([['Done']]);
    expect(await rowsOf(server.address, { patterns: ['root.asked.**'] })).toEqual([[`${START}`, '1']]);
    expect((await read(server.address, {}, 'show timeseries root.asked.d.v')).names[0]).toMatch(/^timeseries$/i);
  });

  test('tells faults apart, and never repeats a password', async () => {
    const at = (login) => server.address.replace('root', login);
    const wrong = await tidescope(['convert', file, at('root:sesame')]);
    expect(wrong).toMatchObject({ code: 1, stderr: expect.stringContaining('refused the login of root') });
    expect(wrong.stderr).not.toContain('sesame');
    expect(await failure(read(server.address, {}, 'select from'))).toMatchObject({ code: 'sql' });
    await change(server.address, "create user anna 'secret'");
    passwords.set(at('anna'), 'secret');
    expect(await failure(convert(file, at('anna')))).toMatchObject({ code: 'permission' });
    const compact = await failure(read(server.address, PLANT, undefined, { connection: { compact: true } }));
    expect(compact).toMatchObject({ code: 'unreachable', message: expect.stringContaining('compact protocol') });
    if (server.version < '2')
      expect(await failure(read(`${server.address}/db`))).toMatchObject({
        code: 'unsupported',
        message: expect.stringContaining('tables need 2.0'),
      });
  });

  describe('writing to a tree that has a schema', () => treeWrites(server));
}
