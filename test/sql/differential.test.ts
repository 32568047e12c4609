// Generated queries against plain DuckDB with its optimizer off. There, `time` is a TIMESTAMPTZ and names are short.
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { queryTables } from './support';

const ROWS = 96;
/** Four days, in which Berlin's clocks go forward. */
const START = Date.parse('2026-03-27T00:00Z');
const sample = (values, seed) => fc.sample(fc.constantFrom(...values, null), { seed, numRuns: ROWS });
const times = Array.from({ length: ROWS }, (_, at) => BigInt(START + at * 3_600_000 + (at % 3) * 600_001));
const longs = sample([0n, 1n, -5n, 300n, 70_000n, 5_000_000_000n, -5_000_000_000n], 1);
const doubles = sample([0, 0.5, -3.75, 2.5, 1000], 2);
const texts = sample(['a', 'b', "it's", '7'], 3);
const t = {
  time: ['TIMESTAMP', times],
  'root.p.l': ['INT64', longs],
  'root.p.d': ['DOUBLE', doubles],
  'root.p.s': ['STRING', texts],
};

async function openPlainDuckDb(zone) {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  await connection.run(`set TimeZone = '${zone}'; create table t(time timestamptz, l bigint, d double, s varchar)`);
  for (const [at, time] of times.entries())
    await connection.run('insert into t values (make_timestamptz($1::bigint), $2::bigint, $3::double, $4)', [
      time * 1000n,
      longs[at],
      doubles[at]?.toString() ?? null,
      texts[at],
    ]);
  await connection.run('pragma disable_optimizer');
  return connection;
}

/** A template whose slots are filled by arbitraries. */
const sql = (parts, ...slots) => fc.tuple(...slots).map((values) => String.raw(parts, ...values));
const oneOf = (...choices) =>
  fc.oneof(...choices.map((choice) => (typeof choice === 'string' ? fc.constant(choice) : choice)));

const operator = oneOf('=', '<>', '<', '<=', '>', '>=');
const day = oneOf('2026-03-27', '2026-03-28', '2026-03-29', '2026-03-30');
const clock = oneOf('00:00:00', '05:10:00.001', '05:10:00.0015', '13:00:00');
const interval = oneOf('interval 1 day', "interval '90 minutes'", 'interval 24 hours', 'interval 1 month');
const date = oneOf(
  sql`'${day} ${clock}'`,
  sql`date '${day}'`,
  sql`timestamp '${day} ${clock}'`,
  sql`timestamptz '${day} ${clock}+02'`,
  sql`timestamp '${day} ${clock}' - interval 1 day`,
);
const time = oneOf(
  'time',
  sql`(time ${oneOf('+', '-')} ${interval})`,
  sql`date_trunc('${oneOf('minute', 'hour', 'day', 'week', 'month', 'century')}', time)`,
);
const number = oneOf(
  'l',
  'd',
  'd * 1e0 / 3',
  sql`try_cast(${oneOf('l', 's')} as ${oneOf('tinyint', 'smallint', 'int', 'uinteger')})`,
  sql`${oneOf('hour', 'minute', 'day', 'isodow')}(${time})`,
  sql`date_diff('minute', timestamptz '2026-03-28 00:00:00Z', ${time})`,
);
const test = oneOf(
  sql`${time} ${operator} ${date}`,
  sql`${date} ${operator} ${time}`,
  sql`${time} ${oneOf('between', 'not between')} ${date} and ${date}`,
  sql`${time} in (${date}, ${date})`,
  sql`${time}::date ${operator} '${day}'`,
  sql`${number} ${operator} ${oneOf('0', '1', '2.5', '13')}`,
  oneOf('s is null', "s in ('a', 'it''s')", "s not like 'i%'", '(d > 0) is true'),
);
const condition = oneOf(test, sql`not (${test})`, sql`(${test} ${oneOf('and', 'or')} ${test})`);
const query = oneOf(
  sql`select ${number}, strftime(${time}, '%d %H:%M:%S.%g') from t where ${condition} order by time`,
  sql`select count(*), sum(${number}), count(*) filter (${condition}) from t`,
  sql`select s, count(*) from t where ${condition} group by s having max(time) ${operator} ${date} order by s`,
  sql`with c as (select ${time} as h, max(l) as l from t group by h) select epoch_us(h), l from c where h > ${date} order by h`,
  sql`select count(*) from (from t where ${condition}) a join t b using (time) where b.time ${operator} ${date}`,
  sql`select l from t where time > (select min(${time}) from t where ${condition}) union select 2 order by 1`,
  sql`select sum(d) over (order by time range interval 5 hours preceding) from t where ${condition} order by time`,
  sql`select n, count(*) from t, (values (1), (2.5)) v(n) where ${condition} group by rollup (n) order by all`,
);

const asNumberOrText = (value) => (value === null || Number.isNaN(Number(value)) ? value : Number(value));

describe('SQL answers as plain DuckDB does', () => {
  it.each([
    ['Europe/Berlin', 'Europe/Berlin'],
    ['UTC', 'UTC'],
    ['+08:45', 'Australia/Eucla'],
  ])('in %s', async (zone, plainZone) => {
    const plain = await openPlainDuckDb(plainZone);
    await fc.assert(
      fc.asyncProperty(query, async (text) => {
        const [ours, theirs] = [await queryTables(text, { t }, { zone }), await plain.runAndReadAll(text)];
        const normalize = (rows) => rows.map((row) => row.map(asNumberOrText));
        expect(normalize(ours.rows)).toEqual(normalize(theirs.getRowsJson()));
      }),
      { numRuns: 50 },
    );
    plain.closeSync();
  });

  it('counts try_cast between integer types by what fits', async () => {
    const plain = await openPlainDuckDb('UTC');
    const counts = ['tinyint', 'smallint', 'int', 'utinyint', 'uinteger', 'ubigint'].flatMap((type) =>
      ['<> 0', '> 1', '< 1', 'not in (0, 1)', 'is distinct from 1'].map(
        (comparison) => `count(*) filter (try_cast(l as ${type}) ${comparison})`,
      ),
    );
    const text = `select ${counts} from t`;
    const [ours, theirs] = [await queryTables(text, { t: { l: ['INT64', longs] } }), await plain.runAndReadAll(text)];
    expect(ours.rows).toEqual(theirs.getRowsJson());
    expect(ours.fields.map(({ name }) => name)).toEqual(theirs.columnNames());
    plain.closeSync();
  });
});
