// Set TIDESCOPE_TEST_DOLPHINDB=dolphindb://user@host:8848 and TIDESCOPE_PASSWORD to run "reading" against a real server.
import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { pythonWith } from '../../scripts/cache.mjs';
import { groupId, ROOT_ID } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { rowsOf, withSource } from '../api/support';
import { queryRows, tidescope } from '../support/cli';
import { testEngine, viewOf, viewTexts } from '../support/engine';
import { scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { Double, PASSWORD } from './double';
import { TABLES } from './tables';

const double = await Double.start();
afterAll(() => double.stop());
beforeEach(() => void Object.assign(double, { reads: [], fault: undefined, cluster: { nodes: {}, chunks: {} } }));

const DOUBLE = `dolphindb://admin@127.0.0.1:${double.port}`;
const SERVER = process.env.TIDESCOPE_TEST_DOLPHINDB ?? DOUBLE;
const engine = testEngine(async (address) => (address === DOUBLE ? PASSWORD : process.env.TIDESCOPE_PASSWORD));
const folder = scratchFolder();
const read = (server, table, sql, selection, task) =>
  viewTexts(engine, viewOf(`${server}/tidescope/${table}`, selection, sql), task);
const cli = (words, password = PASSWORD) => tidescope(words, { env: { TIDESCOPE_PASSWORD: password } });

// prettier-ignore
const FIRST_ROW = [
  '1', 'true', 'a', '-122', '9007199254740993', '2012-12-13', '2012-06-01', '721123', '48600000', '48610000',
  '1355271121000', '1355271121123', '721123001002', '1355271121123001002', '1355317200000', '3.2', '-0.125',
  '泵-1', 'b', 'say "hi"\\', '5d212a78-cc48-e3b1-4235-b4d91473ee87', '0x610962', '-3.142', '123456789012345.678',
  '12345678901234567890123.456', null,
];
const EVERY_ROW = [FIRST_ROW, FIRST_ROW.map((_, at) => (at ? null : '2'))];

/** A filter, the ids that it leaves, and the condition that the server is sent. */
const FILTERS = [
  ["date_val > to_date('2012-12-12')", [1], 'date_val > 2012.12.12'],
  ["date_val < to_date('2013-01-01')", [1], 'date_val < 2013.01.01'],
  ["month_val < to_date('2012-06-15')", [1], 'month_val <= 2012.06M'],
  ["time_val > to_timestamp('1970-01-01 00:12:00')", [1], 'time_val > 00:12:00.000'],
  ["minute_val < to_timestamp('1970-01-01 13:30:01')", [1], 'minute_val <= 13:30m'],
  ["second_val >= to_timestamp('1970-01-01 13:30:10.5')", [], 'second_val > 13:30:10'],
  ["datetime_val = to_timestamp('2012-12-12 00:12:01')", [1], 'datetime_val = 2012.12.12T00:12:01'],
  ["timestamp_val < to_timestamp('2012-12-12 00:12:01.123001002')", [1], 'timestamp_val <= 2012.12.12T00:12:01.123'],
  ["nanotime_val = to_timestamp('1970-01-01 00:12:01.123001002')", [1], 'nanotime_val = 00:12:01.123001002'],
  [
    "nanotimestamp_val <= to_timestamp('2012-12-12 00:12:01.123001001')",
    [],
    'nanotimestamp_val <= 2012.12.12T00:12:01.123001001',
  ],
  ["datehour_val >= timestamp '2012-12-12 13:00'", [1], 'datehour_val >= datehour(2012.12.12T13:00:00)'],
  ['isnull(null_val)', [1, 2], 'isNull(null_val)'],
  ['float_val = float(3.2)', [1], 'float_val = 3.2f'],
  ['double_val <> 1', [1], 'double_val != 1.0'],
  ['long_val = 9007199254740993 or short_val < -200', [1], 'long_val = 9007199254740993l'],
  ["bool_val and char_val = 'a'", [1], 'char_val = 97c'],
  [`"odd ""name""" = 'say "hi"\\'`, [1], String.raw`_"odd \"name\"" = "say \"hi\"\\"`],
  [`symbol_val = '"); dropDatabase("dfs://x'`, [], String.raw`symbol_val = "\"); dropDatabase(\"dfs://x"`],
];

/** A table, a filter, the same as a test of a row, and how many partitions it leaves. */
const PARTITIONED = [
  ['value', 'true', () => true, 4],
  ['value', "ts >= to_timestamp('2012-12-14 12:00:00')", ({ ts }) => ts >= Date.parse('2012-12-14T12:00Z'), 2],
  ['value', "ts < to_date('2012-12-13')", ({ ts }) => ts < Date.parse('2012-12-13'), 1],
  ['range', 'unit between 10 and 19', ({ unit }) => unit >= 10 && unit <= 19, 1],
  [
    'range',
    'unit in (1, 2, 3, 4, 5, 6, 25) and flow < 20',
    ({ unit, flow }) => [1, 2, 3, 4, 5, 6, 25].includes(unit) && flow !== null && flow < 20,
    2,
  ],
  ['range', 'unit = 3 or flow > 29', ({ unit, flow }) => unit === 3 || flow > 29, 3],
  ['list', "site <> 'C'", ({ site }) => site !== 'C', 2],
  ['list', "site = 'nowhere'", () => false, 0],
  ['hash', "site = 'B'", ({ site }) => site === 'B', 1],
  [
    'compo',
    "site = 'A' and ts >= to_date('2012-12-14')",
    ({ site, ts }) => site === 'A' && ts >= Date.parse('2012-12-14'),
    2,
  ],
];

describe('reading', () => {
  it('serves the library, with the password in the address', async () => {
    const address = `${DOUBLE.replace('@', `:${PASSWORD}@`)}/tidescope/types/all`;
    const [first] = await withSource(address, { onNotice() {} }, (source) => rowsOf(source.query()));
    expect(first).toMatchObject({ id: 1, long_val: 9007199254740993n, symbol_val: '泵-1' });
  });

  it('gives every type its value and its null, and names what it leaves out', async () => {
    const notices = [];
    const rows = await read(
      SERVER,
      'types/all',
      undefined,
      {},
      createTask({ notify: ({ message }) => notices.push(message) }),
    );
    expect(rows).toEqual(EVERY_ROW);
    expect(notices).toEqual([expect.stringContaining('ip_val (IPADDR)')]);
    expect(await read(SERVER, 'types/all', 'from tsfile_table')).toEqual(EVERY_ROW);
  });

  it.each(FILTERS)('filters by %s, though the server puts null below everything', async (filter, ids) => {
    expect(await read(SERVER, 'types/all', `select id from tsfile_table where ${filter}`)).toEqual(
      ids.map((id) => [String(id)]),
    );
  });

  it.each(PARTITIONED)('reads a %s table where %s', async (name, filter, test) => {
    const expected = TABLES[`dfs://tidescope/${name}/t`].rows.filter(test).map(({ ts }) => [String(ts)]);
    expect(await read(SERVER, `${name}/t`, `select ts from tsfile_table where ${filter} order by ts`)).toEqual(
      expected,
    );
  });

  it('takes a long table in blocks, and bounds it by wall-clock time', async () => {
    expect(await read(SERVER, 'long/t', 'select count(*), count(flow), max(flow) from tsfile_table')).toEqual([
      ['40000', '34285', '9999.75'],
    ]);
    expect(await read(SERVER, 'value/t', undefined, { from: '2012-12-13', to: '2012-12-13 00:48' })).toHaveLength(2);
  });

  it('lists databases, tables and columns', async () => {
    const labels = async (parent) =>
      (await engine.handle('children', { ...viewOf(SERVER), parent, offset: 0, limit: 999 }, createTask())).items.map(
        ({ label }) => label,
      );
    expect(await labels(ROOT_ID)).toContain('dfs://tidescope/range');
    expect(await labels(groupId(['tidescope/range']))).toEqual(['t']);
    expect(await labels(groupId(['tidescope/range', 't']))).toEqual(['ts', 'site', 'unit', 'flow']);
  });
});

describe('the scripts', () => {
  it.each(FILTERS)('send %s with typed literals', async (filter, _, condition) => {
    await read(DOUBLE, 'types/all', `select id from tsfile_table where ${filter}`);
    expect(double.reads).toMatchObject([{ script: expect.stringContaining(condition) }]);
  });

  it.each(PARTITIONED)(
    'touch only the matching partitions of a %s table where %s',
    async (name, filter, _, partitions) => {
      await read(DOUBLE, `${name}/t`, `select count(flow) from tsfile_table where ${filter}`);
      expect(double.reads.map(({ script }) => /partition\(\w+, [^[]/.test(script))).toEqual(
        Array(partitions).fill(true),
      );
    },
  );

  it('ask only for the named columns, and can be shown', async () => {
    const view = viewOf(`${DOUBLE}/tidescope/range/t`, {}, 'select max(flow) from tsfile_table where unit < 5');
    const { script } = await engine.handle('describe', { view }, createTask());
    expect(script).toBe(
      'select unit, flow from loadTable("dfs://tidescope/range", "t") where partition(unit, 0), unit < 5',
    );
    expect(double.reads).toMatchObject([{ script, names: ['unit', 'flow'] }]);
  });

  it('go to a node that holds the partition, or to the first node if that one cannot be reached', async () => {
    const [holder, gone] = [await Double.start(), await Double.start()];
    await gone.stop();
    const chunks = {
      '/tidescope/range/0_10/i': 'holder:2:0',
      '/tidescope/range/10_20/i': 'gone:2:0',
      '/tidescope/range/20_30/i': 'gone:2:0,holder:2:0',
    };
    double.cluster = { nodes: { holder: holder.port, gone: gone.port }, chunks };
    expect(await read(DOUBLE, 'range/t').finally(() => holder.stop())).toHaveLength(120);
    expect([holder, double].map(({ reads }) => reads.map(({ script }) => script.at(-2)).sort())).toEqual([
      ['0', '2'],
      ['1'],
    ]);
  });
});

it('spells arrays as JSON and IOTANY as text, and filters them here', async () => {
  // prettier-ignore
  expect(await read(DOUBLE, 'nested/all')).toEqual([
    ['1', '[1,null,-3]', '[0.5,"NaN"]', '[123456789012345.678,-0.001]', '["2012-12-12 00:12:01.123001002"]', '9007199254740993'],
    ['2', '[null]', '[null]', '[null]', '[null]', null],
    ['3', `[${Array(300).fill(7)}]`, '[-2.25]', '[1.500]', '["1970-01-01 00:00:00.000000000"]', 'open'],
    ['4', '[4]', '[4.5]', '[0.004]', '["1970-01-01 00:00:00.000000001"]', '-4'],
  ]);
  const sql = "select id from tsfile_table where ints is not null and (mixed is null or mixed = '-4')";
  expect(await read(DOUBLE, 'nested/all', sql)).toEqual([['2'], ['4']]);
  expect(double.reads.at(-1).script).not.toContain('where');
});

it('converts to TsFile with a chosen time column, devices and zone', async () => {
  const target = path.join(folder, 'readings.tsfile');
  const options = ['--time-column', 'ts', '--device-columns', 'site,unit', '--time-zone', '+08:00'];
  expect(await cli(['convert', `${DOUBLE}/tidescope/compo/t`, target, ...options])).toMatchObject({ code: 0 });
  const expected = TABLES['dfs://tidescope/compo/t'].rows.map(({ ts, site, unit, flow }) => ({
    time: ts - 8 * 3_600_000,
    site,
    unit: String(unit),
    flow,
  }));
  expect(await queryRows(target)).toEqual(expected);
});

describe('faults name the server', () => {
  const failure = async (table, password, port = double.port) => {
    const { code, stderr } = await cli(
      ['query', `dolphindb://127.0.0.1:${port}/tidescope/${table}`, '--format', 'csv'],
      password,
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining(`127.0.0.1:${port}`)]);
    return stderr;
  };

  it('unreachable', async () => {
    const gone = await Double.start();
    await gone.stop();
    expect(await failure('long/t', PASSWORD, gone.port)).toContain('nothing listens there');
  });

  it('a wrong password, which is not repeated', async () => {
    const message = await failure('long/t', 'hunter2');
    expect([message.includes('refused the login of admin'), message.includes('hunter2')]).toEqual([true, false]);
  });

  it('no such table', async () => expect(await failure('long/nothing')).toContain('has no table nothing'));

  it('a table name that several databases have', async () => {
    const { code, stderr } = await cli(['query', `dolphindb://admin@127.0.0.1:${double.port}`, '--table', 't']);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/Several databases have a table t; .*tidescope\/range\/t/),
    ]);
  });

  it('a script error', async () => {
    double.fault = 'Out of memory';
    expect(await failure('value/t')).toContain('says: Out of memory');
  });

  it.each([5, 500_000])('a connection cut after %i bytes', async (bytes) => {
    double.fault = bytes;
    expect(await failure('long/t')).toContain('was lost');
  });
});

