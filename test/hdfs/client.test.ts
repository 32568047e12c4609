// What needs no cluster: checksums, settings, and servers that misbehave.
import { crc32, crc32c } from '@node-rs/crc32';
import fc from 'fast-check';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Checksums } from '../../src/core/storage/hdfs/checksums';
import { newFileModes } from '../../src/core/storage/hdfs/permissions';
import { readSettings } from '../../src/core/storage/hdfs/config';
import { readFailoverPolicy } from '../../src/core/storage/hdfs/failover';
import { needsReplacement } from '../../src/core/storage/hdfs/replacement';
import { tidescope } from '../support/cli';
import { scratchFolder } from '../support/files';
import { failure, listen, propertiesXml, readAll, setEnv, storageAt, useSettings } from './support';

const scratch = scratchFolder();

async function closedPort() {
  const server = net.createServer();
  const address = await listen(server);
  await once(server.close(), 'close');
  return address;
}

it('accepts the checksums of each chunk, and notices any flipped bit', () => {
  const data = fc.uint8Array({ minLength: 1, maxLength: 3000, size: 'max' });
  fc.assert(
    fc.property(data, fc.constantFrom(1, 2), fc.constantFrom(1, 100, 512), fc.nat(), (bytes, type, chunkBytes, bit) => {
      const checksums = Checksums.of({ type, chunkBytes });
      const sums = checksums.compute(bytes);
      expect(sums.readUInt32BE()).toBe([crc32, crc32c][type - 1](bytes.subarray(0, chunkBytes)));
      expect(checksums.matches(bytes, sums)).toBe(true);
      expect(checksums.matches(bytes, sums.subarray(4))).toBe(false);
      for (const victim of [bytes, sums]) {
        const flip = () => (victim[(bit >> 3) % victim.length] ^= 1 << (bit & 7));
        flip();
        expect(checksums.matches(bytes, sums)).toBe(false);
        flip();
      }
    }),
  );
});

it('doubles the pause between fail-overs up to its limit', () => {
  const { pauseMs } = readFailoverPolicy(() => undefined, false);
  const random = vi.spyOn(Math, 'random').mockReturnValue(0.5);
  expect([0, 1, 2, 4, 5, 5000].map(pauseMs)).toEqual([0, 1000, 2000, 8000, 15_000, 15_000]);
  random.mockRestore();
});

it('by default replaces a DataNode only once a block of three or more replicas is down to half', () => {
  const needs = ([replication, nodesLeft]) => needsReplacement(() => undefined, replication, nodesLeft);
  const cases = [
    [2, 1],
    [3, 2],
    [3, 1],
    [4, 2],
    [5, 3],
  ];
  expect(cases.map(needs)).toEqual([false, false, true, true, false]);
});

