// The values of formulas, against plain calculations.
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MovingMean } from '../../src/core/analysis/formulas/moving-mean';
import { applyFunction } from '../../src/core/analysis/formulas/series-functions';
import { formulaId } from '../../src/core/model/formulas';
import { createTask } from '../../src/core/model/task';
import { vectorOf } from '../../src/core/model/vector';
import { exportTable, tableOf, TIME } from '../export/support';
import { testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { firstDifference, increase, integral, matched, movingMean, rate, runningSum } from './reference';
import { formulasOf, only, pointsIn, readView } from './support';

const engine = testEngine();
const scratch = scratchFolder();
const TICKS = { ms: 1000, us: 1e6, ns: 1e9 };

async function applied(name, lengthUs, kind, batches, unit = 'ms') {
  async function* argument() {
    for (const points of batches)
      yield {
        times: BigInt64Array.from(points, ([time]) => time),
        vectors: [
          vectorOf(
            kind,
            points.map(([, value]) => value),
          ),
        ],
      };
  }
  const result = [];
  for await (const { times, vectors } of applyFunction({ name, lengthUs }, argument(), unit))
    times.forEach((time, row) => result.push([time, vectors[0].values[row]]));
  return result;
}

describe('the functions of a series', () => {
  it('agree with plain calculations, wherever the batches are cut', async () => {
    const value = fc.oneof(fc.integer({ min: -50, max: 50 }), fc.constantFrom(0.25, NaN, Infinity, -Infinity));
    const step = fc.tuple(fc.constantFrom(1, 500, 1000, 1000, 2000, 9000), value, fc.boolean());
    const inputs = fc.tuple(
      fc.array(step, { minLength: 1, maxLength: 40 }),
      fc.constantFrom('ms', 'us', 'ns'),
      fc.constantFrom(-5000n, 1_700_000_000_000n),
    );
    const property = fc.asyncProperty(inputs, async ([steps, unit, startMs]) => {
      const second = TICKS[unit];
      let ms = startMs;
      const batches = [];
      for (const [gap, each, isCut] of steps) {
        if (isCut || batches.length === 0) batches.push([]);
        batches.at(-1).push([(ms += BigInt(gap)) * BigInt(second / 1000), each]);
      }
      const points = batches.flat();
      for (const [name, lengthUs, expected] of [
        ['rate', undefined, rate(points, second)],
        ['rate', 60_000_000n, rate(points, 60 * second)],
        ['integral', undefined, integral(points, second)],
        ['integral', 3_600_000_000n, integral(points, 3600 * second)],
        ['moving_mean', 3_000_000n, movingMean(points, 3 * second)],
        ['increase', undefined, increase(points)],
        ['running_sum', undefined, runningSum(points)],
      ])
        expect(firstDifference(await applied(name, lengthUs, 'f64', batches, unit), expected), name).toBeUndefined();
    });
    await fc.assert(property, { numRuns: 200 });
  });

  it('keep the steps of a counter beyond 53 bits', async () => {
    const counter = [0n, 1n, 4n].map((step, at) => [BigInt(at * 1000), 2n ** 62n - 1n + step]);
    expect(await applied('increase', undefined, 'i64', [counter])).toEqual([
      [1000n, 1],
      [2000n, 3],
    ]);
  });

  it('forget a huge value once it has left the window', async () => {
    const points = [1e300, 1, 2, 3].map((value, at) => [BigInt(at * 1000), value]);
    expect((await applied('moving_mean', 2_000_000n, 'f64', [points])).slice(2)).toEqual([
      [2000n, 1.5],
      [3000n, 2.5],
    ]);
  });

  it('refuse a window that would not fit in memory', () => {
    const times = new BigInt64Array(4_000_001);
    expect(() => new MovingMean(1).add(times, new Float64Array(times.length))).toThrow('more than 4,000,000 points');
  });
});

/** Two devices with unequal times, nulls, NaN and a counter that is reset, in more rows than a batch or a frame has. */
function plant(second) {
  const timeOf = (row) => (1_700_000_000_000n + BigInt(row * 100 + (row % 7))) * BigInt(second / 1000);
  const rows = Array.from({ length: 36_000 }, (_, row) => [
    timeOf(row),
    row % 11 === 3 ? null : row % 1013 === 5 ? NaN : (row % 97) / 4,
    row % 3 ? null : (row % 9001) * 200_000,
    row > 40 && row % 50 === 14 ? row % 13 : null,
  ]);
  const series = (column) => rows.filter((row) => row[column] !== null).map((row) => [row[0], row[column]]);
  return { rows, flow: series(1), count: series(2), speed: series(3) };
}

describe.each([
  ['.tsfile', 'ns'],
  ['.parquet', 'ms'],
])('formulas of a %s file in %s', (ending, unit) => {
  const second = TICKS[unit];
  const { rows, flow, count, speed } = plant(second);
  const product = (a, b) => (a === null || b === null ? null : a * b);
  const expected = {
    product: ['flow * root.p.motor.speed', matched([flow, speed], product)],
    filled: [
      'coalesce("root.p.motor.speed", -1) + count * count / 1e12',
      matched([speed, count], (a, b) => (b === null ? null : (a ?? -1) + (b * b) / 1e12)),
    ],
    high: ['case when flow between 20 and 30 then flow end', flow.filter(([, value]) => value >= 20)],
    smooth: ["moving_mean(rate(flow), '2s')", movingMean(rate(flow, second), 2 * second)],
    energy: [
      "integral(product / 2, '1h') + 1",
      integral(matched([flow, speed], product), 7200 * second).map(([time, value]) => [time, value + 1]),
    ],
    made: ['running_sum(increase(count))', runningSum(increase(count))],
  };
  const formulas = formulasOf(
    'root.p.pump',
    Object.fromEntries(Object.entries(expected).map(([name, [text]]) => [name, text])),
  );
  const location = path.join(scratch, `plant${ending}`);
  const view = (selection) => viewOf(location, { formulas, picks: only(...formulas), ...selection });

  it('agree with plain calculations, whatever the time range', async () => {
    const fields = [
      TIME,
      { name: 'root.p.pump.flow', type: 'DOUBLE' },
      { name: 'root.p.pump.count', type: 'INT32' },
      { name: 'root.p.motor.speed', type: 'INT64' },
    ];
    await exportTable({ ...tableOf(fields, rows), clock: { unit, zone: 'UTC' } }, { location });
    const [from, to] = [rows[20_001][0], rows[20_500][0]];
    const whole = await readView(engine, view({}));
    const part = await readView(engine, view({ from: String(from), to: String(to), form: 'narrow' }));
    expect(whole.notices).toEqual([]);
    for (const [name, [, points]] of Object.entries(expected)) {
      expect(firstDifference(pointsIn(whole, name), points), name).toBeUndefined();
      const within = points.filter(([time]) => time >= from && time <= to);
      expect(firstDifference(pointsIn(part, name), within), name).toBeUndefined();
    }
  });

  it('are left out whole, and not cut short, if a late value fails', async () => {
    const late = formulasOf('root.p.pump', { late: `rate(sqrt(${rows.at(-9)[0]} - time) + flow)` });
    const { names, notices } = await readView(engine, view({ formulas: late, picks: only(...late) }));
    expect([names, notices]).toEqual([['time'], [expect.stringMatching(/formula late is left out.*square root/)]]);
  });

  it('are charted by their ids, ticked or not, from statistics as from points', async () => {
    const energy = expected.energy[1];
    const id = formulaId(formulas[4]);
    const stored = formulaId({ ...formulas[0], name: 'flow' });
    const unticked = view({
      picks: [
        { id: '', on: false },
        { id: stored, on: true },
      ],
    });
    const { range, series } = await engine.handle(
      'chart',
      { view: unticked, series: [id, stored], widthPx: 2 },
      createTask(),
    );
    expect(series.map(({ label }) => label)).toEqual(['root.p.pump.energy', 'root.p.pump.flow']);
    expect(range).toEqual({ from: rows[0][0], to: rows.at(-1)[0] });
    const { summary } = series[0];
    expect([summary.count, summary.min]).toEqual([energy.length, '1']);
    expect(Number(summary.max)).toBeCloseTo(energy.at(-1)[1], 8);
    expect(summary.mean).toBeCloseTo(runningSum(energy).at(-1)[1] / energy.length, 8);
    const zoom = { from: energy[30_000][0], to: energy[30_009][0] };
    const zoomed = await engine.handle(
      'chart',
      { view: view({}), series: [id], range: zoom, widthPx: 500 },
      createTask(),
    );
    const drawn = [...zoomed.series[0].times].map((time, at) => [time, zoomed.series[0].values[at]]);
    expect(firstDifference(drawn, energy.slice(29_999, 30_011))).toBeUndefined();
    const asked = { view: unticked, series: [id], time: energy[30_004][0] + 1n, within: zoom };
    const probed = (await engine.handle('probe', asked, createTask())).map(({ time, text }) => [time, Number(text)]);
    expect(firstDifference(probed, [energy[30_004]])).toBeUndefined();
  });
});
