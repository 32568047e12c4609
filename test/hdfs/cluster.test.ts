// Against a real HDFS with two NameNodes and block tokens, with Hadoop's own shell as the oracle. The tests that harm it
// come last.
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { userInfo } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { benchFile } from '../../bench/tools.mjs';
import { windowFromIpc } from '../../src/core/model/arrow';
import { createTask } from '../../src/core/model/task';
import { Draft } from '../../src/core/storage/draft';
import { readSettings } from '../../src/core/storage/hdfs/config';
import { newFileModes } from '../../src/core/storage/hdfs/permissions';
import { pathOf } from '../../src/core/storage/locations';
import { open, rowsOf, withSource } from '../api/support';
import { queryRows, tidescope } from '../support/cli';
import { testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { createGateway, GATEWAY_PATH } from '../support/gateway.mjs';
import { startHdfs } from '../support/hdfs.mjs';
import { lacks } from '../support/requirements';
import { readRows, settled } from '../support/rows';
import {
  failure,
  hadoopTools,
  listen,
  propertiesXml,
  readAll,
  setEnv,
  storageAt,
  useSettings,
  writeAll,
} from './support';

const BLOCK = 1 << 20;
const PACKET = 64 << 10;
const EXAMPLE = fixture('tsfile/v4-2.4.0-example.tsfile');
const BYTES = createHash('shake128', { outputLength: 5 * BLOCK + 777 }).digest();
const ODD_NAME = '温度 a+b%41;#&=.bin';
const SUMS = 'select count(*), sum(time), sum(s::decimal(18, 2)) from tsfile_table';

const scratch = scratchFolder();
const local = (...parts) => path.join(scratch, ...parts);
/** The engine's passwords, by address. */
const passwords = new Map();
const engine = testEngine(async (address) => passwords.get(address));
const ask = (method, request, task = createTask()) => engine.handle(method, request, task);
const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');
const convert = (view, location, more = {}, task = createTask()) =>
  ask('export', { view, target: { location, ...more } }, task);
const namesIn = async (location) => (await ask('listFolder', { location })).map(({ name }) => name);

describe.skipIf(lacks('java', 'maven'))('a real cluster', () => {
  let cluster;
  let hadoop;
  const pidOf = (node) => Number(readFileSync(path.join(cluster.folder, `${node}.pid`), 'utf8'));

  async function fetched(file) {
    await hadoop.dfs('-get', '-f', file, local('fetched'));
    return readFileSync(local('fetched'));
  }

  beforeAll(async () => {
    const sql = `select range as time, 'root.p.d' || device as device_name, (hash(range, device) % 100000 / 100)::double as s
      from range(2) devices(device), range(250000) order by device, range`;
    mkdirSync(local('in/copies/_temporary'), { recursive: true });
    for (const name of ['_temporary/a', ...Array(20).keys()]) copyFileSync(EXAMPLE, local(`in/copies/${name}.tsfile`));
    writeFileSync(local('in/bytes'), BYTES);
    copyFileSync(EXAMPLE, local('in/example.tsfile'));
    cluster = await startHdfs({ ha: true, key: 'zone', tokens: true });
    hadoop = hadoopTools(cluster);
    await convert(viewOf(EXAMPLE, {}, sql), local('in/blocks.tsfile'), {
      encoding: 'PLAIN',
      compressor: 'UNCOMPRESSED',
    });
    await hadoop.dfs('-put', local('in'), fixture('datadir/v2-tree'), '/');
    await hadoop.dfs('-mkdir', '/many', '/private', '/striped', '/zone');
    await hadoop.dfs('-chmod', '700', '/private');
    await hadoop.dfs('-touchz', ...Array.from({ length: 1010 }, (_, index) => `/many/${index} ü+&`));
    await hadoop.run('erasureCode', '/striped');
    await hadoop.run('encrypt', '/zone');
    for (const folder of ['/striped', '/zone', '/private']) await hadoop.dfs('-put', EXAMPLE, `${folder}/a.tsfile`);
  });
  afterAll(() => {
    hadoop?.stop();
    cluster?.stop();
  });

  describe.each(['hdfs', 'webhdfs'])('over %s', (scheme) => {
    const at = (file, user = '') => cluster[scheme].replace('//', `//${user && `${user}@`}`) + file;
    const own = (name) => `/${scheme}/${name}`;

    it('reads any range of a file that the shell put', async () => {
      const file = await (await storageAt(at('/'))).open(at('/in/bytes'));
      expect(file.size).toBe(BYTES.length);
      const edges = [0, 1, 511, 512, 65_536, BLOCK - 1, BLOCK, BLOCK + 1, 5 * BLOCK, BYTES.length - 1, BYTES.length];
      const place = fc.oneof(fc.constantFrom(...edges), fc.nat(BYTES.length));
      const check = async (ends) => {
        const [start, end] = ends.sort((a, b) => a - b);
        expect(digest(await file.read(start, end - start))).toBe(digest(BYTES.subarray(start, end)));
      };
      await Promise.all([[0, BYTES.length], ...fc.sample(fc.tuple(place, place), 24)].map(check));
      await expect(file.read(BYTES.length, 1)).rejects.toMatchObject(failure('io', /ends at byte/));
    });

    it('gives the rows of the local file for one of many blocks, also on several threads', async () => {
      const [here, there] = [local('in/blocks.tsfile'), at('/in/blocks.tsfile')];
      expect(statSync(here).size).toBeGreaterThan(3 * BLOCK);
      const [ours, expected] = await Promise.all(
        [[there, '--partitions', '3'], [here]].map((words) => tidescope(['query', ...words, '--format', 'csv'])),
      );
      expect([ours.code, ours.stderr, digest(ours.bytes)]).toEqual([0, '', digest(expected.bytes)]);
      expect(expected.stdout.split('\n')).toHaveLength(250_002);
    });

    it('answers SQL, charts and the inspector as for the local file', async () => {
      const answers = async (file) => {
        const view = viewOf(file);
        const series = (await ask('children', { source: view.source, parent: '', search: 's', offset: 0, limit: 9 }))
          .items;
        expect(series).toHaveLength(2);
        return [
          await viewTexts(engine, viewOf(file, { form: 'narrow' }, SUMS)),
          await ask('chart', { view, series: series.map(({ id }) => id), widthPx: 300 }),
          await ask('layoutNodes', { source: view.source, file, offset: 0, limit: 9 }),
        ];
      };
      expect(await answers(at('/in/blocks.tsfile'))).toEqual(await answers(local('in/blocks.tsfile')));
    });

    it('reads a data directory with its deletions, as a folder and as a glob', async () => {
      const expected = settled(readRows(fixture('datadir/v2-tree.expected.jsonl')));
      expect(settled(await queryRows(at('/v2-tree')))).toEqual(expected);
      const rows = await viewTexts(engine, viewOf(fixture('datadir/v2-tree')));
      for (const glob of ['/v2-tree/**/*.tsfile', '/v2-tr?e/{sequence,unsequence}/*/*/*/*'])
        expect(await viewTexts(engine, viewOf(at(glob)))).toEqual(rows);
    });

    it('opens many files at once in silence, and skips the unfinished output of a job', async () => {
      const outcome = await tidescope(['check', at('/in/copies')]);
      expect(outcome).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(/^Checked 20 files/) });
    });

    it('lists a folder of more than 1,000 entries whole, with sizes and dates', async () => {
      expect(await namesIn(at('/many'))).toEqual(Array.from({ length: 1010 }, (_, index) => `${index} ü+&`).sort());
      const entry = (await ask('listFolder', { location: at('/in/') })).find(({ name }) => name === 'bytes');
      expect(entry).toMatchObject({ location: at('/in/bytes'), isFolder: false, sizeBytes: BYTES.length });
      expect(Math.abs(Date.now() - entry.modifiedMs)).toBeLessThan(3_600_000);
    });

    it('writes files that come back byte for byte through the shell', async () => {
      for (const size of [0, 1, BLOCK, BYTES.length]) {
        const [file, bytes] = [own(`${size}/${ODD_NAME}`), BYTES.subarray(0, size)];
        await writeAll(at(file), bytes.subarray(0, 513), bytes.subarray(513, 70_001), bytes.subarray(70_001));
        expect(digest(await fetched(file))).toBe(digest(bytes));
        expect(digest(await readAll(at(file)))).toBe(digest(bytes));
      }
      await expect(writeAll(at('/in/bytes'))).rejects.toMatchObject(failure('exists', /exists already/));
    });

    it.each(['tsfile', 'csv', 'jsonl', 'arrow', 'parquet'])('exports and reads %s as on a disk', async (format) => {
      const [here, there] = [local(`${scheme}.${format}`), own(`${scheme}.${format}`)];
      for (const target of [here, at(there)]) await convert(viewOf(EXAMPLE), target);
      expect(digest(await fetched(there))).toBe(digest(readFileSync(here)));
      expect(await viewTexts(engine, viewOf(at(there)))).toEqual(await viewTexts(engine, viewOf(here)));
    });

    it('exports a folder of parts, and replaces a target only when forced', async () => {
      const view = viewOf(at('/in/blocks.tsfile'), { to: '9999' });
      for (const [target, more] of [
        [own('out/parts'), { partitions: 3 }],
        [own('out/one.tsfile'), {}],
      ]) {
        await convert(viewOf(EXAMPLE), at(target), more);
        await expect(convert(view, at(target), more)).rejects.toMatchObject(failure('exists', /--force/));
        await convert(view, at(target), { ...more, force: true });
        expect(await viewTexts(engine, viewOf(at(target)))).toEqual(await viewTexts(engine, view));
      }
      expect(await namesIn(at(own('out')))).toEqual(['one.tsfile', 'parts']);
      expect(await namesIn(at(own('out/parts')))).toHaveLength(3);
    });

    it('keeps the mode of what it replaces, and the draft is private meanwhile', async () => {
      const modeOf = async (file) => {
        const answer = await fetch(
          `${cluster.webhdfs.replace('webhdfs', 'http')}/webhdfs/v1${file}?op=GETFILESTATUS&user.name=${userInfo().username}`,
        );
        return (await answer.json()).FileStatus.permission;
      };
      const [file, folder, part] = ['modes/a.csv', 'modes/parts', 'modes/parts/part-00000.tsfile'].map(own);
      for (const target of [file, folder]) await convert(viewOf(EXAMPLE), at(target));
      await hadoop.dfs('-chmod', '640', file, part);
      await hadoop.dfs('-chmod', '750', folder);
      for (const target of [file, folder]) await convert(viewOf(EXAMPLE), at(target), { force: true });
      expect(await Promise.all([file, folder, part].map(modeOf))).toEqual(['640', '750', '640']);

      const storage = await storageAt(at('/'));
      for (const [target, partExtension, mode] of [
        [file, undefined, '600'],
        [folder, 'tsfile', '700'],
      ]) {
        const draft = await Draft.begin(storage, at(target), { force: true, sources: [], partExtension });
        await draft.create();
        expect(await modeOf(pathOf(draft.location))).toBe(mode);
        await draft.abort();
      }
    });

    it('follows a symbolic umask or a default ACL, and writes nothing under a umask that it cannot read', async () => {
      const [plain, shared] = [own('umask'), own('acl')];
      await hadoop.dfs('-mkdir', '-p', plain, shared);
      await hadoop.dfs('-setfacl', '-m', 'default:user:anna:rwx,default:other::---', shared);
      await hadoop.dfs('-put', EXAMPLE, `${shared}/theirs`);
      useSettings(scratch, { 'fs.permissions.umask-mode': 'u=rwx,g=,o=' });
      for (const folder of [plain, shared]) await convert(viewOf(EXAMPLE), at(`${folder}/a.csv`));
      const draft = await Draft.begin(await storageAt(at('/')), at(`${shared}/a.csv`), { force: true, sources: [] });
      await draft.create();
      const modes = [];
      for (const file of [`${plain}/a.csv`, `${shared}/a.csv`, `${shared}/theirs`, pathOf(draft.location)])
        modes.push(await hadoop.ask('mode', file));
      await draft.abort();
      expect(modes).toEqual(['600', '660', '660', '600']);

      useSettings(scratch, { 'fs.permissions.umask-mode': 'private' });
      await expect(convert(viewOf(EXAMPLE), at(`${plain}/b.csv`))).rejects.toThrow('"private", which is not a umask');
      expect(await namesIn(at(plain))).toEqual(['a.csv']);
    });

    it('never replaces the source, however its address is spelled', async () => {
      const source = viewOf(cluster.hdfs.replace('127.0.0.1', 'localhost') + '/in/example.tsfile');
      await expect(convert(source, at('/in//example.tsfile'), { force: true })).rejects.toThrow('it is the source');
    });

    it('leaves nothing behind when an export is cancelled or runs out of quota', async () => {
      const view = viewOf(local('in/blocks.tsfile'));
      await hadoop.dfs('-mkdir', '-p', own('small'));
      const stop = new AbortController();
      const task = createTask({ signal: stop.signal, progress: ({ done }) => done > 100_000 && stop.abort() });
      await expect(convert(view, at(own('small/a.csv')), {}, task)).rejects.toMatchObject({ code: 'cancelled' });
      await hadoop.run('admin', '-setSpaceQuota', '5m', own('small'));
      await expect(convert(view, at(own('small/a.csv')))).rejects.toMatchObject(
        failure('io', /small\/a\.csv: .*the quota/),
      );
      expect(await namesIn(at(own('small')))).toEqual([]);
    });

    it('reads a file that is still being written to its visible length, as unsealed', async () => {
      const whole = readFileSync(local('in/blocks.tsfile'));
      for (const size of [300, whole.length - 40]) {
        const [cut, file] = [local(`${scheme}-${size}.tsfile`), own(`open-${size}.tsfile`)];
        writeFileSync(cut, whole.subarray(0, size));
        await hadoop.run('putUnfinished', cut, file);
        const opened = await (await storageAt(at(file))).open(at(file));
        expect([opened.size, digest(await opened.read(size - 9, 9))]).toEqual([
          size,
          digest(whole.subarray(size - 9, size)),
        ]);
        if (size < BLOCK) continue;
        expect(await ask('files', viewOf(at(file)))).toMatchObject([{ sealed: false, sizeBytes: size }]);
        const sums = (location) => viewTexts(engine, viewOf(location, { form: 'narrow' }, SUMS));
        expect(await sums(at(file))).toEqual(await sums(cut));
      }
    });

    it('does not mix the bytes of a file with those of its replacement', async () => {
      const [first, second] = [at(own('first')), at(own('second'))];
      await writeAll(first, Buffer.from('old'));
      await writeAll(second, Buffer.from('new'));
      const storage = await storageAt(first);
      const file = await storage.open(first);
      await expect(storage.rename(second, first, false)).rejects.toMatchObject({ code: 'exists' });
      await storage.rename(second, first, true);
      // The old block lives on until its DataNodes are told to delete it.
      const outcome = await file.read(0, 3).then(
        (bytes) => Buffer.from(bytes).toString(),
        ({ message }) => message,
      );
      expect(outcome).toMatch(/^old$|was replaced after it was opened/);
    });

    it('holds a version while a file is appended to, and says when it has been replaced', async () => {
      const [file, more] = [own('log.csv'), local(`${scheme}-more.csv`)];
      const hold = async (follow) => {
        const { id } = await ask('takeVersion', { ...viewOf(at(file)), follow });
        return viewOf(at(file), {}, undefined, { version: id });
      };
      await writeAll(at(file), Buffer.from('time,v\n1,1\n2,2\n'));
      const first = await hold(false);
      expect(await ask('drift', first)).toEqual({ kind: 'none' });
      writeFileSync(more, '3,3\n4,');
      await hadoop.dfs('-appendToFile', more, file);
      expect(await ask('drift', first)).toEqual({ kind: 'newer' });
      expect(await viewTexts(engine, first)).toHaveLength(2);
      const second = await hold(true);
      expect(await viewTexts(engine, second)).toHaveLength(3);

      await writeAll(at(own('other.csv')), Buffer.from('time,v\n1,9\n2,9\n3,9\n4,9\n'));
      await (await storageAt(at(file))).rename(at(own('other.csv')), at(file), true);
      expect(await ask('drift', second)).toMatchObject({ kind: 'changed' });
      await expect(convert(second, local(`${scheme}-changed.csv`))).rejects.toMatchObject({ code: 'changed' });
    });

    it('is the user of the address, else HADOOP_USER_NAME, else the login name', async () => {
      const file = '/private/a.tsfile';
      expect(await readAll(at(file))).toEqual(readFileSync(EXAMPLE));
      setEnv('HADOOP_USER_NAME', 'bert');
      await expect(readAll(at(file))).rejects.toMatchObject(
        failure('permission', /denied to user bert at \/private\.$/),
      );
      await expect(writeAll(at('/new', 'anna'))).rejects.toMatchObject(
        failure('permission', /denied to user anna at \/\.$/),
      );
    });

    it('says what is missing, and which address a port of the other protocol needs', async () => {
      const open = (location) => expect(ask('open', viewOf(location))).rejects;
      for (const file of ['/none.tsfile', '/in/bytes/none.tsfile', '/a:b'])
        await open(at(file)).toMatchObject(failure('not-found', /no such file or folder\.$/));
      await open(at('/in/*.none')).toMatchObject(failure('not-found', /nothing matches it/));
      await expect(namesIn(at('/in/bytes'))).rejects.toThrow('it is not a folder');
      const other = cluster[scheme === 'hdfs' ? 'webhdfs' : 'hdfs'];
      await open(`${other.replace(/^\w+/, scheme)}/in`).toThrow(`use ${other} instead`);
      const standby = at('/in').replace(/:(\d+)/, (_, port) => `:${Number(port) + 2}`);
      await open(standby).toMatchObject(failure('unreachable', /on standby/));
    });

    it.each([['/zone', /encryption zone/], ...(scheme === 'hdfs' ? [['/striped', /erasure coding/]] : [])])(
      'refuses %s by name',
      async (folder, name) => {
        await expect(ask('open', viewOf(at(`${folder}/a.tsfile`)))).rejects.toMatchObject(failure('unsupported', name));
        await expect(convert(viewOf(EXAMPLE), at(`${folder}/b.tsfile`))).rejects.toMatchObject(
          failure('unsupported', name),
        );
        expect(await namesIn(at(folder))).toEqual(['a.tsfile']);
      },
    );

    it('reads but does not write in safe mode', async () => {
      await hadoop.run('admin', '-safemode', 'enter');
      onTestFinished(() => hadoop.run('admin', '-safemode', 'leave'));
      await expect(convert(viewOf(EXAMPLE), at('/safe.tsfile'))).rejects.toMatchObject(failure('server', /safe mode/));
      expect(await readAll(at('/in/example.tsfile'))).toEqual(readFileSync(EXAMPLE));
    });
  });

  it('reads a umask as Hadoop does', async () => {
    const octal = ['077', '0027', '000', '77', '1022', '088', '+022', '', '${unset}'];
    const symbolic = [
      'u=rwx,g=,o=',
      'a=r',
      '=rw',
      'ug+rw, o-r,',
      'go-w',
      'a=rwx,o-w',
      'ua=r',
      'u=r g=r',
      'u=X',
      ',u=r',
    ];
    const modeUnder = (umask) => {
      try {
        return newFileModes(() => umask).masked.toString(8);
      } catch {
        return 'refused';
      }
    };
    for (const umask of [...octal, ...symbolic])
      expect(modeUnder(umask), umask).toBe(await hadoop.ask('modeUnder', umask || ' '));
  });

  it('reads includes, fallbacks and variables as Hadoop does', async () => {
    const values = {
      login: '/user/${user.name}:${user.home}${file.separator}',
      nested: '${by.${kind}}',
      defaults: '${env.TIDESCOPE_UNSET-a}${env.TIDESCOPE_UNSET:-b}${env.PATH:-c}',
      unbound: '${kind}${none}${kind}',
      loop: '${kind}${loop}',
      spaced: '${a b}${kind}',
      emptied: '',
      'dfs.umaskmode': '077',
    };
    const include = (href, fallback) =>
      `<xi:include href="${href}"><xi:fallback>${propertiesXml(fallback)}</xi:fallback></xi:include>`;
    const folder = useSettings(scratch, {});
    const file = path.join(folder, 'core-site.xml');
    const more = propertiesXml({ kind: 'included', 'by.included': '$1', emptied: 'kept' });
    writeFileSync(path.join(folder, 'more.xml'), `<configuration>${more}</configuration>`);
    writeFileSync(
      file,
      `<configuration xmlns:xi="http://www.w3.org/2001/XInclude">${include('more.xml', { kind: 'no', unused: 'no' })}
        ${include('none.xml', { used: 'yes' })}${propertiesXml(values)}</configuration>`,
    );
    const settings = await readSettings();
    expect(['kind', 'used', 'nested'].map(settings)).toEqual(['included', 'yes', '$1']);
    for (const name of [...Object.keys(values).slice(0, -1), 'fs.permissions.umask-mode', 'kind', 'unused', 'used'])
      expect(settings(name) ?? 'null', name).toBe(await hadoop.ask('setting', file, name));
  });

  it('does not go on without Kerberos when the settings ask for it, unless they allow that', async () => {
    const secure = { 'hadoop.security.authentication': 'kerberos' };
    const location = `${cluster.hdfs}/in/bytes`;
    useSettings(cluster.folder, secure);
    await expect(readAll(location)).rejects.toMatchObject(failure('permission', /NameNode does not offer it/));
    useSettings(cluster.folder, { ...secure, 'ipc.client.fallback-to-simple-auth-allowed': true });
    expect(digest(await readAll(location))).toBe(digest(BYTES));
  });

  it('reads blocks with any kind of checksum', async () => {
    for (const [type, chunk] of [
      ['CRC32', 512],
      ['CRC32C', 4096],
      ['NULL', 512],
    ]) {
      await hadoop.run('putWith', type, chunk, local('in/bytes'), `/${type}`);
      expect(digest(await readAll(`${cluster.hdfs}/${type}`))).toBe(digest(BYTES));
    }
  });

  it('reuses connections, and reaches DataNodes by name when asked', async () => {
    const connect = vi.spyOn(net, 'connect');
    onTestFinished(() => connect.mockRestore());
    for (const [datanodeHostnames, host] of [
      [false, '127.0.0.1'],
      [true, 'localhost'],
    ]) {
      const location = `${cluster.hdfs}/in/bytes`;
      const file = await (await storageAt(location, { datanodeHostnames })).open(location);
      connect.mockClear();
      for (let offset = 0; offset < 50; offset++) await file.read(offset, 1000);
      expect(connect.mock.calls[0][0].host).toBe(host);
      expect(connect.mock.calls.length).toBeLessThan(5);
    }
  });

  it.skipIf(lacks('python'))('transfers under 5% of the benchmark file for its first rows', async () => {
    const file = benchFile('table');
    await hadoop.dfs('-put', file, '/table.tsfile');
    const connect = vi.spyOn(net, 'connect');
    onTestFinished(() => connect.mockRestore());
    const firstRows = async (view) => {
      const columns = [...(await ask('describe', { view })).fields.keys()];
      return ask('rows', { view, start: 0, count: 128, columns });
    };
    const rows = await firstRows(viewOf(`${cluster.hdfs}/table.tsfile`));
    const received = connect.mock.results.reduce((sum, { value }) => sum + value.bytesRead, 0);
    expect(windowFromIpc(rows).length).toBe(128);
    expect(rows).toEqual(await firstRows(viewOf(file)));
    expect(received).toBeGreaterThan(10_000);
    expect(received / statSync(file).size).toBeLessThan(0.05);
  });

  it('goes through a gateway with TLS, whose certificate must be trusted', async () => {
    const [key, caFile] = [local('key.pem'), local('cert.pem')];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=gateway';
    const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', caFile];
    execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'pipe' });
    const relay = (asked, answer) => {
      const [, port = cluster.port + 1, rest] = /^(?:\/(\d+))?(.*)$/.exec(asked.url);
      const inner = http.request({ host: '127.0.0.1', port, path: rest, method: asked.method }, (reply) => {
        const { location, ...headers } = reply.headers;
        if (location) headers.location = `https://${gateway}/${location.replace(/^http:\/\/\w+:/, '')}`;
        reply.pipe(answer.writeHead(reply.statusCode, headers));
      });
      asked.pipe(inner.on('error', () => answer.destroy()));
    };
    const gateway = await listen(https.createServer({ key: readFileSync(key), cert: readFileSync(caFile) }, relay));
    const target = `swebhdfs://${gateway}/secure.tsfile`;
    await expect(readAll(target)).rejects.toThrow('--ca-file');
    await expect(readAll(`hdfs://${gateway}/a`)).rejects.toMatchObject({ code: 'unreachable' });
    await convert(viewOf(EXAMPLE), target, { connection: { tls: true, caFile } });
    expect(await queryRows(target, '--ca-file', caFile)).toEqual(await queryRows(EXAMPLE));
  });

  it('reads and writes erasure-coded files over WebHDFS', async () => {
    await hadoop.dfs('-put', local('in/bytes'), '/striped/theirs');
    const location = `${cluster.webhdfs}/striped/theirs`;
    const file = await (await storageAt(location)).open(location);
    expect(digest(await file.read(0, file.size))).toBe(digest(BYTES));
    expect(digest(await file.read(BLOCK - 5, BLOCK + 9))).toBe(digest(BYTES.subarray(BLOCK - 5, 2 * BLOCK + 4)));
    await writeAll(`${cluster.webhdfs}/striped/ours`, BYTES);
    expect(digest(await fetched('/striped/ours'))).toBe(digest(BYTES));
    await expect(readAll(`${cluster.hdfs}/striped/ours`)).rejects.toThrow('only over webhdfs://');
    await hadoop.dfs('-rm', '/striped/ours', '/striped/theirs');
  });

  describe('through a gateway with a path and a password', () => {
    const [user, password] = [userInfo().username, 'sésame: open'];
    const connection = { gatewayPath: GATEWAY_PATH };
    async function gateway(more = {}) {
      const root = `webhdfs://${user}@${await listen(createGateway(cluster.port + 1, { user, password, ...more }))}`;
      passwords.set(root, password);
      return root;
    }

    it('writes, reads and lists, though every other DataNode seems down', async () => {
      let requests = 0;
      const root = await gateway({ isNodeDown: () => requests++ % 2 === 0 });
      await convert(viewOf(EXAMPLE), local('gated.tsfile'));
      await convert(viewOf(EXAMPLE), `${root}/gated/a.tsfile`, { connection });
      expect(digest(await fetched('/gated/a.tsfile'))).toBe(digest(readFileSync(local('gated.tsfile'))));
      for (const gatewayPath of ['gateway/plant/', '/gateway/plant/webhdfs/v1'])
        expect(digest(await readAll(`${root}/in/bytes`, { gatewayPath }))).toBe(digest(BYTES));
      expect(await ask('listFolder', { location: `${root}/gated`, connection })).toMatchObject([{ name: 'a.tsfile' }]);
      const source = viewOf(`${root}/gated/a.tsfile`, {}, undefined, { connection });
      await expect(convert(source, `${cluster.hdfs}/gated/a.tsfile`, { force: true })).rejects.toThrow(
        'it is the source',
      );
    });

    it("scans on several threads with the gateway's password, and never with a database's", async () => {
      const root = await gateway();
      const words = ['query', `${root}/in/blocks.tsfile`, '--gateway-path', GATEWAY_PATH, '--format', 'csv'];
      const [ours, refused] = await Promise.all([
        tidescope([...words, '--partitions', '2'], { env: { TIDESCOPE_WEBHDFS_PASSWORD: password } }),
        tidescope(words, { env: { TIDESCOPE_PASSWORD: password } }),
      ]);
      expect([ours.stderr, ours.stdout.split('\n').length]).toEqual(['', 250_002]);
      expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('set TIDESCOPE_WEBHDFS_PASSWORD') });
    });

    it('keeps the passwords of two sources of the library apart', async () => {
      const file = `${await gateway()}/in/blocks.tsfile`;
      const withPassword = (text) => file.replace('@', `:${encodeURIComponent(text)}@`);
      await withSource(withPassword(password), connection, async (source) => {
        for (const other of [file, withPassword('wrong')])
          await expect(open(other, connection)).rejects.toMatchObject({ code: 'login' });
        const sql = 'select count(distinct time) as n from tsfile_table';
        expect(await rowsOf(source.query({ sql, partitions: 2 }))).toEqual([{ n: 250_000n }]);
      });
    });

    it('says that a password is wrong, and takes up the next one', async () => {
      const root = await gateway();
      const storage = await storageAt(root, connection);
      passwords.set(root, 'wrong');
      await expect(storage.stat(`${root}/in`)).rejects.toMatchObject(failure('login', /refused the login/));
      passwords.set(root, password);
      expect(await storage.stat(`${root}/in`)).toMatchObject({ isFolder: true });
    });

    it('keeps the password from another server that it is redirected to, even one that asks', async () => {
      const logins = [];
      const other = await listen(
        http.createServer((asked, answer) => {
          logins.push(asked.headers.authorization);
          answer.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
        }),
      );
      const root = await gateway({ redirect: () => `http://${other}/` });
      await expect(readAll(`${root}/in/bytes`, connection)).rejects.toThrow(`${other} asks for a login`);
      expect(logins).toEqual([undefined]);
    });
  });

  it('passes over a corrupted replica, and fails when all are', async () => {
    await hadoop.dfs('-put', local('in/bytes'), '/rotten');
    const name = await hadoop.ask('blockName', '/rotten', 2 * BLOCK);
    const replicas = readdirSync(cluster.folder, { recursive: true }).filter((file) => path.basename(file) === name);
    const flip = (replica) => {
      const bytes = readFileSync(path.join(cluster.folder, replica));
      bytes[300_000] ^= 1;
      writeFileSync(path.join(cluster.folder, replica), bytes);
    };
    expect(replicas).toHaveLength(2);
    // One file keeps its order of replicas, so one of the two rounds must meet the bad copy first.
    const file = await (await storageAt(cluster.hdfs)).open(`${cluster.hdfs}/rotten`);
    for (const replica of replicas) {
      flip(replica);
      expect(digest(await file.read(0, file.size))).toBe(digest(BYTES));
      flip(replica);
    }
    replicas.forEach(flip);
    await expect(file.read(0, file.size)).rejects.toMatchObject(
      failure('io', /every replica .* byte 2097152 .* checksum/),
    );
    await expect(readAll(`${cluster.webhdfs}/rotten`)).rejects.toMatchObject(failure('io', /every replica/));
  });

  it('gives up on DataNodes that hang, and can be cancelled meanwhile', async () => {
    const location = `${cluster.hdfs}/in/bytes`;
    const file = await (await storageAt(location)).open(location);
    const signalAll = (signal) => ['dn1', 'dn2'].forEach((node) => process.kill(pidOf(node), signal));
    signalAll('SIGSTOP');
    onTestFinished(() => signalAll('SIGCONT'));
    await expect(file.read(0, 9, AbortSignal.timeout(50))).rejects.toMatchObject({ code: 'cancelled' });
    const task = createTask({ signal: AbortSignal.timeout(200) });
    await expect(convert(viewOf(EXAMPLE), `${cluster.hdfs}/hung/a.tsfile`, {}, task)).rejects.toMatchObject({
      code: 'cancelled',
    });
    useSettings(scratch, { 'dfs.client.socket-timeout': 400 });
    await expect(readAll(location)).rejects.toThrow('did not answer within 0.4 s');
  });

  it('goes on writing when a DataNode dies in mid-block, and replaces it if the settings say so', async () => {
    await cluster.grow();
    const prefix = 'dfs.client.block.write.replace-datanode-on-failure';
    const files = [];
    // The NameNode picks two of the three nodes at random. Among so many files, the one that dies is the first of some
    // pipelines and the second of others, both with bytes still to come and with only the block's end left to send.
    for (const policy of ['DEFAULT', 'ALWAYS']) {
      useSettings(scratch, { [`${prefix}.policy`]: policy });
      const storage = await storageAt(cluster.hdfs);
      for (let index = 0; index < 20; index++) {
        const name = `/recovered/${policy}-${index}`;
        const file = await storage.create(cluster.hdfs + name);
        await file.write(BYTES.subarray(0, 2 * PACKET));
        files.push({ name, file, policy, size: index % 2 ? 2 * PACKET : BLOCK + 777 });
      }
    }
    const unfinished = (node) =>
      readdirSync(path.join(cluster.folder, node), { recursive: true }).filter((name) => /rbw\/blk_\d+$/.test(name));
    expect(unfinished('dn3').length).toBeGreaterThan(8);
    await cluster.kill('dn3');
    for (const { name, file, policy, size } of files) {
      await file.write(BYTES.subarray(2 * PACKET, size));
      await file.close();
      if (policy === 'ALWAYS') await expect.poll(() => hadoop.ask('replicaCount', name), { timeout: 30_000 }).toBe('2');
    }
    await hadoop.dfs('-get', '/recovered', local('recovered'));
    for (const { name, size } of files)
      expect(digest(readFileSync(local(name))), name).toBe(digest(BYTES.subarray(0, size)));
    const logs = ['dn1', 'dn2'].map((node) => readFileSync(path.join(cluster.folder, `${node}.log`), 'utf8')).join('');
    for (const step of ['Recover RBW replica', 'Recover failed close', 'Convert ']) expect(logs).toContain(step);
    await hadoop.dfs('-rm', '-r', '/recovered');
  });

  it('finds the active NameNode of a name service, and follows a fail-over', async () => {
    setEnv('HADOOP_CONF_DIR', cluster.confDir);
    const storages = await Promise.all(['hdfs', 'webhdfs'].map((scheme) => storageAt(`${scheme}://tidescope`)));
    const sizes = () =>
      Promise.all(storages.map(async (storage) => (await storage.stat('hdfs://tidescope/in/bytes')).sizeBytes));
    expect(await sizes()).toEqual([BYTES.length, BYTES.length]);
    const file = await storages[0].create('hdfs://tidescope/across');
    await file.write(BYTES.subarray(0, 2 * BLOCK + 9));
    await cluster.kill('nn1');
    // Until the other one is active, there is none.
    const [during] = await Promise.all([sizes(), hadoop.run('ha', '-transitionToActive', '--forceactive', 'nn2')]);
    expect(during).toEqual([BYTES.length, BYTES.length]);
    await file.write(BYTES.subarray(2 * BLOCK + 9));
    await file.close();
    expect(digest(await fetched('/across'))).toBe(digest(BYTES));
    expect(await queryRows('hdfs://tidescope/in/ex*.tsfile')).toEqual(await queryRows(EXAMPLE));
  });

  it('reads and writes with one DataNode killed, and says so when both are', async () => {
    setEnv('HADOOP_CONF_DIR', cluster.confDir);
    const location = 'hdfs://tidescope/in/bytes';
    const file = await (await storageAt(location)).open(location);
    await file.read(0, file.size);
    const prefix = 'dfs.client.block.write.replace-datanode-on-failure';
    const begun = async (name, settings) => {
      useSettings(scratch, settings);
      const target = `hdfs://127.0.0.1:${cluster.port + 2}/${name}`;
      const writing = await (await storageAt(target)).create(target);
      onTestFinished(() => writing.abandon());
      await writing.write(BYTES.subarray(0, PACKET));
      return writing;
    };
    const strict = await begun('strict', { [`${prefix}.policy`]: 'ALWAYS' });
    const lenient = await begun('lenient', { [`${prefix}.policy`]: 'ALWAYS', [`${prefix}.best-effort`]: true });
    const doomed = await begun('doomed', {});
    setEnv('HADOOP_CONF_DIR', cluster.confDir);
    await cluster.kill('dn1');
    await expect(strict.close()).rejects.toThrow('no other DataNode can take its place');
    await lenient.write(BYTES.subarray(PACKET));
    await lenient.close();
    expect(digest(await fetched('/lenient'))).toBe(digest(BYTES));
    for (const bytes of [await file.read(0, file.size), await readAll(location), await readAll(`web${location}`)])
      expect(digest(bytes)).toBe(digest(BYTES));
    await writeAll('hdfs://tidescope/lame', BYTES);
    expect(digest(await fetched('/lame'))).toBe(digest(BYTES));
    await cluster.kill('dn2');
    await expect(doomed.close()).rejects.toThrow('no DataNode takes its data');
    for (const dead of [location, `web${location}`])
      await expect(readAll(dead)).rejects.toMatchObject(failure('io', /every replica .*unreachable/));
    await expect(convert(viewOf(EXAMPLE), 'hdfs://tidescope/dead/a.tsfile')).rejects.toThrow(
      'no DataNode takes its data',
    );
    expect(await namesIn('hdfs://tidescope/dead')).toEqual([]);
  });
});
