// The double's tables, in the numbers that DolphinDB stores. create-tables.dos makes the same on a real server.
const DAY = 15_686; // 2012.12.12
const DAY_MS = 86_400_000;

/** For each column: its type, then the stored value of the first row. The second row is null, but for `id`. */
const EVERY_TYPE = {
  id: ['INT', 1],
  bool_val: ['BOOL', 1],
  char_val: ['CHAR', 97],
  short_val: ['SHORT', -122],
  long_val: ['LONG', 9007199254740993n],
  date_val: ['DATE', DAY + 1],
  month_val: ['MONTH', 2012 * 12 + 5],
  time_val: ['TIME', 721_123],
  minute_val: ['MINUTE', 13 * 60 + 30],
  second_val: ['SECOND', 48_610],
  datetime_val: ['DATETIME', 1_355_271_121],
  timestamp_val: ['TIMESTAMP', 1_355_271_121_123n],
  nanotime_val: ['NANOTIME', 721_123_001_002n],
  nanotimestamp_val: ['NANOTIMESTAMP', 1_355_271_121_123_001_002n],
  datehour_val: ['DATEHOUR', DAY * 24 + 13],
  float_val: ['FLOAT', Math.fround(3.2)],
  double_val: ['DOUBLE', -0.125],
  symbol_val: ['SYMBOL', '泵-1'],
  other_symbol: ['SYMBOL', 'b'],
  'odd "name"': ['STRING', 'say "hi"\\'],
  uuid_val: ['UUID', 0x5d212a78cc48e3b14235b4d91473ee87n],
  blob_val: ['BLOB', Buffer.from('a\tb')],
  decimal32_val: ['DECIMAL32', -3142],
  decimal64_val: ['DECIMAL64', 123456789012345678n],
  decimal128_val: ['DECIMAL128', 12345678901234567890123456n],
  ip_val: ['IPADDR', 0x7f000001],
  null_val: ['VOID', null],
};
const pick = (at) => Object.fromEntries(Object.entries(EVERY_TYPE).map(([name, entry]) => [name, entry[at]]));

/** Not the server's hash: the client asks for buckets and must not care. */
export const bucketOf = (value, buckets) =>
  [...String(value)].reduce((sum, char) => sum + char.charCodeAt(0), 0) % buckets;

const readings = (count) => ({
  columns: { ts: 'TIMESTAMP', site: 'SYMBOL', unit: 'INT', flow: 'DOUBLE' },
  rows: Array.from({ length: count }, (_, n) => ({
    ts: DAY * DAY_MS + (n * 4 * DAY_MS) / count,
    site: 'ABCD'[n % 4],
    unit: n % 30,
    flow: n % 7 ? n / 4 : null,
  })),
});
const byDay = {
  column: 'ts',
  scheme: 'VALUE',
  type: 'DATE',
  keys: [DAY + 3, DAY, DAY + 1, DAY + 2],
  of: (ts) => Math.floor(ts / DAY_MS),
};
const byHash = { column: 'site', scheme: 'HASH', type: 'SYMBOL', keys: 3 };

export const TABLES = {
  'dfs://tidescope/types/all': { columns: pick(0), rows: [pick(1), { id: 2 }] },
  'dfs://tidescope/value/t': { ...readings(120), levels: [byDay] },
  'dfs://tidescope/range/t': {
    ...readings(120),
    levels: [{ column: 'unit', scheme: 'RANGE', type: 'INT', keys: [0, 10, 20, 30] }],
  },
  'dfs://tidescope/list/t': {
    ...readings(120),
    levels: [{ column: 'site', scheme: 'LIST', type: 'STRING', keys: [['A', 'B'], ['C'], ['D']] }],
  },
  'dfs://tidescope/hash/t': { ...readings(120), levels: [byHash] },
  'dfs://tidescope/compo/t': { ...readings(120), levels: [byDay, byHash] },
  'dfs://tidescope/long/t': readings(40_000),
  // create-tables.dos does not make this one.
  'dfs://tidescope/nested/all': {
    columns: {
      id: 'INT',
      ints: 'INT[]',
      doubles: 'DOUBLE[]',
      prices: 'DECIMAL64[]',
      times: 'NANOTIMESTAMP[]',
      mixed: 'IOTANY',
    },
    rows: [
      {
        id: 1,
        ints: [1, null, -3],
        doubles: [0.5, NaN],
        prices: [123456789012345678n, -1n],
        times: [1_355_271_121_123_001_002n],
        mixed: ['LONG', 9007199254740993n],
      },
      { id: 2, ints: [null], doubles: [null], prices: [null], times: [null], mixed: ['VOID'] },
      { id: 3, ints: Array(300).fill(7), doubles: [-2.25], prices: [1500n], times: [0n], mixed: ['STRING', 'open'] },
      { id: 4, ints: [4], doubles: [4.5], prices: [4n], times: [1n], mixed: ['LONG', -4n] },
    ],
  },
};