describe('settings', () => {
  it('follow includes, variables and final values, and skip comments, in any Unicode encoding', async () => {
    const folder = useSettings(scratch, {
      fixed: 'late',
      open: '\n  ${base}:${env.PORT:-80}/${env.WHO}\n',
      kept: '${none}',
    });
    const core = `\ufeff<?xml version="1.0"?>\r\n<?xml-stylesheet href="a.xsl"?><configuration>
      <!-- ${propertiesXml({ hidden: 1 })} --><xi:include href="more.xml"/><property name="short" value="ü"/>
      <property><value>early</value><name>fixed</name><final>true</final></property></configuration>`;
    writeFileSync(
      path.join(folder, 'more.xml'),
      `<configuration>${propertiesXml({ base: 'a&amp;<![CDATA[<b>]]>', open: 0 })}</configuration>`,
    );
    setEnv('WHO', 'me');
    for (const bytes of [Buffer.from(core), Buffer.from(core, 'utf16le'), Buffer.from(core, 'utf16le').swap16()]) {
      writeFileSync(path.join(folder, 'core-site.xml'), bytes);
      const values = ['fixed', 'open', 'kept', 'hidden', 'short'].map(await readSettings());
      expect(values).toEqual(['early', 'a&<b>:80/me', '${none}', undefined, 'ü']);
    }
  });

  it('take properties from the options of the JVM, tell empty from unset, and refuse a loop', async () => {
    useSettings(scratch, { site: 'file', a: '${site}', b: '[${env.EMPTY-x}${env.EMPTY:-y}]', c: '${d}', d: '${c}' });
    setEnv('HADOOP_OPTS', '-Xmx1g -Dsite=general');
    setEnv('HADOOP_CLIENT_OPTS', '-Dsite=client');
    setEnv('EMPTY', '');
    const settings = await readSettings();
    expect(['a', 'b'].map(settings)).toEqual(['client', '[y]']);
    expect(() => settings('c')).toThrow('refer to each other');
  });

  it('allow reading but no new file when an include is missing', async () => {
    const folder = useSettings(scratch, { kept: 'yes' });
    writeFileSync(path.join(folder, 'core-site.xml'), '<c><xi:include href="none.xml"/></c>');
    const settings = await readSettings();
    expect(settings('kept')).toBe('yes');
    expect(() => newFileModes(settings)).toThrow(/core-site.xml: .*includes none.xml, .* no fallback/);
  });

  it('name the file that is broken, and the setting that is missing', async () => {
    const folder = useSettings(scratch, { 'dfs.ha.namenodes.plant': 'a, b' });
    await expect(readAll('hdfs://plant/a')).rejects.toThrow('lack dfs.namenode.rpc-address.plant.a.');
    for (const [text, reason] of [
      ['<configuration>\n<a></b>', 'line 2'],
      ['<c><xi:include href="core-site.xml"/></c>', 'includes itself'],
    ]) {
      writeFileSync(path.join(folder, 'core-site.xml'), text);
      await expect(readAll('hdfs://plant/a')).rejects.toMatchObject(failure('corrupt', `core-site.xml: .*${reason}`));
    }
  });
});

describe.each([
  ['hdfs', 'rpc'],
  ['webhdfs', 'http'],
])('%s', (scheme, setting) => {
  it('says that a server is unreachable, in one line', async () => {
    const server = await closedPort();
    expect(await tidescope(['info', `${scheme}://${server}/a`])).toMatchObject({
      code: 1,
      stderr: `tidescope: Cannot open ${scheme}://${server}/a: ${server} is unreachable (nothing listens there).\n`,
    });
  });

  const useNameService = (a, b, more) => {
    const prefix = `dfs.namenode.${setting}-address.plant`;
    useSettings(scratch, { 'dfs.ha.namenodes.plant': 'a,b', [`${prefix}.a`]: a, [`${prefix}.b`]: b, ...more });
  };

  it('names every NameNode of a name service that is down', async () => {
    const [a, b] = [await closedPort(), await closedPort()];
    useNameService(a, b, { 'dfs.client.failover.max.attempts': 0 });
    await expect(readAll(`${scheme}://plant/a`)).rejects.toMatchObject(
      failure('unreachable', `no NameNode of plant .*${a}.*${b}`),
    );
  });

  it('fails over as often as the settings say, whatever the time limit of one server', async () => {
    const asked = [];
    const hangingUp = (name) =>
      net.createServer((socket) => {
        asked.push(name);
        socket.once('data', () => socket.end());
      });
    const [a, b] = [await listen(hangingUp('a')), await listen(hangingUp('b'))];
    useNameService(a, b, {
      'dfs.client.socket-timeout': 200,
      'dfs.client.failover.max.attempts': 6,
      'dfs.http.client.failover.max.attempts': 7,
      'dfs.client.failover.sleep.max.millis': 100,
    });
    await expect(readAll(`${scheme}://plant/a`)).rejects.toThrow('no NameNode of plant');
    // Over RPC, a NameNode that has hung up is also asked whether it wants Kerberos.
    expect(asked.join('')).toBe(scheme === 'hdfs' ? 'aabbaabbaabbaa' : 'abababab');
    useNameService(a, b, { 'dfs.client.failover.max.attempts': 'many' });
    await expect(readAll(`${scheme}://plant/a`)).rejects.toThrow('"many", which is not a whole number');
  });

  it('stops waiting for a fail-over when cancelled or closed, and does not wait again to clean up', async () => {
    useNameService(await closedPort(), await closedPort(), {
      'dfs.client.failover.sleep.base.millis': 9_000_000,
      'dfs.client.failover.sleep.max.millis': 9_000_000,
    });
    const location = `${scheme}://plant/a`;
    const storage = await storageAt(location);
    const waiting = storage.stat(location).catch((error) => error);
    await expect(storage.stat(location, AbortSignal.timeout(500))).rejects.toMatchObject({ code: 'cancelled' });
    await expect(storage.remove(location)).rejects.toMatchObject({ code: 'cancelled' });
    await storage.close();
    expect(await waiting).toMatchObject({ code: 'cancelled' });
  });

  it('gives up on a silent server, and stops waiting when cancelled or closed', async () => {
    const location = `${scheme}://${await listen(net.createServer())}/a`;
    const storage = await storageAt(location);
    const waiting = Promise.allSettled(Array.from({ length: 9 }, () => storage.stat(location)));
    await expect(storage.stat(location, AbortSignal.timeout(20))).rejects.toMatchObject({ code: 'cancelled' });
    await storage.close();
    expect((await waiting).map(({ reason }) => reason.code)).toEqual(Array(9).fill('cancelled'));
    useSettings(scratch, { 'dfs.client.socket-timeout': 100 });
    await expect(readAll(location)).rejects.toMatchObject(failure('unreachable', /did not answer within 0.1 s/));
  });

  it.each(['SSH-2.0-OpenSSH\r\n', '\0\0\0\x03\xff\xff\xff', ''])('takes %j for no answer', async (text) => {
    const server = net.createServer((socket) => socket.once('data', () => socket.end(text, 'latin1')));
    await expect(readAll(`${scheme}://${await listen(server)}/a`)).rejects.toMatchObject(
      failure('unreachable', /does not (answer|speak)|closed the connection/),
    );
  });
});

