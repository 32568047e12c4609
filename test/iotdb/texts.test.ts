// What is read from addresses, scripts and listings without a server.
import { expect, test } from 'vitest';
import { readAddressSettings } from '../../src/core/connectors/iotdb/client/parameters';
import { readScript } from '../../src/core/connectors/iotdb/client/script';
import { mayBeMisread, parsePairs } from '../../src/core/connectors/iotdb/client/series-notes';
import { viewStatement } from '../../src/core/connectors/iotdb/copy/views';
import { parseAddress } from '../../src/core/model/address';
import { splitPassword } from '../../src/core/model/passwords';

test.each([
  [':6667?sql_dialect=table', { usesTables: true, database: undefined }],
  [':6667/Plant?sql_dialect=table&rpc_compress=true', { database: 'plant', compact: true }],
  ['/?db=plant&charset=UTF-8&version=V_1_0', { usesTables: true, database: 'plant' }],
  [':6667?password=p@ss&use_ssl=true', { tls: true }],
  [':6667/;use_ssl=true', { tls: true, database: undefined }],
])('honours the parameters in %s', (tail, settings) => {
  const { location } = splitPassword(`jdbc:iotdb://host${tail}`);
  expect(parseAddress(location).host).toBe('host');
  expect(readAddressSettings(location)).toMatchObject(settings);
});

test.each([
  'use_ssl=yes',
  'use_ssl=true&use_ssl=false',
  'usessl=true',
  'trust_store=/a.jks',
  'charset=GBK',
  'version=V_0_12',
  'thrift_max_frame_size=1',
  'sql_dialect=tree',
  'db=other',
  'user=other',
])('refuses %s by name', (query) =>
  expect(() => readAddressSettings(`iotdb://me@host/plant?${query}`)).toThrow(`parameter ${query.split('=')[0]} `),
);

test('takes the user from a parameter, and keeps passwords out of the address', () => {
  expect(splitPassword('iotdb://host?user=me&trust_store_pwd=sesame')).toEqual({
    location: 'iotdb://me@host/?user=me&trust_store_pwd=',
  });
  expect(splitPassword('iotdb://me:a?b=c@host').password).toBe('a?b=c');
});

test('cuts a text into statements without comments, in the dialect that each is in', () => {
  const text = "-- a;\nselect a--1 /* ; */ from root.x where t = ';--';; use db; select a--1; drop table t\nfrom t;";
  expect(
    readScript(text, { usesTables: false }).map(({ sql, database }) => [sql.replace(/\s+/g, ' '), database]),
  ).toEqual([
    ["select a--1 from root.x where t = ';--'", undefined],
    ['use db', undefined],
    ['select a from t', 'db'],
  ]);
  expect(() => readScript('; /* nothing */', { usesTables: false })).toThrow('no SQL');
});

test.each([
  'select s + 1.into root.b(s) from root.a',
  String.raw`select 'a\'' into root.b(s) from root.a where t = 'x'`,
])('asks before %s', (sql) => expect(readScript(sql, { usesTables: false })[0].changesData).toBe(true));

test('reads tags whose quotes are not escaped, and knows when it cannot be sure', () => {
  const pairs = parsePairs('{"size":"5"","json":"{"a":"b","c":"d"}","list":"x","y","none":""}');
  expect(pairs).toEqual([
    ['size', '5"'],
    ['json', '{"a":"b","c":"d"}'],
    ['list', 'x","y'],
    ['none', ''],
  ]);
  expect(pairs.map((pair) => mayBeMisread([pair]))).toEqual([false, true, true, false]);
});

test('makes a view of an expression, and of nothing else', () => {
  const statement = (source) => viewStatement({ isAtLeast: () => true }, 'root.v.w', source);
  expect(statement('root.a.`b c`')).toBe('create view root.`v`.`w` as root.`a`.`b c`');
  expect(statement('sin(root.a.b) * 2.5')).toBe('create view root.`v`.`w` as select sin ( `a`.`b` ) * 2.5 from root');
  for (const source of ['', 'root.a.b; flush', 'root.a.b into root.c.d', "'open"])
    expect(statement(source)).toBeUndefined();
});