describe('over TLS', () => {
  const [keyFile, caFile] = ['key.pem', 'cert.pem'].map((name) => path.join(folder, name));
  let secure;
  beforeAll(async () => {
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', keyFile, '-out', caFile], { stdio: 'pipe' });
    secure = await Double.start({ key: readFileSync(keyFile), cert: readFileSync(caFile) });
  });
  afterAll(() => secure.stop());
  const query = ({ port }, ...flags) =>
    cli(['query', `dolphindb://admin@127.0.0.1:${port}/tidescope/range/t`, '--format', 'csv', ...flags]);

  it('refuses a certificate that it does not trust', async () => {
    const { code, stderr } = await query(secure, '--tls');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Cannot reach .*self.signed certificate/)]);
  });

  it('reads the same rows as without, given the authority', async () => {
    const [plain, encrypted] = [await query(double), await query(secure, '--tls', '--ca-file', caFile)];
    expect(encrypted.stdout.trimEnd().split('\n')).toHaveLength(121);
    expect([encrypted.code, encrypted.stdout]).toEqual([0, plain.stdout]);
  });

  it('names the server when it expects TLS and gets none', async () => {
    const { code, stderr } = await query(secure);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`127.0.0.1:${secure.port}`)]);
  });
});

it.skipIf(lacks('python'))(
  'the vendor’s own client reads the same values from the double',
  async () => {
    const names = Object.keys(TABLES['dfs://tidescope/types/all'].columns).filter((name) => name !== 'ip_val');
    const script = `select ${names.map((name) => `_${JSON.stringify(name)}`).join(', ')} from loadTable("dfs://tidescope/types", "all")`;
    const words = [
      path.join(import.meta.dirname, 'vendor_client.py'),
      double.port,
      PASSWORD,
      script,
      'select ts, site from loadTable("dfs://tidescope/long", "t")',
    ];
    const { stdout } = await promisify(execFile)(pythonWith('dolphindb==3.0.6.1'), words);
    expect(JSON.parse(stdout.trim().split('\n').at(-1))).toEqual({
      rows: EVERY_ROW,
      nested: {
        ints: [['1', null, '-3'], [null], Array(300).fill('7'), ['4']],
        prices: [['123456789012345.678', '-0.001'], [null], ['1.500'], ['0.004']],
      },
      blocks: [16_384, 16_384, 7232],
      schemes: ['VALUE', 'HASH'],
    });
  },
  900_000,
);

