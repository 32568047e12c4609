import { describe, expect, it } from 'vitest';
import { read } from '../export/support';
import { tidescope } from '../support/cli';
import { scratchFiles, shownRows } from './support';

const { file, target } = scratchFiles();

/** The times of a file that has these cells under this heading, and a column of values. */
async function timesOf(heading, cells, options) {
  const { lines } = await shownRows(file([`${heading};v`, ...cells.map((cell) => `${cell};7`)]), options);
  return lines.map((line) => line.replace(/\|7$/, ''));
}

describe('a time is read when spelled', () => {
  it.each([
    ['2024-05-01 12:00:00 CEST', '2024-05-01 10:00:00'],
    ['01-May-24 3:00:00 AM PDT', '2024-05-01 10:00:00'],
    ['2024-05-01 12:00:00 Europe/Berlin', '2024-05-01 10:00:00'],
    ['2024-05-01 12:00 (CEST)', '2024-05-01 10:00:00'],
    ['2024-05-01 18:00:00 +0800 CST', '2024-05-01 10:00:00'],
    ['Wed May 01 06:00:00 EDT 2024', '2024-05-01 10:00:00'],
    ['Wed May  1 10:00:00 2024', '2024-05-01 10:00:00'],
    ['Wed May 01 12:00:00 +0200 2024', '2024-05-01 10:00:00'],
    ['Wed May 01 2024 12:00:00 GMT+0200 (Central European Summer Time)', '2024-05-01 10:00:00'],
    ['[01/May/2024:12:00:00 +0200]', '2024-05-01 10:00:00'],
    ['01MAY2024:10:00:00', '2024-05-01 10:00:00'],
    ['2024:05:01 10:00:00', '2024-05-01 10:00:00'],
    ['2024-05-01-10.00.00.250000', '2024-05-01 10:00:00.250000'],
    ['2024-05-01_10-30-15', '2024-05-01 10:30:15'],
    ['2024. 5. 1. 오후 3:00:00', '2024-05-01 15:00:00'],
    ['2024年5月1日 10时30分15秒', '2024-05-01 10:30:15'],
    ['2024-May-01 10:00', '2024-05-01 10:00:00'],
    ['10:00:00 31/05/2024', '2024-05-31 10:00:00'],
    ['31.05.2024 - 10:00 Uhr', '2024-05-31 10:00:00'],
    ['2024-05-01T10', '2024-05-01 10:00:00'],
    ['2024-5-1 10:0:5', '2024-05-01 10:00:05'],
    ['2024050110:30', '2024-05-01 10:30:00'],
    ['20240501:1030', '2024-05-01 10:30:00'],
    ['2024-05', '2024-05-01 00:00:00'],
    ['May 2024', '2024-05-01 00:00:00'],
    ['2024-Q2', '2024-04-01 00:00:00'],
    ['2024-05-01T10:00Z/2024-05-01T11:00Z', '2024-05-01 10:00:00'],
    ['2024-05-01T12:00+02:00/PT15M', '2024-05-01 10:00:00'],
    ['01.05.2024 10:00 - 01.05.2024 11:00', '2024-05-01 10:00:00'],
    ['01.05.2024 12:00 - 01.05.2024 12:15 (CET/CEST)', '2024-05-01 10:00:00'],
    ['31/05/2024 10:00 - 10:15', '2024-05-31 10:00:00'],
    ['2016-12-31 23:59:60', '2016-12-31 23:59:59.999'],
    ['20240501', '2024-05-01 00:00:00'],
    ['2024050110', '2024-05-01 10:00:00'],
    ['202405012400', '2024-05-02 00:00:00'],
    ['20240501103015250', '2024-05-01 10:30:15.250'],
    ['1714557600250.5', '2024-05-01 10:00:00.250500'],
    ['1.714557600250000000e+09', '2024-05-01 10:00:00.250'],
    ['1714557600,25', '2024-05-01 10:00:00.250'],
    ['45413.416667', '2024-05-01 10:00:00'],
  ])('%s', async (cell, time) => expect(await timesOf('time', [cell])).toEqual([time]));

  it.each([
    ['%d.%m.%Y %Hh%M', '01.05.2024 10h30', '2024-05-01 10:30:00'],
    ['%Y-%d-%m %T', '2024-01-05 10:30:00', '2024-05-01 10:30:00'],
    ['%y%j %I:%M %p', '24122 12:30 AM', '2024-05-01 00:30:00'],
    ['%A, %e %B %Y (%R %z)', 'Wednesday,  1 May 2024 (12:00 +0200)', '2024-05-01 10:00:00'],
    ['%F %T.%f %Z', '2024-05-01 12:00:00.000125 CEST', '2024-05-01 10:00:00.000125'],
    ['@%s', '@1714557600', '2024-05-01 10:00:00'],
    ['%H%M%S', '103015', '10:30:15'],
  ])('by the pattern %s', async (timePattern, cell, time) =>
    expect(await timesOf('stamp', [cell], { flat: { timePattern } })).toEqual([time]),
  );
});

