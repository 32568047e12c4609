// A real KDC and a real secured cluster, which offers every protection so that the client's settings choose.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { logInForBlocks } from '../../src/core/storage/hdfs/sasl/transfer-login';
import { encode } from '../../src/core/storage/hdfs/messages';
import { tidescope } from '../support/cli';
import { startHdfs } from '../support/hdfs.mjs';
import { lacks } from '../support/requirements';
import { failure, hadoopTools, listen, readAll, setEnv, storageAt, useSettings, writeAll } from './support';

const SAMPLE = path.resolve(import.meta.dirname, '../../resources/plant.tsfile');
const MARK = 'a text that an eavesdropper would recognise';
/** More than one block. */
const BYTES = Buffer.concat([Buffer.from(MARK), randomBytes(1_100_000)]);
const PRINCIPAL = 'dfs.namenode.kerberos.principal';
const AES = { 'dfs.encrypt.data.transfer.cipher.suites': 'AES/CTR/NoPadding' };
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
const settingsAt = (protection) => ({
  'hadoop.security.authentication': 'kerberos',
  'hadoop.rpc.protection': protection,
  'dfs.data.transfer.protection': protection,
  [PRINCIPAL]: 'hdfs/_HOST@TIDESCOPE.TEST',
});

/** Shows `look` each piece that a server sends to this process, before the client sees it. */
function tapConnections(look) {
  const { connect } = net;
  const spy = vi.spyOn(net, 'connect').mockImplementation(({ onread, ...options }) => {
    const callback = (count, buffer) => {
      look(buffer.subarray(0, count));
      return onread.callback(count, buffer);
    };
    return connect({ ...options, onread: { ...onread, callback } });
  });
  onTestFinished(() => spy.mockRestore());
}

