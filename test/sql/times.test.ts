import { describe, expect, it } from 'vitest';
import { timeBounds } from '../../src/core/model/predicates';
import { queryTables, timesOf } from './support';

const TIMES = timesOf('2026-03-27T22:30Z', '2026-03-28T12:00:00.001Z', '2026-03-29T12:00Z');
const t = { time: ['TIMESTAMP', TIMES], v: ['INT32', [1, 2, 3]] };
const berlin = { zone: 'Europe/Berlin' };
const column = async (sql, clock = berlin) =>
  (await queryTables(sql, { t }, clock)).rows.map(([first]) => first).join();
const failure = (sql) =>
  queryTables(sql, { t }).then(
    () => expect.fail('The query ran.'),
    (error) => error,
  );

describe('a time against a date', () => {
  it.each([
    ["time >= '20260328'", '2,3'],
    ["time < '20260328130000'", '1'],
    ["time > '20260328T120000.001Z'", '3'],
    [`time = '${TIMES[1]}'`, '2'],
    ["'2026-03-28' <= time", '2,3'],
    ["'2026-03-28 13:00:00.0015' > time", '1,2'],
    ["time in ('2026-03-27 23:30', timestamp '2026-03-28 13:00:00.0015')", '1'],
    ["time >= '2026-03-28'::date", '2,3'],
    ["time >= timestamp '2026-03-28 13:00:00.0015' + interval 0 day", '3'],
    ["time <> timestamp '2026-03-28 13:00:00.0015' + interval 0 day", '1,2,3'],
    ["time between date '2026-03-28' and date '2026-03-28' + 1", '2'],
    ["'2026-03-28' between time and time + 86400000", '1'],
    ['time > now() - interval 500 years and time < current_date + interval 500 years', '1,2,3'],
    ['time > (select max(time) - interval 24 hours from t)', '2,3'],
    ["time in (select timestamp '2026-03-29 14:00')", '3'],
    ["time::date = '2026-03-28'", '2'],
    ["date_trunc('day', time) = '2026-03-27'", '1'],
  ])('%s keeps the rows %s', async (condition, rows) =>
    expect(await column(`select v from t where ${condition}`)).toBe(rows),
  );

  it.each([
    ["select v from t group by v having max(time) > '2026-03-29'", '3'],
    ["select max(v), bucket(time, '1 day') as day from t group by day having day >= '2026-03-29'", '3'],
    ["select v, bucket(time, '1 day') as day from t where day = date '2026-03-28'", '2'],
    ["with d(at_, n) as (select bucket(time, '1 day'), v from t) select n from d where at_ < '2026-03-28'", '1'],
    ["select v from t qualify lag(time) over (order by time) > '2026-03-28'", '3'],
    ["select v from (select time // 1000 * 1000 as time, v from t) where time > '2026-03-29'", '3'],
    ["select max(v) from (select time * 1 as time, v from t) group by time having max(time) > date '2026-03-29'", '3'],
    ["select hour(max(time)) from (select columns('time') from t) where time < '20260329'", '13'],
  ])('knows the time in %s', async (sql, rows) => expect(await column(sql)).toBe(rows));

  it.each([
    ["select v from (select to_datetime(time) as time, v from t) where time > '2026-03-29'", '3'],
    ["select v from (select strftime(time, '%Y-%m-%d') as time, v from t) where time = '2026-03-28'", '2'],
    ["select hour(time) from (select unnest([timestamp '2026-03-28 07:00']) as time) where time > '2026-03-28'", '7'],
    ["select max(v), to_datetime(max(time)) as time from t having time > '2026-03-29'", '3'],
  ])('leaves alone what is only called time: %s', async (sql, rows) => expect(await column(sql)).toBe(rows));

  it.each([
    "time >= '20260328'",
    "date '2026-03-27' + interval 1 day <= time",
    'time >= now() - to_microseconds(epoch_us(now()) - 1774652400000000)',
    "time >= '2026-03-28' and try_cast(time as int) is null and hour(time) > 0",
  ])('still tells the scan where to start, and reads no other column: %s', async (condition) => {
    const { requests } = await queryTables(`select count(*) from t where ${condition}`, { t }, berlin);
    expect(requests[0].columns).toEqual([0]);
    expect([timeBounds(requests[0].predicate, 0).from]).toEqual(timesOf('2026-03-27T23:00Z'));
  });
});

