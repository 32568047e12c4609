// A spectrum must equal the sums that define the discrete Fourier transform, and say what it did to the samples.
import { expect, it } from 'vitest';
import { curveOf, highestOf } from '../../src/renderer/chart-tools/spectrum-curve';
import { testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { ask, fileLine, openOracle, resultLine, writeFile } from './support';

const engine = testEngine();
const folder = scratchFolder();
const ALL = [0, 1e7];
const NOISE = '(hash(range) % 1000)::double / 100';

function naiveAmplitudes(stretches: number[][], length: number): number[] {
  const segments = stretches.flatMap((samples) => {
    const starts = new Set([samples.length - length]);
    for (let start = 0; start + length <= samples.length; start += length / 2) starts.add(start);
    return samples.length < length ? [] : [...starts].map((start) => samples.slice(start, start + length));
  });
  const sum = (values) => values.reduce((a, b) => a + b);
  const hann = Array.from({ length }, (_, n) => Math.sin((Math.PI * n) / length) ** 2);
  return Array.from({ length: length / 2 + 1 }, (_, k) => {
    const powers = segments.map((segment) => {
      const mean = sum(segment) / length;
      const part = (wave) =>
        sum(segment.map((value, n) => (value - mean) * hann[n] * wave((2 * Math.PI * k * n) / length)));
      return part(Math.cos) ** 2 + part(Math.sin) ** 2;
    });
    return ((k % (length / 2) ? 2 : 1) * Math.sqrt(sum(powers) / segments.length)) / sum(hann);
  });
}

function interpolated(points: { time: number; v: number }[], step: number): number[] {
  return Array.from({ length: Math.floor((points.at(-1).time - points[0].time) / step) + 1 }, (_, n) => {
    const time = points[0].time + n * step;
    const [before, after] = [
      points.findLast((point) => point.time <= time),
      points.find((point) => point.time >= time),
    ];
    return before === after
      ? before.v
      : before.v + ((after.v - before.v) * (time - before.time)) / (after.time - before.time);
  });
}

const expectClose = (got, want) => expect([...got]).toEqual(want.map((value) => expect.closeTo(value, 10)));

it.each([
  [1000, undefined, 256],
  [16, undefined, 16],
  [700, 4096, 512],
  [320, 64, 64],
])('of %i even samples, with segments of %s, equals a naive transform', async (count, asked, segmentLength) => {
  const query = `select range * 4 as time, ${NOISE} as v from range(${count})`;
  const samples = (await (await openOracle())(query)).map(({ v }) => v);
  const got = await ask(engine, 'spectrum', resultLine(query), ALL, { segmentLength: asked });
  expect(got).toMatchObject({
    segmentLength,
    stepSeconds: 0.004,
    isResampled: false,
    crowded: 0,
    gaps: 0,
    unusedShare: 0,
  });
  expectClose(got.amplitudes, naiveAmplitudes([samples], segmentLength));
});

it('resamples uneven samples, spans no gap, and says what it left out', async () => {
  const time = 'range * 10 + (hash(range) % 3)::bigint + 5000 * ((range >= 300)::int + (range >= 320)::int)';
  const query = `select ${time} as time, if(range = 100, 'nan', ${NOISE}) as v from range(600)`;
  const points = await (await openOracle())(`select time::int as time, v from (${query}) where isfinite(v) order by 1`);
  const stretches = [points.slice(0, 299), points.slice(299, 319), points.slice(319)].map((part) =>
    interpolated(part, 10),
  );
  const got = await ask(engine, 'spectrum', resultLine(query), ALL);
  const unusedShare = stretches[1].length / stretches.flat().length;
  expect(got).toMatchObject({
    segmentLength: 128,
    stepSeconds: 0.01,
    isResampled: true,
    gaps: 2,
    skipped: 1,
    unusedShare,
  });
  expectClose(got.amplitudes, naiveAmplitudes(stretches, 128));
});

it('counts the samples that are too close together to be told apart, and those of one time', async () => {
  const query = `select time, 1.5 + time % 7 as v from (select range * 10 as time from range(200)
    union all select 501 + range from range(9) union all select 20)`;
  expect(await ask(engine, 'spectrum', resultLine(query), ALL)).toMatchObject({
    isResampled: true,
    crowded: 10,
    skipped: 1,
  });
});

it("gives a fast sine its amplitude, power and frequency from a long series, whatever the chart's unit", async () => {
  // At a sample every 100 µs, 4,375 Hz is near the limit. Thinning the samples out would fold it onto another frequency.
  const query = 'select range * 100 as time, 20 + 3 * sin(2 * pi() * 4375 * range / 10000) as v from range(300000)';
  const file = await writeFile(engine, folder, 'fast.tsfile', query);
  const line = { ...fileLine(file, 'v'), view: viewOf(file, {}, undefined, { timeUnit: 'us' }) };
  const spectrum = await ask(engine, 'spectrum', line, ALL);
  const { heights, stepHz } = curveOf(spectrum, 'amplitude');
  const peak = highestOf(heights);
  expect([(peak + 1) * stepHz, heights[peak]]).toEqual([expect.closeTo(4375, 6), expect.closeTo(3, 6)]);
  expect(curveOf(spectrum, 'density').heights.reduce((sum, density) => sum + density * stepHz, 0)).toBeCloseTo(
    3 ** 2 / 2,
    6,
  );
});
