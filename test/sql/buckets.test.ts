// bucket() against a calendar that shares no code with it: this one reads the clock from Intl every five minutes.
import { describe, expect, it } from 'vitest';
import { queryTables, timesOf } from './support';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const STEP = 5 * MINUTE;
const MONDAY = Date.UTC(2000, 0, 3);
const MINUTES = [5, 10, 15, 20, 25, 30, 40, 45, 60, 90, 120, 150, 180, 240, 300, 360, 420, 480, 720, 1380];
const LONG_MINUTES = [1440, 2160, 2880, 10_080];

/** Each step from some days before a date to two days after, with what the clock shows then. */
function readClock(zone, date, daysBefore) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  return Array.from({ length: ((daysBefore + 2) * DAY) / STEP }, (_, step) => {
    const time = Date.parse(date) - daysBefore * DAY + step * STEP;
    return { time, wall: Date.parse(`${format.format(time).replace(' ', 'T')}Z`) };
  });
}

/** Under a day, a bucket starts whenever the clock shows a multiple of the width or jumps forward over one. */
function shortStarts(readings, width) {
  const count = (wall) => Math.floor((wall - MONDAY) / width);
  let start;
  return readings.map(({ time, wall }, at) => {
    if ((wall - MONDAY) % width === 0 || count(wall) > count(readings[at - 1]?.wall)) start = time;
    return start;
  });
}

/** From a day on, a bucket starts when the calendar first enters its stretch. */
function longStarts(readings, stretchOf) {
  const starts = new Map();
  for (const { time, wall } of readings) if (!starts.has(stretchOf(wall))) starts.set(stretchOf(wall), time);
  return readings.map(({ wall }) => starts.get(stretchOf(wall)));
}

describe('bucket()', () => {
  it.each([
    ['America/New_York', '2026-03-08'],
    ['America/New_York', '2026-11-01'],
    ['Europe/Berlin', '2024-10-27'],
    ['Australia/Lord_Howe', '2025-04-06'],
    ['Australia/Lord_Howe', '2025-10-05'],
    ['America/St_Johns', '2025-03-09'],
    ['America/St_Johns', '2025-11-02'],
    ['Pacific/Chatham', '2025-04-06'],
    ['Asia/Kathmandu', '1986-01-01'],
    ['Asia/Tehran', '2021-03-22'],
    ['America/Havana', '2020-11-01'],
    ['America/Asuncion', '2023-10-01'],
    ['America/Sao_Paulo', '2018-02-18'],
    ['Pacific/Apia', '2011-12-30'],
    ['Europe/London', '1967-10-29'],
  ])('agrees with the calendar of %s around %s, for every width', async (zone, date) => {
    const readings = readClock(zone, date, 34);
    const monthOf = (wall) => new Date(wall).toISOString().slice(0, 7);
    const byLength = (minutes) => (wall) => Math.floor((wall - MONDAY) / (minutes * MINUTE));
    const expected = [
      ...MINUTES.map((minutes) => [`${minutes} minutes`, shortStarts(readings, minutes * MINUTE)]),
      ...LONG_MINUTES.map((minutes) => [`${minutes} minutes`, longStarts(readings, byLength(minutes))]),
      ['1 day', longStarts(readings, byLength(1440))],
      ['1 week', longStarts(readings, byLength(10_080))],
      ['1 month', longStarts(readings, monthOf)],
    ];
    // Each step is asked about at its first and its last millisecond.
    const steps = [...readings.keys()].slice((-4 * DAY) / STEP);
    const times = steps.flatMap((at) => [readings[at].time, readings[at].time + STEP - 1]).map(BigInt);
    const sql = `select ${expected.map(([width]) => `bucket(time, '${width}')`)} from t`;
    const { rows } = await queryTables(sql, { t: { time: ['TIMESTAMP', times] } }, { zone });
    expected.forEach(([width, starts], column) => {
      const found = rows.map((row) => Number(row[column]));
      expect(found, width).toEqual(steps.flatMap((at) => [starts[at], starts[at]]));
    });
  });

  it.each([
    ['Asia/Kolkata', '+05:30', 'ms'],
    ['Etc/GMT+8', '-08:00', 'ns'],
  ])('cuts in %s as DuckDB does at %s, in any order and with nulls', async (name, offset, unit) => {
    const scale = unit === 'ns' ? 1_000_000n : 1n;
    const times = timesOf('2026-05-17T03:04:05.678Z', '1969-12-31T23:59:59.999Z', '1999-02-28T20:00Z', '2000-01-01');
    const t = { time: ['TIMESTAMP', [null, ...times.map((time) => time * scale)]] };
    const widths = ['250 milliseconds', '7 seconds', '1 day 6 hours', '3 months', '5 months', '1 year', '10 years'];
    const sql = `select bucket(time, width) from t, unnest(['${widths.join("', '")}', null]) w(width) order by time, width`;
    const { rows } = await queryTables(sql, { t }, { zone: name, unit });
    expect(rows).toEqual((await queryTables(sql, { t }, { zone: offset, unit })).rows);
  });

  it.each(['0 hours', '-1 day', '1 month 1 day'])('refuses the width %s', async (width) => {
    await expect(queryTables(`select bucket(1, '${width}')`, {}, { zone: 'Europe/Berlin' })).rejects.toThrow(
      'width must',
    );
  });
});
