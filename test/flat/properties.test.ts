// Generated tables whose times repeat, are missing and come in any order, against a model that works on plain arrays.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { windowFromIpc } from '../../src/core/model/arrow';
import { createTask } from '../../src/core/model/task';
import { sortByTime } from '../../src/core/table/rows/sort-by-time';
import { batchOf, convert, exportTable, printed, read, tableOf, TIME } from '../export/support';
import { TYPES, VALUES } from '../export/values';
import { batchTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { scratchFiles } from './support';

const { target } = scratchFiles();
const engine = testEngine();
const FORMATS = ['csv', 'jsonl', 'parquet', 'arrow', 'arrows'];
const DEVICES = ['root.a', 'root.b', 'root.c'];
const DEVICE = { name: 'device', type: 'STRING', role: 'device' };
const time = fc.option(fc.bigInt(0n, 6n), { freq: 8 });
const number = fc.option(fc.bigInt(-99n, 99n), { freq: 3 });

async function save(extension, fields, rows) {
  const location = target(`rows.${extension}`);
  await exportTable(tableOf(fields, rows, { batchRows: 3 }), { location });
  return location;
}

const byTime = (a, b) => Number(a[0] === null) - Number(b[0] === null) || Number((a[0] ?? 0n) - (b[0] ?? 0n));
const byTimeAndDevice = (a, b) => byTime(a, b) || (a[0] === null ? 0 : a[1].localeCompare(b[1]));
const asTexts = (rows) => rows.map((row) => row.map((cell) => (cell === null ? null : String(cell))));

/** Narrow rows of [time, device, x, y] as wide ones. A device's nth row at a time goes in that time's nth row. */
function widen(narrow, series) {
  const wide = [];
  const counts = new Map();
  for (const [at, device, ...values] of narrow) {
    const nth = at === null ? Infinity : (counts.get(`${at} ${device}`) ?? 0);
    counts.set(`${at} ${device}`, nth + 1);
    const row = wide.filter((other) => other[0] === at)[nth] ?? wide[wide.push([at, ...series.map(() => null)]) - 1];
    series.forEach(([owner, column], place) => owner === device && (row[place + 1] = values[column]));
  }
  return wide;
}

/** The first row has every value, since text formats cannot say what type a column of nulls has. */
const narrowTables = fc
  .array(fc.tuple(time, fc.constantFrom(...DEVICES), number, number), { maxLength: 30 })
  .map((rows) => [[3n, 'root.b', 1n, 2n], ...rows]);
const NARROW = [TIME, DEVICE, { name: 'x', type: 'INT64' }, { name: 'y', type: 'INT64' }];
const ONE_DEVICE_COLUMN = { deviceColumns: ['device'] };

describe('a table of any rows', () => {
  it('goes through every flat format in turn and comes back the same', async () => {
    const fields = [TIME, ...TYPES.map((type) => ({ name: `v_${type.toLowerCase()}`, type }))];
    const full = fc.tuple(fc.bigInt(0n, 6n), ...TYPES.map((type) => VALUES[type]));
    const sparse = fc.tuple(time, ...TYPES.map((type) => fc.option(VALUES[type], { freq: 2 })));
    const empty = time.map((at) => [at, ...TYPES.map(() => null)]);
    const tables = fc.tuple(full, fc.array(fc.oneof(sparse, empty), { maxLength: 20 }));
    const routes = fc.shuffledSubarray(FORMATS, { minLength: FORMATS.length });
    const options = { selection: { form: 'rows' }, timeUnit: 'ms' };
    const property = fc.asyncProperty(tables, routes, async ([first, others], route) => {
      const rows = [first, ...others];
      let location = await save('arrow', fields, rows);
      for (const extension of route) {
        const next = target(`rows.${extension}`);
        expect((await convert(location, next, {}, options)).rows).toBe(rows.length);
        expect((await read(next, options)).rows).toEqual(printed(fields, rows));
        location = next;
      }
    });
    await fc.assert(property, { numRuns: 20, endOnFailure: true });
  });

  it.each(FORMATS)('has the same values in every form of a %s file', async (extension) => {
    const property = fc.asyncProperty(narrowTables, async (rows) => {
      const location = await save(extension, NARROW, rows);
      const form = (name) => viewTexts(engine, viewOf(location, { form: name }, undefined, ONE_DEVICE_COLUMN));
      const narrow = rows.toSorted(byTimeAndDevice);
      const hasValue = ([device, column]) => rows.some((row) => row[1] === device && row[column + 2] !== null);
      const series = DEVICES.flatMap((device) => [0, 1].map((column) => [device, column])).filter(hasValue);
      expect(await form('rows')).toEqual(asTexts(rows));
      expect(await form('narrow')).toEqual(asTexts(narrow));
      expect(await form('wide')).toEqual(asTexts(widen(narrow, series)));
    });
    await fc.assert(property, { numRuns: extension === 'parquet' ? 10 : 40, endOnFailure: true });
  });

  it('keeps every value and every row of nulls when its columns name several devices', async () => {
    const fields = [TIME, ...['root.a.x', 'root.a.y', 'root.b.x'].map((name) => ({ name, type: 'INT64' }))];
    const tables = fc.array(fc.tuple(fc.bigInt(0n, 6n), number, number, number), { minLength: 1, maxLength: 20 });
    const property = fc.asyncProperty(tables, async (rows) => {
      const location = await save('arrow', fields, rows);
      const shares = rows.flatMap(([at, ax, ay, bx]) => [
        ...(ax !== null || ay !== null || bx === null ? [[at, 'root.a', ax, ay]] : []),
        ...(bx === null ? [] : [[at, 'root.b', bx, null]]),
      ]);
      const narrow = shares.toSorted(byTimeAndDevice);
      const series = [
        ['root.a', 0],
        ['root.a', 1],
        ['root.b', 0],
      ];
      expect(await viewTexts(engine, viewOf(location, { form: 'narrow' }))).toEqual(asTexts(narrow));
      expect(await viewTexts(engine, viewOf(location, { form: 'wide' }))).toEqual(asTexts(widen(narrow, series)));
    });
    await fc.assert(property, { numRuns: 60, endOnFailure: true });
  });

  it('gives the grid the rows that a scan gives, in any form, range and choice of series', async () => {
    const selections = fc.record({
      form: fc.constantFrom('rows', 'narrow', 'wide'),
      from: fc.constantFrom(undefined, '2'),
      to: fc.constantFrom(undefined, '4'),
      patterns: fc.constantFrom(undefined, ['root.b.x'], ['root.*.y']),
    });
    const formats = fc.constantFrom('csv', 'jsonl', 'arrow');
    const property = fc.asyncProperty(narrowTables, fc.boolean(), formats, selections, fc.nat(8), async (...drawn) => {
      const [rows, isSorted, extension, selection, start] = drawn;
      const saved = isSorted ? rows.filter(([at]) => at !== null).sort(byTime) : rows;
      const view = viewOf(await save(extension, NARROW, saved), selection, undefined, ONE_DEVICE_COLUMN);
      const scanned = await viewTexts(engine, view);
      const { fields } = await engine.handle('describe', { view }, createTask());
      const request = { view, start, count: 12, columns: [...fields.keys()] };
      const window = windowFromIpc(await engine.handle('rows', request, createTask()));
      expect(batchTexts(fields, window)).toEqual(scanned.slice(start, start + 12));
      expect(await engine.handle('count', { view }, createTask())).toEqual({ rows: scanned.length, exact: true });
    });
    await fc.assert(property, { numRuns: 120, endOnFailure: true });
  });

  it('is stored by each rule for repeats as that rule says', async () => {
    const property = fc.asyncProperty(narrowTables, async (all) => {
      const rows = all.filter(([at]) => at !== null);
      const location = await save('arrow', NARROW, rows);
      const pointsOf = (narrow) =>
        narrow.flatMap(([at, device, x, y]) =>
          Object.entries({ x, y }).flatMap(([name, value]) =>
            value === null ? [] : [[`${device}.${name} ${at}`, Number(value)]],
          ),
        );
      const store = async (onRepeat) => {
        const stored = target('stored.tsfile');
        await convert(location, stored, { onRepeat }, ONE_DEVICE_COLUMN);
        return pointsOf((await read(stored, { selection: { form: 'narrow' } })).rows.map(Object.values));
      };
      const points = pointsOf(rows);
      expect(new Map(await store('last'))).toEqual(new Map(points));
      expect(new Map(await store('first'))).toEqual(new Map(points.toReversed()));
      const withoutTimes = (some) => some.map(([key, value]) => `${key.split(' ')[0]} ${value}`).sort();
      expect(withoutTimes(await store('spread'))).toEqual(withoutTimes(points));
      const repeats = points.length - new Map(points).size;
      if (repeats) await expect(store('fail')).rejects.toThrow(new RegExp(`Times repeat: ${repeats} values? would`));
      else expect(new Map(await store('fail'))).toEqual(new Map(points));
    });
    await fc.assert(property, { numRuns: 40, endOnFailure: true });
  });
});

it('sorts through any number of runs, and keeps the order of equal times', async () => {
  const fields = [TIME, { name: 'row', type: 'INT32' }];
  const lists = fc.array(fc.option(fc.bigInt(-3n, 3n), { freq: 10 }), { maxLength: 600, size: 'max' });
  const property = fc.asyncProperty(lists, fc.integer({ min: 1, max: 3000 }), async (times, runBytes) => {
    const rows = times.map((at, row) => [at, row]);
    async function* batches() {
      for (let start = 0; start < rows.length; start += 17) yield batchOf(fields, rows.slice(start, start + 17));
    }
    const store = await sortByTime(batches(), 0, createTask(), runBytes);
    const frames = await Promise.all(store.frames.map((frame) => store.read(frame)));
    expect(frames.flatMap((frame) => batchTexts(fields, frame))).toEqual(asTexts(rows.toSorted(byTime)));
    await store.close();
  });
  await fc.assert(property, { numRuns: 60 });
});
