// Copies of the server of whole-server.test.ts. The tests build on each other.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { javaTables } from '../oracle/oracle';
import { serverAnswers } from '../oracle/server-answers';
import { tidescope } from '../support/cli';
import { fixture } from '../support/files';
import { change, convert, failure, folder, planOf, rowsOf, START } from './support';

const ALL = { allDatabases: true };
const backup = path.join(folder, 'backup');

const TREE_QUESTIONS = [
  'show timeseries root.plant.**',
  'show devices root.plant.**',
  'show databases root.plant',
  'show databases root.empty',
  'show databases root.deep.**',
  'show all ttl',
  'show device templates',
  'show nodes in device template van',
  'show paths set device template van',
  'select ** from root.plant',
];
const TABLE_QUESTIONS = [
  'show databases',
  'select * from information_schema.tables',
  'select * from information_schema.columns',
  'describe line',
  'show devices from line',
  'select * from line',
  'select * from other.line',
];

/** What Apache's client finds on a server. */
async function contentsOf({ port }) {
  const [tree, tables] = await Promise.all([
    serverAnswers(port, undefined, TREE_QUESTIONS),
    serverAnswers(port, 'works', TABLE_QUESTIONS),
  ]);
  return { ...tree, ...tables };
}

/** A copy of the backup, with another schema. */
function editedBackup(name, edit) {
  const copy = path.join(folder, name);
  cpSync(backup, copy, { recursive: true });
  const file = path.join(copy, 'iotdb-schema.json');
  const schema = JSON.parse(readFileSync(file, 'utf8'));
  edit(schema);
  writeFileSync(file, JSON.stringify(schema));
  return copy;
}

