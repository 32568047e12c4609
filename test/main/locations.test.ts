import { homedir } from 'node:os';
import { expect, it } from 'vitest';
import { formatAddress, parseAddress, secretAddress } from '../../src/core/model/address';
import { locationsOf } from '../../src/main/locations';

it('takes the sources from a command line', () => {
  const argv = ['electron', '/app', '--no-sandbox', 'file:///data/a%20b.tsfile', '--', '-odd.csv', '~/x', 'hdfs://h/*'];
  expect(locationsOf(argv, '/here', '/app')).toEqual([
    '/data/a b.tsfile',
    '/here/-odd.csv',
    `${homedir()}/x`,
    'hdfs://h/*',
  ]);
});

it('starts although a file URL names no path on this system', () => {
  expect(locationsOf(['app', 'file:///a%2Fb.csv'], '/here', '/app')).toEqual(['file:///a%2Fb.csv']);
});

it.each([
  ['jdbc:iotdb://127.0.0.1:6667/', 'iotdb://root@127.0.0.1:6667'],
  ['IoTDB://Plant/db', 'iotdb://root@plant:6667'],
  ['iotdb://an%40na:p@ss@[::1]:1', 'iotdb://an%40na@[::1]:1'],
  ['dolphindb://host/db/table', 'dolphindb://admin@host:8848'],
  ['hdfs://host:9000/a@b', 'hdfs://host:9000'],
  ['sc://host/;use_ssl=true', 'sc://host:15002'],
])('keeps the password of %s under %s', (location, expected) => {
  expect(secretAddress(parseAddress(location))).toBe(expected);
});

it('parts an address from its password, and repeats neither in an error', () => {
  const address = parseAddress('iotdb://anna:se:sa%2Fme@host/db');
  expect([address.password, formatAddress(address)]).toEqual(['se:sa/me', 'iotdb://anna@host/db']);
  expect(() => parseAddress('iotdb://anna:sesame@host:99999')).toThrow(/^(?!.*sesame).*1 to 65535/);
  expect(parseAddress('C:\\data\\a.tsfile')).toBeUndefined();
});
