// Many files as one source: what is read of their indexes, and that reading less loses nothing.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { summarize } from '../../src/core/analysis/summary/summarize';
import { pathMatcher, splitPath } from '../../src/core/model/paths';
import { ALL_TIME } from '../../src/core/model/time';
import { valueText } from '../../src/core/model/value-text';
import { localStorage } from '../../src/core/storage/local';
import { condenserOf } from '../../src/core/table/condense';
import { estimatePoints } from '../../src/core/table/partitions';
import { measureSeries } from '../../src/core/table/series-chart';
import { LISTED_PARTS } from '../../src/core/tsfile/scan/scan';
import { exportTable, tableOf, TIME } from '../export/support';
import { javaWrite, Plan } from '../oracle/oracle';
import { queryRows } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { memoryStorage, open, scanAll } from './store';

const CLOCK = { unit: 'ms', zone: 'UTC' };
const scratch = scratchFolder();
const at = (...parts) => path.join(scratch, ...parts);
const count = (length) => [...Array(length).keys()];

const listPaths = ({ store }) =>
  store.catalog.devices.flatMap(({ path: device, series }) => series.map(({ name }) => `${device}.${name}`));

/** The type and the points of each series that matches a pattern. */
async function pointsOf(opened, pattern, ranges = [ALL_TIME]) {
  const matches = pathMatcher(pattern);
  const found = {};
  for (const [device, info] of opened.store.catalog.devices.entries())
    for (const [index, { name, type }] of info.series.entries()) {
      if (!matches([...splitPath(info.path), name])) continue;
      const points = (found[`${info.path}.${name} ${type}`] = []);
      const request = { series: [index], wanted: [index], everyRow: false, ranges };
      for await (const { times, vectors } of scanAll(opened, device, request))
        times.forEach((time, row) => points.push(`${time} ${valueText(type, vectors[0], row)}`));
    }
  return found;
}

const openOnly = (location, pattern, options) =>
  open(location, { patterns: [pattern], wholeIndexBytes: 0, ...options });

/** Local files, with the bytes read of each. */
function countingStorage() {
  const bytesRead = new Map();
  const storage = {
    ...localStorage,
    async open(location) {
      const file = await localStorage.open(location);
      const read = (offset, length) => {
        bytesRead.set(path.basename(location), (bytesRead.get(path.basename(location)) ?? 0) + length);
        return file.read(offset, length);
      };
      return { location, size: file.size, read, close: () => file.close() };
    },
  };
  return { storage, bytesRead, total: () => [...bytesRead.values()].reduce((a, b) => a + b, 0) };
}

describe('a source that is opened for some series', () => {
  const samples = ['tsfile', 'tsfile-cpp', 'tsfile-cases', 'datadir'].flatMap((folder) =>
    readdirSync(fixture(folder))
      .filter((name) => /\.tsfile$|^v0\.12$|^[^.]+$/.test(name) && !/^(encoding|compressor)-/.test(name))
      .map((name) => `${folder}/${name}`),
  );

  it.each(samples)('has the same points of them in %s', async (sample) => {
    const whole = await open(fixture(sample));
    const paths = listPaths(whole);
    const spread = paths.filter((_, index) => index % Math.ceil(paths.length / 6) === 0).concat(paths.slice(-1));
    const levels = splitPath(paths.at(-1));
    const starred = [levels.with(-1, '*'), levels.with(-2, '*'), ['**', levels.at(-1)], [...levels.slice(0, -1), '**']];
    for (const pattern of [...spread, ...starred.map((each) => each.join('.'))]) {
      const narrowed = await openOnly(fixture(sample), pattern);
      expect(await pointsOf(narrowed, pattern), pattern).toEqual(await pointsOf(whole, pattern));
      await narrowed.store.close();
    }
    await whole.store.close();
  });
});