export function copies({ first, second, old }) {
  const namesOn = async (address, sql) => (await rowsOf(address, {}, sql)).map(([name]) => name).sort();
  async function emptySecond() {
    const drops = ['works', 'hollow', 'other'].map((name) => `drop database if exists ${name}`);
    await change(`${second.address}?sql_dialect=table`, drops.join(';'));
    if ((await namesOn(second.address, 'show databases')).length > 0)
      await change(second.address, 'delete database root.**; drop device template van');
    // A rule outlives the database that it was in.
    for (const rule of await namesOn(second.address, 'show all ttl'))
      if (rule !== 'root.**') await change(second.address, `unset ttl from ${rule}`);
  }
  let original;

  test('to a folder and from there to a second server, which Apache’s client finds alike', async () => {
    const saved = await tidescope(['convert', first.address, backup, '--all-databases']);
    expect(saved).toMatchObject({ code: 0, stdout: '', stderr: expect.stringContaining('root.__system is left out') });
    const plan = await planOf(backup, second.address);
    expect(plan).toMatchObject({ verdict: 'accepted', text: expect.stringContaining('6 databases, 10 series') });
    expect(await namesOn(second.address, 'show databases')).toEqual([]);

    const restored = await tidescope(['convert', backup, second.address]);
    expect(restored).toMatchObject({ code: 0, stderr: expect.not.stringContaining('warning') });
    original = await contentsOf(first);
    expect(Object.values(original).filter((rows) => rows.length === 0)).toEqual([]);
    expect(await contentsOf(second)).toEqual(original);
    expect(await namesOn(second.address, 'show databases')).toEqual(['root.deep.er', 'root.empty', 'root.plant']);
  });

  test('to TsFiles that Apache’s reader opens, and that keep two tables of one name apart', async () => {
    const files = ['tree.tsfile', 'sequence/works/0/0/tables.tsfile'].map((name) => path.join(backup, name));
    const [tree, works] = await javaTables(files);
    expect(tree[''].map((row) => row['root.plant.boiler.temp'])).toEqual([null, 1.5, 2.25]);
    expect(works.line).toHaveLength(4);
    expect(await rowsOf(backup, { table: 'other.line' })).toEqual([['1', 'a', '99']]);
  });

  test('from server to server', async () => {
    await emptySecond();
    expect(await convert(first.address, second.address, ALL)).toMatchObject({ unwritten: 0 });
    expect(await contentsOf(second)).toEqual(original);
  });

  test('from a stored backup of version 1', async () => {
    await emptySecond();
    expect(await convert(fixture('iotdb-backup-1'), second.address)).toMatchObject({
      unwritten: 0,
      notices: expect.not.arrayContaining([expect.stringContaining('Not kept')]),
    });
    expect(await contentsOf(second)).toEqual(original);
  });

  test('when it is empty, and when it has only tables', async () => {
    const [empty, tables] = ['empty', 'tables'].map((name) => path.join(folder, name));
    await emptySecond();
    expect(await convert(second.address, empty, ALL)).toMatchObject({ points: 0 });
    await convert(`${first.address}/other`, `${second.address}/other`);
    expect(await convert(second.address, tables, ALL)).toMatchObject({ points: 1 });
    await change(`${second.address}/other`, 'drop database other');
    expect(await convert(empty, second.address)).toMatchObject({ points: 0 });
    await convert(tables, second.address);
    expect(await rowsOf(`${second.address}/other`)).toEqual([['1', 'a', '99']]);
  });

  test('without a TTL that would hide its points, or the data that the target has', async () => {
    await emptySecond();
    await change(second.address, 'create database root.deep.er; insert into root.deep.er.d(time, v) values (1, 1)');
    const aged = editedBackup('aged', ({ tree, tableDatabases }) => {
      // The pump falls to the rule above it once its own is left out.
      tree.ttls.find((rule) => rule.path === 'root.plant.pump').ms = '1000';
      tree.ttls.push({ path: 'root.plant.**', ms: '2000' });
      tree.views.push({ path: 'root.plant.views.v', source: 'root.plant.boiler.temp * 2' });
      tableDatabases.at(-1).tables[0].ttlMs = '3000';
    });
    expect((await planOf(aged, second.address)).text).toContain('warning: Not set, because it would hide');
    const told = (await convert(aged, second.address)).notices.join('\n');
    expect(told).toContain('points of this copy: the TTL of root.plant.pump (1000 ms), root.plant.** (2000 ms).');
    expect(told).toContain('points of this copy: the TTL of works.line (3000 ms).');
    expect(told).toContain('already has: the TTL of root.deep.er.** (9999999999999 ms).');
    expect(told).toMatch(/Not kept .*views \(root.plant.views.v\).*View is not supported/);
    expect(await namesOn(second.address, 'select flow from root.plant.pump')).toEqual(['5']);
    expect(await rowsOf(`${second.address}/works`, { table: 'line' })).toHaveLength(4);
    expect(await namesOn(second.address, 'show all ttl')).toContain('root.plant.fleet.**');
  });

  test('in part, with the schema of that part', async () => {
    await convert(`${first.address}/works`, `${second.address}/renamed`, {}, { table: 'line' });
    for (const sql of ['describe line', 'select * from line order by time, site'])
      expect(await rowsOf(`${second.address}/renamed`, {}, sql)).toEqual(
        await rowsOf(`${first.address}/works`, {}, sql),
      );
    expect(await rowsOf(`${second.address}/renamed`, {}, 'show tables')).toEqual([['line', '77777777777777']]);
    await convert(first.address, second.address, {}, { patterns: ['root.__system.**'] });
    expect(await rowsOf(second.address, { patterns: ['root.__system.**'] })).toEqual([['1', '1']]);
  });

  test('to an older server, which says once what it cannot hold', async () => {
    const { code, stderr } = await tidescope(['convert', backup, old.address, '--all-databases']);
    expect(stderr).toContain('these databases are left out: hollow, other, works.');
    expect(stderr.match(/Not kept.*/g)).toEqual([expect.stringMatching(/templates \(van\).*compressors.*TTLs/)]);
    expect(code).toBe(1);
    const [temp] = await rowsOf(old.address, {}, 'show timeseries root.plant.boiler.temp');
    expect(temp.slice(0, 7)).toEqual([
      'root.plant.boiler.temp',
      'heat',
      'root.plant',
      'FLOAT',
      'RLE',
      'SNAPPY',
      expect.stringContaining('°C'),
    ]);
    expect(await rowsOf(old.address, { patterns: ['root.plant.fleet.car.v'] })).toEqual([[`${START}`, '1']]);
    expect(await rowsOf(old.address, {}, 'show all ttl')).toContainEqual(['root.deep.er', '9999999999999']);
  });

  test('to a file, which names what it leaves out', async () => {
    for (const name of ['tree.tsfile', 'tree.csv']) {
      const file = path.join(folder, name);
      const { code, stderr } = await tidescope(['convert', first.address, file]);
      expect(stderr).toContain('warning: Only the tree model is exported. Left out: the table databases other, works.');
      expect(stderr.match(/does not keep the aliases, tags, attributes, templates, TTLs/g)).toHaveLength(1);
      expect(code).toBe(0);
      expect(await rowsOf(file)).toHaveLength(3);
    }
    const plain = await convert(first.address, path.join(folder, 'own.tsfile'), {}, { patterns: ['root.__system.**'] });
    expect(plain.notices).toEqual([expect.stringContaining('does not keep the encodings or empty series')]);
    const table = path.join(folder, 'line.tsfile');
    const { stderr } = await tidescope(['convert', first.address, table, '--table', 'works.line']);
    expect(stderr).toContain('does not keep the column categories, TTLs');
    expect(await rowsOf(table, { table: 'line' })).toHaveLength(4);
  });

  test('whole or not at all, and never over other files', async () => {
    expect(await failure(convert(first.address, backup, ALL))).toMatchObject({ code: 'exists' });
    expect(await convert(first.address, backup, { ...ALL, force: true })).toMatchObject({ files: 5 });
    const dataDirectory = path.join(folder, 'data');
    mkdirSync(path.join(dataDirectory, 'sequence'), { recursive: true });
    expect(await failure(convert(first.address, dataDirectory, { ...ALL, force: true }))).toMatchObject({ code: 'io' });
    const failed = path.join(folder, 'failed');
    expect(await failure(convert(first.address, failed, ALL, { patterns: ['root.nope'] }))).toMatchObject({
      code: 'not-found',
    });
    expect(readdirSync(folder).filter((name) => name.includes('failed'))).toEqual([]);
    for (const [from, to, more] of [
      [first.address, `${failed}.csv`],
      [`${first.address}/works`, failed],
      [first.address, `${second.address}/works`],
      [first.address, failed, { model: 'table' }],
      [path.join(folder, 'tree.csv'), second.address],
    ])
      expect(await failure(convert(from, to, { ...ALL, ...more }))).toMatchObject({ code: 'usage' });
    expect(existsSync(failed)).toBe(false);
  });

  test('only from a sound backup', async () => {
    const restore = (name, edit) => failure(convert(editedBackup(name, edit), second.address));
    expect(await restore('newer', (schema) => (schema.version = 2))).toMatchObject({ code: 'unsupported' });
    expect(await restore('odd', ({ tree }) => (tree.ttls[0].ms = '1 or so'))).toMatchObject({
      code: 'corrupt',
      message: expect.stringContaining('tree.ttls.0.ms'),
    });
    const cut = editedBackup('cut', () => {});
    truncateSync(path.join(cut, 'sequence/works/0/0/tables.tsfile'), 100);
    expect((await failure(convert(cut, second.address))).message).toContain('The backup is not whole');
  });
}
