// A request is answered from the version that it names or fails, and a later version reads only what is new.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { Engine } from '../../src/core/engine/engine';
import { windowFromIpc } from '../../src/core/model/arrow';
import { createTask } from '../../src/core/model/task';
import { localStorage } from '../../src/core/storage/local';
import { batchTexts, testEngine, viewOf, viewTexts } from '../support/engine';

const engine = testEngine();
const task = createTask();
const root = fs.mkdtempSync(path.join(os.tmpdir(), 'tidescope-versions-'));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));
const newFolder = () => fs.mkdtempSync(path.join(root, 'case-'));

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
const timeOf = (row) => 1_700_000_000_000 + row * 1000;
const csvLines = (from, to, flow = (row) => row) =>
  range(from, to)
    .map((row) => `${timeOf(row)},${flow(row)}\n`)
    .join('');
const jsonLines = (from, to) =>
  range(from, to)
    .map((row) => `{"time":${timeOf(row)},"flow":${row}}\n`)
    .join('');
const HEADER = 'time,flow\n';

/** Writes rows in the format of a name. */
async function write(location, rows, flow = (row) => row) {
  const csv = path.join(newFolder(), 'log.csv');
  fs.writeFileSync(csv, HEADER + csvLines(0, rows, flow));
  await engine.handle('export', { view: viewOf(csv), target: { location, force: true } }, task);
  return location;
}

/** Takes a version as a tab does. `view` is held to it. */
async function hold(location, { follow = false, selection = {}, after = undefined } = {}) {
  const source = after?.view.source ?? viewOf(location).source;
  const version = await engine.handle('takeVersion', { source, follow }, task);
  return { version, view: { source: { ...source, version: version.id }, selection } };
}

/** Work for an engine that has never seen the source, as the one for jobs or one after a crash. */
async function inNewEngine(versions, work) {
  const other = new Engine({ secrets: async () => undefined });
  for (const version of versions) await other.handle('learnVersion', { version }, task);
  return work(other).finally(() => other.close());
}

const withSql = (view, text, joins = undefined) => ({ ...view, sql: { text, joins } });
const drift = async ({ view }) => (await engine.handle('drift', view, task)).kind;
const CHANGED = { code: 'changed' };

const CHANGES = {
  'a copy over it': (file, other) => fs.copyFileSync(other, file),
  'a rename over it': (file, other) => fs.renameSync(other, file),
  'other bytes of the same size and time': (file) => {
    const { atime, mtime, size } = fs.statSync(file);
    fs.writeFileSync(file, fs.readFileSync(file).fill(0x31, size >> 1, (size >> 1) + 4));
    fs.utimesSync(file, atime, mtime);
  },
  truncation: (file) => fs.truncateSync(file, fs.statSync(file).size >> 1),
  deletion: (file) => fs.rmSync(file),
};

describe.each(['csv', 'csv.gz', 'jsonl', 'parquet', 'arrow', 'xlsx', 'tsfile'])('a .%s file', (extension) => {
  it.each(Object.keys(CHANGES))('is said to have changed after %s, and is not exported', async (change) => {
    const folder = newFolder();
    const file = await write(path.join(folder, `log.${extension}`), 50);
    const other = await write(path.join(newFolder(), `log.${extension}`), 900, (row) => row * 7 + 1);
    const held = await hold(file);
    await engine.handle('open', { ...held.view, whole: true }, task);
    expect(await drift(held)).toBe('none');
    CHANGES[change](file, other);

    expect(await drift(held)).toBe('changed');
    await expect(inNewEngine([held.version], (late) => viewTexts(late, held.view))).rejects.toMatchObject(CHANGED);
    const target = { location: path.join(folder, 'out.csv') };
    await expect(engine.handle('export', { view: held.view, target }, task)).rejects.toMatchObject(CHANGED);
    expect(fs.readdirSync(folder).filter((name) => name.includes('out'))).toEqual([]);
  });
});

it('holds SQL over Parquet, which DuckDB reads by its name, and a join of it', async () => {
  const file = await write(path.join(newFolder(), 'log.parquet'), 50);
  const [held, own] = [await hold(file), await hold(await write(path.join(newFolder(), 'own.csv'), 3))];
  const sum = (table) => `select sum(flow) from ${table}`;
  const joins = [{ name: 'other', ...held.view }];
  const views = [withSql(held.view, sum('tsfile_table')), withSql(own.view, sum('other'), joins)];
  for (const view of views) expect(await viewTexts(engine, view)).toEqual([['1225']]);
  fs.renameSync(await write(path.join(newFolder(), 'log.parquet'), 60), file);
  for (const view of views) await expect(viewTexts(engine, view)).rejects.toMatchObject(CHANGED);
});

