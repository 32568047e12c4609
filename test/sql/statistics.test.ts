// Aggregates and top rows that come from statistics must equal those of full decoding, and must really spare the pages.
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { refineForGrid } from '../../src/core/engine/sorted-rows';
import { scanAll } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { ALL_TIME } from '../../src/core/model/time';
import { runQuery } from '../../src/core/sql/query';
import { quoteName } from '../../src/core/sql/tokens';
import { figuresOfSeries } from '../../src/core/table/series-figures';
import { cutTime } from '../../src/core/table/stretches';
import { javaWrite, Plan } from '../oracle/oracle';
import { batchTexts, tableTexts, testEngine, viewOf } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { nodesOf, open, samplesIn } from '../tsfile/store';

const engine = testEngine();
const scratch = scratchFolder();
const SEED = 22;

/** Runs SQL over the selection as `t`, and counts the pages that it decodes. Without `prune`, all is decoded. */
function answer(
  location,
  selection,
  sql,
  { prune = true, fewestPoints = 0, timeZone = 'UTC', timeUnit = undefined } = {},
) {
  const notices = [];
  const task = createTask({ notify: (notice) => notices.push(notice) });
  return engine.withSource(viewOf(location, {}, undefined, { timeZone, timeUnit }).source, task, async (opened) => {
    const { costs } = await opened.store(task);
    const table = await opened.select(selection, task);
    const before = costs.pagesDecoded;
    const text = typeof sql === 'string' ? sql : sql(table.fields);
    const result = await runQuery(
      text,
      [{ names: ['t'], open: async () => table }],
      { clock: table.clock, prune, fewestPoints: fewestPoints ?? undefined },
      task,
    );
    const rows = await tableTexts(result, task);
    return { fields: result.fields, rows, pages: costs.pagesDecoded - before, notices };
  });
}

async function expectSameAnswer(location, selection, sql, options = {}) {
  const quick = await answer(location, selection, sql, options);
  const full = await answer(location, selection, sql, { ...options, prune: false });
  expect(quick.fields).toEqual(full.fields);
  expect(quick.rows).toEqual(full.rows);
  return { quick, full };
}

describe("on the samples of Apache's writers", () => {
  /** Sums of floats depend on the order of adding, so nine of their digits are compared. */
  function aggregatesOf({ name, type }) {
    const column = quoteName(name);
    const [count, min, max, sum, avg] = ['count', 'min', 'max', 'sum', 'avg'].map((call) => `${call}(${column})`);
    if (type === 'FLOAT' || type === 'DOUBLE') return [count, min, max, `printf('%.8e', ${sum})`];
    if (type === 'BOOLEAN') return [count, min, max, sum];
    return type === 'INT32' || type === 'INT64' ? [count, min, max, sum, avg] : [count];
  }
  function everyAggregate(fields) {
    const labels = fields.filter(({ role }) => role && role !== 'time').map(({ name }) => quoteName(name));
    const items = [...labels, 'count(*)', 'max(time)', ...fields.filter(({ role }) => !role).flatMap(aggregatesOf)];
    return `select ${items} from t group by all order by ${[...labels, 1]}`;
  }
  const samples = ['tsfile', 'tsfile-cpp', 'datadir'].flatMap((folder) => samplesIn(fixture(folder)));

  it.each(samples.filter(({ name }) => !/deep-index|compressor|example/.test(name)))(
    '$name',
    async ({ file, table }) => {
      const { quick } = await expectSameAnswer(file, { form: 'narrow', table }, everyAggregate);
      expect(quick.rows.length).toBeGreaterThan(0);
    },
  );
});

const DEVICES = ['root.p.loose', 'root.p.aligned'];
const TAGS = [
  ['north', 'a'],
  ['north', 'b'],
  ['south', 'a'],
];
const ROWS = 900;
const STEP_MS = 7 * 60_000;
/** The rows cross the end of a month, and the night in which New York's clocks go back. */
const START = Date.parse('2026-10-30T00:00Z');
const timeOf = (row) => START + row * STEP_MS;

