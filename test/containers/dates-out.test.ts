import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { createTimeSpeller } from '../../src/core/formats/text/time-spelling';
import { formatTime } from '../../src/core/model/time-text';
import { convert, read } from '../export/support';
import { scratchFiles } from '../flat/support';
import { tidescope } from '../support/cli';
import { lacks } from '../support/requirements';
import { peers, pythonWithPandas } from './support';

const { file, target } = scratchFiles();
const BERLIN = { timeZone: 'Europe/Berlin' };
const DATETIME = { timeFormat: 'datetime' };
/** Every 20 minutes through the night in which Berlin's clocks go back. */
const AUTUMN = Array.from({ length: 12 }, (_, step) => Date.UTC(2025, 9, 25, 23, 20 * step, 0, 7));
const autumnFile = () => file(['time,v', ...AUTUMN.map((time, step) => `${time},${step}`)]);

it.each(['csv', 'tsv.gz', 'jsonl', 'xlsx', 'parquet', 'arrow'])(
  '%s reads back through the repeated hour',
  async (extension) => {
    const written = target(`out.${extension}`);
    const { notices } = await convert(autumnFile(), written, DATETIME, BERLIN);
    expect(notices.includes('show 2025-10-26 02:00:00.007 twice')).toBe(!['parquet', 'arrow'].includes(extension));
    expect((await read(written, BERLIN)).rows).toEqual(AUTUMN.map((time, step) => ({ time, 'root.log.v': step })));
  },
);

it.each([
  ['csv', 'time,root.log.v\n2026-03-02 08:00:00.000,1\n'],
  ['jsonl', '{"time":"2026-03-02 08:00:00.000","root.log.v":1}\n'],
])('query prints %s on the clock of the zone', async (format, expected) => {
  const options = ['--format', format, '--time-format', 'datetime', '--time-zone', '+08:00'];
  expect((await tidescope(['query', file('time,v\n2026-03-02T00:00:00Z,1\n'), ...options])).stdout).toBe(expected);
});

it.each(['csv', 'jsonl', 'xlsx'])('elapsed times go to %s as durations, and come back', async (extension) => {
  const source = file('Time (s),v\n-1.5,1\n-0.25,2\n0,3\n1.000125,4\n3600.5,5\n90000.001,6\n');
  const written = target(`log.${extension}`);
  await convert(source, written, DATETIME, { ...BERLIN, seeksTime: true, selection: { form: 'rows' } });
  const options = { ...BERLIN, seeksTime: true, selection: { form: 'rows' } };
  const [before, after] = [await read(source, options), await read(written, options)];
  expect([after.rows, after.clock.isElapsed]).toEqual([before.rows, true]);
});

it('times that follow one another are spelled as each would be alone', () => {
  const clocks = fc.record({ unit: fc.constantFrom('ms', 'us', 'ns'), zone: fc.constantFrom('UTC', 'Europe/Berlin') });
  const starts = fc.constantFrom(-30n, -2_422_054_430n, BigInt(Date.UTC(2025, 9, 26, 0, 59, 30) / 1000));
  const steps = fc.array(fc.bigInt(-20_000n, 40_000n), { maxLength: 30 });
  const property = fc.property(
    clocks,
    fc.constantFrom('plain', 'iso'),
    starts,
    steps,
    (clock, style, start, stepsMs) => {
      const ticksPerMs = { ms: 1n, us: 1000n, ns: 1_000_000n }[clock.unit];
      const spell = createTimeSpeller(clock, style);
      let time = start * 1000n * ticksPerMs;
      for (const step of stepsMs) {
        time += step * ticksPerMs + 1n;
        expect(spell(time)).toBe(formatTime(time, clock, style));
      }
    },
  );
  fc.assert(property, { seed: 17, numRuns: 500 });
});

beforeAll(() => void (lacks('python') || pythonWithPandas()));

describe.each([
  ['ms', '123'],
  ['us', '123456'],
  ['ns', '123456789'],
])('a timestamp in %s', (unit, fraction) => {
  async function write(extension, timeZone) {
    const written = target(`out.${extension}`);
    await convert(file(`time,v\n2026-03-02T00:00:00.${fraction}Z,1\n`), written, DATETIME, { timeZone });
    return written;
  }

  it('is an instant for DuckDB, and exact for our own SQL', async () => {
    const written = await write('parquet', 'Asia/Shanghai');
    const connection = await (await DuckDBInstance.create()).connect();
    const result = await connection.runAndReadAll(`select typeof(time), epoch_ms(time) from '${written}'`);
    expect(result.getRows()).toEqual([['TIMESTAMP WITH TIME ZONE', 1772409600123n]]);
    const { rows } = await read(written, { ...BERLIN, sql: 'select time::varchar as raw from tsfile_table' });
    expect(rows).toEqual([{ raw: `1772409600${fraction}` }]);
  });

  it.skipIf(lacks('python'))('has its unit and zone in pandas', async () => {
    const shown = `2026-03-02 08:00:00.${fraction.padEnd(6, '0')}+08:00`;
    expect(peers('read_times', await write('parquet', 'asia/shanghai'), await write('arrow', '+8'))).toEqual([
      [`datetime64[${unit}, Asia/Shanghai]`, shown],
      [`datetime64[${unit}, UTC+08:00]`, shown],
    ]);
  });
});