it('keeps to the rows that it opened when a file grows or a folder gains a file, and fails when one goes', async () => {
  const folder = newFolder();
  const [first, second] = ['a.csv', 'b.csv'].map((name) => path.join(folder, name));
  fs.writeFileSync(first, HEADER + csvLines(0, 5));
  fs.writeFileSync(second, HEADER + csvLines(5, 8));
  const held = await hold(folder, { selection: { form: 'rows' } });
  fs.writeFileSync(path.join(folder, 'notes.md'), 'No data.');
  expect(await drift(held)).toBe('none');
  fs.appendFileSync(second, csvLines(8, 20));
  fs.writeFileSync(path.join(folder, 'c.csv'), HEADER + csvLines(20, 30));
  expect(await drift(held)).toBe('newer');
  const count = (late) => viewTexts(late, withSql(held.view, 'select count(*) from tsfile_table'));
  expect(await inNewEngine([held.version], count)).toEqual([['8']]);
  const target = { location: path.join(newFolder(), 'out.csv') };
  expect((await engine.handle('export', { view: held.view, target }, task)).rows).toBe(8);
  fs.rmSync(first);
  expect(await drift(held)).toBe('changed');
  await expect(inNewEngine([held.version], count)).rejects.toMatchObject(CHANGED);
});

it('holds worker threads to the version, and counts a file of deletions as part of it', async () => {
  const folder = newFolder();
  const file = await write(path.join(folder, 'a.tsfile'), 4000);
  const held = await hold(folder, { selection: { partitions: 2 } });
  fs.writeFileSync(`${file}.mods`, `DELETION,root.log.flow,99999999,0,${timeOf(999)}\n`);
  await write(path.join(folder, 'b.tsfile'), 5000);
  expect(await drift(held)).toBe('newer');
  expect(await viewTexts(engine, held.view)).toHaveLength(4000);
  fs.rmSync(path.join(folder, 'b.tsfile'));
  const next = await hold(file);
  expect(await viewTexts(engine, next.view)).toHaveLength(3000);
  fs.rmSync(`${file}.mods`);
  expect(await drift(next)).toBe('changed');
});

it('says changed, not damaged, to a command whose file is written over while it is read', async () => {
  const file = await write(path.join(newFolder(), 'log.tsfile'), 4000);
  const notices = [];
  const own = createTask({ notify: (notice) => notices.push(notice) });
  await engine.handle('open', viewOf(file), own);
  fs.writeFileSync(file, Buffer.alloc(fs.statSync(file).size * 2, 7));
  await expect(viewTexts(engine, viewOf(file), own)).rejects.toMatchObject(CHANGED);
  expect(notices).toEqual([]);
});

/** Counts the bytes that are read from files below a folder while `work` runs. */
async function countBytes(folder, work) {
  let bytes = 0;
  const { open } = localStorage;
  const spy = vi.spyOn(localStorage, 'open').mockImplementation(async (location) => {
    const file = await open(location);
    const read = file.read.bind(file);
    file.read = (offset, length) => {
      if (location.startsWith(folder)) bytes += length;
      return read(offset, length);
    };
    return file;
  });
  await work().finally(() => spy.mockRestore());
  return bytes;
}

/** What a tab asks for when it is at the end of a view. */
async function show({ view }) {
  const notices = [];
  const own = createTask({ notify: ({ level, message }) => level !== 'info' && notices.push(message) });
  await engine.handle('open', { source: view.source, whole: true }, own);
  const { fields, chartable } = await engine.handle('describe', { view }, own);
  const { rows } = await engine.handle('count', { view }, own);
  const request = { view, start: rows - 1, count: 1, columns: [...fields.keys()] };
  const [last] = batchTexts(fields, windowFromIpc(await engine.handle('rows', request, own)));
  const chart = await engine.handle('chart', { view, series: chartable.map(({ id }) => id), widthPx: 50 }, own);
  return { rows, last, chart, notices, types: fields.map(({ type }) => type) };
}

/** The same version, read from its start under another revision. */
const showAnew = ({ view }) => show({ view: { ...view, source: { ...view.source, revision: Math.random() } } });