describe.skipIf(lacks('java', 'python'))("an archive from Apache's writer", () => {
  const FILES = 6;
  const WIDE = count(3000).map((index) => `s${index}`);
  const columns = (names) => names.map((name) => `${name}|INT32|PLAIN|UNCOMPRESSED`);

  /** File 2 lacks one series of each wide device, and one small device. */
  function planOf(file) {
    const plan = new Plan();
    const wide = WIDE.filter((name) => file !== 2 || name !== 's1500');
    const write = (device, names, aligned) => {
      plan.device(device, columns(names), { aligned });
      for (const time of [10 * file, 10 * file + 1])
        plan.row(device, time, Object.fromEntries(names.map((name) => [name, 1000 * time + Number(name.slice(1))])));
    };
    write('root.a.wide', wide, false);
    write('root.a.aligned', wide, true);
    for (const device of count(600)) if (file !== 2 || device !== 77) write(`root.a.d${device}`, ['s0', 's1'], false);
    return plan;
  }

  const expectedPoints = (number, lacking) =>
    count(FILES)
      .filter((file) => file !== lacking)
      .flatMap((file) => [10 * file, 10 * file + 1])
      .map((time) => `${time} ${1000 * time + number}`);

  let indexBytes;
  beforeAll(async () => {
    await javaWrite(Object.fromEntries(count(FILES).map((file) => [at('archive', `${file}.tsfile`), planOf(file)])));
    const { store } = await open(at('archive'));
    indexBytes = store.opened.reduce((sum, { bytes, dataEnd }) => sum + bytes.size - dataEnd, 0);
    await store.close();
  });

  it('opens by reading each index once, and no data', async () => {
    const { storage, total } = countingStorage();
    const { store } = await open(at('archive'), { storage });
    expect(total()).toBeLessThan(indexBytes * 1.01);
    expect(store.catalog.devices.find(({ path }) => path === 'root.a.wide').series[0]).toMatchObject({
      count: 2 * FILES,
      range: { from: 0n, to: 51n },
      exact: true,
    });
  });

  it('holds little more for six files than for one, beside its cache', async () => {
    const held = async (location) => {
      const { store } = await open(location);
      return store.heldBytes - store.costs.cachedBytes;
    };
    expect(await held(at('archive'))).toBeLessThan(1.05 * (await held(at('archive', '0.tsfile'))));
  });

  it.each(['root.a.wide.s2222', 'root.a.aligned.s2222', 'root.a.d333.s1'])(
    'reads under an eighth of the indexes to open and read %s',
    async (series) => {
      const { storage, total } = countingStorage();
      const points = await pointsOf(await openOnly(at('archive'), series, { storage }), series);
      expect(Object.values(points)).toEqual([expectedPoints(Number(series.split('.s')[1]))]);
      expect(total()).toBeLessThan(indexBytes / 8);
    },
  );

  it.each(['root.a.wide.s1500', 'root.a.aligned.s1500', 'root.a.d77.s0'])(
    'reads %s, which a file lacks',
    async (series) => {
      for (const opened of [await open(at('archive')), await openOnly(at('archive'), series)])
        expect(Object.values(await pointsOf(opened, series))).toEqual([
          expectedPoints(Number(series.split('.s')[1]), 2),
        ]);
    },
  );

  it('reads only a block of the index, and only of the files in a time range', async () => {
    const { storage, bytesRead, total } = countingStorage();
    const opened = await open(at('archive'), { storage });
    for (const { index } of opened.store.opened) opened.store.session.cache.delete(`index ${index.id} whole`);
    bytesRead.clear();
    const points = await pointsOf(opened, 'root.a.wide.s5', [{ from: 31n, to: 40n }]);
    expect(Object.values(points)).toEqual([['31 31005', '40 40005']]);
    expect([...bytesRead.keys()].sort()).toEqual(['3.tsfile', '4.tsfile']);
    expect(total()).toBeGreaterThan(2 * 256 * 40);
    expect(total()).toBeLessThan(2 * 256 * 70);
  });

  it('is summed up from statistics without a search of the indexes for each series', async () => {
    const { store, task } = await open(at('archive'));
    const selection = { patterns: ['root.a.wide.*', 'root.a.aligned.*'] };
    const before = store.costs.bytesRead;
    const { series } = await summarize({ store, selection, clock: CLOCK }, { fewestPoints: 0 }, task);
    expect(series).toHaveLength(2 * WIDE.length);
    for (const { measurement, count, min, max } of series) {
      const number = Number(measurement.slice(1));
      expect([count, min.text, max.text]).toEqual([number === 1500 ? 10 : 12, `${number}`, `${51000 + number}`]);
    }
    expect(store.costs.pagesDecoded).toBe(0);
    expect(store.costs.bytesRead - before).toBeLessThan(4 * indexBytes);
  });

  it('offers SQL no statistics of series that have a few points in each file', async () => {
    const { store } = await open(at('archive'));
    const devices = store.catalog.devices.map((info, index) => ({ index, info, series: [...info.series.keys()] }));
    const view = { store, range: ALL_TIME, layout: { form: 'narrow', devices } };
    expect(estimatePoints(view)).toBeGreaterThan(80_000);
    expect(condenserOf(view, CLOCK).pointEstimate()).toBe(0);
  });

  it('finds series and devices whose signposts in the index are wrong', async () => {
    const bytes = readFileSync(at('archive', '0.tsfile'));
    const { dataEnd } = (await open(at('archive', '0.tsfile'))).store.opened[0];
    // A name that stands in a node comes after its record. Made larger, it leads a descent to the block before.
    const signpost = WIDE.toSorted()[256];
    const spelled = Buffer.concat([Buffer.of(2 * signpost.length), Buffer.from(signpost)]);
    bytes.write('9', bytes.lastIndexOf(spelled) + spelled.length - 1);
    const device = count(600)
      .map((index) => `d${index}`)
      .sort()[255];
    bytes.write('9', bytes.lastIndexOf(device) + device.length - 1);
    expect(bytes.subarray(dataEnd).equals(readFileSync(at('archive', '0.tsfile')).subarray(dataEnd))).toBe(false);
    const storage = memoryStorage({ 'a.tsfile': bytes });
    for (const [series, number] of [
      [`root.a.wide.${signpost}`, Number(signpost.slice(1))],
      [`root.a.${device}.s1`, 1],
    ])
      for (const opened of [await open('/data', { storage }), await openOnly('/data', series, { storage })])
        expect(Object.values(await pointsOf(opened, series))).toEqual([expectedPoints(number).slice(0, 2)]);
  });

  it('reads only the new file for a later version, and all again once a file has deletions', async () => {
    cpSync(at('archive'), at('growing'), { recursive: true, filter: (name) => !name.endsWith('5.tsfile') });
    let { store } = await open(at('growing'));
    const openAgain = async (storage) => {
      const kept = new Set(store.opened.map(({ location }) => location));
      const opened = await open(at('growing'), { storage, earlier: { store, kept } });
      ({ store } = opened);
      return Object.values(await pointsOf(opened, 'root.a.wide.s5'));
    };
    cpSync(at('archive', '5.tsfile'), at('growing', '5.tsfile'));
    const { storage, total } = countingStorage();
    expect(await openAgain(storage)).toEqual([expectedPoints(5)]);
    expect(total()).toBeLessThan((1.1 * indexBytes) / FILES);
    writeFileSync(at('growing', '1.tsfile.mods'), 'DELETION,root.a.wide.s5,99999999,0,20\n');
    expect(await openAgain(localStorage)).toEqual([expectedPoints(5, 1)]);
    expect(store.catalog.devices.at(-1).series.find(({ name }) => name === 's5').exact).toBe(false);
  });

  it('gives the command line the same rows with --series as with SQL', async () => {
    const narrow = ['--form', 'narrow'];
    const sql = 'select time, device_name, s1500 from tsfile_table where s1500 is not null order by time, device_name';
    const rows = await queryRows(at('archive'), ...narrow, '--series', 'root.a.*.s1500');
    expect(rows).toHaveLength(4 * (FILES - 1));
    expect(rows).toEqual(await queryRows(at('archive'), sql, ...narrow));
  });
});

