// Planning and publishing, which need no Spark.
import { status } from '@grpc/grpc-js';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { abortWrite, beginWrite, commitWrite, whileOpen } from '../../src/core/spark/commit';
import { computedNames, needsOf } from '../../src/core/spark/needs';
import { planJob } from '../../src/core/spark/plan';
import { narrowToTask, withRows } from '../../src/core/spark/rows';
import { createTask } from '../../src/core/model/task';
import { parseSparkAddress } from '../../src/core/spark/client/address';
import { sparkError } from '../../src/core/spark/client/faults';
import { tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const folder = scratchFolder();
const task = createTask();
const plan = (location, request) => planJob(engine, { locations: [location] }, request, async () => undefined, task);

/** What the tasks of a plan read together, with nulls where a task lacks a column. */
async function rowsOf(location, { fields, parts, task: job }) {
  const rows = [];
  for (const { files = [location], from, to } of parts) {
    const own = { ...job, selection: { ...job.selection, from, to } };
    await withRows(engine, { ...job.source, locations: files }, own, task, async (whole) => {
      const table = narrowToTask(whole, own);
      const names = table.fields.map(({ name }) => name);
      expect(fields.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
      for (const row of await tableTexts(table)) rows.push(fields.map(({ name }) => row[names.indexOf(name)] ?? null));
    });
  }
  return rows;
}

/** A folder with a file of 100 rows for each list of columns, one after the other in time. */
async function filesOf(name, columnLists, { start = 0, ...target } = {}) {
  for (const [at, columns] of columnLists.entries()) {
    const csv = path.join(folder, `${name}-${at}.csv`);
    const lines = Array.from({ length: 100 }, (_, row) => [start * at + at * 100 + row, ...Object.values(columns)]);
    writeFileSync(csv, [['time', ...Object.keys(columns)], ...lines].join('\n'));
    const tags = Object.keys(columns).filter((column) => column.startsWith('tag'));
    const view = viewOf(csv, {}, undefined, { deviceColumns: tags.length ? tags : undefined });
    await engine.handle(
      'export',
      { view, target: { ...target, location: path.join(folder, name, `${at}.tsfile`) } },
      task,
    );
  }
  return path.join(folder, name);
}

describe('the parts of a plan', () => {
  const SELECTIONS = [{ form: 'wide' }, { form: 'narrow' }, { allColumns: true }, { from: '35', to: '150' }];
  async function expectWhole(location, selections = SELECTIONS) {
    for (const selection of selections)
      for (const partitions of [2, 7])
        expect(await rowsOf(location, await plan(location, { selection: { ...selection, partitions } }))).toEqual(
          await viewTexts(engine, viewOf(location, selection)),
        );
  }

  it('read one of two databases’ tables, and none unless it is named', async () => {
    const location = fixture('tsfile-cases/two-databases');
    await expectWhole(location, [{ table: 'north.meter' }, { table: 'south.meter' }]);
    await expect(plan(location, {})).rejects.toThrow('north.meter and south.meter');
    expect((await plan(location, { anyTable: true })).note.tables).toEqual(['north.meter', 'south.meter']);
  });

  it.each(['v0.12', 'v2-tree', 'v2-table', 'v2-unsealed'])('add up to the data directory %s', (name) =>
    expectWhole(fixture('datadir', name)),
  );

  it('are of about equal size, and name only the files that overlap them', async () => {
    const location = await filesOf('days', [
      { 'root.a.x(INT32)': 1 },
      { 'root.a.x': 2.5 },
      { 'root.b.y': 3 },
      { 'root.b.x(INT32)': 4 },
    ]);
    const { parts } = await plan(location, { selection: { partitions: 4 } });
    expect(parts.map(({ files }) => files.map((file) => path.basename(file)))).toEqual(
      [0, 1, 2, 3].map((at) => [`${at}.tsfile`]),
    );
    await expectWhole(location, [...SELECTIONS, { patterns: ['root.b.y'] }, { unfold: ['site'] }]);
  });

  it('keep the columns of a name with two types, and of a table that gained a tag', async () => {
    await expectWhole(await filesOf('types', [{ 'root.a.x': 1 }, { 'root.a.x': 'text' }]));
    const tables = [
      { tag1: 'a', tag2: 'b', v: 1 },
      { tag1: 'a', tag2: 'b', tag3: 'c', v: 2 },
    ];
    await expectWhole(await filesOf('tags', tables, { model: 'table', table: 't' }));
  });

  it('all have the unit that was guessed for the whole', async () => {
    const location = await filesOf('units', [{ 'root.a.x': 1 }, { 'root.a.x': 2 }], { start: 2e15 });
    expect((await plan(location, { selection: { partitions: 2 } })).task.source.timeUnit).toBe('us');
  });

  it('leave out the columns that a query does not name, but none of the rows', async () => {
    const location = fixture('datadir/v2-tree');
    const planned = await plan(location, {
      needs: needsOf('select count(*), max(`ROOT.plant.pump.rpm`) from tsfile_table'),
    });
    expect(await rowsOf(location, planned)).toEqual(
      (await viewTexts(engine, viewOf(location))).map((row) => [row[0], row[2]]),
    );
  });
});

describe('what a query needs', () => {
  it.each([
    ['time >= 5 and (a or b) and time < 9', '5', '9'],
    ['a > 1 and `TIME` between -5 and 7 order by a', '-5', '7'],
    ['time = 3', '3', '3'],
    ['time > 5 or a', undefined, undefined],
    ['not time > 5', undefined, undefined],
    ['time > 5 - a and a + time < 9 and time <> 7 and time < 1.5', undefined, undefined],
    ['time not between 1 and 2', undefined, undefined],
    ['a between false and time > 5', undefined, undefined],
    ['case when a and time > 5 and b then c end', undefined, undefined],
    ["a = 'x and time > 5 and y'", undefined, undefined],
  ])('bounds the time of "%s"', (condition, from, to) => {
    expect(needsOf(`select a from tsfile_table where ${condition}`)).toMatchObject({ from, to });
  });

  it.each([
    'select * from tsfile_table',
    'select distinct * from tsfile_table',
    'select count(tsfile_table.*) from tsfile_table',
    'select hash(a, *) from tsfile_table',
    'select count(distinct *) from tsfile_table',
    'select a from tsfile_table t(a, b)',
    'select a from tsfile_table natural join other',
    'select a from tsfile_table where a > (select avg(b) from tsfile_table)',
    "select identifier('a') from tsfile_table",
    "select 'it\\'s', * , 'x' from tsfile_table",
  ])('takes every column for "%s"', (sql) => expect(needsOf(sql).names).toBeUndefined());
});

it.each([
  ['select * from tsfile_table', false],
  ['select a, `TS` from tsfile_table where a > 1 order by ts desc limit 5', false],
  ['select ts, count(*) from tsfile_table group by ts', false],
  ['select * from tsfile_table where ts > now()', true],
  ['select ts as other from tsfile_table', true],
  ['select 5L ts from tsfile_table', true],
  ['select greatest(a, ts, b) from tsfile_table', true],
  ['select a is distinct from ts from tsfile_table', true],
  ['select hash(a, *, b) from tsfile_table', true],
  ['select ts from tsfile_table union select now()', true],
])('tells whether "%s" may compute with ts', (sql, computes) => {
  expect(computedNames(sql)?.includes('ts') ?? true).toBe(computes);
});

describe('a folder that a job writes', () => {
  it('is refused if it exists, or holds the source, or the driver cannot see a part', async () => {
    const location = path.join(folder, 'written');
    mkdirSync(location);
    cpSync('resources/plant.tsfile', path.join(location, 'part-00000.tsfile'));
    await expect(beginWrite({ location }, { mode: 'create' }, task)).rejects.toMatchObject({ code: 'exists' });
    await expect(beginWrite({ location }, { mode: 'overwrite', sources: [location] }, task)).rejects.toThrow(
      'it holds the source',
    );
    for (const mode of ['append', 'overwrite'] as const) {
      const staging = await beginWrite({ location }, { mode }, task);
      const parts = ['seen', 'unseen'].map((name) => path.join(staging, name));
      cpSync('resources/plant.tsfile', parts[0]);
      await expect(commitWrite({ location }, { mode, staging, parts }, task)).rejects.toThrow('every node mounts');
      expect([readdirSync(location), existsSync(parts[0])]).toEqual([['part-00000.tsfile'], false]);
    }
  });

  it('keeps nothing of a task that outlives its job', async () => {
    const target = { location: path.join(folder, 'late/out') };
    const job = { staging: await beginWrite(target, { mode: 'create' }, task) };
    await whileOpen(target, job, async () => {
      await abortWrite(target, job);
      cpSync('resources/plant.tsfile', path.join(job.staging, 'attempt/out.tsfile'));
    });
    expect(readdirSync(path.join(folder, 'late'))).toEqual([]);
    await expect(whileOpen(target, job, async () => {})).rejects.toThrow('A worker of Spark cannot see');
  });
});

it.each([
  '[DATA_SOURCE_NOT_FOUND] Failed to find the data source: tidescope. Make sure the provider name is correct.',
  "Job aborted due to stage failure: Traceback\n\nModuleNotFoundError: No module named 'pyspark_tidescope'",
])('says to install the module when Spark answers %j', (text) => {
  expect(sparkError({ code: status.INTERNAL, text, server: 'host:15002', tls: false }).message).toContain(
    'install it with pip',
  );
});

it('reads the parameters of an address, and repeats no token of a malformed one', () => {
  expect(parseSparkAddress('sc://Host/;use_ssl=true;token=a+b%3D;x-cluster=7')).toMatchObject({
    server: 'Host:15002',
    tls: true,
    token: 'a+b=',
    headers: { 'x-cluster': '7' },
  });
  expect(() => parseSparkAddress('sc://host/x;token=sesame')).toThrow(/^(?!.*sesame).*looks like/);
});
