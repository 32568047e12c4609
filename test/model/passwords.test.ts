import { describe, expect, it } from 'vitest';
import { looksLikeLogin, redactLocation, splitPassword } from '../../src/core/model/passwords';
import { secretFromEnvironment } from '../../src/core/model/secrets';

describe('a secret from the environment', () => {
  const environment = { TIDESCOPE_PASSWORD: 'db', TIDESCOPE_SPARK_TOKEN: 'token', TIDESCOPE_TARGET_PASSWORD: 'other' };

  it.each([
    ['iotdb://root@host:6667', 'db', 'other'],
    ['dolphindb://admin@host:8848', 'db', 'other'],
    ['sc://host:15002', 'token', 'token'],
    ['webhdfs://host:9870', undefined, undefined],
    ['iotbd://host', undefined, undefined],
  ])('for %s is %s, and as a target %s', (address, asSource, asTarget) => {
    expect(secretFromEnvironment(address, environment)).toBe(asSource);
    expect(secretFromEnvironment(address, environment, true)).toBe(asTarget);
  });

  it('serves a target that has none of its own, but never another kind', () => {
    expect(secretFromEnvironment('iotdb://host', { TIDESCOPE_PASSWORD: 'db' }, true)).toBe('db');
    expect(secretFromEnvironment('sc://host', { TIDESCOPE_PASSWORD: 'db' })).toBeUndefined();
  });
});

describe('a password in a location', () => {
  it.each([
    ['iotdb://root:sesame@host/db', 'iotdb://root@host/db'],
    ['swebhdfs://anna:sesame@knox:8443/a@b', 'swebhdfs://anna@knox:8443/a@b'],
    ['jdbc:iotdb://host:6667/?password=sesame', 'iotdb://host:6667/'],
    ['sc://host/;token=sesame;use_ssl=true', 'sc://host/;use_ssl=true'],
  ])('is taken out of %s', (typed, location) => {
    expect(splitPassword(typed)).toEqual({ location, password: 'sesame' });
    expect(redactLocation(typed, () => false)).toBe(location);
  });

  it.each([
    'iotbd://root:sesame@host',
    ' IOTBD://root:open/sesame@host:6667/db',
    'iotdb://root:1/sesame@host',
    'iotdb://root:a@b/sesame@host',
    'iotdb://root:sesame@host:0',
    'jdbc:mysql://host/db?password=sesame',
  ])('makes %s an error that does not repeat it, and is cut from what is stored', (typed) => {
    expect(() => splitPassword(typed)).toThrow(/^(?!.*sesame)/);
    expect(redactLocation(typed, () => false)).not.toContain('sesame');
  });

  it.each([
    'iotdb:/root:sesame@host',
    'iotdb//root:sesame@host/db',
    'iotdb:root:sesame@host',
    'iotdb:\\\\root:sesame@host',
    '/home/anna/iotdb:/root:open/sesame@host',
    'C:\\work\\root:sesame@host:6667',
    'root:sesame@10.0.0.1',
  ])('is seen in %s, which would pass for a path', (typed) => {
    expect([looksLikeLogin(typed), looksLikeLogin(typed, true)]).toEqual([true, true]);
    expect(redactLocation(typed, () => false)).not.toContain('sesame');
    expect(redactLocation(typed, () => true)).toBe(typed);
  });

  it.each([
    'C:\\Users\\anna@plant\\data',
    'C:/Users/anna@plant/data',
    '/data/run:1@site.csv',
    '/data/run:1@site/*',
    '/data/10:00/anna@plant',
    'hdfs://host:9000/a@b;token=1',
    'webhdfs://host:9870/a@b;token=1',
    'dolphindb://admin@host:8848/db@1/t',
  ])('is not seen in %s', (location) => {
    expect(looksLikeLogin(location)).toBe(false);
    expect(splitPassword(location)).toEqual({ location });
  });

  it('is not assumed of a new folder with such a name', () => {
    expect([looksLikeLogin('out/run:1@site'), looksLikeLogin('out/run:1@site', true)]).toEqual([true, false]);
  });
});
