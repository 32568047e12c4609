import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { convert, read } from '../export/support';
import { scratchFiles } from './support';

const { file, target } = scratchFiles();
const MINUTE = 60_000;

/** Instants at even steps around a change, with the wall clock of each as Intl spells it. */
function around(change, zone, stepMinutes, steps = 4) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  const count = Math.ceil((steps * 60) / stepMinutes);
  return Array.from({ length: count }, (_, at) => {
    const instant = Date.parse(change) + (at - (count >> 1)) * stepMinutes * MINUTE;
    return { instant, wall: format.format(instant) };
  });
}

const BERLIN = ['2024-10-27T01:00Z', 'Europe/Berlin'];
const timesOf = async (location, timeZone, form = 'rows') =>
  (await read(location, { timeZone, selection: { form } })).rows.map((row) => Object.values(row)[0]);

describe('the hour that autumn repeats is told apart', () => {
  const zones = [BERLIN, ['2024-11-03T06:00Z', 'America/New_York'], ['2024-04-06T15:00Z', 'Australia/Lord_Howe']];
  const cases = zones.flatMap((zone) =>
    [1, 15, 30].flatMap((step) => ['rising', 'falling'].map((order) => [zone[1], step, order, zone[0]])),
  );
  it.each([...cases, [BERLIN[1], 60, 'rising', BERLIN[0]], [BERLIN[1], 60, 'falling', BERLIN[0]]])(
    'in %s, every %i minutes, %s',
    async (zone, step, order, change) => {
      const rows = order === 'rising' ? around(change, zone, step) : around(change, zone, step).reverse();
      const location = file(['time,v', ...rows.map(({ wall }, at) => `${wall},${at}`)]);
      expect(await timesOf(location, zone)).toEqual(rows.map(({ instant }) => instant));
      expect(await convert(location, target('x.tsfile'), {}, { timeZone: zone })).toMatchObject({
        points: rows.length,
      });
    },
  );

  it.each(['take turns', 'follow one another'])('for each of two meters whose rows %s', async (order) => {
    const steps = around(...BERLIN, 30);
    const meters = ['gas', 'power'];
    const rows =
      order === 'take turns'
        ? steps.flatMap((step) => meters.map((meter) => ({ ...step, meter })))
        : meters.flatMap((meter) => steps.map((step) => ({ ...step, meter })));
    const location = file(['time,kwh,medium', ...rows.map(({ wall, meter }, at) => `${wall},${at}.5,${meter}`)]);
    expect(await timesOf(location, BERLIN[1])).toEqual(rows.map(({ instant }) => instant));
    expect(await timesOf(location, BERLIN[1], 'wide')).toEqual(steps.map(({ instant }) => instant));
  });

  it('without taking the name of the zone for a device', async () => {
    const rows = around(...BERLIN, 15);
    const lines = rows.map(({ wall, instant }) => `${wall},${instant < Date.parse(BERLIN[0]) ? 'CEST' : 'CET'},1`);
    const { types } = await read(file(['time,zone,v', ...lines]), { timeZone: BERLIN[1] });
    expect(Object.keys(types)).toEqual(['time', 'root.log.v', 'root.log.zone']);
  });

  it('in timestamps that have no zone, also by a query', async () => {
    const rows = around(...BERLIN, 30);
    const data = BigInt64Array.from(rows, ({ wall }) => BigInt(Date.parse(`${wall}Z`)));
    const time = arrow.makeVector(arrow.makeData({ type: new arrow.TimestampMillisecond(), data }));
    const table = new arrow.Table({ time, v: arrow.vectorFromArray(rows.map(() => 1.5)) });
    const location = file(arrow.tableToIPC(table, 'file'), 'log.arrow');
    expect(await timesOf(location, BERLIN[1])).toEqual(rows.map(({ instant }) => instant));
    const sql = 'select count(distinct time) as n from tsfile_table';
    expect((await read(location, { timeZone: BERLIN[1], sql })).rows).toEqual([{ n: rows.length }]);
  });
});

it('leaves alone times that have an offset, and rows that repeat without stepping back', async () => {
  const stamps = ['2024-10-27T02:30:00+02:00', '2024-10-27T02:00:00+02:00'];
  expect(await timesOf(file(['time,v', ...stamps.map((stamp) => `${stamp},1`)]), BERLIN[1])).toEqual(
    stamps.map(Date.parse),
  );
  const walls = ['02:10', '02:10', '02:20', '02:20'];
  expect(await timesOf(file(['time,v', ...walls.map((wall) => `2024-10-27 ${wall},1`)]), BERLIN[1])).toEqual(
    walls.map((wall) => Date.parse(`2024-10-27T${wall}+02:00`)),
  );
});

it.each(['2024-03-31 02:30:00', '31.03.2024 02:30'])(
  'keeps the row of %s, which spring skips, and doubts the zone',
  async (wall) => {
    const location = file([
      'time,v',
      `${wall.replace('02:', '01:')},1`,
      `${wall},2`,
      `${wall.replace('02:', '03:')},3`,
    ]);
    const { rows, notices } = await read(location, { timeZone: BERLIN[1] });
    expect(rows.map((row) => row['root.log.v'])).toEqual([1, 2, 3]);
    expect(notices).toContain(
      `Line 3 of log.csv: the clocks of Europe/Berlin skipped ${wall}, so the zone may be wrong`,
    );
    expect((await read(location, { timeZone: 'Asia/Tokyo' })).notices).toBe('');
  },
);
