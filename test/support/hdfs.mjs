// A real HDFS on free loopback ports, for tests and benchmarks. It needs Java and Maven.
import { execFile, execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

export const LAUNCHER = path.resolve(import.meta.dirname, '../../scripts/services/hdfs');

const isFree = (port) =>
  new Promise((resolve) => {
    const server = net.createServer().on('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });

/** The first of four in a row, below those that the system hands out by itself. */
async function freePorts() {
  for (;;) {
    const first = randomInt(20_000, 32_000);
    if ((await Promise.all([0, 1, 2, 3].map((step) => isFree(first + step)))).every(Boolean)) return first;
  }
}

/**
 * With `ha` there is a second NameNode, and `confDir` defines the name service hdfs://tidescope. `key` names a key
 * for encryption zones, and `tokens` turns block tokens on. With `kerberos` the cluster is secured and has a KDC of
 * its own, and `secured` says how to reach it. Call `stop`.
 */
export async function startHdfs({ ha = false, key = '', tokens = false, kerberos = false } = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-hdfs-'));
  const port = await freePorts();
  const env = { ...process.env, HDFS_KEY: key, HDFS_TOKENS: tokens ? '1' : '' };
  const run = async (action, ...words) =>
    (await promisify(execFile)(LAUNCHER, [action, folder, ...words], { env })).stdout;
  const cluster = {
    folder,
    port,
    confDir: path.join(folder, 'conf'),
    /** Addresses of the first NameNode, without a path. */
    hdfs: `hdfs://127.0.0.1:${port}`,
    webhdfs: `webhdfs://127.0.0.1:${port + 1}`,
    secured: {
      hdfs: `hdfs://localhost:${port}`,
      swebhdfs: `swebhdfs://localhost:${port + 1}`,
      caFile: path.join(folder, 'ca.pem'),
      /** The keys of the user anna, and an environment in which she has a ticket. */
      keytab: path.join(folder, 'anna.keytab'),
      env: { KRB5_CONFIG: path.join(folder, 'krb5.conf'), KRB5CCNAME: `FILE:${path.join(folder, 'anna.tickets')}` },
      kinit: (...words) => promisify(execFile)(path.join(LAUNCHER, '../kdc'), ['kinit', folder, 'anna', ...words]),
    },
    /** Hadoop's shell, as in `dfs('-put', file, '/a')`. Each call starts a JVM. */
    dfs: (...words) => run('dfs', ...words),
    /** Starts a third DataNode. */
    grow: () => run('grow'),
    /** Nodes are nn1, nn2, dn1, dn2 and dn3. */
    kill: (node) => run('stop', node),
    activate: (node) => run('activate', node),
    /** Starts whichever nodes are not running. */
    start: () => run('start', String(port), ...(ha ? ['ha'] : []), ...(kerberos ? ['kerberos'] : [])),
    stop() {
      process.off('exit', cluster.stop);
      execFileSync(LAUNCHER, ['stop', folder]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
  process.on('exit', cluster.stop);
  await cluster.start();
  return cluster;
}
