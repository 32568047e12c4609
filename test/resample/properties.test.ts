// Every aggregate and fill must agree with plain SQL over the points.
import fc from 'fast-check';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { AGGREGATES, FILLS } from '../../src/core/model/selection';
import { createTask } from '../../src/core/model/task';
import { tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { scratchFolder } from '../support/files';

const engine = testEngine();
const scratch = scratchFolder();
const SEED = 23;
const [ARCHIVE, REPEATS] = ['archive', 'repeats.csv'].map((name) => path.join(scratch, name));

const MINUTE = 60_000;
/** The rows cross a month's end, the night in which Berlin's clocks go back, and that of New York a week later. */
const START = Date.parse('2010-10-29T00:00Z');
const ROWS = 2200;
const FILE_ROWS = 110;
const timeOf = (row) => START + row * 7 * MINUTE;
/** St. John's went back across midnight, and Lord Howe is half an hour off. */
const ZONES = ['UTC', '+05:45', 'Europe/Berlin', 'America/New_York', 'America/St_Johns', 'Australia/Lord_Howe'];
const INTERVALS = {
  '25m': '25 minutes',
  '1h': '1 hour',
  '7h': '7 hours',
  '1d': '1 day',
  '2d': '2 days',
  '1w': '7 days',
  '1mo': '1 month',
};
const COLUMNS = {
  'root.p.a.int': ['INT32', (roll) => roll - 50],
  'root.p.a.long': ['INT64', (roll) => 2n ** 50n * BigInt((roll % 3) - 1) + BigInt(roll)],
  'root.p.a.float': ['FLOAT', (roll) => roll / 4],
  'root.p.a.odd': ['DOUBLE', (roll, row) => (row % 401 === 7 ? NaN : roll / 8)],
  'root.p.b.on': ['BOOLEAN', (roll) => roll > 60],
  'root.p.b.text': ['TEXT', (roll) => `é${roll}`],
  'root.p.b.rare': ['INT32', (roll, row) => (row % 190 === 150 ? roll : '')],
};
const NAMES = Object.keys(COLUMNS);
const flat = { types: Object.fromEntries(NAMES.map((name) => [name, COLUMNS[name][0]])) };

/** Rows 500 to 949 are missing, and one cell in six is empty. `seq` keeps the order of rows with one time. */
function csvOf(rows) {
  const noise = fc.sample(fc.noBias(fc.nat(99)), { seed: SEED + rows[0], numRuns: 997 });
  let turn = 0;
  const roll = () => noise[turn++ % noise.length];
  const lineOf = (row, seq) => [
    timeOf(row),
    seq,
    ...NAMES.map((name) => (roll() < 16 ? '' : COLUMNS[name][1](roll(), row))),
  ];
  return [['time', 'root.p.z.seq', ...NAMES], ...rows.filter((row) => row < 500 || row >= 950).map(lineOf)].join('\n');
}
const rowsFrom = (start, count) => Array.from({ length: count }, (_, at) => start + at);

beforeAll(async () => {
  mkdirSync(ARCHIVE);
  for (let start = 0; start < ROWS; start += FILE_ROWS) {
    if (start >= 500 && start + FILE_ROWS <= 950) continue;
    const [csv, location] = [path.join(scratch, `${start}.csv`), path.join(ARCHIVE, `${start}.tsfile`)];
    writeFileSync(csv, csvOf(rowsFrom(start, FILE_ROWS)));
    await engine.handle('export', { view: viewOf(csv, {}, undefined, { flat }), target: { location } }, createTask());
  }
  const deletions = NAMES.map(
    (name, at) => `DELETION,${name},99999999,${timeOf(1110 + at * 9)},${timeOf(1190 - at)}\n`,
  );
  writeFileSync(path.join(ARCHIVE, '1100.tsfile.mods'), deletions.join(''));
  const repeated = rowsFrom(0, ROWS).filter((row) => row % 9 === 0);
  writeFileSync(REPEATS, csvOf([...rowsFrom(0, ROWS), ...repeated.toReversed()]));
});

const PLAIN_SQL = {
  mean: 'avg(n)',
  min: 'min(v)',
  max: 'max(v)',
  first: 'first(v order by t, seq)',
  last: 'last(v order by t, seq)',
  sum: 'sum(n)',
  count: 'count(v)',
  weighted: 'count(v)',
};

function filledSql(aggregate, fill, type) {
  const [before, after] = ['last_value(x ignore nulls) over back', 'first_value(x ignore nulls) over ahead'];
  if (aggregate === 'count') return 'coalesce(x, 0)';
  if (aggregate === 'weighted') return fill && fill !== 'null' ? 'weighted' : 'if(x is null, null, weighted)';
  if (fill !== 'linear') return fill === 'previous' ? before : 'x';
  const isNumber = aggregate === 'mean' || aggregate === 'sum' || !['BOOLEAN', 'TEXT'].includes(type);
  if (!isNumber) return `if(${after} is null, null, ${before})`;
  const [from, to] = ['max(known) over back', 'min(known) over ahead'];
  const isWhole = aggregate !== 'mean' && !['FLOAT', 'DOUBLE'].includes(type);
  const step = `(${after} - ${before})::double * (b - ${from}) / (${to} - ${from})`;
  const [twice, length] = [
    `(2 * (${after} - ${before})::hugeint * (b - ${from}) + ${to} - ${from})`,
    `(2 * (${to} - ${from}))`,
  ];
  const rounded = `(${twice} - (${twice} % ${length} + ${length}) % ${length}) // ${length}`;
  return `coalesce(x, ${before} + ${isWhole ? rounded : step})`;
}

function sqlFor({ name, every, aggregate, fill, from, to, selected }) {
  const [type] = COLUMNS[name];
  const bucket = (time) => `bucket(${time}, '${INTERVALS[every]}')`;
  const number = { TEXT: '0', BOOLEAN: `"${name}"::int` }[type] ?? `"${name}"`;
  const hasData = selected.map((each) => `"${each}" is not null`).join(' or ');
  return `
    with points as (
      select time::bigint t, "root.p.z.seq" seq, "${name}" v, ${number} n from tsfile_table where v is not null
    ), used as (
      select distinct ${bucket('time')} b from tsfile_table where time between ${from} and ${to} and (${hasData})
    ), minutes as (
      select ${bucket('range')} b, range t from range(${START - 40 * 1440 * MINUTE}, ${START + 40 * 1440 * MINUTE}, ${5 * MINUTE})
    ), grid as (
      select b, lead(b) over (order by b) e from (select distinct b from minutes)
    ), holds as (
      select n, t, coalesce(lead(t) over (order by t, seq), ${to} + 1) u from points where t <= ${to}
    ), weights as (
      select b, sum(n::double * ticks) / sum(ticks) weighted
      from (select b, n, least(u, e, ${to} + 1) - greatest(t, b, ${from}) ticks from grid join holds on t < e and u > b)
      where ticks > 0 group by b
    ), figures as (
      select ${bucket('t')} b, ${PLAIN_SQL[aggregate]} x, min(${bucket('t')}) known
      from points where t between ${from} and ${to} group by 1
    ), shown as (
      ${fill ? 'select b from grid where b between (select min(b) from used) and (select max(b) from used)' : 'from used'}
    )
    select b, ${filledSql(aggregate, fill, type)} from shown left join figures using (b) left join weights using (b)
    window back as (order by b rows unbounded preceding), ahead as (order by b rows between current row and unbounded following)
    order by b`;
}

/** Fractions depend on the order of adding, and a FLOAT on the line between two others is rounded to its type. */
function expectClose(actual, expected, type) {
  const tolerance = { DOUBLE: 1e-9, FLOAT: 1e-6 }[type];
  const scale = Math.max(1, ...expected.map(([, value]) => Math.abs(value) || 0));
  const isClose = (value, other) => value !== null && other !== null && Math.abs(value - other) <= tolerance * scale;
  const settled = actual.map(([time, value], row) => [
    time,
    isClose(value, expected[row]?.[1]) ? expected[row][1] : value,
  ]);
  expect(settled).toEqual(expected);
}

const bound = fc.option(fc.integer({ min: 0, max: ROWS * 7 }), { freq: 2, nil: undefined });
const cases = fc.record({
  location: fc.constantFrom(ARCHIVE, REPEATS),
  name: fc.constantFrom(...NAMES),
  other: fc.constantFrom(...NAMES),
  every: fc.constantFrom(...Object.keys(INTERVALS)),
  timeZone: fc.constantFrom(...ZONES),
  bounds: fc.tuple(bound, bound),
});

const PAIRS = AGGREGATES.flatMap((aggregate) => [undefined, ...FILLS].map((fill) => ({ aggregate, fill })));

test.each(PAIRS.map((pair, at) => ({ ...pair, seed: SEED + at })))(
  '$aggregate with the fill $fill',
  async ({ aggregate, fill, seed }) => {
    const addsUp = ['mean', 'sum', 'weighted'].includes(aggregate);
    const agrees = async ({ location, name, other, every, timeZone, bounds }) => {
      const selected = [name, other];
      fc.pre(!addsUp || selected.every((each) => COLUMNS[each][0] !== 'TEXT'));
      // The SQL weighs by a bucket's start and end, which does not hold for a day that comes in two parts.
      fc.pre(aggregate !== 'weighted' || timeZone !== 'America/St_Johns');
      const [from, to] = (bounds[0] > bounds[1] ? bounds.toReversed() : bounds).map((at) => at && START + at * MINUTE);
      const source = { timeZone, ...(location === REPEATS && { flat }) };
      const selection = {
        patterns: selected,
        every,
        aggregates: [aggregate],
        fill,
        from: from ? String(from) : undefined,
        to: to ? String(to) : undefined,
      };
      const sql = sqlFor({ name, every, aggregate, fill, selected, from: from || 0, to: to || 2 * START });
      const expected = await viewTexts(engine, viewOf(location, {}, sql, source));
      await engine.withTable(viewOf(location, selection, undefined, source), createTask(), async (table) => {
        const column = table.fields.findIndex((field) => field.name === name);
        const rows = await tableTexts(table);
        expectClose(
          rows.map((row) => [row[0], row[column]]),
          expected,
          table.fields[column].type,
        );
      });
    };
    await fc.assert(fc.asyncProperty(fc.noBias(cases), agrees), { seed, numRuns: 4, endOnFailure: true });
  },
);

test('the deletions count, and statistics spare the pages that lie within a bucket', async () => {
  const selection = { patterns: ['root.p.a.float'], every: '1w', aggregates: ['count', 'mean'] };
  const counted = async (source) => {
    const view = viewOf(ARCHIVE, selection, undefined, source);
    const { costs } = await engine.withSource(view.source, createTask(), (opened) => opened.store(createTask()));
    const before = costs.pagesDecoded;
    const rows = await viewTexts(engine, view);
    return { points: rows.reduce((sum, [, count]) => sum + Number(count), 0), pages: costs.pagesDecoded - before };
  };
  const [kept, all] = [await counted({ revision: 1 }), await counted({ revision: 2, showDeleted: true })];
  expect(all.points - kept.points).toBeGreaterThan(40);
  // Of 17 pages, one crosses the start of a week, and one has a deletion.
  expect([all.pages, kept.pages]).toEqual([1, 2]);
});
