// Resampling a real server must give what resampling the same points in a file does.
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { AGGREGATES } from '../../src/core/model/selection';
import { rewritingProxy } from './proxy';
import { change, convert, failure, folder, read, rowsOf, textFile } from './support';

/** Five days around the night in which Berlin's clocks go back, with a day missing. */
const START = Date.parse('2023-10-27T00:03Z');
const ROWS = 1030;
const BERLIN = { timeZone: 'Europe/Berlin' };
const OF_STATISTICS = AGGREGATES.filter((aggregate) => aggregate !== 'weighted');

function levelsFile() {
  const lines = Array.from({ length: ROWS }, (_, row) => row)
    .filter((row) => row < 620 || row > 900)
    .map((row) => [
      START + row * 420_000,
      'root.resampled.d',
      -1 - (row % 37) / 4,
      row === 300 ? NaN : row / 2,
      row % 5 ? row : '',
      row % 3 === 0,
      `é${row}`,
    ]);
  return textFile(
    'levels.csv',
    ['Time,Device,low(DOUBLE),odd(DOUBLE),n(INT32),b(BOOLEAN),t(TEXT)', ...lines].join('\n'),
  );
}

export function resampling(server, { aggregates, hasTables }) {
  const file = levelsFile();
  const sent = [];
  let proxy;
  beforeAll(async () => {
    await convert(file, server.address);
    if (hasTables) await convert(file, `${server.address}/resampled_tables`, { table: 'levels' });
    proxy = await rewritingProxy(server.port, (sql) => {
      sent.push(sql);
      return sql;
    });
  });
  afterAll(() => proxy?.close());

  const places = [
    ['the tree', '', { patterns: ['root.resampled.d.*'] }],
    ...(hasTables ? [['a table', '/resampled_tables', {}]] : []),
  ];
  test.each(places)('agrees with a file in %s, whether the server aggregates or not', async (_, database, selected) => {
    const bounds = { from: String(START + 10_000_000), to: String(START + 400_000_000) };
    for (const [selection, asksServer] of [
      [{ every: '1d', aggregates: OF_STATISTICS }, aggregates],
      [{ every: '7h', aggregates: OF_STATISTICS, fill: 'linear', ...bounds }, aggregates],
      [{ every: '1mo' }, aggregates],
      [{ every: '1h', aggregates: ['weighted'], fill: 'previous', ...bounds }, false],
      [{ every: '30s', aggregates: ['max'] }, false],
    ]) {
      sent.length = 0;
      const ours = await read(
        proxy.address + database,
        { ...selected, ...selection, form: 'narrow' },
        undefined,
        BERLIN,
      );
      const expected = await read(file, { ...selection, form: 'narrow' }, undefined, BERLIN);
      const byName = ({ names, rows }) =>
        rows.map((row) => [row[0], Object.fromEntries(names.map((name, at) => [name, row[at]]).slice(2))]);
      expect(byName(ours)).toEqual(byName(expected));
      expect(sent.some((sql) => /\bsum\(/.test(sql))).toBe(asksServer);
    }
  });

  test('reads the points of floats that the server rounds when it stores them', async () => {
    const series = 'root.resampled.rounded.f';
    await change(server.address, `create timeseries ${series} with datatype=DOUBLE, encoding=RLE`);
    await change(server.address, `insert into root.resampled.rounded(time, f) values (${START}, 1.004)`);
    await change(server.address, 'flush');
    const [[, stored]] = await rowsOf(server.address, { patterns: [series] });
    expect((await rowsOf(server.address, { patterns: [series], every: '1d' }))[0][1]).toBe(stored);
  });

  test('downsamples to a TsFile and verifies it, and refuses its own SQL', async () => {
    const [copy, selection] = [path.join(folder, `resampled-${server.version}.tsfile`), { every: '1d' }];
    const { verification } = await convert(server.address, copy, { verify: true }, { ...places[0][2], ...selection });
    expect(verification).toMatchObject({ series: 5, differences: [] });
    expect(await rowsOf(copy)).toEqual(await rowsOf(file, { ...selection, form: 'wide' }));
    expect(await failure(read(server.address, selection, 'select n from root.resampled.d'))).toMatchObject({
      code: 'usage',
      message: expect.stringContaining('would not see --every'),
    });
  });
}
