import { expect, it } from 'vitest';
import { summaryTable } from '../../src/core/analysis/summary/summary-table';
import { refine } from '../../src/core/engine/results';
import { pathOfSeries } from '../../src/core/model/summary';
import type { SeriesSummary } from '../../src/core/model/summary';
import { scanAll } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { valueText } from '../../src/core/model/value-text';
import { SORT_KEYS, sortSummaries } from '../../src/renderer/summary/order';
import { formatTimeLength } from '../../src/renderer/text/time-length';

/** The other figures repeat every few series, so that each column has ties and absent values. */
function seriesWith(text: string | undefined, at: number): SeriesSummary {
  const range = at % 4 === 3 ? undefined : { from: BigInt(at % 2), to: BigInt(10 - (at % 3)) };
  const extreme = text === undefined ? undefined : { text, within: { from: 0n, to: 0n } };
  return {
    device: ['root.d10', 'root.D2', 'root.d2'][at % 3],
    measurement: `s${9 - at}`,
    type: at % 2 ? 'DOUBLE' : 'INT64',
    count: at % 3,
    range,
    min: extreme,
    max: extreme,
    mean: extreme && Number(text),
    quality: { step: range && at / 2, gaps: at % 2, longestGap: range, longestFlat: range, strip: new Uint8Array() },
  };
}

it.each([
  ['floats', ['NaN', '10', undefined, '-Infinity', '9.5', 'Infinity', '10', 'NaN', '-1e-7']],
  ['integers that are one double', ['9007199254740993', '9007199254740992', undefined, '0.5', '-3']],
])('sorts a summary of %s as its export is sorted', async (_, texts) => {
  const task = createTask();
  const series = texts.map(seriesWith);
  const table = summaryTable({ series, clock: { unit: 'ms', zone: 'UTC' } }, true, task);
  expect(Object.keys(SORT_KEYS)).toEqual(table.fields.map(({ name }) => name));
  for (const sort of table.fields.flatMap(({ name }) =>
    [false, true].map((descending) => ({ column: name, descending })),
  )) {
    const exported: (string | null)[] = [];
    for await (const { length, vectors } of scanAll(
      await refine(table, { source: { locations: [] }, selection: {}, sort }, task),
      task,
    ))
      for (let row = 0; row < length; row++) exported.push(valueText('STRING', vectors[0], row));
    expect(sortSummaries(series, sort).map(pathOfSeries), JSON.stringify(sort)).toEqual(exported);
  }
});

it('says a length of time in its two largest units', () => {
  expect([0n, 1.5, 60_000n, 18_060_999n, 90_000_000n].map((ticks) => formatTimeLength(ticks, 'ms'))).toEqual([
    '0 s',
    '1 ms 500 µs',
    '1 min',
    '5 h 1 min',
    '1 d 1 h',
  ]);
  expect(formatTimeLength(2n ** 64n - 1n, 'ns')).toBe('213,503 d 23 h');
});