describe('a time is refused', () => {
  it.each([
    ['with digits that a spreadsheet dropped', ['1.7E+12'], {}, 'is not a time'],
    ['in an unknown zone', ['2024-05-01 10:00 XYZ'], {}, 'is not a time'],
    ['in a zone with several meanings', ['2024-05-01 10:00 CST'], { timeZone: undefined }, '--time-zone'],
    ['if the given zone is none of those meanings', ['2024-05-01 10:00 IST'], {}, 'several zones'],
    ['that does not fit the pattern', ['2024-05-01', 'x1'], { flat: { timePattern: '%Y-%j' } }, 'time pattern'],
    ['by a pattern without a year', ['01.05.'], { flat: { timePattern: '%d.%m.' } }, 'must give a year'],
    ['by a pattern with an unknown letter', ['2024'], { flat: { timePattern: '%Y%Q' } }, 'cannot hold %Q'],
  ])('%s', (_, cells, options, words) => expect(timesOf('time', cells, options)).rejects.toThrow(words));
});

describe('a zone', () => {
  const inTokyo = (heading, cells) => timesOf(heading, cells, { timeZone: 'Asia/Tokyo' });

  it.each([
    ['Time (UTC)', '19:00'],
    ['time_utc', '19:00'],
    ['DateTimeUTC', '19:00'],
    ['Date Time, GMT+02:00', '17:00'],
    ['Time (UTC-5)', '00:00'],
    ['Time [Europe/Berlin]', '17:00'],
    ['MTU (CET/CEST)', '17:00'],
    ['Date-Time (EST)', '00:00'],
    ['Time (local)', '10:00'],
  ])('in the heading %s decides the instant', async (heading, clock) =>
    expect((await inTokyo(heading, ['2024-07-01 10:00']))[0]).toContain(` ${clock}:00`),
  );

  it('in a row of units counts too', async () => {
    const { lines } = await shownRows(file(['time,t', 'UTC+1,°C', '2024-07-01 10:00,5']));
    expect(lines).toEqual(['2024-07-01 09:00:00|5']);
  });

  it('with several meanings is the one that --time-zone has', async () => {
    const cells = ['2024-01-10 10:00 CST'];
    expect(await timesOf('time', cells, { timeZone: 'Asia/Shanghai' })).toEqual(['2024-01-10 10:00:00']);
    expect(await timesOf('time', cells, { timeZone: 'America/Chicago' })).toEqual(['2024-01-10 10:00:00']);
    await expect(timesOf('Time (CST)', ['2024-01-10 10:00'])).rejects.toThrow('several zones');
  });

  it('of the header has its own repeated hour, whichever zone is shown', async () => {
    const cells = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'].map((clock) => `2024-10-27 ${clock}`);
    const clocks = (await timesOf('Time (CET/CEST)', cells)).map((time) => time.slice(11, 16));
    expect(clocks).toEqual(['23:30', '00:00', '00:30', '01:00', '01:30', '02:00']);
  });
});

