// Measurements, histograms, scatters and events must equal those of plain SQL, from whatever kind of source they come.
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { SCATTER_CELLS } from '../../src/core/model/chart-tools';
import { createTask } from '../../src/core/model/task';
import { testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { ask, fileLine, openOracle, resultLine, writeFile } from './support';

const engine = testEngine();
const folder = scratchFolder();
const T0 = 1_700_000_000_000;

/** Uneven times with a long gap, a wave with noise, NaN, an infinity and nulls, and a sparse second series. */
const ROWS = `select ${T0} + range * 10 + (hash(range) % 7)::bigint + if(range >= 30000, 50000, 0) as time,
  case when range % 9001 = 77 then 'nan' when range = 20500 then 'inf' when range % 13 = 5 then null
    else round(50 * sin(range / 900) + (hash(range + 1) % 100) / 25 + range / 1000, 2) end::double as v,
  if(range % 17 = 3, range % 1000, null)::int as w
  from range(45000)`;
const SHUFFLED = `from (${ROWS}) order by hash(time)`;
const HOUR = 3_600_000;

/** Each gives a line by its name, and the SQL of the points that the chart has for it. */
const sources = {};
const KINDS = [
  'TsFile',
  'unordered Parquet',
  'unordered result',
  'resampled',
  'shifted',
  'in another unit',
  'narrowed',
  'a formula',
];
let sql;

beforeAll(async () => {
  sql = await openOracle();
  await sql(`create table data as ${ROWS}`);
  const tsfile = await writeFile(engine, folder, 'a.tsfile', ROWS);
  const micros = await writeFile(
    engine,
    folder,
    'us.tsfile',
    `select * replace (time * 1000 + 321 as time) from (${ROWS})`,
  );
  const earlier = await writeFile(
    engine,
    folder,
    'old.tsfile',
    `select * replace (time - ${25 * HOUR} as time) from (${ROWS})`,
  );
  const parquet = path.join(folder, 'a.parquet');
  await sql(`copy (select time, 'root.p.d' as device_name, v, w from (${SHUFFLED})) to '${parquet}'`);
  const plain = (name) => `select time, ${name}::double as v from data where ${name} is not null`;
  const narrowed = { from: String(T0 + 120_000), to: String(T0 + 400_000) };
  Object.assign(sources, {
    TsFile: [(name) => fileLine(tsfile, name), plain],
    'unordered Parquet': [(name) => fileLine(parquet, name), plain],
    'unordered result': [(name) => resultLine(SHUFFLED, name), plain],
    resampled: [
      (name) => fileLine(tsfile, name, { every: '100ms', aggregates: ['last'] }),
      (name) => `select time // 100 * 100 as time, arg_max(v, time) as v from (${plain(name)}) group by 1`,
    ],
    shifted: [(name) => ({ ...fileLine(earlier, name), shift: { days: 1, nanos: `${HOUR}000000` } }), plain],
    'in another unit': [(name) => ({ ...fileLine(micros, name), view: viewOf(micros) }), plain],
    'a formula': [
      (name) =>
        fileLine(tsfile, 'raised', {
          formulas: [{ name: 'raised', device: 'root\0p\0d\0', expression: `${name} + 1` }],
        }),
      (name) => `select time, v + 1 as v from (${plain(name)})`,
    ],
    narrowed: [
      (name) => fileLine(tsfile, name, narrowed),
      (name) => `${plain(name)} and time between ${narrowed.from} and ${narrowed.to}`,
    ],
  });
});

/** Inside, from within the gap, past both ends, and wholly within the gap. */
const RANGES = [
  [14_003, 401_234],
  [320_000, 420_000],
  [-5000, 600_000],
  [310_000, 320_000],
].map((range) => range.map((time) => T0 + time));
const GAPS = [undefined, 1000];
const near = (value) =>
  value === null ? undefined : expect.toSatisfy((got) => Math.abs(got - value) <= 1e-9 * Math.abs(value));

describe.each(KINDS)('%s', (kind) => {
  // The calculations are the same for all kinds, so only one kind goes through every case.
  const ranges = kind === 'TsFile' ? RANGES : RANGES.slice(0, 1);
  const lineOf = (name) => sources[kind][0](name);
  const pointsOf = (name) => `(${sources[kind][1](name)})`;

  it('is measured', async () => {
    for (const [from, to] of ranges)
      for (const [gapTicks, area] of [
        [undefined, 'trapezoids'],
        [undefined, 'steps'],
        [1000, 'trapezoids'],
      ]) {
        const gap = gapTicks ?? 1e15;
        const heightAt = (time) =>
          area === 'steps' ? 'v' : `v + (lead(v) over (order by time) - v) * (${time} - time) / (next - time)`;
        const measured = await ask(engine, 'measure', ['v', 'w'].map(lineOf), [from, to], { gapTicks, area });
        for (const [at, name] of ['v', 'w'].entries()) {
          const inside = `filter (time between ${from} and ${to})`;
          const holds = `filter (isfinite(height) and held > 0 and next - time <= ${gap})`;
          const knownAt = (time) => `arg_max(v, time) filter (time between ${time - gap} and ${time})`;
          const [want] = await sql(`select ${knownAt(from)} a, ${knownAt(to)} b, (count(*) ${inside})::int count,
              (count(if(isfinite(v), null, 1)) ${inside})::int bad, avg(if(isfinite(v), v, null)) ${inside} mean,
              coalesce(sum(height * held) ${holds}, 0) integral, coalesce(sum(held) ${holds}, 0)::int covered,
              coalesce(max(next - time) ${holds}, 0)::int longest
            from (select *, lead(time) over (order by time) as next, least(next, ${to}) - greatest(time, ${from}) as held,
              (${heightAt(`greatest(time, ${from})`)} + ${heightAt(`least(next, ${to})`)}) / 2 as height from ${pointsOf(name)})`);
          const { first, last, difference, ...figures } = measured[at];
          expect([first, last].map((known) => (known ? Number(known.text) : null))).toEqual([want.a, want.b]);
          expect(difference === undefined ? null : Number(difference)).toBe(
            want.a === null || want.b === null ? null : want.b - want.a,
          );
          expect(figures).toEqual({
            count: want.count,
            nonFinite: want.bad,
            mean: near(want.mean),
            integral: near(want.integral),
            coveredTicks: want.covered,
            longestHoldTicks: want.longest,
          });
        }
      }
  });

  it('has its histogram', async () => {
    for (const [from, to] of ranges) {
      const { edges, counts, nonFinite } = await ask(engine, 'histogram', lineOf('v'), [from, to], { bins: 40 });
      const points = `(from ${pointsOf('v')} where time between ${from} and ${to})`;
      const [all] = await sql(`select count(if(isfinite(v), 1, null))::int good, count(*)::int count from ${points}`);
      const bins = counts.map(
        (_, at) => `count(if(v >= ${edges[at]}::double and v < ${edges[at + 1]}::double, 1, null))::int`,
      );
      const [want] = await sql(`select [${bins}] counts, count(*) from ${points}`);
      expect({ counts, nonFinite }).toEqual({ counts: want.counts, nonFinite: all.count - all.good });
      expect(counts.reduce((sum, count) => sum + count, 0)).toBe(all.good);
      expect(counts.length).toBeLessThanOrEqual(42);
      expect([counts[0], counts.at(-1)]).not.toContain(0);
    }
  });

  it('is scattered as an ASOF join pairs it', async () => {
    const { columns, rows } = SCATTER_CELLS;
    for (const [from, to] of ranges.slice(0, 2))
      for (const [x, y, gapTicks] of [
        ['w', 'v', undefined],
        ['v', 'w', undefined],
        ['w', 'v', 60],
      ]) {
        const got = await ask(engine, 'scatter', [x, y].map(lineOf), [from, to], { gapTicks });
        await sql(`create or replace table joined as select if(age <= ${gapTicks ?? 1e15}, x, null) x, y, age from
          (select x.v x, y.v y, y.time - x.time age from ${pointsOf(y)} y asof left join ${pointsOf(x)} x using (time)
            where y.time between ${from} and ${to});
          create or replace view pairs as from joined where isfinite(x) and isfinite(y)`);
        const [want] =
          await sql(`select count(*)::int pairs, (select count(*) from joined where x is null)::int unmatched,
          count(nullif(age, 0))::int held, max(age)::int as longestHoldTicks,
          {min: min(x), max: max(x)} x, {min: min(y), max: max(y)} y, corr(x, y) correlation from pairs`);
        expect(got).toMatchObject({ ...want, correlation: near(want.correlation) });
        const cell = (name, count) =>
          `least(${count - 1}, floor((${name} - ${want[name].min}::double) / ${want[name].max - want[name].min}::double * ${count}))`;
        const cells = await sql(
          `select (${cell('y', rows)} * ${columns} + ${cell('x', columns)})::int cell, count(*)::int count from pairs group by 1 order by 1`,
        );
        expect([...got.cells].flatMap((count, at) => (count ? { cell: at, count } : []))).toEqual(cells);
      }
  });

  it('has its events', async () => {
    const conditions = [
      [{ comparison: '>', limit: '60' }, 'v > 60', 'v', 0],
      [{ comparison: '>=', limit: '60' }, 'v >= 60', 'v', 500],
      [{ comparison: '<', limit: '-20.5' }, 'v < -20.5', '-v', 0],
      [{ comparison: '<=', limit: '90' }, 'v <= 90', '-v', 30],
      [{ comparison: '=', limit: '30.12' }, 'v = 30.12', 'v', 0],
      [{ comparison: '<>', limit: '30.12' }, 'v <> 30.12', 'abs(v - 30.12)', 0],
      [{ comparison: 'between', limit: '85', otherLimit: '10' }, 'v between 10 and 85', 'v', 200],
      [{ comparison: 'outside', limit: '0', otherLimit: '70' }, 'v not between 0 and 70', 'greatest(-v, v - 70)', 0],
    ] as const;
    let seen = 0;
    for (const [index, [condition, test, height, leastTicks]] of conditions
      .slice(0, kind === 'TsFile' ? undefined : 2)
      .entries())
      for (const [at, [from, to]] of ranges.entries()) {
        const gapTicks = GAPS[(index + at) % 2];
        const gap = gapTicks ?? 1e15;
        const got = await ask(engine, 'findEvents', lineOf('v'), [from, to], { condition, leastTicks, gapTicks });
        const want = await sql(`with
          marked as (select *, not isnan(v) and ${test} as met,
            if(lead(time) over w - time <= ${gap}, lead(time) over w, time) as until,
            coalesce(time - lag(time) over w <= ${gap}, false) as joined from ${pointsOf('v')} window w as (order by time)),
          begun as (select *, joined and coalesce(lag(met) over (order by time), false) as goes_on from marked),
          numbered as (select *, sum((not goes_on)::int) over (order by time) as island from begun)
          select greatest(min(time), ${from}) as start, least(max(until), ${to}) as "end",
            first(v order by ${height} desc, time) peak, greatest(first(time order by ${height} desc, time), ${from}) as peakTime,
            min(time) < ${from} or first(goes_on or not joined order by time) as isStartCut,
            max(until) > ${to} or max(until) = max(time) as isEndCut, max(until - time)::int as longestHoldTicks
          from numbered where met and time <= ${to} and (time >= ${from} or until > ${from})
          group by island having "end" - start >= ${leastTicks} order by start`);
        const events = got.events.map(({ peak, ...event }) => ({
          ...event,
          peak: Number(peak.text),
          peakTime: peak.time,
        }));
        expect(events, `${test} from ${from}`).toEqual(want);
        expect([got.count, got.totalTicks]).toEqual([
          want.length,
          want.reduce((sum, { start, end }) => sum + end - start, 0n),
        ]);
        seen += want.length;
      }
    expect(seen).toBeGreaterThan(1);
  });
});

describe('statistics', () => {
  let line;
  const ALL = [T0, T0 + 499_999];
  beforeAll(async () => {
    const value = 'range % 10 + if(range between 99000 and 100999 or range between 345000 and 345009, 100, 0)';
    line = fileLine(
      await writeFile(
        engine,
        folder,
        'long.tsfile',
        `select ${T0} + range as time, (${value})::double as v from range(500000)`,
      ),
      'v',
    );
  });
  const withPages = (work) =>
    engine.withSource(line.view.source, createTask(), async (source) => {
      const { costs } = await source.store(createTask());
      const before = costs.pagesDecoded;
      return { reply: await work(), pages: costs.pagesDecoded - before };
    });
  const search = (limit, task = undefined) =>
    ask(engine, 'findEvents', line, ALL, { condition: { comparison: '>', limit }, leastTicks: 1000 }, task);

  it('spare the pages that cannot hold an event', async () => {
    const every = await withPages(() => search('-1'));
    const { reply, pages } = await withPages(() => search('50'));
    expect(reply.events).toMatchObject([
      { start: BigInt(T0 + 99_000), end: BigInt(T0 + 101_000), peak: { text: '109' } },
    ]);
    expect(every.pages).toBeGreaterThan(40);
    // Only the pages of the event, of the short spike and of the range's ends are needed.
    expect(pages).toBeLessThanOrEqual(10);
  });

  it('spare the pages that lie in one bin', async () => {
    const { reply, pages } = await withPages(() => ask(engine, 'histogram', line, ALL, { bins: 3 }));
    expect(reply).toEqual({ edges: [0, 50, 100, 150], counts: [497_990, 0, 2010], nonFinite: 0 });
    expect(pages).toBeLessThanOrEqual(10);
  });

  it('reports progress, and stops when it is cancelled', async () => {
    const controller = new AbortController();
    const task = createTask({ signal: controller.signal, progress: ({ done }) => done > 0.3 && controller.abort() });
    await expect(search('-1', task)).rejects.toMatchObject({ code: 'cancelled' });
  });
});
