// One scan from a real HDFS on this machine and from the local disk, in turns.
import { startHdfs } from '../test/support/hdfs.mjs';
import { SUM } from './peers.mjs';
import { benchFile, lastNumber, race, reportRatio, requireAgreement, tidescope } from './tools.mjs';

/** Hadoop's default. The test cluster's own is 1 MiB, so that small files have many blocks. */
const USUAL_BLOCK_BYTES = 128 << 20;

export async function hdfs() {
  const file = benchFile('table');
  const cluster = await startHdfs();
  try {
    await cluster.dfs('-put', file, '/small.tsfile');
    await cluster.dfs(`-Ddfs.blocksize=${USUAL_BLOCK_BYTES}`, '-put', file, '/usual.tsfile');
    const remote = {
      'Sum of `table` on HDFS, blocks of 128 MiB': `${cluster.hdfs}/usual.tsfile`,
      'Sum of `table` on HDFS, blocks of 1 MiB': `${cluster.hdfs}/small.tsfile`,
    };
    const scan = (source) => tidescope('query', source, SUM, '--form', 'narrow', '--format', 'csv');
    // The nodes of a cluster in use have long since compiled their code.
    race(Object.values(remote).map(scan), { runs: 1 });
    const [local, ...results] = race([file, ...Object.values(remote)].map(scan));
    for (const [at, work] of Object.keys(remote).entries()) {
      requireAgreement(work, lastNumber(results[at].output), lastNumber(local.output));
      reportRatio(work, results[at], 'local disk', local, 1.5);
    }
  } finally {
    cluster.stop();
  }
}