/** A number would lose its sign on the way to Java. */
const MINUS_ZERO = { toString: () => '-0.0' };
/** Every float is a multiple of a quarter, so that sums are exact in any order. */
const COLUMNS = {
  i: ['INT32|TS_2DIFF', (level) => level - 3],
  l: ['INT64|RLE', (level, roll) => BigInt(level * 1000 + roll)],
  huge: ['INT64|PLAIN', (level, roll) => 2n ** 61n * BigInt((level % 3) - 1) + BigInt(roll)],
  f: ['FLOAT|GORILLA', (level, roll) => level * 25 + roll / 4],
  odd: ['DOUBLE|PLAIN', (level, roll) => [NaN, Infinity, -Infinity][roll] ?? level / 2],
  zero: ['DOUBLE|GORILLA', (level) => (level > 4 ? MINUS_ZERO : level + 1)],
  lossy: ['DOUBLE|TS_2DIFF', (level) => level + 0.004],
  b: ['BOOLEAN|RLE', (level) => level > 4],
  rare: ['INT32|PLAIN', (level, roll) => (level === 2 ? roll : null)],
};
const NAMES = Object.keys(COLUMNS);

/** Gives each row's values. Columns other than `i` have nulls, and rows 320 to 419 have no values at all. */
function valueMaker(seed) {
  const noise = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 997 });
  let turn = 0;
  const roll = () => noise[turn++ % noise.length];
  return (row) =>
    Object.fromEntries(
      Object.entries(COLUMNS).map(([name, [, valueAt]]) => {
        const isNull = (row >= 320 && row < 420) || (name !== 'i' && roll() < 15);
        return [name, isNull ? null : valueAt(Math.floor(row / 16) % 10, roll())];
      }),
    );
}

function treePlan(seed, start, end, typeOfI = 'INT32') {
  const plan = new Plan({ MaxNumberOfPointsInPage: 8 });
  const columns = NAMES.map((name) => `${name}|${COLUMNS[name][0]}|LZ4`.replace(/^i\|INT32/, `i|${typeOfI}`));
  for (const device of DEVICES) plan.device(device, columns, { aligned: device.endsWith('aligned') });
  const valuesAt = valueMaker(seed);
  for (let row = start; row < end; row++) {
    DEVICES.forEach((device, at) => plan.row(device, timeOf(row) + (row % 5 === 0 ? at : 0), valuesAt(row)));
    if (row % 100 === 99) plan.flush();
  }
  return plan;
}

function tablePlan(seed, start, end) {
  const tags = ['site', 'unit'].map((name) => `${name}|STRING|PLAIN|LZ4|TAG`);
  const fields = NAMES.map((name) => `${name}|${COLUMNS[name][0]}|LZ4|FIELD`);
  const plan = new Plan({ MaxNumberOfPointsInPage: 8 }).table('plant', [...tags, ...fields]);
  const valuesAt = valueMaker(seed);
  for (let row = start; row < end; row++) {
    for (const labels of TAGS) plan.tuple('plant', timeOf(row), [...labels, ...Object.values(valuesAt(row))]);
    if (row % 100 === 99) plan.flush();
  }
  return plan;
}

/** Six devices of 100 series each. Each device has times of its own. */
function manySeriesPlan() {
  const plan = new Plan();
  const names = Array.from({ length: 100 }, (_, at) => `s${at}`);
  for (let device = 0; device < 6; device++) {
    const own = device === 0 ? ['Only', 'only', '`a.b`', ...names] : names;
    plan.device(
      `root.m.d${device}`,
      own.map((name) => `${name}|INT32|PLAIN|LZ4`),
    );
    for (const row of [1, 2, 3])
      plan.row(
        `root.m.d${device}`,
        row * 10 + device,
        Object.fromEntries(own.map((name, at) => [name, row * (at + device)])),
      );
  }
  return plan;
}

const TREE = path.join(scratch, 'tree');
const TABLE = path.join(scratch, 'table');
const MANY = path.join(scratch, 'many.tsfile');
const CLEAN = path.join(TABLE, '1.tsfile');

const SHAPES = [
  { title: 'the wide form', location: TREE, selection: { form: 'wide' }, labels: {} },
  { title: 'the narrow form', location: TREE, selection: { form: 'narrow' }, labels: { device_name: DEVICES } },
  { title: 'a table', location: TABLE, selection: {}, labels: { site: ['north', 'south'], unit: ['a', 'b'] } },
];