describe('a gateway', () => {
  const gateway = async (answer) => {
    const server = http.createServer((request, response) => {
      const [status, body, headers] = answer(new URL(request.url, 'http://gateway'));
      response.writeHead(status, headers).end(typeof body === 'object' ? JSON.stringify(body) : body);
    });
    return `webhdfs://${await listen(server)}`;
  };
  const FILE = { type: 'FILE', pathSuffix: 'a', length: 5, modificationTime: 1 };

  it.each([
    [401, { 'WWW-Authenticate': 'Bearer' }, /asks for a login/],
    [401, { 'WWW-Authenticate': 'Basic' }, /asks for the password/],
    [404, {}, /does not answer as WebHDFS does/],
    [200, {}, /does not answer as WebHDFS does/],
    [503, {}, /cannot reach the cluster/],
  ])('that answers %i with %j is explained', async (status, headers, message) => {
    await expect(readAll(`${await gateway(() => [status, '<html>', headers])}/a`)).rejects.toThrow(message);
  });

  it('that ignores the range gives no wrong bytes', async () => {
    const root = await gateway(({ searchParams }) => [
      200,
      searchParams.get('op') === 'OPEN' ? 'hello' : { FileStatus: FILE },
    ]);
    const file = await (await storageAt(root)).open(`${root}/a`);
    await expect(file.read(1, 2)).rejects.toThrow('more bytes than were asked for');
  });

  it('that cannot page or replace is asked in the older ways', async () => {
    const files = new Map([
      ['/a', 'new'],
      ['/b', 'old'],
    ]);
    const root = await gateway(({ pathname, searchParams }) => {
      const [file, to] = [pathname.replace('/webhdfs/v1', ''), searchParams.get('destination')];
      const refusal = (exception) => [400, { RemoteException: { exception, message: '' } }];
      const answers = {
        LISTSTATUS_BATCH: () => refusal('IllegalArgumentException'),
        LISTSTATUS: () => [200, { FileStatuses: { FileStatus: [FILE] } }],
        GETFILESTATUS: () => (files.has(file) ? [200, { FileStatus: FILE }] : refusal('FileNotFoundException')),
        RENAME: () => [200, { boolean: !files.has(to) && files.set(to, files.get(file)).delete(file) }],
        DELETE: () => [200, { boolean: files.delete(file) }],
      };
      return answers[searchParams.get('op')]();
    });
    const storage = await storageAt(root);
    expect(await storage.list(root)).toMatchObject([{ location: `${root}/a`, sizeBytes: 5 }]);
    await storage.rename(`${root}/a`, `${root}/b`, true);
    expect([...files]).toEqual([['/b', 'new']]);
  });
});
