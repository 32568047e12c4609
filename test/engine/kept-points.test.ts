// A chart that is drawn from kept points must be the very chart that the points themselves give.
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import type { DeviceBatch } from '../../src/core/model/series';
import { createTask } from '../../src/core/model/task';
import { ALL_TIME } from '../../src/core/model/time';
import { KeptPoints } from '../../src/core/table/kept-points';
import { chartSeries, walkSeries } from '../../src/core/table/series-chart';
import { chartRefOf } from '../../src/core/table/store-charts';
import { testEngine, viewOf } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const folder = scratchFolder();
const damagedFolder = scratchFolder();
const task = createTask();

const VALUES = `'root.p.d' as device_name,
  (hash(range) % 1000)::double / 8 as noise,
  case when range % 4001 = 7 then 'nan'::double when range between 9000 and 9700 then 'inf'::double else range % 97 end as holes,
  9007199254740993 + (hash(range) % 50)::bigint as big,
  if(hash(range) % 3 = 0, null, range % 700)::int as sparse,
  range % 1500 < 2 as flag`;
/** Steady times, uneven ones, some that overwrite others, and some that lie more than 32 bits apart. */
const TIMES = {
  a: ['range * 10 - 5000', 12_000],
  b: ['120000 + range * 10 + (hash(range) % 7)::bigint', 12_000],
  c: ['130000 + range * 5', 900],
  d: ['250000 + range * range * 10000', 900],
};

const write = (location, sql) =>
  engine.handle(
    'export',
    { view: viewOf(fixture('tsfile/v4-2.4.0-example.tsfile'), {}, sql), target: { location } },
    task,
  );
const withStore = (location, work) =>
  engine.withSource(viewOf(location).source, task, async (source) => work(await source.store!(task)));

beforeAll(async () => {
  for (const [name, [time, rows]] of Object.entries(TIMES))
    await write(path.join(folder, `${name}.tsfile`), `select ${time} as time, ${VALUES} from range(${rows})`);
});

async function allPoints(stored) {
  const points: { time: bigint; value: number }[] = [];
  for await (const piece of walkSeries(stored, ALL_TIME, () => 'open', task)) {
    const { times, vectors } = piece as DeviceBatch;
    times.forEach((time, row) => points.push({ time, value: Number(vectors[0].values[row]) }));
  }
  return points;
}

const isWithin = ({ from, to }, { time }) => from <= time && time <= to;

/** Each pixel's first and last finite point, and its lowest and highest value. */
function pixelsOf(points, { from, to }, widthPx) {
  const pixels = new Map();
  for (const point of points) {
    if (!isWithin({ from, to }, point) || !Number.isFinite(point.value)) continue;
    const pixel = ((point.time - from) * BigInt(widthPx)) / (to - from + 1n);
    const { first = point, min = Infinity, max = -Infinity } = pixels.get(pixel) ?? {};
    pixels.set(pixel, { first, last: point, min: Math.min(min, point.value), max: Math.max(max, point.value) });
  }
  return [...pixels];
}

const timesOutside = (points, { from, to }) => {
  const finite = points.filter(({ value }) => Number.isFinite(value));
  return [finite.findLast(({ time }) => time < from)?.time, finite.find(({ time }) => time > to)?.time];
};

function expectChartOf(chart, points, { selected, visible, widthPx }) {
  const drawn = Array.from(chart.times, (time, at) => ({ time, value: chart.values[at] }));
  const chosen = points.filter((point) => isWithin(selected, point));
  expect(pixelsOf(drawn, visible, widthPx)).toEqual(pixelsOf(chosen, visible, widthPx));
  const neighbours = [chosen.findLast(({ time }) => time < visible.from), chosen.find(({ time }) => time > visible.to)];
  expect(timesOutside(drawn, visible)).toEqual(timesOutside(neighbours.filter(Boolean), visible));
  const values = chosen.filter((point) => isWithin(visible, point)).map(({ value }) => value);
  const finite = values.filter(Number.isFinite);
  expect(chart.summary).toMatchObject({ count: values.length, nonFinite: values.length - finite.length });
  const mean = finite.reduce((sum, value) => sum + value, 0) / finite.length;
  if (mean) expect(chart.summary.mean / mean).toBeCloseTo(1, 9);
}

it('draws exact M4 through any run of zooms, within any budget', () =>
  withStore(folder, async (store) => {
    const places = store.catalog.devices[0].series.map((_, series) => ({ store, device: 0, series }));
    const points = await Promise.all(places.map(allPoints));
    const range = fc
      .tuple(fc.integer({ min: -8000, max: 260_000 }), fc.constantFrom(30, 3000, 40_000, 300_000, 9e9), fc.nat(99))
      .map(([from, length, more]) => ({ from: BigInt(from), to: BigInt(from + length + more) }));
    const zoom = fc.record({
      selected: fc.oneof({ weight: 2, arbitrary: fc.constant(ALL_TIME) }, { weight: 1, arbitrary: range }),
      visible: range,
      widthPx: fc.constantFrom(1, 3, 17, 200),
    });
    const zooms = fc.array(fc.array(zoom, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 5 });
    const budget = fc.constantFrom(30_000, 150_000, 1 << 30);
    await fc.assert(
      fc.asyncProperty(fc.nat(places.length - 1), budget, zooms, async (series, limitBytes, rounds) => {
        const kept = new KeptPoints(limitBytes);
        const ref = chartRefOf(store.catalog, places[series]);
        const draw = async (window) => {
          const chart = await chartSeries(places[series], ref, { ...window, kept, shareBytes: limitBytes }, task);
          expectChartOf(chart, points[series], window);
        };
        for (const together of rounds) await Promise.all(together.map(draw));
        expect(kept.usedBytes).toBeLessThanOrEqual(limitBytes);
      }),
      { seed: 22, numRuns: 60, unbiased: true },
    );
  }));

const drawer = (store) => {
  const place = { store, device: 0, series: 0 };
  const window = { selected: ALL_TIME, widthPx: 100, kept: new KeptPoints(), shareBytes: Infinity };
  return (from, to, own = task) =>
    chartSeries(place, chartRefOf(store.catalog, place), { ...window, visible: { from, to } }, own);
};

it('zooms in without asking the store again', () =>
  withStore(folder, async (store) => {
    let walks = 0;
    const spans = (walk, own) => {
      walks++;
      return store.spans(walk, own);
    };
    const draw = drawer({ catalog: store.catalog, spans });
    await draw(-5000n, 240_000n);
    expect(walks).toBeGreaterThan(0);
    walks = 0;
    expect((await draw(1005n, 61_005n)).summary.count).toBe(6000);
    expect(walks).toBe(0);
  }));

it('reports damage to every chart that covers it', async () => {
  const file = path.join(damagedFolder, 'damaged.tsfile');
  await write(file, 'select range as time, hash(range) % 1000 / 7 as "root.d.s" from range(100000)');
  const bytes = readFileSync(file);
  writeFileSync(file, bytes.fill(0xff, bytes.length >> 1, (bytes.length >> 1) + 2000));
  await withStore(file, async (store) => {
    const draw = drawer(store);
    for (const turn of ['first', 'second']) {
      const levels: string[] = [];
      const chart = await draw(0n, 99_999n, createTask({ notify: ({ level }) => levels.push(level) }));
      expect(levels, turn).toContain('loss');
      expect(chart.summary.count, turn).toBeLessThan(100_000);
    }
  });
});