describe('numbers', () => {
  it.each([
    ['Time', ['-1.5e-3', '0', '2.5E-06'], ['-00:00:00.001500000', '00:00:00', '00:00:00.000002500']],
    ['Time (s)', ['0', '90', '90000'], ['00:00:00', '00:01:30', '1d 01:00:00']],
    ['Time [min]', ['0,5', '1,5'], ['00:00:30', '00:01:30']],
    ['Time', ['-0.5', '0.000000', '-0', '2.000125'], ['-00:00:00.500000', '00:00:00', '00:00:00', '00:00:02.000125']],
    ['elapsed_ms', ['0', '1500'], ['00:00:00', '00:00:01.500']],
    ['t', ['0.1', '0.30000000000000004'], ['00:00:00.100', '00:00:00.300']],
    [
      'Time',
      ['11:59:59 PM', '12:00:01 AM', '1:00:00 PM', '0:30'],
      ['23:59:59', '1d 00:00:01', '1d 13:00:00', '2d 00:30:00'],
    ],
    ['Time', ['59:58.5', '59:59.5'], ['00:59:58.500', '00:59:59.500']],
    ['Elapsed', ['0 days 00:00:01', '100:00:00'], ['00:00:01', '4d 04:00:00']],
    ['Date', ['45413', '45414'], ['2024-05-01 00:00:00', '2024-05-02 00:00:00']],
    ['Date', ['45413,4167'], ['2024-05-01 10:00:00']],
    ['date', ['202405', '202406'], ['2024-05-01 00:00:00', '2024-06-01 00:00:00']],
    ['Time', ['45413.25', '45413.5'], ['12:36:53.250', '12:36:53.500']],
    ['#timestamp [ns]', ['1714557600000000001'], ['2024-05-01 10:00:00.000000001']],
  ])('under %s such as %j', async (heading, cells, times) => expect(await timesOf(heading, cells)).toEqual(times));

  it('keep their value if they are whole and nothing says what they count', async () => {
    const rawTimes = async (lines, options) => (await read(file(lines), options)).rows.map(({ time }) => time);
    expect(await rawTimes(['time,v', '45413,1', '45414,2'])).toEqual([45413, 45414]);
    expect(await rawTimes(['Time (s),v', '1714557600,1'])).toEqual([1714557600]);
    expect(await rawTimes(['time,v', '20240501,1'], { timeUnit: 'ms' })).toEqual([20240501]);
  });

  it('say when they are rounded to nanoseconds, and keep their rows', async () => {
    const { lines, notices } = await shownRows(file(['Time,v', '0,1', '2e-10,2', '4e-10,3']));
    expect(lines).toHaveLength(3);
    expect(notices).toContain('Line 3 of log.csv: "2e-10" is finer than a nanosecond');
  });

  it('are seconds with --time-unit s, in ranges, SQL and every flat format', async () => {
    const csv = file(['time,v', '1714557600,1', '1714557660,2']);
    const parquet = target('raw.parquet');
    await tidescope(['convert', file(['n,v', '1714557600,1', '1714557660,2']), parquet]);
    for (const source of [[csv], [parquet, '--time-column', 'n']]) {
      const flags = ['--time-unit', 's', '--from', '2024-05-01 10:01Z', '--format', 'csv'];
      const done = await tidescope([
        'query',
        ...source,
        '--sql',
        'select max(time) as t, count(*) as n from tsfile_table',
        ...flags,
      ]);
      expect([done.stdout, done.stderr]).toEqual(['t,n\n1714557660000,1\n', '']);
    }
  });

  it('that are small are durations with --time-unit s', async () =>
    expect(await timesOf('time', ['0', '90'], { flat: { inSeconds: true } })).toEqual(['00:00:00', '00:01:30']));

  it('stay durations in a query, and dates beside them stay as they were written', async () => {
    const source = file(['time,seen', '0.5,2024-05-01 10:00:00', '1.5,2024-05-01 11:00:00']);
    const sql = 'select max(seen) as s, min(time) as a, max(time) as b from tsfile_table';
    const { lines } = await shownRows(source, { timeZone: 'Europe/Berlin', sql });
    expect(lines).toEqual(['2024-05-01 11:00:00|00:00:00.500|00:00:01.500']);
    const early = await shownRows(source, { sql: "select time from tsfile_table where time <= '00:00:01'" });
    expect(early.lines).toEqual(['00:00:00.500']);
  });

  it('of a TsFile cannot be called seconds', async () => {
    const stored = target('a.tsfile');
    await tidescope(['convert', file(['time,v', '1,1']), stored]);
    const { code, stderr } = await tidescope(['query', stored, '--time-unit', 's']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('is for flat files')]);
  });

  it('pass midnight rightly in any window of a long file', async () => {
    const clockAt = (row) => new Date(row * 1000).toISOString().slice(11, 19);
    const note = 'x'.repeat(700);
    const source = file([
      'Time,v,note',
      ...Array.from({ length: 3000 }, (_, row) => `${clockAt(row * 60)},${row},${note}`),
    ]);
    const { lines } = await shownRows(source, { selection: { from: '2d 01:00:00', to: '2d 01:01:00' } });
    expect(lines).toEqual([`2d 01:00:00|2940|${note}`, `2d 01:01:00|2941|${note}`]);
  });
});

