// Values and times at which a tool could be quietly wrong.
import { describe, expect, it } from 'vitest';
import { MAX_LISTED_EVENTS } from '../../src/core/model/chart-tools';
import { testEngine } from '../support/engine';
import { ask, resultLine } from './support';

const engine = testEngine();

/** The values at the times 0, 10, 20 and so on. */
const lineOf = (type, ...values) =>
  resultLine(`from (values ${values.map((value, at) => `(${10 * at}::bigint, '${value}'::${type})`)}) t(time, v)`);
const ALL = [0, 1000];
const eventsOf = async (line, comparison, limit, range = ALL) =>
  (await ask(engine, 'findEvents', line, range, { condition: { comparison, limit }, leastTicks: 0 })).events.map(
    ({ start, end, peak }) => `${start}-${end} ${peak.text}`,
  );

describe('events', () => {
  it('compare a FLOAT as it reads, and a 64-bit integer with all its digits', async () => {
    expect(await eventsOf(lineOf('float', 0.1, 0.2, 0.1), '>', '0.1')).toEqual(['10-20 0.2']);
    const big = lineOf('bigint', 2n ** 53n, 2n ** 53n + 1n, 2n ** 53n);
    expect(await eventsOf(big, '=', '9007199254740993')).toEqual(['10-20 9007199254740993']);
  });

  it('take booleans and decimals', async () => {
    expect(await eventsOf(lineOf('boolean', false, true, true, false), '=', '1')).toEqual(['10-30 true']);
    expect(await eventsOf(lineOf('decimal(9,2)', 1, 2.5, 1), '>=', '2.5')).toEqual(['10-20 2.50']);
  });

  it('leave out a value that is replaced just as the range begins', async () => {
    expect(await eventsOf(lineOf('int', 9, 0, 9, 5, 0), '>', '1', [10, 20])).toEqual(['20-20 9']);
    expect(await eventsOf(lineOf('int', 9, 0, 9, 5, 0), '>', '1', [30, 50])).toEqual(['30-40 5']);
  });

  it('are all counted, and listed up to a limit', async () => {
    const line = resultLine('select range as time, range % 2 as v from range(50001)');
    const condition = { comparison: '>', limit: '0' };
    const { events, ...totals } = await ask(engine, 'findEvents', line, [0, 50_000], { condition, leastTicks: 1 });
    expect([events.length, totals]).toEqual([
      MAX_LISTED_EVENTS,
      { count: 25_000, totalTicks: 25_000n, meanSpacingTicks: 1 },
    ]);
  });
});

describe('a measurement', () => {
  it.each([
    ['bigint', [2n ** 62n, 2n ** 62n + 1n], 1n],
    ['decimal(30,2)', ['-100000000000000000000.25', '-100000000000000000000.00'], 0.25],
    ['boolean', [true, false], -1n],
    ['float', [0.5, 0.7], 0.7 - 0.5],
    ['double', [1, 'nan'], undefined],
  ])('of %s has an exact difference', async (type, values, difference) => {
    expect((await ask(engine, 'measure', lineOf(type, ...values), [5, 10], { area: 'steps' }))[0].difference).toBe(
      difference,
    );
  });

  it('of a boolean has the time for which it was true as its integral', async () => {
    const [{ integral }] = await ask(engine, 'measure', lineOf('boolean', true, false, false), ALL, {
      area: 'trapezoids',
    });
    expect(integral).toBe(10);
  });

  it('holds the last of the values of one time', async () => {
    const line = resultLine('from (values (0::bigint, 1), (10, 100), (10, 2), (20, 3)) t(time, v)');
    const [measured] = await ask(engine, 'measure', line, [10, 15], { area: 'steps' });
    expect(measured).toMatchObject({ first: { text: '2' }, count: 2, mean: 51, integral: 10, coveredTicks: 5 });
  });
});

it.each([
  ['float', [0.7, 0.8, 0.9], [0.7, 0.8, 0.9, 1], [1, 1, 1]],
  ['double', [0.1, 0.3, 0.3], [0.1, 0.2, 0.3, 0.4], [1, 0, 2]],
  ['int', [-1, 0, 0], [-1, 0, 1], [1, 2]],
  ['boolean', [true, true, false], [0, 1, 2], [1, 2]],
  ['int', [70_000, 70_000], [70_000, 70_001], [2]],
  ['double', [0, 0], [0, 1], [2]],
  ['double', ['nan', 'inf'], [], []],
  [
    'double',
    [-Number.MAX_VALUE, Number.MAX_VALUE],
    [-Number.MAX_VALUE, -1e308, 0, 1e308, Number.MAX_VALUE],
    [1, 0, 0, 1],
  ],
])('a histogram of %s %j has round edges', async (type, values, edges, counts) => {
  expect(await ask(engine, 'histogram', lineOf(type, ...values), ALL, { bins: 3 })).toMatchObject({ edges, counts });
});

it('names what is wrong with a request', async () => {
  const numbers = lineOf('int', 1, 2);
  await expect(eventsOf(numbers, '>', '1,5')).rejects.toThrow('The limit "1,5" is not a number.');
  await expect(eventsOf(numbers, 'between', '1')).rejects.toThrow('is not a number');
  await expect(eventsOf(lineOf('varchar', 'a'), '>', '1')).rejects.toThrow('needs numbers or booleans');
  await expect(eventsOf({ ...numbers, series: 'gone' }, '>', '1')).rejects.toThrow('no longer in the data');
  await expect(ask(engine, 'spectrum', numbers, ALL)).rejects.toThrow(
    'needs 16 samples in a row without a gap, and this range has 2',
  );
  expect(() => ask(engine, 'scatter', numbers, ALL)).toThrow('lines');
});
