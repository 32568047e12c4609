import { describe, expect, it } from 'vitest';
import { neighbourRange, resolveRangeEnd } from '../../src/core/model/time-ranges';
import { formatTime, parseTime } from '../../src/core/model/time-text';

const clock = { unit: 'ms', zone: 'Europe/Berlin' };
const at = (text, on = clock) => parseTime(text, on);
// The clocks of Berlin went forward on 2024-03-31, and back on 2024-10-27.
const basis = {
  clock,
  now: at('2024-03-31 12:00'),
  extent: { from: at('2024-01-31 08:00'), to: at('2024-10-27 05:00') },
};
const spell = (time, on = clock) => formatTime(time, on).replace(/(:00)?\.000$/, '');

describe('an end of a range', () => {
  it.each([
    ['now-6h', 'from', '2024-03-31 06:00'],
    [' NOW - 24h ', 'from', '2024-03-30 11:00'],
    ['now-1d', 'from', '2024-03-30 12:00'],
    ['now-1mo', 'from', '2024-02-29 12:00'],
    ['now-1w+30m', 'to', '2024-03-24 12:30'],
    ['today', 'from', '2024-03-31 00:00'],
    ['today', 'to', '2024-03-31 23:59:59.999'],
    ['yesterday+8h', 'to', '2024-03-30 08:00'],
    ['lastday', 'to', '2024-10-27 23:59:59.999'],
    ['lastday-6d', 'from', '2024-10-21 00:00'],
    ['start+90s', 'to', '2024-01-31 08:01:30'],
    ['2024-05-01', 'from', '2024-05-01 00:00'],
    ['2024/5/1', 'to', '2024-05-01 23:59:59.999'],
    ['2024-05-01 00:00', 'to', '2024-05-01 00:00'],
  ])('%s as %s is %s', (text, end, expected) => {
    expect(spell(resolveRangeEnd(text, end, basis))).toBe(expected);
  });

  it('says why it cannot be read', () => {
    expect(() => resolveRangeEnd('now-6', 'from', basis)).toThrow('is not a time');
    expect(() => resolveRangeEnd('now-999999999y', 'from', basis)).toThrow('64-bit');
    expect(() => resolveRangeEnd('end', 'to', { ...basis, extent: undefined })).toThrow('not known');
  });
});

it.each([
  ['2024-03-30', '2024-03-30', '2024-03-31 00:00', '2024-03-31 23:59:59.999'],
  ['2024-10-26', '2024-10-27', '2024-10-28 00:00', '2024-10-29 23:59:59.999'],
  ['2024-03-29 06:00', '2024-03-30 06:00', '2024-03-30 06:00', '2024-03-31 06:00'],
  ['2024-05-01 08:00', '2024-05-01 09:00', '2024-05-01 09:00', '2024-05-01 10:00'],
  ['2024-05-01 08:00', '2024-05-01 08:59:59.999', '2024-05-01 09:00', '2024-05-01 09:59:59.999'],
  // In Santiago the day of 2024-09-08 had no midnight.
  ['2024-09-07', '2024-09-07', '2024-09-08 01:00', '2024-09-08 23:59:59.999', 'America/Santiago'],
])('steps from %s – %s to %s – %s, and back', (...row) => {
  const [from, to, nextFrom, nextTo, zone = clock.zone] = row;
  const on = { ...clock, zone };
  const own = { ...basis, clock: on };
  const range = { from: resolveRangeEnd(from, 'from', own), to: resolveRangeEnd(to, 'to', own) };
  const next = neighbourRange(range, 1, on);
  expect([spell(next.from, on), spell(next.to, on)]).toEqual([nextFrom, nextTo]);
  expect(neighbourRange(next, -1, on)).toEqual(range);
});
