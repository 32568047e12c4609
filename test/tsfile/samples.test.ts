import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/core/model/time';
import { checkFiles } from '../../src/core/tsfile/check';
import { fileLayout } from '../../src/core/tsfile/inspect';
import { freshSamples } from '../oracle/oracle';
import { queryRows } from '../support/cli';
import { fixture } from '../support/files';
import { lacks } from '../support/requirements';
import { expectRows, open, rowsOf, samplesIn, scanAll } from './store';

const samples = [...samplesIn(fixture('tsfile')), ...samplesIn(fixture('datadir'))];

async function expectSound({ name, file, table, expected }) {
  const opened = await open(file);
  const rows = await rowsOf(opened, table);
  const report = await checkFiles(opened.store, opened.task);
  await opened.store.close();
  expect(opened.losses()).toEqual([]);
  expectRows(rows, expected(), name);
  expect(report).toMatchObject({ damagedFiles: 0, damagedPages: 0 });
}

async function pointsOf(opened, device, series) {
  const points = [];
  for await (const { times, vectors } of scanAll(opened, device, {
    series: [series],
    wanted: [series],
    everyRow: false,
  }))
    times.forEach((time, row) => points.push({ time, value: vectors[0].values?.[row] }));
  return points;
}

function expectTrue({ from, to, count, exact, statistics }, points) {
  const inside = points.filter(({ time }) => from <= time && time <= to);
  const values = inside.map(({ value }) => value);
  if (exact) expect([inside.length, inside[0].time, inside.at(-1).time]).toEqual([count, from, to]);
  else expect([inside.length <= count, statistics]).toEqual([true, undefined]);
  if (!statistics) return inside.length;
  const [min, max] = [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
  expect(statistics).toMatchObject({ min, max, first: values[0], last: values.at(-1) });
  const error = Math.abs(values.reduce((sum, value) => sum + Number(value), 0) - statistics.sum);
  expect(error).toBeLessThanOrEqual(Math.max(-Number(min), Number(max)) * 1e-9);
  return inside.length;
}

describe.each(samples)('$name', (sample) => {
  it('gives the rows that its writer reads back, and checks as sound', () => expectSound(sample));

  it('gives them on the command line with 1 partition and with 5', async () => {
    const query = (count) =>
      queryRows(sample.file, '--partitions', count, ...(sample.table ? ['--table', sample.table] : []));
    for (const rows of await Promise.all(['1', '5'].map(query))) expectRows(rows, sample.expected(), sample.name);
  });

  it.each(['take', 'split', 'open'])('covers every point once with true spans, on %s', async (choice) => {
    const opened = await open(sample.file);
    for (const [device, info] of opened.store.catalog.devices.entries())
      for (const [series, { count, exact }] of info.series.entries()) {
        const points = await pointsOf(opened, device, series);
        let covered = 0;
        for await (const piece of opened.store.spans(
          { device, series, range: ALL_TIME, statistics: true, decide: () => choice },
          opened.task,
        ))
          covered += 'times' in piece ? piece.times.length : expectTrue(piece, points);
        expect([covered, exact ? count : covered]).toEqual([points.length, points.length]);
      }
  });

  it('has a layout that accounts for every byte', async () => {
    const { store, task } = await open(sample.file);
    for (const { location, sizeBytes } of store.files) {
      const { bytesByUse } = await fileLayout(store, location, task);
      expect(Object.values(bytesByUse).reduce((a, b) => a + b)).toBe(sizeBytes);
      expect(bytesByUse.unreadable).toBeUndefined();
    }
  });
});

describe("files of Apache's C++ writer", () => {
  it.each(samplesIn(fixture('tsfile-cpp')))(
    '$name gives the rows that it reads back, and checks as sound',
    expectSound,
  );
});

it('warns of floats in the old RLBE layout only', async () => {
  for (const [release, warned] of [
    ['v3-1.3.2', true],
    ['v4-2.0.1', true],
    ['v4-2.4.0', false],
  ]) {
    const opened = await open(fixture('tsfile', `${release}-encodings.tsfile`));
    await rowsOf(opened);
    expect(opened.notices.some(({ kind, message }) => kind === 'precision' && message.includes('RLBE'))).toBe(warned);
  }
});

describe.skipIf(lacks('java', 'maven', 'python'))('files freshly written by eight releases', () => {
  const pageSizes = [1, 7, 129];
  let folder;
  beforeAll(() => void (folder = freshSamples(2, pageSizes)));

  it.each(pageSizes)('read right with pages of %i points', async (size) => {
    const fresh = samplesIn(path.join(folder, String(size)));
    expect(fresh.length).toBe(samplesIn(fixture('tsfile')).length);
    for (const sample of fresh) await expectSound(sample);
  });
});
