import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { serveEngine } from '../../src/core/engine/serve';
import { windowFromIpc } from '../../src/core/model/arrow';
import { groupId, ROOT_ID, seriesId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { batchTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const ask = (method, request) => engine.handle(method, request, createTask());
const EXAMPLE = fixture('tsfile/v4-2.4.0-example.tsfile');
const BIG = path.join(scratchFolder(), 'big.tsfile');
const SPIKE = { time: 234_567n, value: 999.5 };
const first = seriesId(groupId(['root', 'p', 'd1']), 's');

// Two devices of 400,000 points, at steps of 1 and 2.
beforeAll(async () => {
  const sql = `select range * step as time, 'root.p.d' || step as device_name,
    (case when step = 1 and range = ${SPIKE.time} then ${SPIKE.value} else hash(range) % 10000 / 100 end)::double as s
    from (values (1), (2)) steps(step), range(400000) order by step, range`;
  await ask('export', { view: viewOf(EXAMPLE, {}, sql), target: { location: BIG } });
});

async function costOf(view, work) {
  const fresh = { ...view, source: { ...view.source, revision: ++costOf.revision } };
  const result = await work(fresh);
  const { costs, files } = await engine.withSource(fresh.source, createTask(), (source) => source.store(createTask()));
  return { result, share: costs.bytesRead / files[0].sizeBytes, pages: costs.pagesDecoded };
}
costOf.revision = 0;

describe('row windows', () => {
  it.each([
    ['wide', viewOf(BIG, { from: '330000', to: '470000' })],
    ['narrow', viewOf(BIG, { form: 'narrow', from: '330000', to: '470000' })],
    ['table', viewOf(fixture('tsfile/v4-2.4.0-tables.tsfile'))],
    ['aligned', viewOf(fixture('tsfile/v4-2.4.0-aligned.tsfile'), { form: 'narrow' })],
    ['data directory', viewOf(fixture('datadir/v2-tree'), { allColumns: true })],
    ['result', viewOf(BIG, {}, 'select *, time::varchar as text from tsfile_table where time % 7 = 0')],
  ])('are slices of the whole scan: %s', async (_, view) => {
    const all = await viewTexts(engine, view);
    const { fields } = await ask('describe', { view });
    const columns = fc.uniqueArray(fc.nat(fields.length - 1), { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(fc.nat(all.length), fc.nat(700), columns, async (start, count, columns) => {
        const batch = windowFromIpc(await ask('rows', { view, start, count, columns }));
        const expected = all.slice(start, start + count).map((row) => columns.map((at) => row[at]));
        expect(
          batchTexts(
            columns.map((at) => fields[at]),
            batch,
          ),
        ).toEqual(expected);
        const time = all[start]?.[0];
        if (time)
          expect(await ask('locate', { view, time: BigInt(time) })).toBe(all.findIndex((row) => row[0] === time));
      }),
      { numRuns: 25 },
    );
    expect(await ask('count', { view })).toEqual({ rows: all.length, exact: true });
  });

  it('reads a small part of the file for the first rows', async () => {
    const { share } = await costOf(viewOf(BIG), (view) =>
      ask('rows', { view, start: 0, count: 100, columns: [0, 1, 2] }),
    );
    expect(share).toBeLessThan(0.1);
  });

  it('sorts and filters by the headers, reading times in the view’s zone', async () => {
    const filters = [
      { column: 'time', operator: '>=', value: '1970-01-01 08:00:00.002' },
      { column: 'hardware', operator: '<>', value: "b'; --" },
    ];
    const view = {
      ...viewOf(EXAMPLE, { form: 'narrow' }, undefined, { timeZone: '+08:00' }),
      filters,
      sort: { column: 'hardware', descending: true },
    };
    expect((await viewTexts(engine, view)).map((row) => row[2])).toEqual(['ccc', 'bbb', 'aaa']);
    expect((await ask('describe', { view })).timeColumn).toBeUndefined();
  });

  it('turns a narrow result wide and a wide one narrow', async () => {
    for (const [form, reshape] of [
      ['narrow', 'wide'],
      ['wide', 'narrow'],
    ]) {
      const view = { ...viewOf(EXAMPLE, { form }), sql: { text: 'from tsfile_table', reshape } };
      const present = (rows) => rows.map((row) => row.filter((cell) => cell !== null));
      expect(present(await viewTexts(engine, view))).toEqual(
        present(await viewTexts(engine, viewOf(EXAMPLE, { form: reshape }))),
      );
    }
  });
});

describe.each([
  ['wide', '600000', 9],
  ['narrow', '800000', 13],
])('two devices of 400,000 points, %s', (form, total, between) => {
  it.each([1, 3])(`have ${total} rows in %i partitions`, async (partitions) => {
    expect(await viewTexts(engine, viewOf(BIG, { form, partitions }, 'select count(*) from tsfile_table'))).toEqual([
      [total],
    ]);
  });

  it(`give ${between} rows of a short range from a small share of the bytes`, async () => {
    const view = viewOf(BIG, { form }, 'select * from tsfile_table where time > 131040 and time < 131050');
    const { result, share, pages } = await costOf(view, (fresh) => viewTexts(engine, fresh));
    expect(result).toHaveLength(between);
    expect(share).toBeLessThan(0.1);
    expect(pages).toBeLessThanOrEqual(8);
  });
});

describe('pruning', () => {
  it.each([
    ['a value bound', 'select time from tsfile_table where s > 500', 4],
    ['a device', "select max(s) from tsfile_table where device_name in ('a', 'b', 'c', 'd', 'e', 'f', 'g')", 0],
  ])('decodes few pages for %s', async (_, sql, most) => {
    const { pages } = await costOf(viewOf(BIG, { form: 'narrow' }, sql), (view) => viewTexts(engine, view));
    expect(pages).toBeLessThanOrEqual(most);
  });
});

describe('charts', () => {
  it('show a one-point spike from statistics, with true totals', async () => {
    const { result, pages } = await costOf(viewOf(BIG), (view) => ask('chart', { view, series: [first], widthPx: 4 }));
    const [series] = result.series;
    const [[mean]] = await viewTexts(engine, viewOf(BIG, {}, 'select avg(root.p.d1.s) from tsfile_table'));
    expect(result.range).toEqual({ from: 0n, to: 399_999n });
    expect(series.values).toContain(SPIKE.value);
    expect(series.summary).toMatchObject({
      count: 400_000,
      min: '0',
      max: '999.5',
      mean: expect.closeTo(Number(mean), 8),
    });
    expect(pages).toBeLessThanOrEqual(8);
  });

  it('end at the raw points, with a neighbour on each side', async () => {
    const range = { from: SPIKE.time - 2n, to: SPIKE.time + 2n };
    const [series] = (await ask('chart', { view: viewOf(BIG), series: [first], range, widthPx: 800 })).series;
    expect([series.raw, series.summary.count]).toEqual([true, 5]);
    expect([...series.times].map((time) => time - SPIKE.time)).toEqual([-3n, -2n, -1n, 0n, 1n, 2n, 3n]);
    expect(await ask('probe', { view: viewOf(BIG), series: [first], time: SPIKE.time, within: range })).toEqual([
      { id: first, time: SPIKE.time, text: '999.5' },
    ]);
  });

  it('break the line at gaps and at values that are not finite', async () => {
    const view = viewOf(
      EXAMPLE,
      {},
      `select range + (range >= 50)::int * 1000 as time, if(range = 10, 'inf'::double, range) as v from range(100)`,
    );
    const [{ values, summary }] = (await ask('chart', { view, series: ['v'], widthPx: 500 })).series;
    expect([...values].flatMap((value, at) => (Number.isNaN(value) ? [at] : []))).toEqual([10, 50]);
    expect(summary).toMatchObject({ count: 100, nonFinite: 1, max: '99' });
  });

  it('draw a line for each device of a result, and keep 64-bit extremes exact', async () => {
    const view = viewOf(
      EXAMPLE,
      { form: 'narrow' },
      'select time, device_name, 9007199254740992 + time % 2 as n from tsfile_table',
    );
    const { chartable } = await ask('describe', { view });
    const { series } = await ask('chart', { view, series: chartable.map(({ id }) => id), widthPx: 1 });
    expect(series.map(({ label, summary }) => [label, summary.count, summary.max])).toEqual([
      ['root.ln.wf01.wt01.n', 4, '9007199254740993'],
      ['root.ln.wf02.wt02.n', 4, '9007199254740993'],
    ]);
  });
});

describe('the schema tree', () => {
  const children = async (request) =>
    ask('children', { source: viewOf(EXAMPLE).source, offset: 0, limit: 10, parent: ROOT_ID, ...request });

  it('lists levels, then series with their counts', async () => {
    expect((await children({})).items).toMatchObject([{ label: 'root', seriesCount: 4 }]);
    const page = await children({ parent: groupId(['root', 'ln', 'wf01', 'wt01']), limit: 1 });
    expect(page).toMatchObject({
      more: true,
      items: [{ label: 'status', type: 'BOOLEAN', count: 3, range: { from: 1n, to: 5n } }],
    });
  });

  it.each(['WF02 stat', 'wf02.*.status'])('finds %s', async (search) => {
    expect((await children({ search })).items.map(({ label }) => label)).toEqual(['root.ln.wf02.wt02.status']);
  });
});

it('shows a Parquet file’s local times in another zone without moving them', async () => {
  const file = path.join(path.dirname(BIG), 'local.parquet');
  const sql = "select timestamp_ms '2024-05-01 08:00' as time, timestamp_ms '2024-05-01 09:00' as due";
  const duck = await (await DuckDBInstance.create()).connect();
  await duck.run(`copy (${sql}) to '${file}'`);
  duck.closeSync();
  const source = { locations: [file], timeZone: 'Asia/Shanghai', shownZone: 'America/New_York' };
  const stored = path.join(path.dirname(BIG), 'local.tsfile');
  await ask('export', { view: { source, selection: {} }, target: { location: stored } });
  const [time, due] = ['00:00', '01:00'].map((clock) => Date.parse(`2024-05-01T${clock}Z`));
  expect(await ask('open', { source })).toMatchObject({
    clock: { zone: 'America/New_York' },
    range: { from: BigInt(time) },
  });
  const same = viewOf(stored, {}, `from tsfile_table where time = ${time} and due = ${due}`);
  expect(await ask('count', { view: same })).toMatchObject({ rows: 1 });
});

it('answers a cancelled request with "cancelled", and goes on working', async () => {
  const replies = new Map();
  let send;
  serveEngine(engine, {
    post: (message) => 'error' in message && replies.get(message.id)(message.error),
    onMessage: (listener) => (send = listener),
  });
  const answer = new Promise((resolve) => replies.set(1, resolve));
  send({
    id: 1,
    method: 'describe',
    request: { view: viewOf(BIG, {}, 'select count(*) from range(1e15::bigint) where range % 7 = 9') },
  });
  expect(await ask('count', { view: viewOf(EXAMPLE, {}, 'from tsfile_table') })).toEqual({ rows: 6, exact: true });
  send({ id: 1, cancel: true });
  expect(await answer).toMatchObject({ code: 'cancelled' });
});
