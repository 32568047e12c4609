import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ALL_TIME, MAX_TIME, TIME_UNITS } from '../../src/core/model/time';
import { mapTimes } from '../../src/core/model/time-shift';

const HOUR = 3_600_000n;
const ms = (iso: string): bigint => BigInt(Date.parse(iso));
const berlin = (days: number) => mapTimes('ms', { unit: 'ms', zone: 'Europe/Berlin' }, { days });

it.each([
  // The clocks go forward on 29 March 2026 and back on 25 October.
  ['2026-03-28T08:00+01:00', 1, '2026-03-29T08:00+02:00'],
  ['2026-03-28T01:00+01:00', 1, '2026-03-29T01:00+01:00'],
  ['2026-03-29T08:00+02:00', -1, '2026-03-28T08:00+01:00'],
  ['2026-10-24T08:00+02:00', 1, '2026-10-25T08:00+01:00'],
  ['2026-10-20T08:00+02:00', 7, '2026-10-27T08:00+01:00'],
  // An hour that came twice is drawn within the one hour that the next day has for it.
  ['2026-10-25T02:00+02:00', 1, '2026-10-26T02:00+01:00'],
  ['2026-10-25T02:00+01:00', 1, '2026-10-26T02:30+01:00'],
  ['2026-10-25T03:00+01:00', 1, '2026-10-26T03:00+01:00'],
  // So are two hours of which the next day has only the second.
  ['2026-03-28T02:00+01:00', 1, '2026-03-29T03:00+02:00'],
  ['2026-03-28T03:00+01:00', 1, '2026-03-29T03:30+02:00'],
  // Where both days have the hour twice, each meets its like.
  ['2025-10-26T02:20+01:00', 364, '2026-10-25T02:20+01:00'],
])('shifts %s by %i days to %s', (from, days, to) => {
  expect(berlin(days).toChart(ms(from))).toBe(ms(to));
});

const CHANGES = [
  ['Europe/Berlin', '2026-03-29T01:00Z'],
  ['Europe/Berlin', '2026-10-25T01:00Z'],
  ['America/Santiago', '2026-04-05T03:00Z'],
  ['America/Santiago', '2026-09-06T04:00Z'],
  ['Australia/Lord_Howe', '2026-04-04T15:00Z'],
];

it.each(CHANGES)('keeps the order of points, and their time of day, in %s around %s', (zone, change) => {
  const format = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  const wall = (time: bigint): number => Date.parse(`${format.format(Number(time))}Z`);
  const times = Array.from({ length: 18 * 24 * 4 }, (_, at) => ms(change) - 9n * 24n * HOUR + (BigInt(at) * HOUR) / 4n);
  for (const days of [1, -1, 7, -7]) {
    const drawn = times.map(mapTimes('ms', { unit: 'ms', zone }, { days }).toChart);
    expect(drawn.filter((time, at) => time <= drawn[at - 1])).toEqual([]);
    const squeezed = times.filter((time, at) => wall(drawn[at]) - wall(time) !== days * 86_400_000);
    expect(squeezed.length).toBeLessThanOrEqual(8);
  }
});

it('finds exactly the own times that are drawn within a range, in any two units', () => {
  const unit = fc.constantFrom(...TIME_UNITS);
  const near = fc.bigInt({ min: -30n * HOUR, max: 30n * HOUR });
  const nanos = fc.bigInt({ min: -(10n ** 13n), max: 10n ** 13n }).map(String);
  const check = (own, chart, [zone, change], days, nanos, offset, length) => {
    const { toChart, toOwn } = mapTimes(own, { unit: chart, zone }, { days, nanos });
    const from = (ms(change) + offset) * { ms: 1n, us: 1000n, ns: 1_000_000n }[chart];
    const found = toOwn({ from, to: from + length });
    expect(toChart(found.from - 1n) < from && toChart(found.from) >= from).toBe(true);
    expect(toChart(found.to) <= from + length && toChart(found.to + 1n) > from + length).toBe(true);
  };
  const length = fc.bigInt({ min: 0n, max: HOUR });
  fc.assert(
    fc.property(unit, unit, fc.constantFrom(...CHANGES), fc.integer({ min: -2, max: 2 }), nanos, near, length, check),
    { seed: 1 },
  );
});

it('stays within 64 bits', () => {
  const { toOwn } = mapTimes('ns', { unit: 'ms', zone: 'Europe/Berlin' }, { days: 1 });
  expect(toOwn(ALL_TIME)).toEqual(ALL_TIME);
  expect(toOwn({ from: 10n ** 15n, to: MAX_TIME })).toEqual({ from: MAX_TIME, to: MAX_TIME - 1n });
});