it('reads files that overlap in any way as one, a file at a time', async () => {
  const row = fc.record({ time: fc.nat(12), has: fc.subarray(['a', 'b'], { minLength: 1 }) });
  const file = fc.record({
    start: fc.nat(60),
    model: fc.constantFrom('tree', 'aligned'),
    rows: fc.uniqueArray(row, { minLength: 1, maxLength: 6, selector: ({ time }) => time }),
  });
  const fields = [TIME, ...['a', 'b'].map((name) => ({ name: `root.d.${name}`, type: 'INT32' }))];
  let run = 0;
  const property = fc.asyncProperty(fc.array(file, { minLength: 2, maxLength: 9 }), async (files) => {
    const folder = at(`overlap-${run++}`);
    const expected = new Map();
    for (const [rank, { start, model, rows }] of files.entries()) {
      const cells = rows.map(({ time, has }) => [
        start + time,
        ...['a', 'b'].map((name) => (has.includes(name) ? rank : null)),
      ]);
      await exportTable(tableOf(fields, cells), { location: path.join(folder, `${rank}.tsfile`), model });
      for (const [time, ...values] of cells)
        expected.set(
          time,
          values.map((value, index) => value ?? expected.get(time)?.[index] ?? null),
        );
    }
    const opened = await open(folder);
    const { store, task } = opened;
    // So many other series are open that each stage takes in one file.
    store.session.openSeries = LISTED_PARTS;
    const names = store.catalog.devices[0].series.map(({ name }) => name);
    const got = [];
    for await (const { times, vectors } of scanAll(opened, 0))
      times.forEach((time, index) =>
        got.push([Number(time), ...vectors.map((each) => valueText('INT32', each, index))]),
      );
    const valuesOf = (values) => names.map((name) => values['ab'.indexOf(name)]?.toString() ?? null);
    const rows = [...expected].sort(([a], [b]) => a - b).map(([time, values]) => [time, ...valuesOf(values)]);
    expect(got).toEqual(rows);
    for (const series of names.keys())
      expect((await measureSeries({ store, device: 0, series }, ALL_TIME, task)).count).toBe(
        rows.filter((cells) => cells[series + 1] !== null).length,
      );
    let counted = 0;
    const walk = {
      device: 0,
      series: [...names.keys()],
      ranges: [ALL_TIME],
      decide: ({ exact }) => (exact ? 'take' : 'open'),
    };
    for await (const piece of store.rowSpans(walk, task)) counted += piece.times?.length ?? piece.count;
    expect(counted).toBe(rows.length);
    await store.close();
  });
  await fc.assert(property, { numRuns: 40 });
});
