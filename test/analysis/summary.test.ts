import { writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Spacings } from '../../src/core/analysis/summary/spacings';
import { summarize } from '../../src/core/analysis/summary/summarize';
import { STRIP_CELLS } from '../../src/core/model/summary';
import { createTask } from '../../src/core/model/task';
import { splitRange } from '../../src/core/model/time';
import { CLOCK, exportTable, read, tableOf, TIME } from '../export/support';
import { tidescope } from '../support/cli';
import { testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { parseRows } from '../support/rows';
import { open } from '../tsfile/store';

const engine = testEngine();
const scratch = scratchFolder();
let files = 0;
const fresh = (ending) => path.join(scratch, `file${files++}${ending}`);
const summaryOf = (location, summary = 'quality', selection = {}) =>
  engine.handle('summary', { view: { ...viewOf(location, selection), summary } }, createTask());

async function saved(columns, rows, ending = '.tsfile') {
  const location = fresh(ending);
  const fields = Object.entries(columns).map(([name, type]) => ({ name: `root.d.${name}`, type }));
  await exportTable(tableOf([TIME, ...fields], rows, { batchRows: 7 }), { location });
  return location;
}

const IN_SQL = `
  with points as (select time, "root.d.s" as value from tsfile_table where "root.d.s" is not null),
  spaced as (select *, time - lag(time) over (order by time) as spacing,
    (value is distinct from lag(value) over (order by time))::int as changes from points),
  runs as (select time, sum(changes) over (order by time) as run from spaced),
  usual as (select median(spacing) as step from spaced)
  select count(*) as count, min(value)::double as min, max(value)::double as max, avg(value) as mean,
    min(time)::bigint as "from", max(time)::bigint as "to", any_value(step) as step,
    count(*) filter (spacing > 3 * step) as gaps, max(spacing) filter (spacing > 3 * step) as longest_gap,
    (select max(length) from (select max(time) - min(time) as length from runs group by run)) as longest_flat
  from spaced, usual`;

it('agrees with plain SQL, over nulls, NaN and deletions', async () => {
  const value = fc.constantFrom(null, 1, 1, 1, 2.5, -4, NaN, Infinity);
  const spacing = fc.constantFrom(10, 10, 10, 11, 7, 31, 34, 500);
  const inputs = fc.tuple(
    fc.array(fc.tuple(spacing, value), { minLength: 3, maxLength: 40, size: 'max' }),
    fc.constantFrom('.tsfile', '.parquet'),
    fc.boolean(),
  );
  const property = fc.asyncProperty(inputs, async ([steps, ending, isFinite]) => {
    let time = 0;
    const rows = steps.map(([step, each]) => [(time += step), isFinite && !Number.isFinite(each) ? null : each]);
    const file = await saved({ s: 'DOUBLE' }, [[0, 3], ...rows], ending);
    if (ending === '.tsfile') writeFileSync(`${file}.mods`, 'DELETION,root.d.s,99999999,40,90\n');
    const [expected] = (await read(file, { sql: IN_SQL })).rows;
    const [row] = await viewTexts(engine, { ...viewOf(file), summary: 'quality' });
    const numbers = (cells) => cells.map((cell) => (cell === null ? null : Number(cell)));
    expect(numbers(row.slice(2))).toEqual(numbers(Object.values(expected)));
  });
  await fc.assert(property, { numRuns: 30 });
});

it.each(['tsfile/v4-2.4.0-encodings.tsfile', 'tsfile/v4-2.4.0-extremes.tsfile', 'datadir/v2-tree', 'datadir/v2-table'])(
  'gives the same from statistics as from every point of %s',
  async (sample) => {
    const { store, task } = await open(fixture(sample));
    const run = async (fewestPoints) => {
      const before = store.costs.pagesDecoded;
      const { series } = await summarize({ store, selection: {}, clock: CLOCK }, { fewestPoints }, task);
      return { series, pages: store.costs.pagesDecoded - before };
    };
    const [quick, full] = [await run(0), await run(Infinity)];
    const plain = ({ min, max, mean, ...rest }) => ({
      ...rest,
      min: min?.text,
      max: max?.text,
      mean: mean?.toPrecision(9),
    });
    expect(quick.series.map(plain)).toEqual(full.series.map(plain));
    expect(quick.pages).toBeLessThan(full.pages);
    const view = { ...viewOf(fixture(sample)), summary: 'figures' };
    const measured = [...quick.series.entries()].filter(([, { max }]) => max);
    for (const [at, { device, measurement, table, type, max }] of measured.filter((_, at) => at % 7 === 0)) {
      const request = { view, series: { device, measurement, table, type }, extreme: max };
      expect((await engine.handle('findValue', request, task)).time).toBe(full.series[at].max.within.from);
    }
    await store.close();
  },
);

it('finds the exact median of more distinct spacings than it tells apart', async () => {
  const spacings = fc.sample(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), { seed: 1, numRuns: 40_000 });
  spacings.push(2 ** 33, 2 ** 34);
  const sorted = spacings.toSorted((a, b) => a - b);
  const step = (sorted[20_000] + sorted[20_001]) / 2;
  const once = new Spacings();
  for (const spacing of spacings) once.add(spacing, 1);
  expect(once.median()).toBeInstanceOf(Spacings);
  let time = 0;
  const location = fresh('.tsfile');
  const rows = [0, ...spacings].map((spacing) => [(time += spacing), 1]);
  await exportTable(tableOf([TIME, { name: 'root.d.s', type: 'INT32' }], rows), { location });
  const [{ quality }] = (await summaryOf(location)).series;
  expect(quality).toMatchObject({ step, gaps: 2, longestGap: { from: BigInt(time - 2 ** 34), to: BigInt(time) } });
  expect(quality.longestFlat).toEqual({ from: 0n, to: BigInt(time) });
});

