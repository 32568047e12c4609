// Real worker threads that die in each of the ways that one can.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { buildSync } from 'esbuild';
import { expect, inject, it, vi } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { WorkerPool } from '../../src/core/threads/pool';
import { receiveStream } from '../../src/core/threads/stream';

// A heap this small runs out at once.
vi.mock('node:worker_threads', async (load) => {
  const threads = await load();
  class Worker extends threads.Worker {
    constructor(file) {
      super(file, { resourceLimits: { maxOldGenerationSizeMb: 16 } });
    }
  }
  return { ...threads, Worker };
});

const WORKER = `
  import { serveJobs } from './pool';
  import { sendStream } from './stream';
  const JOBS = {
    answer() {},
    fail() { throw new Error('outer', { cause: new RangeError('the root of it') }); },
    crash: () => new Promise(() => setImmediate(() => { throw new TypeError('nobody caught this'); })),
    exit: () => process.exit(7),
    grow() { for (const hoard = []; ; ) hoard.push(new Array(1000).fill(hoard.length)); },
  };
  serveJobs((job, port) => sendStream(port, async function* () { await JOBS[job](); yield { job }; }, { window: 1 }));`;

buildSync({
  stdin: { contents: WORKER, resolveDir: 'src/core/threads' },
  bundle: true,
  format: 'esm',
  platform: 'node',
  outfile: path.join(inject('bundle'), 'test-worker.js'),
});
const pool = new WorkerPool('test-worker.js');

const run = async (job, workers = pool) => (await receiveStream(workers.start(job), createTask()).next()).value;

it("brings an error's causes back from a worker", async () => {
  const error = await run('fail').catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'internal', message: 'Unexpected fault in Tidescope: outer' });
  // TIDESCOPE_DEBUG prints this.
  expect(inspect(error)).toMatch(/RangeError: the root of it\n.*test-worker\.js/);
});

it.each([
  ['crash', { message: 'A worker thread failed: nobody caught this', cause: { name: 'TypeError' } }],
  ['exit', { message: 'A worker thread stopped in mid-work, with exit code 7.' }],
  ['grow', { message: 'A worker thread ran out of memory.', cause: { code: 'ERR_WORKER_OUT_OF_MEMORY' } }],
])('reports the death of a worker as itself, and goes on with another: %s', async (job, expected) => {
  await expect(run(job)).rejects.toMatchObject({ code: 'crashed', ...expected });
  expect(await run('answer')).toEqual({ job: 'answer' });
});

it('reports why a worker could not load', async () => {
  writeFileSync(path.join(inject('bundle'), 'test-broken-worker.js'), "import 'a-package-that-is-missing';");
  await expect(run('answer', new WorkerPool('test-broken-worker.js'))).rejects.toThrow(
    /^A worker thread failed: Cannot find package 'a-package-that-is-missing'/,
  );
});