describe('following', () => {
  const selection = { form: 'rows' };
  it.each([
    ['csv', HEADER, csvLines],
    ['jsonl', '', jsonLines],
  ])('reads only the new lines of a .%s file, and leaves out a half-written one', async (extension, head, lines) => {
    const folder = newFolder();
    const file = path.join(folder, `log.${extension}`);
    let rows = 200_000;
    fs.writeFileSync(file, head + lines(0, rows));
    let held = await hold(file, { follow: true, selection });
    await show(held);
    for (const added of [1, 3, 40]) {
      const text = lines(rows, rows + added + 1);
      fs.appendFileSync(file, text.slice(0, -3));
      let shown;
      const bytes = await countBytes(folder, async () => {
        held = await hold(file, { follow: true, selection, after: held });
        shown = await show(held);
      });
      rows += added;
      expect(shown).toMatchObject({ rows, last: [String(timeOf(rows - 1)), String(rows - 1)], notices: [] });
      expect(bytes).toBeLessThan(300_000);
      if (added === 40) expect(shown).toEqual(await showAnew(held));
      fs.appendFileSync(file, text.slice(-3));
      rows++;
    }
    expect(fs.statSync(file).size).toBeGreaterThan(4_000_000);
  });

  it.each([
    ['a decimal in a column of integers', `${timeOf(30_000)},1.5\n`],
    ['a repeated time', `${timeOf(5)},1\n`],
    ['text that is not ASCII', `${timeOf(30_000)},停机\n`],
    ['a footer', 'Total,5\n'],
  ])('gives what a fresh opening gives after %s', async (_, line) => {
    const file = path.join(newFolder(), 'log.csv');
    fs.writeFileSync(file, HEADER + csvLines(0, 30_000));
    const first = await hold(file, { follow: true, selection });
    const before = await show(first);
    fs.appendFileSync(file, line);
    const held = await hold(file, { follow: true, selection, after: first });
    expect(await show(held)).toEqual(await showAnew(held));
    expect(await show(first)).toEqual(before);
  });

  it('goes on through an unsealed TsFile from where it was, until the file is sealed', async () => {
    const whole = fs.readFileSync('test/fixtures/tsfile/v4-2.4.0-example.tsfile');
    const file = path.join(newFolder(), 'live.tsfile');
    fs.writeFileSync(file, '');
    let held;
    const counts = new Set();
    for (let size = 0; size < whole.length;) {
      fs.appendFileSync(file, whole.subarray(size, (size += 37)));
      held = await hold(file, { follow: true, after: held });
      const notices = [];
      const own = createTask({ notify: ({ level }) => notices.push(level) });
      const rows = await viewTexts(engine, held.view, own);
      expect(rows).toEqual(await inNewEngine([held.version], (late) => viewTexts(late, held.view)));
      expect(notices.filter((level) => level !== 'info')).toEqual([]);
      counts.add(rows.flat().filter(Boolean).length);
    }
    expect(counts.size).toBeGreaterThan(2);
    expect(await viewTexts(engine, held.view)).toEqual(await viewTexts(engine, viewOf(file)));
  });

  it('reads only the new part of an unsealed TsFile', async () => {
    const csv = path.join(newFolder(), 'log.csv');
    const lines = range(0, 300_000).map((row) => `${timeOf(row)},root.d${100 + ((row / 3000) | 0)},${Math.sin(row)}\n`);
    fs.writeFileSync(csv, `time,device,flow\n${lines.join('')}`);
    const folder = newFolder();
    const [sealed, file] = [path.join(newFolder(), 'all.tsfile'), path.join(folder, 'live.tsfile')];
    await engine.handle('export', { view: viewOf(csv), target: { location: sealed } }, task);
    const whole = fs.readFileSync(sealed);
    const [early, late] = [0.9, 0.93].map((share) => Math.round(whole.length * share));
    fs.writeFileSync(file, whole.subarray(0, early));
    const first = await hold(file, { follow: true, selection: { form: 'narrow' } });
    const before = await show(first);
    fs.appendFileSync(file, whole.subarray(early, late));
    let shown, held;
    const bytes = await countBytes(folder, async () => {
      held = await hold(file, { follow: true, selection: { form: 'narrow' }, after: first });
      shown = await show(held);
    });
    expect(shown.rows).toBeGreaterThan(before.rows);
    expect(shown).toEqual(await showAnew(held));
    expect(bytes).toBeLessThan(whole.length / 3);
  });
});