it('marks in its strip when a series has points', async () => {
  const times = fc.uniqueArray(fc.integer({ min: 0, max: 999 }), { minLength: 1, maxLength: 30 });
  const property = fc.asyncProperty(times, async (own) => {
    const rows = [-1, 1000].map((time) => [time, null, 1]).concat(own.map((time) => [time, 1, null]));
    const { range, series } = await summaryOf(await saved({ a: 'INT32', b: 'INT32' }, rows, '.arrow'));
    const expected = splitRange(range, STRIP_CELLS).map(({ from, to }) =>
      Number(own.some((time) => from <= time && time <= to)),
    );
    expect([...series[0].quality.strip]).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 10 });
});

describe('the command line', () => {
  const rowsOf = async (...words) => parseRows((await tidescope(['summary', ...words, '--format', 'jsonl'])).stdout);

  it('sums up rows that repeat and are out of order, text, booleans and a series without points', async () => {
    const file = fresh('.csv');
    writeFileSync(
      file,
      'time,root.d.x,root.d.on,root.d.note,root.d.old\n20,0.5,true,a,\n10,2,false,a,\n20,3.5,true,b,\n1,,,,7\n',
    );
    const blank = { min: null, max: null, mean: null };
    const span = { count: 3, from: 10, to: 20, step: 10, gaps: 0, longest_gap: null };
    const rows = await rowsOf(file, '--quality', '--from', '5');
    expect(Object.fromEntries(rows.map(({ series, ...row }) => [series, row]))).toEqual({
      'root.d.x': { type: 'DOUBLE', min: 0.5, max: 3.5, mean: 2, ...span, longest_flat: 0 },
      'root.d.on': { type: 'BOOLEAN', min: 0, max: 1, mean: 2 / 3, ...span, longest_flat: 0 },
      'root.d.note': { type: expect.stringMatching(/TEXT|STRING/), ...blank, ...span, longest_flat: 10 },
      'root.d.old': {
        type: 'INT64',
        count: 0,
        ...blank,
        from: null,
        to: null,
        step: null,
        gaps: 0,
        longest_gap: null,
        longest_flat: null,
      },
    });
    expect(Object.keys(rows[0]).join()).toBe(
      'series,type,count,min,max,mean,from,to,step,gaps,longest_gap,longest_flat',
    );
  });

  it('rounds no extreme, or says that it must', async () => {
    const columns = { long: 'INT64', float: 'FLOAT' };
    const exact = await tidescope(['summary', await saved(columns, [[1, 2n ** 62n + 1n, 0.1]]), '--format', 'csv']);
    expect(exact.stdout).toContain('root.d.float,FLOAT,1,0.1,0.1,');
    expect(exact.stdout).toContain(',4611686018427387905.0,');
    const rounded = await tidescope(['summary', await saved(columns, [[1, 2n ** 62n + 1n, NaN]])]);
    expect(rounded.stderr).toContain('The extremes of root.d.long are rounded');
  });
});

it('is sorted and exported like any table', async () => {
  const file = await saved({ a: 'INT32', b: 'INT32' }, [
    [1, 1, 5],
    [2, 3, null],
  ]);
  const view = { ...viewOf(file), summary: 'figures', sort: { column: 'max', descending: true } };
  const location = fresh('.parquet');
  await engine.handle('export', { view, target: { location } }, createTask());
  expect((await read(location)).rows).toMatchObject([
    { series: 'root.d.b', count: 1, max: 5 },
    { series: 'root.d.a', count: 2, mean: 2 },
  ]);
});