function queriesOf({ selection, labels }) {
  const named = (names) =>
    selection.form === 'wide'
      ? fc.tuple(fc.constantFrom(...DEVICES), fc.constantFrom(...names)).map((parts) => `"${parts.join('.')}"`)
      : fc.constantFrom(...names);
  const call = (calls, names) =>
    fc.tuple(fc.constantFrom(...calls), named(names)).map(([name, column]) => `${name}(${column})`);
  const numbers = NAMES.filter((name) => name !== 'b');
  const aggregate = fc.oneof(
    { weight: 4, arbitrary: call(['count', 'min', 'max', 'sum'], NAMES) },
    { weight: 2, arbitrary: call(['avg'], numbers) },
    { weight: 1, arbitrary: fc.constantFrom('count(*)', 'count(*) + 1', 'min(time)', 'max(time)') },
  );
  const time = fc.tuple(fc.nat(ROWS), fc.integer({ min: -1, max: 1 })).map(([row, off]) => timeOf(row) + off);
  const operator = fc.constantFrom('=', '<>', '<', '<=', '>', '>=');
  const test = fc.oneof(
    fc.tuple(operator, time).map(([sign, at]) => `time ${sign} ${at}`),
    fc.tuple(operator, time).map(([sign, at]) => `${at} ${sign} time`),
    fc.tuple(time, time).map((ends) => `time between ${Math.min(...ends)} and ${Math.max(...ends)}`),
    fc.constantFrom("time >= '2026-11-01'", "time::varchar like '%20000'", "bucket(time, '1 day') < '2026-11-02'"),
    named(['i']).map((column) => `${column} > 2`),
    ...Object.entries(labels).map(([name, values]) =>
      fc.tuple(operator, fc.constantFrom(...values)).map(([sign, value]) => `${name} ${sign} '${value}'`),
    ),
  );
  const where = fc.oneof(
    fc.constant('true'),
    test,
    fc.tuple(test, fc.constantFrom('and', 'or', 'and not'), test).map(([a, word, b]) => `(${a}) ${word} (${b})`),
  );
  const bucket = fc
    .constantFrom('1 hour', '150 minutes', '8 hours', '1 day', '1 week', '1 month')
    .map((width) => `bucket(time, '${width}')`);
  const keys = fc
    .tuple(fc.subarray(Object.keys(labels)), fc.array(bucket, { maxLength: 1 }))
    .map((lists) => lists.flat());
  const having = fc.oneof(
    fc.constant('true'),
    call(['count'], NAMES).map((count) => `${count} > 8`),
  );
  const aggregation = fc
    .tuple(keys, fc.array(aggregate, { minLength: 1, maxLength: 8 }), where, having)
    .map(([groups, items, filter, kept]) => {
      const grouping = groups.length ? `group by ${groups} having ${kept} order by ${groups}` : '';
      return `select ${[...groups, ...items]} from t where ${filter} ${grouping}`;
    });
  const order = fc.constantFrom('asc', 'desc', 'desc nulls first');
  const top = fc
    .tuple(where, named(NAMES), order, fc.integer({ min: 1, max: 60 }), fc.constantFrom(0, 0, 25))
    .map(([filter, column, direction, limit, offset]) => {
      const ties = ['time', ...Object.keys(labels)];
      return `from t where ${filter} order by ${column} ${direction}, ${ties} limit ${limit} offset ${offset}`;
    });
  return fc.oneof({ weight: 3, arbitrary: aggregation }, { weight: 1, arbitrary: top });
}

