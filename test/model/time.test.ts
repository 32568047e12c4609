import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { civilFromDays, daysFromCivil } from '../../src/core/model/dates';
import { guessTimeUnit, MAX_TIME, MIN_TIME } from '../../src/core/model/time';
import { locateTimes, uniteTimes } from '../../src/core/model/time-merge';
import { formatTime, parseTime } from '../../src/core/model/time-text';

describe('times as text', () => {
  it('agrees with the platform about the calendar', () => {
    fc.assert(
      fc.property(fc.integer({ min: -1_000_000, max: 3_000_000 }), (days) => {
        const date = new Date(days * 86_400_000);
        const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
        expect(civilFromDays(days)).toEqual(civil);
        expect(daysFromCivil(civil.year, civil.month, civil.day)).toBe(days);
      }),
      { numRuns: 2000 },
    );
  });

  it('reads back every digit of every nanosecond time, in any zone', () => {
    const zone = fc.constantFrom('UTC', '+08:00', '-03:30', 'Europe/Berlin', 'Australia/Lord_Howe');
    fc.assert(
      fc.property(fc.bigInt(MIN_TIME, MAX_TIME), zone, (time, zone) => {
        expect(parseTime(formatTime(time, { unit: 'ns', zone }, 'iso'), { unit: 'ns', zone: 'UTC' })).toBe(time);
      }),
      { numRuns: 500 },
    );
  });

  it.each([
    [1787759999000n, 'ms', '+08:00', '2026-08-26 23:59:59.000'],
    [-1n, 'us', 'UTC', '1969-12-31 23:59:59.999999'],
    [1711846799999n, 'ms', 'Europe/Berlin', '2024-03-31 01:59:59.999'],
    [1711846800000n, 'ms', 'Europe/Berlin', '2024-03-31 03:00:00.000'],
  ])('shows %s %s in %s as %s', (time, unit, zone, text) => {
    expect(formatTime(time, { unit, zone })).toBe(text);
    expect(parseTime(text, { unit, zone })).toBe(time);
  });

  it('takes the earlier of a repeated wall time, and moves a skipped one on', () => {
    const clock = { unit: 'ms', zone: 'Europe/Berlin' };
    expect(parseTime('2024-10-27 02:30', clock)).toBe(BigInt(Date.parse('2024-10-27T00:30Z')));
    expect(parseTime('2024-03-31 02:30', clock)).toBe(BigInt(Date.parse('2024-03-31T01:30Z')));
  });

  it.each(['2023-02-29', '2024-01-01 24:00', 'yesterday', '9223372036854775808'])('refuses %s', (text) => {
    expect(() => parseTime(text, { unit: 'ms', zone: 'UTC' })).toThrow(text);
  });

  it('guesses the unit from the size of the times', () => {
    const guesses = [6n, 17n * 10n ** 11n, 17n * 10n ** 14n, 17n * 10n ** 17n].map((to) =>
      guessTimeUnit({ from: 0n, to }),
    );
    expect(guesses).toEqual(['ms', 'ms', 'us', 'ns']);
  });
});

it('merges time columns across the whole 64-bit range', () => {
  const time = fc.oneof(fc.bigInt(MIN_TIME, MAX_TIME), fc.bigInt(-3n, 3n), fc.bigInt(2n ** 31n - 2n, 2n ** 31n + 2n));
  const column = fc.uniqueArray(time).map((times) => BigInt64Array.from(times).sort());
  fc.assert(
    fc.property(fc.array(column, { minLength: 1 }), (columns) => {
      const all = BigInt64Array.from(new Set(columns.flatMap((times) => [...times]))).sort();
      expect([...uniteTimes(columns)]).toEqual([...all]);
      expect([...locateTimes(columns[0], all)]).toEqual([...all].map((value) => columns[0].indexOf(value)));
    }),
  );
});
