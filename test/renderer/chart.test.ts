import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ALL_TIME, covers } from '../../src/core/model/time';
import { parseTime } from '../../src/core/model/time-text';
import { fractionOf, panRange, timeAt, zoomRange } from '../../src/renderer/chart/range';
import { timeTicks } from '../../src/renderer/chart/ticks';
import { lonePoints, meanText, pointsOf, scaleOf, scaleText } from '../../src/renderer/chart/trace';

const NS = 1_700_000_000_000_000_001n;

describe('ranges', () => {
  it('tells neighbouring nanoseconds apart', () => {
    const range = { from: NS, to: NS + 4n };
    expect([0n, 1n, 4n].map((step) => fractionOf(NS + step, range))).toEqual([0, 0.25, 1]);
    expect(timeAt(0.75, range)).toBe(NS + 3n);
  });

  it('stays inside the whole through any zooms and pans', () => {
    const step = fc.tuple(
      fc.boolean(),
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.constantFrom(1e-9, 0.5, 0.99, 3),
    );
    fc.assert(
      fc.property(fc.constantFrom(ALL_TIME, { from: NS, to: NS + 50n }), fc.array(step), (whole, steps) => {
        let range = whole;
        for (const [zoom, fraction, factor] of steps) {
          range = (zoom ? zoomRange(range, whole, fraction, factor) : panRange(range, whole, fraction - 0.5)) ?? whole;
          expect(covers(whole, range) && range.from < range.to).toBe(true);
        }
      }),
    );
  });

  it('zooms out from the narrowest range by the smallest turn of the wheel', () => {
    expect(zoomRange({ from: 10n, to: 12n }, { from: 0n, to: 99n }, 0, 1.01)).toEqual({ from: 10n, to: 13n });
  });
});

describe('ticks', () => {
  it.each([
    ['+08:00', 'ms', '2026-08-26 23:59:58', '2026-08-27 00:00:01', ['23:59:58', '23:59:59', '2026-08-27', '00:00:01']],
    ['+05:45', 'ms', '2026-01-01 00:30', '2026-01-01 03:30', ['01:00', '02:00', '03:00']],
    ['Europe/Berlin', 'ms', '2026-03-28 22:00', '2026-03-29 19:00', ['2026-03-29', '06:00', '12:00', '18:00']],
    ['UTC', 'us', '2025-11-15', '2026-02-15', ['2025-12', '2026-01', '2026-02']],
    ['UTC', 'ms', '1961-06-01', '1999-01-01', ['1970', '1980', '1990']],
    [
      'UTC',
      'ns',
      '2026-01-01 08:00:00.000000011',
      '2026-01-01 08:00:00.000000045',
      ['08:00:00.00000002', '08:00:00.00000003', '08:00:00.00000004'],
    ],
  ])('are round on the wall clock of %s (%s, from %s)', (zone, unit, from, to, labels) => {
    const clock = { zone, unit };
    expect(
      timeTicks({ from: parseTime(from, clock), to: parseTime(to, clock) }, clock, 4).map(({ label }) => label),
    ).toEqual(labels);
  });

  it.each([
    ['us', '-00:00:00.000025', '00:00:00.000030', ['-00:00:00.00002', '00:00:00.00000', '00:00:00.00002']],
    ['ms', '-00:00:01', '00:00:00.9', ['-00:00:01.0', '-00:00:00.5', '00:00:00.0', '00:00:00.5']],
    ['ns', '00:01', '00:19', ['00:05:00', '00:10:00', '00:15:00']],
    ['ms', '13:00', '1d 07:00', ['18:00:00', '1d 00:00:00', '1d 06:00:00']],
    ['ms', '-3d 00:00', '4d 12:00', ['-2d', '0d', '2d', '4d']],
  ])('are round durations where times are elapsed (%s, from %s)', (unit, from, to, labels) => {
    const clock = { zone: 'UTC', unit, isElapsed: true };
    const range = { from: parseTime(from, clock), to: parseTime(to, clock) };
    expect(timeTicks(range, clock, 4).map(({ label }) => label)).toEqual(labels);
  });

  it('are few for any range', () => {
    fc.assert(
      fc.property(
        fc.bigInt(ALL_TIME.from, ALL_TIME.to),
        fc.nat(63),
        fc.constantFrom('ms', 'us', 'ns'),
        fc.boolean(),
        (from, bits, unit, isElapsed) => {
          const to = from + 2n ** BigInt(bits) > ALL_TIME.to ? ALL_TIME.to : from + 2n ** BigInt(bits);
          expect(timeTicks({ from, to }, { unit, zone: 'Asia/Shanghai', isElapsed }, 8).length).toBeLessThanOrEqual(10);
        },
      ),
    );
  });
});

describe('traces', () => {
  const series = (type, times, values) => ({
    type,
    times: BigInt64Array.from(times, BigInt),
    values: Float64Array.from(values),
  });
  const shape = (one) => pointsOf(one, { from: 0n, to: 10n }).map(({ x, y }) => [x, y]);

  it('cuts a line at the edges, and holds a step', () => {
    expect(shape(series('DOUBLE', [-10, 30], [0, 40]))).toEqual([
      [0, 10],
      [1, 20],
    ]);
    expect(shape(series('BOOLEAN', [-10, 5, 30], [1, 0, 1]))).toEqual([
      [0, 1],
      [0.5, 0],
      [1, 0],
    ]);
  });

  it('finds the points between gaps and infinities', () => {
    const points = pointsOf(series('DOUBLE', [0, 1, 2, 3, 4, 5], [1, 2, NaN, 3, Infinity, 4]), { from: 0n, to: 5n });
    expect(lonePoints(points).map(({ y }) => y)).toEqual([3, 4]);
  });

  it.each([
    [[0, 1e9], ''],
    [[7, 7, NaN], ''],
    [[-1.7e308, 1.7e308], ' × 1e308'],
    [[0, 5e-324], ' × 1e-300'],
    [[9007199254630342, 9007199255057514], ' + 9007199254000000'],
    [[-50.00003, -50.00001], ' × 1e-5 − 50.0001'],
  ])('labels an axis for %j as "%s"', (values, text) => {
    expect(scaleText(scaleOf(values.map((y) => ({ x: 0, y }))))).toBe(text);
  });

  it.each([
    ['0', '1', 1 / 3, '0.3333333'],
    ['9007199254630342', '9007199255057515', 9007199254812346, '9007199254812346'],
    ['50.0000001', '50.0000003', 50.0000002123412, '50.00000021234'],
    ['0.1', '0.1', 0.10000000149, '0.1'],
    ['false', 'true', 0, '0'],
  ])('never rounds a mean out of %s to %s', (min, max, mean, text) => {
    expect(meanText({ min, max, mean })).toBe(text);
  });
});