describe.skipIf(lacks('java', 'maven', 'python'))('on files with overlap, deletions, NaN and a lossy encoding', () => {
  beforeAll(async () => {
    const at = (kind, version) => path.join(TREE, kind, 'root.p/0/0', `${version}-${version}-0-0.tsfile`);
    await javaWrite({
      [at('sequence', 1)]: treePlan(1, 0, 600),
      [at('sequence', 2)]: treePlan(2, 600, ROWS, 'INT64'),
      [at('unsequence', 3)]: treePlan(3, 250, 290),
      [MANY]: manySeriesPlan(),
      [CLEAN]: tablePlan(4, 0, ROWS),
      [path.join(TABLE, '2.tsfile')]: tablePlan(5, 500, 540),
    });
    const deletions = [
      ['root.p.loose.i', 100, 140],
      ['root.p.aligned.*', 450, 461],
      ['root.p.*.f', 20, 20],
    ];
    const lines = deletions.map(([series, from, to]) => `DELETION,${series},99999999,${timeOf(from)},${timeOf(to)}\n`);
    writeFileSync(`${at('sequence', 1)}.mods`, lines.join(''));
  });

  it.each(SHAPES)('statistics change no answer in $title', async (shape) => {
    const zone = fc.constantFrom('UTC', 'America/New_York', '+05:45');
    const part = fc.constantFrom({}, { from: String(timeOf(13)), to: String(timeOf(777)) });
    let spared = 0;
    const numRuns = 30;
    await fc.assert(
      fc.asyncProperty(queriesOf(shape), zone, part, async (sql, timeZone, range) => {
        const selection = { ...shape.selection, ...range };
        const { quick, full } = await expectSameAnswer(shape.location, selection, sql, { timeZone });
        if (quick.pages < full.pages) spared++;
      }),
      { numRuns, seed: SEED },
    );
    expect(spared).toBeGreaterThan(numRuns / 2);
  });

  it.each([
    'select count(*), count(lossy), min(time), max(b), sum(l), avg(f), max(huge) from t',
    'select site, unit, count(1), min(f), avg(i), sum(b) from t group by all order by 1, 2',
    "select upper(site) as s, max(f) - min(f) as f from t where unit = 'a' group by s having max(l) > 1e2 order by f, s limit 1",
    'select site, count(distinct unit), count(t.rare) from t group by rollup (site) order by 1',
    'with most as (select site, max(f) from t group by 1) select * from most order by 1',
    'select unit, rank() over (order by sum(l)) from t group by 1 order by 1',
    "select bucket(time, interval 1 year) as year, round(avg(f), 2) from t where time < now() + interval '99 years' group by year",
  ])('no page is decoded for: %s', async (sql) => {
    const { quick, full } = await expectSameAnswer(CLEAN, {}, sql);
    expect(full.pages).toBeGreaterThan(100);
    expect(quick.pages).toBe(0);
  });

  it.each([
    ["select date_trunc('day', time), avg(f), count(*) from t group by 1 order by 1", 'America/New_York', 'ms'],
    ["select bucket(time, '1 day'), avg(f) from t group by 1 order by 1", '-03:30', 'ms'],
    ["select bucket(time, '100 seconds'), max(f) from t group by 1 order by 1", 'Asia/Kolkata', 'us'],
    ["select bucket(time, '100 milliseconds'), max(f) from t group by 1 order by 1", 'UTC', 'ns'],
    ['select * from t order by f desc, time, site, unit limit 5', 'UTC', 'ms'],
    ["select time, l from t where site = 'north' order by l, time limit 5", 'UTC', 'ms'],
  ])('few pages are decoded for: %s', async (sql, timeZone, timeUnit) => {
    const { quick, full } = await expectSameAnswer(CLEAN, {}, sql, { timeZone, timeUnit });
    expect(quick.pages).toBeLessThan(full.pages / 5);
  });

  it.each([
    'select sum(f + l) from t',
    'select count(site), sum(1), max(f) from t',
    'select geomean(length(unit) + 1), count(distinct i) from t',
    "select max(f) filter (where unit = 'a') from t",
    'select hour(time), max(f) from t group by 1 order by 1',
    "select bucket(time, '1 day') as time, max(f) from t group by time order by 1, 2",
    `select max(f) from t where time > ${timeOf(800)}.5`,
    'with t as (select 1 as f) select (select max(f) from t), max(f) from main.t',
    'select count(*) > 0 from t where random() < 2',
  ])('what statistics cannot answer is decoded: %s', async (sql) => {
    expect((await expectSameAnswer(CLEAN, {}, sql)).quick.pages).toBeGreaterThan(0);
  });

  it("the grid's sort finds its first rows without decoding every page", async () => {
    const task = createTask();
    const view = { ...viewOf(CLEAN), sort: { column: 'i', descending: true } };
    const full = await answer(CLEAN, {}, 'from t order by i desc, time, site, unit limit 1024', { prune: false });
    await engine.withSource(view.source, task, async (opened) => {
      const { costs } = await opened.store(task);
      // A table that is known to be short would be sorted whole at once.
      const table = { ...(await opened.select({}, task)), rowEstimate: 1e6 };
      const before = costs.pagesDecoded;
      const sorted = await refineForGrid(table, view, {}, task);
      expect(costs.pagesDecoded - before).toBeLessThan(full.pages * 0.75);
      const { value } = await scanAll(sorted, task)[Symbol.asyncIterator]().next();
      expect(batchTexts(sorted.fields, value)).toEqual(full.rows);
    });
  });

  it('the mean of integers is rounded as DuckDB rounds it', async () => {
    const sql = "select site, unit, bucket(time, '30 minutes'), avg(huge), avg(l) from t group by all order by 1, 2, 3";
    expect((await expectSameAnswer(CLEAN, {}, sql)).quick.rows.length).toBeGreaterThan(600);
  });

  it('a group exists for the rows of other series, and only for the selected ones', async () => {
    const sql = (fields) => `select bucket(time, '8 hours'), max("${fields.at(-1).name}") from t group by 1 order by 1`;
    const groupsOf = async (location, patterns) =>
      (await expectSameAnswer(location, { form: 'wide', patterns }, sql)).quick.rows.length;
    for (const location of [TREE, TABLE])
      expect(await groupsOf(location, ['**.rare'])).toBeLessThan(await groupsOf(location, ['**.f', '**.rare']));
  });

  it('an aggregate that ignores nulls reads one series of the wide form', async () => {
    const sql = 'select median("root.p.loose.f"), sum("root.p.loose.f") from t';
    const { quick } = await expectSameAnswer(TREE, { form: 'wide' }, sql);
    expect(quick.pages).toBe((await answer(TREE, { form: 'wide', patterns: ['root.p.loose.f'] }, sql)).pages);
  });

  it.each([
    'select count(*), sum(root.m.d3.s7), max(d2.s9) * 2, min("a.b"), max("Only") from t',
    'select time, `root.m.d1.s5` from t where "root.m.d1.s50" > 60 or d4.s1 = 5',
    'select time, D5.S99 from t order by d5.s99 desc, time limit 2',
    'select * from t limit 1',
    'select #300, t from t limit 1',
    "select max(columns('d1.s2.')) from t",
  ])('hiding the columns that are not named changes nothing in: %s', async (sql) => {
    expect((await expectSameAnswer(MANY, {}, sql)).quick.rows.length).toBeGreaterThan(0);
  });

  it('a misspelt or ambiguous name among many columns is explained', async () => {
    await expect(answer(MANY, {}, 'select max("root.m.d3.z7") from t')).rejects.toThrow(
      'Candidate bindings: "root.m.d3.s',
    );
    await expect(answer(MANY, {}, 'select max(s7) from t')).rejects.toThrow('root.m.d1.s7');
  });

  it('a damaged page counts as it was written, until a query has to decode it', async () => {
    const damaged = path.join(scratch, 'damaged.tsfile');
    const bytes = readFileSync(CLEAN);
    const opened = await open(CLEAN);
    const [{ offsetBytes, storedBytes }] = await nodesOf(opened, 'page');
    await opened.store.close();
    writeFileSync(damaged, bytes.fill(0xff, offsetBytes + storedBytes - 8, offsetBytes + storedBytes));
    const sql = 'select count(*), sum(i) from t';
    const sound = await answer(CLEAN, {}, sql);
    expect(await answer(damaged, {}, sql)).toMatchObject({ rows: sound.rows, notices: [] });
    // By default so small a file is decoded whole.
    for (const options of [{ prune: false }, { fewestPoints: null }])
      expect((await answer(damaged, {}, sql, options)).notices[0]).toMatchObject({ level: 'loss' });
  });

  it('the figures of a series include its first and last value in each stretch', async () => {
    const { store, task } = await open(TREE);
    const series = store.catalog.devices[0].series.findIndex(({ name }) => name === 'f');
    const stretchAt = cutTime({ starts: [], widths: [{ months: 1 }] }, { unit: 'ms', zone: 'UTC' });
    const found = [];
    for await (const { figures } of figuresOfSeries(
      { store, device: 0, series },
      { ranges: [ALL_TIME], stretchAt },
      'extremes',
      task,
    ))
      found.push([figures.from, figures.to, figures.values.first, figures.values.last].map(String));
    const sql = `select min(time), max(time), arg_min(f, time), arg_max(f, time) from t
      where device_name = '${store.catalog.devices[0].path}' and f is not null group by bucket(time, '1 month') order by 1`;
    expect(found).toEqual((await answer(TREE, { form: 'narrow' }, sql)).rows);
    await store.close();
  });
});
