// 1,000,000 rows of five DOUBLE series into and out of IoTDB 2.0.1-beta, beside Apache's Python client.
// Each side times itself from connecting to the last row, so neither pays for starting or for making the data.
import { buildSync } from 'esbuild';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { pythonWith } from '../scripts/cache.mjs';
import { measure, median, reportRatio, requireAgreement, ROOT, RUNS } from './tools.mjs';

/** The server's compiler needs more than one round. */
const WARM_ROUNDS = 2;
const BUNDLES = path.join(ROOT, 'node_modules/.cache/bench-iotdb');

function bundle(file) {
  const outfile = path.join(BUNDLES, `${path.basename(file)}.mjs`);
  const options = { bundle: true, format: 'esm', platform: 'node', packages: 'external', logLevel: 'error' };
  buildSync({ ...options, entryPoints: [path.join(ROOT, file)], outfile, loader: { '.proto': 'text' } });
  return outfile;
}

export async function iotdb() {
  const clients = [
    [process.execPath, bundle('bench/iotdb.client.ts')],
    [pythonWith('apache-iotdb==2.0.11'), '-I', path.join(import.meta.dirname, 'iotdb.py')],
  ];
  const { startIotdb } = await import(pathToFileURL(bundle('test/support/iotdb.ts')));
  const server = await startIotdb('2.0.1-beta', { heap: '3g', jvmOptions: '' });
  const run = (side, work, device) => {
    const [seconds, rows, sum] = measure([...clients[side], work, String(server.port), device])
      .output.split(' ')
      .map(Number);
    return { seconds, rows, sum };
  };
  const results = { insert: [[], []], fetch: [[], []] };
  try {
    for (let round = 0; round < WARM_ROUNDS + RUNS; round++) {
      const sides = round % 2 ? [1, 0] : [0, 1];
      const device = (side) => `root.bench.d${round}_${side}`;
      for (const side of sides) results.insert[side].push(run(side, 'insert', device(side)));
      // Each reads what the other wrote.
      for (const side of sides) results.fetch[side].push(run(side, 'fetch', device(1 - side)));
    }
  } finally {
    server.stop();
  }
  const [written] = results.insert[1];
  for (const { rows, sum } of Object.values(results).flat(2)) {
    requireAgreement('The rows of IoTDB', rows, written.rows);
    requireAgreement('The sum from IoTDB', sum, written.sum);
  }
  const typical = (runs) => ({ seconds: median(runs.slice(WARM_ROUNDS).map(({ seconds }) => seconds)) });
  const [insert, fetch] = [results.insert.map(typical), results.fetch.map(typical)];
  reportRatio('IoTDB: insert 1 M rows x 5', insert[0], 'Python, numpy tablets', insert[1], 1);
  reportRatio('IoTDB: fetch 1 M rows x 5', fetch[0], 'Python, `todf()`', fetch[1], 1);
}
