import { expect, it } from 'vitest';
import { ALL_SERVERS, serverNamed } from '../../src/core/model/kinds';
import {
  blankForm,
  connectionOf,
  formOf,
  formOfAddress,
  shownOptions,
} from '../../src/renderer/sources/connection-form';

it.each([
  ['sc://host:443/;use_ssl=true', 'sc://host:443/;use_ssl=true'],
  ['sc://host;use_ssl=true', 'sc://host/;use_ssl=true'],
  ['sc://host:443/;user_id=anna;use_ssl=True;token=a%2Bb;', 'sc://host:443/;use_ssl=true;user_id=anna'],
  ['swebhdfs://host:9871/data', 'swebhdfs://host:9871/data'],
])('keeps the TLS of a pasted %s', (pasted, location) => {
  const { form, password } = formOfAddress(pasted, 'mine');
  expect(form.options.tls).toBe(true);
  expect(connectionOf(form)).toEqual({ name: 'mine', location, connection: { tls: true } });
  expect(password).toBe(pasted.includes('token') ? 'a+b' : undefined);
});

it('offers TLS for DolphinDB, and an authority only with it', () => {
  const form = { ...blankForm(serverNamed('dolphindb')), path: 'dfs://db/t', options: { caFile: 'ca.pem' } };
  expect([shownOptions(form), connectionOf(form).connection]).toEqual([['tls'], undefined]);
  expect(connectionOf({ ...form, options: { tls: true, caFile: 'ca.pem' } })).toMatchObject({
    location: 'dolphindb://admin@127.0.0.1:8848/db/t',
    connection: { tls: true, caFile: 'ca.pem' },
  });
});

it.each(ALL_SERVERS)('gives a saved connection to $name back unchanged', (server) => {
  for (const options of [
    {},
    { tls: true, compact: true, caFile: 'ca.pem', datanodeHostnames: true, gatewayPath: '/g', keytab: 'a.keytab' },
  ]) {
    const saved = connectionOf({ ...blankForm(server), host: '::1', options });
    expect(connectionOf(formOf(saved))).toEqual(saved);
  }
});