describe('date functions on a time', () => {
  it.each([
    ['hour(time)', '23,13,14'],
    ['extract(day from time)', '27,28,29'],
    ["strftime(time, '%H:%M %z')", '23:30 +01,13:00 +01,14:00 +02'],
    ['to_date(time)', '2026-03-27,2026-03-28,2026-03-29'],
    ["hour(time at time zone 'Asia/Tokyo')", '7,21,21'],
    ['floor(epoch(time))::bigint', TIMES.map((time) => time / 1000n).join()],
    ["date_trunc('day', time)", timesOf('2026-03-26T23:00Z', '2026-03-27T23:00Z', '2026-03-28T23:00Z').join()],
    ["time + interval '1 day'", timesOf('2026-03-28T22:30Z', '2026-03-29T11:00:00.001Z', '2026-03-30T12:00Z').join()],
    ["time + '2 hours'", TIMES.map((time) => time + 7_200_000n).join()],
    ['time - interval 24 hours', TIMES.map((time) => time - 86_400_000n).join()],
    ["date_diff('day', time, date '2026-04-01')", '5,4,3'],
    ['sum(v) over (order by time range interval 14 hours preceding)', '1,3,3'],
  ])('gives %s', async (expression, values) => expect(await column(`select ${expression} from t`)).toBe(values));

  it('never reads a column of instants on the view’s clock', async () => {
    const tables = { t: { ...t, sent: ['TIMESTAMP', TIMES, { unit: 'ms' }] } };
    const count = (condition, clock) => queryTables(`select count(*) from t where ${condition}`, tables, clock);
    expect((await count('time = sent')).rows).toEqual([['3']]);
    expect((await count('time = to_time(sent)', berlin)).rows).toEqual([['3']]);
    await expect(count('time >= sent', berlin)).rejects.toThrow('to_time(date)');
  });

  it('keeps the nanoseconds of a time that is moved', async () => {
    const tables = { t: { time: ['TIMESTAMP', [-1n, 123n]] } };
    const { rows } = await queryTables('select time + interval 1 second from t', tables, { ...berlin, unit: 'ns' });
    expect(rows).toEqual([['999999999'], ['1000000123']]);
  });

  it('names columns as they were typed, and takes a cut time for the result’s time', async () => {
    const { fields } = await queryTables("select hour(time), date_trunc('hour', time), 1e3, v is true from t", { t });
    expect(fields).toMatchObject([
      { name: '"hour"("time")', type: 'INT64' },
      { name: `date_trunc('hour', "time")`, type: 'TIMESTAMP', role: 'time' },
      { name: '1000.0', type: 'DOUBLE' },
      { name: '(CAST(v AS BOOLEAN) IS NOT DISTINCT FROM true)' },
    ]);
  });

  it.each(['Asia/Shanghai', '+08:00'])('to_time honours the offset of a text in a column, in %s', async (zone) => {
    const texts = [
      '2026-03-28T10:00:00+02:00',
      '2026-03-28 08:00:00.000Z',
      '2026-03-28 04:30-03:30',
      '2026-03-28 16:00',
    ];
    const { rows } = await queryTables('select distinct to_time(x) from t', { t: { x: ['STRING', texts] } }, { zone });
    expect(rows).toEqual([[String(Date.parse('2026-03-28T08:00Z'))]]);
  });
});

