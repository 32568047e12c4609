// One real Spark Connect server, which wants a token, tries each task twice, and soon drops what is not in use.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { pythonWithSpark } from '../../scripts/cache.mjs';
import { createTask } from '../../src/core/model/task';
import { rowsOf, withSource } from '../api/support';
import { Double, PASSWORD } from '../dolphindb/double';
import { TABLES } from '../dolphindb/tables';
import { javaTables } from '../oracle/oracle';
import { cliPath, queryRows, tidescope } from '../support/cli';
import { tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';
import { startHdfs } from '../support/hdfs.mjs';
import { startIotdb } from '../support/iotdb';
import { lacks } from '../support/requirements';
import { parseRows } from '../support/rows';
import { freePort, QUICK_START, startSpark } from '../support/spark.mjs';
import { longJobTests, SHORT_TIMEOUTS } from './long-jobs';

const TOKEN = 'sesame';
const TREE = fixture('datadir/v2-tree');
const PATIENTLY = { timeout: 100_000, interval: 100 };
const folder = scratchFolder();
const engine = testEngine(async (address) => (address.startsWith('sc://') ? TOKEN : undefined));

describe.skipIf(lacks('java', 'maven', 'python'))('on Spark', { timeout: 300_000 }, () => {
  let spark, iotdb, hdfs, dolphin;
  beforeAll(async () => {
    const env = {
      SPARK_JVM_OPTIONS: `${QUICK_START.SPARK_JVM_OPTIONS} ${SHORT_TIMEOUTS}`,
      TIDESCOPE_CLI: cliPath(),
      SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN,
    };
    await Promise.all([
      startSpark({ master: 'local[2,2]', env }).then((server) => (spark = server)),
      startIotdb('0.12.0').then((server) => (iotdb = server)),
      startHdfs().then((server) => (hdfs = server)),
      Double.start().then((server) => (dolphin = server)),
    ]);
  });
  afterAll(() => Promise.all([spark, iotdb, hdfs, dolphin].map((server) => server?.stop())));
  afterEach(() => spark.intercept());

  const there = (words, env = {}, address = spark.address) =>
    tidescope([...words, '--spark', address], { env: { TIDESCOPE_SPARK_TOKEN: TOKEN, ...env } });
  const onSpark = (location, selection, text) => ({
    ...viewOf(location, selection),
    sql: { text, spark: spark.address },
  });
  const exportThere = (view, target) =>
    engine.handle('export', { view, target: { spark: spark.address, ...target } }, createTask());
  const namesIn = async (location) =>
    (await engine.handle('listFolder', { location }, createTask())).map(({ name }) => name).sort();
  const expected = (name) => parseRows(readFileSync(fixture(`datadir/${name}.expected.jsonl`), 'utf8'));

  it('reads a data directory with overwrites and deletions as its server did, wide', async () => {
    const { stdout, stderr } = await there(['query', TREE, '--partitions', '3', '--format', 'jsonl']);
    expect(stderr).toMatch(/^note: Applied \d+ deletions[^\n]*\n$/);
    expect(parseRows(stdout)).toEqual(expected('v2-tree'));
  });

  it('runs a query of the library', async () => {
    const options = { sql: 'select count(*) as n from tsfile_table', spark: `${spark.address}/;token=${TOKEN}` };
    const rows = await withSource(TREE, {}, (source) => rowsOf(source.query(options)));
    expect(rows).toEqual([{ n: BigInt(expected('v2-tree').length) }]);
  });

  it('keeps apart two databases’ tables of one name', async () => {
    const location = fixture('tsfile-cases/two-databases');
    const sql = 'select sum(n.kwh) as n, sum(s.kwh) as s from north.meter n join south.meter s using (time)';
    const { stdout, stderr } = await there(['query', location, sql, '--format', 'jsonl']);
    expect(parseRows(stdout), stderr).toEqual([{ n: 3, s: 300 }]);
  });

  it('gives the desktop’s answer, narrow, from only the columns and times that the query needs', async () => {
    const calls = path.join(folder, 'calls');
    spark.intercept(`echo "$@" >>${calls}`);
    const sql = `select device_name, count(*) as n, sum(flow) as flow, max(time) from tsfile_table
      where time between 20 and 150 group by 1 order by 1`;
    const selection = { form: 'narrow', partitions: 2 };
    expect(await viewTexts(engine, onSpark(TREE, selection, sql))).toEqual(
      await viewTexts(engine, viewOf(TREE, selection, sql)),
    );
    expect(readFileSync(calls, 'utf8')).toMatch(/--from=20 /);
    expect(readFileSync(calls, 'utf8')).toMatch(/--to=150 /);
  });

  it('keeps every type, in a path that a shell would misread', async () => {
    const source = path.join(folder, `it's $(a) \${b}; "c".tsfile`);
    const sql = `select range as time, 'root.a' as device_name, range % 2 = 0 as b, range::int as i, 9007199254740993 + range as l,
      'nan'::float as f, 0.1::double as d, '泵' as s, '\\x00\\xff'::blob as x, date '2024-02-29' as day from range(3)`;
    await tidescope(['convert', TREE, source, '--sql', sql]);
    const read = (view) => engine.withTable(view, createTask(), async ({ fields }) => fields);
    const view = onSpark(source, {}, 'select * from tsfile_table');
    expect((await engine.handle('describe', { view }, createTask())).fields).toEqual(await read(viewOf(source)));
    const copy = path.join(folder, 'types.jsonl');
    await engine.handle('export', { view, target: { location: copy } }, createTask());
    expect(parseRows(readFileSync(copy, 'utf8'))).toEqual(await queryRows(source));
  });

  it('shows nested values, marks a mistake, and asks before a statement that changes data', async () => {
    const run = (text) => viewTexts(engine, onSpark(TREE, {}, text));
    expect(await run("select array(1.50, null), named_struct('a', 9007199254740993L, 'b', 'x')")).toEqual([
      ['[1.50,null]', '{"a":9007199254740993,"b":"x"}'],
    ]);
    await expect(run('select 1,\n  presure')).rejects.toMatchObject({ code: 'sql', position: { start: 12, end: 19 } });
    await expect(run('drop table x')).rejects.toMatchObject({ code: 'confirm' });
  });

  it('converts a folder on HDFS to TsFiles that Apache’s reader accepts, though a task is repeated', async () => {
    await hdfs.dfs('-put', TREE, '/in');
    const mark = path.join(folder, 'failed-once');
    spark.intercept(`if [[ $* == *step=write* ]] && mkdir ${mark}; then "$real" "$@"; exit 9; fi`);
    const target = `${hdfs.hdfs}/new/out`;
    const { stderr } = await there(['convert', `${hdfs.hdfs}/in`, target, '--partitions=2', '--on-repeat=fail']);
    expect(stderr).toMatch(/Wrote 24 rows \(58 points, 2 files/);
    expect(existsSync(mark)).toBe(true);
    expect(await namesIn(`${hdfs.hdfs}/new`)).toEqual(['out']);
    const parts = ['part-00000.tsfile', 'part-00001.tsfile'];
    expect(await namesIn(target)).toEqual(['_SUCCESS', ...parts]);
    await hdfs.dfs('-get', '/new/out', folder);
    const files = await javaTables(parts.map((name) => path.join(folder, 'out', name)));
    expect(files.flatMap((tables) => tables[''])).toEqual(expected('v2-tree'));
  });

  it.skipIf(lacks('apt'))('reads and writes a secured HDFS, where each task logs in with a keytab', async () => {
    const cluster = await startHdfs({ kerberos: true });
    onTestFinished(cluster.stop);
    const { hdfs: root, keytab, env } = cluster.secured;
    await Promise.all([cluster.dfs('-put', TREE, '/in'), cluster.dfs('-chmod', '777', '/')]);
    spark.intercept(`export KRB5_CONFIG=${env.KRB5_CONFIG}`);
    const words = ['convert', `${root}/in`, `${root}/secured`, '--partitions=2', '--keytab', keytab];
    const { stderr } = await there(words, { KRB5_CONFIG: env.KRB5_CONFIG });
    expect(stderr).toMatch(/Wrote 24 rows \(58 points, 2 files/);
    await cluster.dfs('-get', '/secured', folder);
    expect(await queryRows(path.join(folder, 'secured'))).toEqual(expected('v2-tree'));
  });

  it('writes the result of SQL as its table, and replaces a folder only by a whole one', async () => {
    const location = path.join(folder, 'tables/out');
    const source = fixture('datadir/v2-table');
    await exportThere(onSpark(source, { partitions: 2 }, 'select * from tsfile_table'), { location });
    expect(await queryRows(location)).toEqual(await queryRows(source));
    const before = readdirSync(location);
    spark.intercept(
      'if [[ $* == *step=write*--from* ]]; then "$real" "$@"; echo "tidescope: The disk is full." >&2; exit 1; fi',
    );
    await expect(exportThere(viewOf(TREE), { location, force: true, partitions: 2 })).rejects.toThrow(
      /^The disk is full.$/,
    );
    expect([readdirSync(path.dirname(location)), readdirSync(location)]).toEqual([['out'], before]);
    expect(await queryRows(location)).toEqual(await queryRows(source));
  });

  it('writes to IoTDB, and reads it in partitions', async () => {
    await exportThere(onSpark(TREE, { partitions: 1 }, 'select * from tsfile_table'), { location: iotdb.address });
    const selection = { patterns: ['root.plant.**'], partitions: 3 };
    const rows = await viewTexts(
      engine,
      onSpark(iotdb.address, selection, 'select spark_partition_id(), * from tsfile_table'),
    );
    expect(rows.map((row) => row.slice(1))).toEqual(await viewTexts(engine, viewOf(TREE)));
    expect(new Set(rows.map(([part]) => part)).size).toBe(3);
  });

  it('serves PySpark and plain SQL, with the options of the three connectors', async () => {
    const calls = path.join(folder, 'python-calls');
    spark.intercept(`echo "$@" >>${calls}
      [[ $* == *dolphindb://* ]] && export TIDESCOPE_PASSWORD='${PASSWORD.replaceAll("'", "'\\''")}'`);
    const target = path.join(folder, 'from-python');
    const words = [`sc://localhost:${spark.port}/;token=${TOKEN}`, TREE, target, iotdb.address, String(dolphin.port)];
    const script = path.join(import.meta.dirname, 'client.py');
    const env = { ...process.env, PYTHONPATH: path.resolve('resources/spark') };
    const { stdout } = await promisify(execFile)(pythonWithSpark(), [script, ...words], { env });
    const seen = JSON.parse(stdout);
    const [first, ...rest] = await viewTexts(engine, viewOf(TREE));
    expect(await viewTexts(engine, viewOf(target))).toEqual([first.with(1, '-1'), ...rest]);
    expect(seen.files).toEqual(['_SUCCESS', 'part-00000.tsfile', 'part-00001.tsfile', 'part-00002.tsfile']);
    expect(readFileSync(calls, 'utf8')).toMatch(/step=write .*--partitions=2 .*iotdb:/);
    const times = Array.from({ length: 80 }, (_, at) => at + 10);
    expect(seen.iotdb.map(([, time, a, b]) => [time, a ?? b])).toEqual(times.map((time) => [time, time]));
    expect(new Set(seen.iotdb.map(([part]) => part)).size).toBe(3);
    const stored = TABLES['dfs://tidescope/range/t'].rows.map(({ unit, flow }) => [unit, flow]);
    expect(seen.dolphindb.map((row) => row.slice(1)).sort()).toEqual(stored.sort());
    expect(new Set(seen.dolphindb.map(([part]) => part)).size).toBeGreaterThan(1);
    // A filter leaves no trace on the next query, and a schema chooses the columns that the server is asked for.
    const flows = stored.map(([, flow]) => flow);
    expect(seen.filtered).toBe(flows.filter((flow) => flow > 20).length);
    expect(seen.flows.sort()).toEqual(flows.sort());
    const [firstColumn] = Object.keys(TABLES['dfs://tidescope/range/t'].columns);
    expect(dolphin.reads.at(-1).names).toEqual([firstColumn, 'flow']);
    expect(seen.narrow).toEqual([
      ['Time', 'device_name', '`u.v`', 's'],
      [1, 'root.a', 'x', 5],
      [2, 'root.`b.c`', null, 0.5],
    ]);
    expect(seen.wide).toEqual([
      ['Time', 'root.`b.c`.s', 'root.a.`u.v`', 'root.a.s'],
      [1, null, 'x', 5],
      [2, 0.5, null, null],
    ]);
    expect(seen.repeat).toContain('has more than one value at the time');
    expect(seen.types).toContain('No type holds every value of root.a.s (bigint) and root.b.s (double)');
    expect(seen.unknown).toContain('did you mean timeunit?');
    expect(seen.password).toContain('none takes a password');
  });

  it('keeps the nine digits of nanoseconds that a query only returns, and warns of the others', async () => {
    spark.intercept(`export TIDESCOPE_PASSWORD='${PASSWORD.replaceAll("'", "'\\''")}'`);
    const address = `dolphindb://admin@127.0.0.1:${dolphin.port}/tidescope/types/all`;
    const sql = 'select nanotimestamp_val, cast(nanotime_val as string) as cut from tsfile_table order by id';
    const notices = [];
    const task = createTask({ notify: ({ kind, message }) => kind === 'precision' && notices.push(message) });
    const [field, rows] = await engine.withTable(onSpark(address, {}, sql), task, async (table) => [
      table.fields[0],
      await tableTexts(table, task),
    ]);
    expect(field).toMatchObject({ type: 'TIMESTAMP', unit: 'ns', zoneless: true });
    expect(rows).toEqual([
      ['1355271121123001002', '1970-01-01 00:12:01.123001'],
      [null, null],
    ]);
    expect(notices).toEqual([expect.stringContaining('nanotime_val loses')]);
  });

  it('reports progress, and ends the decoder when cancelled', async () => {
    const source = path.join(folder, 'long.tsfile');
    await tidescope(['convert', TREE, source, '--sql', 'select range as time, range as v from range(3000000)']);
    const pids = path.join(folder, 'pids');
    spark.intercept(`[[ $* == *step=read* ]] && echo $$ >${pids}`);
    const controller = new AbortController();
    const heard = [];
    const task = createTask({ signal: controller.signal, progress: (progress) => heard.push(progress) });
    const slow = 'select max(sha2(repeat(string(time), 100000), 512)) from tsfile_table';
    const outcome = viewTexts(engine, onSpark(source, {}, slow), task).catch((error) => error);
    await expect.poll(() => heard.at(-1), PATIENTLY).toMatchObject({ unit: 'tasks', done: 0 });
    await expect.poll(() => readFileSync(pids, 'utf8'), PATIENTLY).toMatch(/^\d+\n/);
    const isAlive = () => {
      try {
        return process.kill(Number(readFileSync(pids, 'utf8')), 0);
      } catch {
        return false;
      }
    };
    expect(isAlive()).toBe(true);
    controller.abort();
    expect(await outcome).toMatchObject({ code: 'cancelled' });
    await expect.poll(isAlive, PATIENTLY).toBe(false);
  });

  it('fails with the decoder’s message for a damaged page, and for a file that a worker cannot see', async () => {
    const source = path.join(folder, 'damaged/a.tsfile');
    mkdirSync(path.dirname(source));
    writeFileSync(source, readFileSync('resources/plant.tsfile').fill(0xff, 200, 600));
    const view = onSpark(source, {}, 'select max(hash(*)) from tsfile_table');
    await expect(viewTexts(engine, view)).rejects.toThrow(/a\.tsfile.* fails rather than skip data\.$/);
    spark.intercept(`[[ $* == *step=read* ]] && rm -f ${source}`);
    await expect(viewTexts(engine, view)).rejects.toThrow(/^Cannot open .*a\.tsfile.* must see it too: use HDFS/);
  });

  it('says what to do about a missing command, a wrong token and an absent server', async () => {
    renameSync(spark.command, `${spark.command}.away`);
    const { stderr } = await there(['query', TREE]).finally(() => renameSync(`${spark.command}.away`, spark.command));
    expect(stderr).toMatch(/^tidescope: Spark's node .* has no tidescope command on its PATH; install .*\n$/);
    const refused = await there(['query', TREE], { TIDESCOPE_SPARK_TOKEN: undefined, TIDESCOPE_PASSWORD: TOKEN });
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('set TIDESCOPE_SPARK_TOKEN') });
    const absent = await there(['query', TREE], {}, `sc://127.0.0.1:${await freePort()}`);
    expect(absent.stderr).toMatch(/^tidescope: Cannot reach Spark at .*: nothing listens there\./);
  });

  longJobTests(() => spark, TOKEN);

  it('connects over TLS, to a certificate that it trusts only', async () => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(folder, name));
    const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    // Spark Connect itself has no TLS: a proxy stands before it.
    const proxy = tls.createServer(
      { key: readFileSync(key), cert: readFileSync(cert), ALPNProtocols: ['h2'] },
      (socket) => {
        const inner = net.connect(spark.port, '127.0.0.1').on('error', () => socket.destroy());
        socket
          .on('error', () => inner.destroy())
          .pipe(inner)
          .pipe(socket);
      },
    );
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const address = `sc://localhost:${(proxy.address() as net.AddressInfo).port}/;use_ssl=true`;
    const words = ['query', TREE, 'select 7 as n', '--format', 'csv'];
    const trusted = await there(words, { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: cert }, address);
    const untrusted = await there(words, { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: undefined }, address);
    proxy.close();
    expect(trusted).toMatchObject({ stdout: 'n\n7\n' });
    expect(untrusted.stderr).toContain('is not trusted');
  });
});