it('verifies a copy of a table, and compares the two', async () => {
  const [table, copy] = [`${DOUBLE}/tidescope/range/t`, path.join(folder, 'compared.tsfile')];
  expect(await cli(['convert', table, copy, '--verify'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Verified'),
  });
  const summaries = await Promise.all(
    [table, copy].map((each) => cli(['summary', each, '--quality', '--format', 'csv'])),
  );
  expect(summaries[0].stdout.split('\n').length).toBeGreaterThan(2);
  const figuresOf = ({ stdout }) =>
    stdout
      .split('\n')
      .map((line) => line.replace(/^[^,]*/, ''))
      .sort();
  expect(figuresOf(summaries[0])).toEqual(figuresOf(summaries[1]));
  expect(await cli(['diff', copy, table])).toMatchObject({ code: 0, stderr: expect.stringMatching(/Compared [1-9]/) });
});

it('resamples a table on its own clock, as SQL groups it', async () => {
  const [table, source] = [`${DOUBLE}/tidescope/value/t`, { timeZone: 'Asia/Kathmandu' }];
  const selection = { every: '1d', aggregates: ['max', 'count'] };
  const sql = `select epoch_ms(ts::timestamp) // 86400000 * 86400000 d, site, max(unit), count(unit), max(flow), count(flow)
    from tsfile_table group by all order by all`;
  const rows = await viewTexts(engine, viewOf(table, selection, undefined, source));
  expect(rows).toHaveLength(16);
  expect(rows).toEqual(await viewTexts(engine, viewOf(table, {}, sql, source)));
  const copy = path.join(folder, 'daily.tsfile');
  expect(
    await cli(['convert', table, copy, '--every', '1d', '--time-zone', source.timeZone, '--verify']),
  ).toMatchObject({ code: 0 });
  expect((await queryRows(copy))[0]).toMatchObject({ time: Date.parse('2012-12-12T00:00+05:45'), site: 'A' });
});
