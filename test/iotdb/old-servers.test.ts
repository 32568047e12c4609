import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { describe, expect, test } from 'vitest';
import { groupId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { queryRows, tidescope } from '../support/cli';
import { viewOf } from '../support/engine';
import { lacks } from '../support/requirements';
import { everyVersion } from './every-version';
import { resampling } from './resampling';
import { change, convert, engine, failure, folder, passwords, read, rowsOf, suiteServer, textFile } from './support';

const skipped = lacks('java', 'maven', 'python');

/** A TLS terminator in front of a server, with a certificate that no one trusts. */
async function behindTls(port) {
  const [store, caFile] = ['store.p12', 'ca.pem'].map((name) => path.join(folder, name));
  const keytool = (...words) =>
    execFileSync('keytool', [...words, '-keystore', store, '-storepass', 'secret'], { stdio: 'pipe' });
  keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=test', '-ext', 'san=ip:127.0.0.1');
  keytool('-exportcert', '-rfc', '-file', caFile);
  const proxy = tls.createServer({ pfx: readFileSync(store), passphrase: 'secret' }, (client) => {
    const upstream = net.connect(port, '127.0.0.1').on('error', () => client.destroy());
    client
      .on('error', () => upstream.destroy())
      .pipe(upstream)
      .pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return { proxy, caFile, address: `iotdb://127.0.0.1:${proxy.address().port}` };
}

describe.skipIf(skipped)('IoTDB 0.12.0', () => everyVersion(suiteServer('0.12.0')));

describe.skipIf(skipped)('IoTDB 1.0.0', () => {
  const server = suiteServer('1.0.0');
  everyVersion(server);
  describe('resampling', () => resampling(server, { aggregates: false, hasTables: false }));

  test('gives a user the series that the user has the right to, and their latest values', async () => {
    await change(
      server.address,
      `insert into root.own.a(time, v) values (1, 1), (2, 2); insert into root.own.b(time, v) values (1, 3);
       create user owner 'owner123'; grant user owner privileges READ_TIMESERIES on root.own.a.**;
       grant user owner privileges LIST_USER on root.**`,
    );
    const address = `iotdb://owner@127.0.0.1:${server.port}`;
    passwords.set(address, 'owner123');
    expect(await read(address)).toMatchObject({
      names: ['Time', 'root.own.a.v'],
      notices: [expect.stringContaining('may read only root.own.a.**')],
    });
    const id = `${groupId(['root', 'own', 'a'])}v`;
    const latest = await engine.handle('latest', { source: viewOf(address).source, series: [id] }, createTask());
    expect(latest).toEqual([{ id, time: 2n, text: '2' }]);
  });

  test('finds times before 1970 without being given bounds, and stores newer types as older ones', async () => {
    const source = textFile('early.csv', 'Time,root.early.d.day(DATE)\n-5000,2024-02-29\n-7,1999-12-31\n');
    expect((await convert(source, server.address)).notices).toEqual([expect.stringContaining('no DATE type')]);
    const expected = [
      ['-5000', '2024-02-29'],
      ['-7', '1999-12-31'],
    ];
    expect(await rowsOf(server.address, { patterns: ['root.early.**'] })).toEqual(expected);
    expect(await rowsOf(server.address, {}, 'select day from root.early.d')).toEqual(expected);
  });
});

describe.skipIf(skipped)('a server with the compact protocol, which creates no series itself', () => {
  const server = suiteServer('0.12.0', {
    properties: 'rpc_thrift_compression_enable=true enable_auto_create_schema=false',
  });

  test('is written and read, through TLS too', async () => {
    const source = textFile('small.csv', 'Time,root.a.d.v(INT32)\n1,10\n2,20\n');
    expect(await tidescope(['convert', source, server.address, '--compact'])).toMatchObject({ code: 0 });
    const { proxy, caFile, address } = await behindTls(server.port);
    expect(await queryRows(address, '--compact', '--ca-file', caFile)).toEqual([
      { Time: 1, 'root.a.d.v': 10 },
      { Time: 2, 'root.a.d.v': 20 },
    ]);
    const untrusted = await failure(read(address, {}, undefined, { connection: { tls: true } }));
    expect(untrusted).toMatchObject({ code: 'unreachable', message: expect.stringContaining('certificate') });
    proxy.close();
  });

  test('cannot be reached once it has stopped', async () => {
    server.stop();
    expect(await failure(read(server.address))).toMatchObject({
      code: 'unreachable',
      message: expect.stringContaining('nothing listens'),
    });
  });
});