describe('a time in several columns', () => {
  it.each([
    [['No,year,month,day,hour,pm', '1,2024,5,1,10,7'], '1|2024-05-01 10:00:00|7'],
    [['Year,Month,Day,Hour,Minute,GHI', '2024,5,1,24,0,7'], '2024-05-02 00:00:00|7'],
    [['#YY MM DD hh mm WSPD', '#yr mo dy hr mn m/s', '2024 05 01 10 30 7.5'], '2024-05-01 10:30:00|7.5'],
    [['YEAR,DOY,hhmm,v', '2024,122,30,7'], '2024-05-01 00:30:00|7'],
    [['Year,DoY,Hour,v', '2024,122,10.5,7'], '2024-05-01 10:30:00|7'],
    [['day,month,year,v', '1,May,2024,7'], '2024-05-01 00:00:00|7'],
    [['year,month,co2', '2024,5,7'], '2024-05-01 00:00:00|7'],
    [['Date,Hour,v', '2024-05-01,10,7'], '2024-05-01 10:00:00|7'],
    [['YYYYMMDD,HH,T', '20240501,10,7'], '2024-05-01 10:00:00|7'],
    [['Date,Time,v', '20240501,930,7'], '2024-05-01 09:30:00|7'],
    [['Date,Time,v', '2024-05-01,093015,7'], '2024-05-01 09:30:15|7'],
    [['Time,v,Date', '10:30:00,7,31/05/2024'], '7|2024-05-31 10:30:00'],
    [['Year,Month,Day,Time,v', '2024,5,1,10:30,7'], '2024-05-01 10:30:00|7'],
  ])('is joined from %j', async (lines, row) => expect((await shownRows(file(lines))).lines).toEqual([row]));

  it('leaves a plain table as it is until a form, a range or a target of series needs the time', async () => {
    const source = file(['year,month,day,v', '2024,5,1,7', '2024,5,2,8']);
    const print = async (...flags) =>
      (await tidescope(['query', ...flags, '--format', 'csv', '--time-zone', 'UTC'])).stdout;
    expect(await print(source)).toBe('year,month,day,v\n2024,5,1,7\n2024,5,2,8\n');
    expect(await print(source, '--from', '2024-05-02')).toBe('time,root.log.v\n1714608000000,8\n');
    const stored = target('a.tsfile');
    await tidescope(['convert', source, stored, '--time-zone', 'UTC']);
    expect(await print(stored)).toBe('time,root.log.v\n1714521600000,7\n1714608000000,8\n');
  });

  it('is not made of measured lengths of time, nor of a year that describes a thing', async () => {
    for (const lines of [
      ['model,year,price', 'a,2019,5', 'b,2020,6'],
      ['runner,lap time', 'a,61.5', 'b,59.2', 'c,63.1'],
      ['url,response time (ms)', 'a,10', 'b,20'],
    ])
      expect(Object.values((await shownRows(file(lines))).types)).not.toContain('TIMESTAMP');
  });
});

describe('the order of a date', () => {
  const firstOf = async (cells, heading = 'time') => (await timesOf(heading, cells))[0].slice(0, 10);

  it.each([
    [['01/02/2024 22:00', '01/02/2024 23:00', '02/02/2024 00:00'], '2024-02-01'],
    [['01/02/2024 22:00', '01/02/2024 23:00', '01/03/2024 00:00'], '2024-01-02'],
    [['01/03/2024 00:00', '01/02/2024 23:00', '01/02/2024 22:00'], '2024-01-03'],
    [['03/05/2024', '04/05/2024', '05/05/2024'], '2024-05-03'],
    [['01/11/2023', '01/12/2023', '01/01/2024', '01/02/2024'], '2023-11-01'],
    [['24/05/13 22:00', '24/05/13 23:00', '24/05/14 00:00'], '2024-05-13'],
    [['13.05.24 22:00', '13.05.24 23:00', '14.05.24 00:00'], '2024-05-13'],
  ])('is the one under which %j step evenly', async (cells, day) => expect(await firstOf(cells)).toBe(day));

  it('is taken from the heading', async () => {
    expect(await firstOf(['01/02/2024'], 'Date (MM/DD/YYYY)')).toBe('2024-01-02');
    expect(await firstOf(['01/02/2024'], 'Date (dd/mm/yyyy)')).toBe('2024-02-01');
  });

  it.each([[['01/02/2024 10:00', '01/02/2024 11:00']], [['01/01/2024', '01/02/2024', '01/03/2024']]])(
    'is asked for where %j could be either',
    (cells) => expect(firstOf(cells)).rejects.toThrow('--date-order'),
  );

  it('has the day first in a date with dots, and says so if the year could be', async () => {
    const { lines, notices } = await shownRows(file(['time,v', '24.05.13 10:00,1', '24.05.13 11:00,2']));
    expect(lines[0]).toBe('2013-05-24 10:00:00|1');
    expect(notices).toContain('read as dmy');
  });
});