describe.each([
  ['+03:30', 'Asia/Tehran', '2024-01-31T21:00Z'],
  ['-03:30', 'America/St_Johns', '2024-02-01T03:00Z'],
  ['+10:30', 'Australia/Adelaide', '2024-01-30T14:00Z'],
])('the offset %s', (offset, place, date) => {
  it(`answers as ${place} does while it keeps that offset`, async () => {
    const instant = `to_timestamp(${Date.parse(date) / 1000})`;
    const expressions = [
      ...['time', instant].flatMap((x) => [
        `hour(${x}) * 100 + minute(${x})`,
        `${x}::date`,
        `date_trunc('day', ${x})`,
        `${x} + interval 1 month`,
        `strftime(${x}, '%d %H:%M')`,
        `epoch(${x})`,
        `${x} >= '2024-02-01 00:15'`,
        `${x} >= date '2024-02-01'`,
      ]),
      `${instant}::varchar`,
      "'2024-02-01 00:00'::timestamptz",
      `${instant} = '${date.replace('Z', ':00Z')}'`,
    ];
    const run = (zone) =>
      queryTables(`select ${expressions} from t`, { t: { time: ['TIMESTAMP', timesOf(date)] } }, { zone });
    expect((await run(offset)).rows).toEqual((await run(place)).rows);
  });

  it('leaves a column called today, and the distance between two instants', async () => {
    const sql = "select today, (now() - [now()][1])::varchar from (select date '2020-01-01' as today)";
    expect((await queryTables(sql, {}, { zone: offset })).rows).toEqual([['2020-01-01', '00:00:00']]);
  });

  it('holds in every season, and for the present', async () => {
    const sql = `select to_timestamp(1625140800)::varchar, (localtimestamp - timezone('UTC', now()))::varchar,
      current_date = to_datetime(to_time(now()))::date`;
    const [[summer, ahead, isToday]] = (await queryTables(sql, {}, { zone: offset })).rows;
    expect(summer.slice(-6)).toBe(offset);
    expect(Date.parse(summer)).toBe(1_625_140_800_000);
    expect([ahead, isToday]).toEqual([`${offset.replace('+', '')}:00`, 'true']);
  });
});

describe('errors about times', () => {
  it.each([
    ["select v from t where time > 'yesterday'", "'yesterday'", 'is not a date'],
    ["select v from t where time > '20260231'", "'20260231'", 'is not a date'],
    ['select hour(time * 2) from t', 'hour', 'to_datetime(time)'],
    ['select v from t where time * 2 > now()', '>', 'to_time(date)'],
    [
      "select '温', hour(time), v + 'a'::varchar from t where time > '2026-01-01'",
      '+',
      'does not take (INTEGER, VARCHAR)',
    ],
    ["select hour(time) from t where time > date '2026-01-01' and nothing", 'nothing', 'not found'],
  ])('are short, and point at the fault: %s', async (sql, word, remedy) => {
    const { message, position } = await failure(sql);
    expect(message).toContain(remedy);
    expect(message.length).toBeLessThan(220);
    expect(sql.slice(position.start, position.end)).toBe(word);
  });
});

describe('an alias', () => {
  it.each([
    ['select time as a, v as b from t', ['TIMESTAMP', 'INT32']],
    ['select min(time) a, last("Time") as b, count(time) as c from t', ['TIMESTAMP', 'TIMESTAMP', 'INT64']],
    ["select bucket(time, '1 day') as a, to_time('2026-03-28') as b from t", ['TIMESTAMP', 'TIMESTAMP']],
    ["select max(time) as a from t where time > '2026-03-28'", ['TIMESTAMP']],
    ["select time as a, hour(time) as b from t where time > '2026-03-28'", ['TIMESTAMP', 'INT64']],
    ['with u as (select max(time) as a from t) select * from u', ['TIMESTAMP']],
    ['select (time) as a, max(time) filter (v = 1) as b from t group by time', ['INT64', 'INT64']],
    ['select time - 1774650600000 as a from t', ['INT64']],
    ['select max(time) - min(time) as a from t', ['INT64']],
  ])('in %s has the types %j', async (sql, types) => {
    const { fields } = await queryTables(sql, { t });
    expect(fields.map(({ type }) => type)).toEqual(types);
  });

  it('of a plain integer that is called time stays an integer', async () => {
    const { fields } = await queryTables('select time as a from t', { t: { time: ['INT64', [1n]] } });
    expect(fields[0].type).toBe('INT64');
  });
});