describe.skipIf(lacks('java', 'maven', 'apt'))('a cluster with Kerberos', () => {
  let cluster, secured, hadoop;
  const local = (name) => path.join(cluster.folder, name);
  const fetchWithHadoop = async (file) => {
    await hadoop.dfs('-get', '-f', file, local('fetched'));
    return readFileSync(local('fetched'));
  };

  beforeAll(async () => {
    cluster = await startHdfs({ kerberos: true });
    ({ secured } = cluster);
    hadoop = hadoopTools(cluster);
    for (const [name, value] of Object.entries(secured.env)) vi.stubEnv(name, value);
    await secured.kinit('-l', '1s', '-c', local('expired.tickets'));
    writeFileSync(local('bytes'), BYTES);
    await hadoop.dfs('-chmod', '777', '/');
    await hadoop.dfs('-put', local('bytes'), '/bytes');
    await hadoop.run('putUnfinished', local('bytes'), '/growing');
  });
  afterAll(() => {
    vi.unstubAllEnvs();
    hadoop?.stop();
    cluster?.stop();
  });

  it.each([
    ['authentication', 'no cipher', {}],
    ['integrity', 'no cipher', {}],
    ['privacy', 'Triple DES', {}],
    ['privacy', 'AES', AES],
  ])('reads and writes at %s with %s', async (protection, _, more) => {
    useSettings(cluster.folder, { ...settingsAt(protection), ...more });
    const heard = [];
    tapConnections((piece) => heard.push(Buffer.from(piece)));
    expect(digest(await readAll(`${secured.hdfs}/bytes`))).toBe(digest(BYTES));
    const wire = Buffer.concat(heard);
    // The NameNode's answer names the block's rack, and the DataNode's holds the file's bytes.
    for (const text of ['default-rack', MARK]) expect(wire.includes(text), text).toBe(protection !== 'privacy');
    expect(digest(await readAll(`${secured.hdfs}/growing`))).toBe(digest(BYTES));
    const file = `/written-${protection}-${Object.keys(more).length}`;
    await writeAll(secured.hdfs + file, BYTES);
    expect(digest(await fetchWithHadoop(file))).toBe(digest(BYTES));
  });

  it.each([
    ['a NameNode', 'default-rack'],
    ['a DataNode', MARK],
  ])('notices at integrity that the answer of %s was changed', async (_, text) => {
    useSettings(cluster.folder, settingsAt('integrity'));
    tapConnections((piece) => {
      if (piece.includes(text)) piece[piece.indexOf(text)] ^= 1;
    });
    await expect(readAll(`${secured.hdfs}/bytes`)).rejects.toThrow('fails its signature');
  });

  it.each(['hdfs', 'swebhdfs'])('writes a TsFile over %s at privacy with a keytab, and reads it', async (scheme) => {
    const settings = useSettings(cluster.folder, { ...settingsAt('privacy'), ...AES });
    const env = { HADOOP_CONF_DIR: settings, KRB5CCNAME: `FILE:${local('none')}` };
    const options = ['--keytab', secured.keytab, ...(scheme === 'hdfs' ? [] : ['--ca-file', secured.caFile])];
    const run = async (...words) => {
      const { code, stdout, stderr } = await tidescope(words, { env });
      expect(code, stderr).toBe(0);
      return digest(stdout);
    };
    const file = `/${scheme}/plant.tsfile`;
    await run('convert', SAMPLE, secured[scheme] + file, ...options);
    const rows = await run('query', SAMPLE, '--format=csv');
    expect(await run('query', secured[scheme] + file, '--format=csv', ...options)).toBe(rows);
    writeFileSync(local('copy.tsfile'), await fetchWithHadoop(file));
    expect(await run('query', local('copy.tsfile'), '--format=csv')).toBe(rows);
    expect(await hadoop.ask('owner', file)).toBe('anna');
  });

  it('needs no Hadoop settings, and then takes the strongest protection', async () => {
    useSettings(cluster.folder, {});
    const { hdfs, swebhdfs, caFile } = secured;
    expect(digest(await readAll(`${swebhdfs}/bytes`, { caFile }))).toBe(digest(BYTES));
    const heard = [];
    tapConnections((piece) => heard.push(Buffer.from(piece)));
    expect(digest(await readAll(`${hdfs}/bytes`))).toBe(digest(BYTES));
    expect(Buffer.concat(heard).includes(MARK)).toBe(false);
  });

  it('turns to Kerberos though the refusal of a plain call is lost with its connection', async () => {
    useSettings(cluster.folder, { [PRINCIPAL]: 'hdfs/localhost@TIDESCOPE.TEST' });
    const relay = net.createServer((client) =>
      client.once('data', (greeting) => {
        const announcesLogin = greeting[6] !== 0;
        if (!announcesLogin) return client.resetAndDestroy();
        const nameNode = net.connect(cluster.port, '127.0.0.1').on('error', () => {});
        nameNode.write(greeting);
        client.pipe(nameNode).pipe(client);
      }),
    );
    expect(digest(await readAll(`hdfs://${await listen(relay)}/bytes`))).toBe(digest(BYTES));
  });

  it('checks the principal of the NameNode against the settings', async () => {
    const readWith = (settings) => {
      useSettings(cluster.folder, settings);
      return readAll(`${secured.hdfs}/bytes`);
    };
    for (const settings of [
      { [PRINCIPAL]: 'nn/_HOST@TIDESCOPE.TEST' },
      { [PRINCIPAL]: 'hdfs/other@TIDESCOPE.TEST' },
      { [`${PRINCIPAL}.pattern`]: 'nn/*' },
    ])
      await expect(readWith(settings)).rejects.toMatchObject(failure('permission', /calls itself hdfs\/localhost/));
    await expect(readWith({ [PRINCIPAL]: 'hdfs/_HOST@OTHER.TEST' })).rejects.toThrow('Kerberos login to hdfs/');
    for (const pattern of ['*', '{nn,hdfs}/*@TIDESCOPE.TEST'])
      expect(await readWith({ [PRINCIPAL]: 'nn/other', [`${PRINCIPAL}.pattern`]: pattern })).toHaveLength(BYTES.length);
  });

  it.each(['hdfs', 'swebhdfs'])('says over %s what is wrong with a ticket or a keytab', async (scheme) => {
    const read = (keytab) => readAll(`${secured[scheme]}/bytes`, { caFile: secured.caFile, keytab });
    for (const cache of ['none', 'expired.tickets']) {
      setEnv('KRB5CCNAME', `FILE:${local(cache)}`);
      await expect(read()).rejects.toMatchObject(failure('permission', /run kinit/));
    }
    // The user's own ticket must not stand in for a keytab that fails.
    setEnv('KRB5CCNAME', secured.env.KRB5CCNAME);
    await expect(read(local('no.keytab'))).rejects.toMatchObject(failure('not-found', /no\.keytab/));
    await expect(read(local('ca.pem'))).rejects.toMatchObject(failure('permission', /not a Kerberos keytab/));
    const stale = readFileSync(secured.keytab, 'latin1').replaceAll('anna', 'otto');
    writeFileSync(local('otto.keytab'), stale, 'latin1');
    await expect(read(local('otto.keytab'))).rejects.toMatchObject(failure('permission', /otto\.keytab .*not found/));
  });

  it('names the library if that cannot be loaded, and does not need it otherwise', async () => {
    writeFileSync(local('libgssapi_krb5.so.2'), '');
    const env = { LD_LIBRARY_PATH: cluster.folder };
    const { stderr } = await tidescope(['info', `${secured.hdfs}/bytes`], { env });
    expect(stderr).toMatch(/libgssapi_krb5\.so\.2 cannot be loaded .*install MIT's Kerberos/);
    expect((await tidescope(['info', SAMPLE], { env })).code).toBe(0);
  });

  it('goes on working while the KDC is silent, and can be cancelled', async () => {
    const callers = [];
    const kdc = net.createServer((socket) => callers.push(socket));
    const config = readFileSync(secured.env.KRB5_CONFIG, 'utf8').replace(/ kdc = .*/, ` kdc = ${await listen(kdc)}`);
    writeFileSync(local('silent.conf'), config);
    writeFileSync(local('unused.keytab'), readFileSync(secured.keytab));
    setEnv('KRB5_CONFIG', local('silent.conf'));
    const storage = await storageAt(secured.hdfs, { keytab: local('unused.keytab') });
    const stop = new AbortController();
    const asking = storage.stat(`${secured.hdfs}/bytes`, stop.signal);
    await expect.poll(() => callers.length, { timeout: 20_000 }).toBe(1);
    stop.abort();
    await expect(asking).rejects.toMatchObject({ code: 'cancelled' });
  });
});

it('refuses a DataNode on a privileged port, which protects nothing, if the settings ask for privacy', async () => {
  const token = encode('Token', { identifier: Buffer.from('a'), password: Buffer.from('b') });
  const logInAt = (protection) => logInForBlocks(undefined, 1004, token, (name) => settingsAt(protection)[name]);
  await expect(logInAt('privacy')).rejects.toThrow('dfs.data.transfer.protection allows only "privacy"');
  await expect(logInAt('privacy,authentication')).resolves.toBeUndefined();
});
