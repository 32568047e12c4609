import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/core/model/time';
import { MAX_OPEN_FILES } from '../../src/core/storage/local';
import { javaWrite, Plan } from '../oracle/oracle';
import { queryRows } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { readRows } from '../support/rows';
import { expectRows, open, openBytes, rowsOf, scanAll } from './store';

const scratch = scratchFolder();
const at = (...parts) => path.join(scratch, ...parts);
const span = (from, to, step = 1) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);

function series(times, valueAt, column = 's|INT32|PLAIN|LZ4', device = 'root.a.d') {
  const plan = new Plan({ MaxNumberOfPointsInPage: 10 }).device(device, [column]);
  for (const time of times) plan.row(device, time, { s: valueAt(time) });
  return plan;
}

const valuesOf = async (location, options) =>
  (await rowsOf(await open(location, options))).map((row) => Object.values(row)[1]);

it('needs no .resource file, and takes a glob that matches side files, with Chinese names', async () => {
  cpSync(fixture('datadir', 'v2-tree'), at('数据'), { recursive: true });
  for (const name of readdirSync(at('数据'), { recursive: true }))
    if (name.endsWith('.resource')) truncateSync(at('数据', name), 9);
  copyFileSync(fixture('tsfile', 'v4-2.4.0-example.tsfile'), at('温度.TSFILE'));
  for (const location of [at('数据'), at('数据/*/*/*/*/*')]) {
    const opened = await open(location);
    expectRows(await rowsOf(opened), readRows(fixture('datadir', 'v2-tree.expected.jsonl')));
    expect(opened.notices).toMatchObject([{ level: 'info', kind: 'deletions' }]);
  }
  expect(await rowsOf(await open(at('温度.TSFILE')))).toHaveLength(6);
});

it.skipIf(!existsSync('/proc/self/fd'))('opens many files with progress and few handles', async () => {
  mkdirSync(at('many'));
  for (const index of span(1, 1000))
    copyFileSync(fixture('tsfile', 'v4-2.4.0-example.tsfile'), at('many', `${index}.tsfile`));
  const handles = () => readdirSync('/proc/self/fd').length;
  const before = handles();
  const counts = [];
  const opened = await open(at('many'), { progress: () => counts.push(handles()) });
  expect(await rowsOf(opened)).toHaveLength(6);
  expect(counts.length).toBeGreaterThan(10);
  expect(Math.max(...counts, handles()) - before).toBeLessThanOrEqual(MAX_OPEN_FILES);
});

