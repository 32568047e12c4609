// After `npm run build`: checks the answers of a stand-alone master with two workers on loopback, and kills one worker
// in the middle of a query and another in the middle of a conversion. It needs Java, Maven, Python and 5 GB of memory.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { startHdfs } from '../../test/support/hdfs.mjs';
import { freePort, QUICK_START, startNode, startSpark } from '../../test/support/spark.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const cli = process.env.TIDESCOPE_CLI ?? path.join(root, 'dist/cli.js');
const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-standalone-'));
const run = async (program, ...words) => (await promisify(execFile)(program, words, { maxBuffer: 1 << 28 })).stdout;
const tidescope = (...words) => run(process.execPath, cli, ...words);
const rows = (...words) => tidescope('query', ...words, '--format', 'jsonl');
// Every server is stopped as this process exits.
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
process.on('SIGTERM', () => process.exit(143));

const port = await freePort();
const master = `spark://127.0.0.1:${port}`;
const startWorker = () => startNode('worker', [master], QUICK_START);
await startNode('master', [String(port)], QUICK_START);
const [spark, hdfs, ...workers] = await Promise.all([
  startSpark({ master, env: QUICK_START }),
  startHdfs(),
  startWorker(),
  startWorker(),
]);
const there = ['--spark', spark.address, '--partitions', '4'];

async function check(title, actual, expected) {
  assert.equal(await actual, await expected, title);
  console.log(`ok: ${title}`);
}

/** Lets the worker's first task do its work but never report it, and then kills the worker. */
async function killing(worker, step, job) {
  const mark = path.join(folder, step);
  worker.intercept(`if [[ $* == *step=${step}* ]]; then "$real" "$@"; touch ${mark}; cat >/dev/null; exit 1; fi`);
  let isOver = false;
  const work = job().finally(() => (isOver = true));
  while (!existsSync(mark)) {
    assert(!isOver, 'The job ended before the worker had a task.');
    await Promise.race([work, delay(100)]);
  }
  worker.stop();
  return work;
}

const data = path.join(root, 'test/fixtures/datadir/v2-tree');
await spark.logged(/(Registered executor[^]*){2}/);
await hdfs.dfs('-put', data, '/in');
const source = `${hdfs.hdfs}/in`;
await check('wide', rows(source, ...there), rows(data));
const narrow = killing(workers[0], 'read', () => rows(source, '--form', 'narrow', ...there));
await check('narrow, with a worker killed', narrow, rows(data, '--form', 'narrow'));

await startWorker();
await killing(workers[1], 'write', () => tidescope('convert', source, `${hdfs.hdfs}/new/out`, ...there));
await hdfs.dfs('-get', '/new', folder);
const parts = [0, 1, 2, 3].map((at) => `out/part-0000${at}.tsfile`);
assert.deepEqual(readdirSync(path.join(folder, 'new'), { recursive: true }).sort(), ['out', 'out/_SUCCESS', ...parts]);
await check('conversion on HDFS, with a worker killed', rows(`${hdfs.hdfs}/new/out`), rows(data));
console.log(`Spark lost ${new Set(spark.log().match(/Lost executor \d+/g)).size} executors.`);
process.exit(0);