describe.skipIf(lacks('java', 'maven', 'python'))("files of Apache's writer", () => {
  const silent = {
    full: () => false,
    first: (t) => t <= 10,
    middle: (t) => t > 10 && t <= 20,
    last: (t) => t > 20 && t <= 30,
    absent: (t) => t > 30 && t <= 60,
  };
  const alignedRow = (time) =>
    Object.fromEntries(Object.entries(silent).map(([name, isNull]) => [name, isNull(time) ? null : time]));
  const markers = [1.5, NaN, 2.5, NaN];

  beforeAll(async () => {
    const aligned = () => {
      const plan = new Plan({ MaxNumberOfPointsInPage: 10 }).device(
        'root.a.d',
        Object.keys(silent).map((name) => `${name}|INT32|PLAIN|LZ4`),
        { aligned: true },
      );
      for (const time of span(1, 90)) (time % 30 === 1 ? plan.flush() : plan).row('root.a.d', time, alignedRow(time));
      return plan;
    };
    const big = new Plan({ MaxNumberOfPointsInPage: 500 }).device(
      'root.a.d',
      ['x|DOUBLE|GORILLA|LZ4', 'y|DOUBLE|GORILLA|LZ4'],
      { aligned: true },
    );
    for (const time of span(1, 25_000)) big.row('root.a.d', time, { x: Math.sin(time), y: Math.cos(time) });
    await javaWrite({
      [at('hundred.tsfile')]: series(span(1, 100), (time) => time),
      [at('aligned-4.tsfile')]: aligned(),
      [at('big.tsfile')]: big,
      [at('plain/1.tsfile')]: series(span(1, 60), () => 1),
      [at('plain/2.tsfile')]: series(span(20, 80, 2), () => 2 ** 40, 's|INT64|RLE|LZ4'),
      [at('object.tsfile')]: series(
        [1, 2],
        (time) => Uint8Array.of(0, 0, 0, 0, 0, 0, 0, time, 0x61),
        's|OBJECT|PLAIN|LZ4',
      ),
      [at('types/1.tsfile')]: series([1], () => 1),
      [at('types/2.tsfile')]: series([2], () => 'x', 's|TEXT|PLAIN|LZ4'),
      [at('db/sequence/root.a/0/0/9-10-0-0.tsfile')]: series([1, 2], () => 10),
      [at('db/sequence/root.a/0/0/9-9-0-0.tsfile')]: series([1, 2, 3], () => 9),
      [at('db/unsequence/root.a/0/0/1-1-0-0.tsfile')]: series([1], () => 1),
      ...Object.fromEntries(
        ['GORILLA', 'CHIMP'].map((name) => [
          at(`${name}.tsfile`),
          series(span(0, 3), (i) => markers[i], `s|DOUBLE|${name}|LZ4`),
        ]),
      ),
    });
    await javaWrite(
      { [at('aligned-3.tsfile')]: aligned(), [at('old.tsfile')]: series(span(1, 5), (time) => time) },
      { lib: '1.3.2' },
    );
  });

  it('leaves 89 of the times 1 to 100 when 10 to 20 are deleted, and can show them all', async () => {
    writeFileSync(
      at('hundred.tsfile.mods'),
      'DELETION,root.a.d.s,99999,10,20\nDELETION,root.a.d.s,7,50,60\nDELETION,root.a.d.s,99999,1,9',
    );
    expect(await valuesOf(at('hundred.tsfile'))).toEqual([...span(1, 9), ...span(21, 100)]);
    expect(await queryRows(at('hundred.tsfile'), 'select count(*) as n from tsfile_table')).toEqual([{ n: 89 }]);
    expect(await valuesOf(at('hundred.tsfile'), { showDeleted: true })).toEqual(span(1, 100));
  });

  it.each(['root.a', 'root.*', 'root.a.*', 'root.*.d'])(
    'takes %s in a .mods file of release 0.12 as a prefix',
    async (pattern) => {
      const opened = await openBytes(readFileSync(at('old.tsfile')), {
        'a.tsfile.mods': Buffer.from(`DELETION,${pattern},99999,2,4\n`),
      });
      expect((await rowsOf(opened)).map(({ time }) => time)).toEqual([1, 5]);
    },
  );

  it.each([3, 4])('pairs aligned columns that have pages and chunks of nulls, in format v%i', async (version) => {
    const expected = span(1, 90).map((time) => ({
      time,
      ...Object.fromEntries(Object.entries(alignedRow(time)).map(([name, value]) => [`root.a.d.${name}`, value])),
    }));
    expectRows(await rowsOf(await open(at(`aligned-${version}.tsfile`))), expected);
  });

  it('lets the later name win outside a data directory, and widens the type', async () => {
    expect(await valuesOf(at('plain'))).toEqual(
      [...span(1, 60), ...span(62, 80, 2)].map((time) => (time >= 20 && time % 2 === 0 ? 2 ** 40 : 1)),
    );
  });

  it('shows what is stored of an OBJECT, and says what that is', async () => {
    const opened = await open(at('object.tsfile'));
    expect((await rowsOf(opened)).map((row) => row['root.a.d.s'])).toEqual([
      '0x000000000000000161',
      '0x000000000000000261',
    ]);
    expect(opened.notices).toMatchObject([
      { level: 'warning', message: expect.stringContaining('s has the type OBJECT') },
    ]);
  });

  it('gives each type its own column where none holds both', async () => {
    const opened = await open(at('types'));
    expect(opened.store.catalog.devices[0].series.map(({ name }) => name)).toEqual(['s(INT32)', 's(TEXT)']);
    expect(opened.notices).toMatchObject([{ kind: 'types' }]);
  });

  it('lets unsequence win, then the higher version, also from a sub-folder', async () => {
    expect(await valuesOf(at('db'))).toEqual([1, 10, 9]);
    expect(await valuesOf(at('db/sequence/root.a/0'))).toEqual([10, 10, 9]);
  });

  it.each(['GORILLA', 'CHIMP'])("reads past data that equals %s's end marker", async (name) => {
    expect(await valuesOf(at(`${name}.tsfile`))).toEqual([1.5, 'NaN', 2.5, 'NaN']);
  });

  describe('costs, on 50 pages of a time column and two series', () => {
    async function costOf(request, opened, batches = Infinity) {
      opened ??= await open(at('big.tsfile'));
      const { costs, files } = opened.store;
      const before = { ...costs };
      let rows = 0;
      for await (const { times } of scanAll(opened, 0, request)) if (((rows += times.length), --batches === 0)) break;
      return {
        rows,
        pages: costs.pagesDecoded - before.pagesDecoded,
        share: (costs.bytesRead - before.bytesRead) / files[0].sizeBytes,
      };
    }

    it('decodes each page once, and reads each byte about once', async () => {
      const cost = await costOf({ ranges: [ALL_TIME] });
      expect(cost).toMatchObject({ rows: 25_000, pages: 150 });
      expect(cost.share).toBeLessThan(1.05);
    });

    it('counts rows from the time column alone', async () => {
      expect(await costOf({ wanted: [] })).toMatchObject({ rows: 25_000, pages: 50 });
    });

    it('reads under 5% for the first rows, and under 10% for a short range', async () => {
      expect((await costOf({ interactive: true }, undefined, 1)).share).toBeLessThan(0.05);
      const cost = await costOf({ ranges: [{ from: 20_010n, to: 20_019n }] });
      expect(cost).toMatchObject({ rows: 10, pages: 3 });
      expect(cost.share).toBeLessThan(0.1);
    });

    it('reads and decodes nothing to go back to a place, when browsing', async () => {
      const opened = await open(at('big.tsfile'));
      const request = { interactive: true, ranges: [{ from: 20_010n, to: 20_019n }] };
      await costOf(request, opened);
      expect(await costOf(request, opened)).toEqual({ rows: 10, pages: 0, share: 0 });
    });
  });
});
