// Real Spark on free loopback ports, for tests and benchmarks. It needs Java and Python.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';

const LAUNCHER = path.resolve(import.meta.dirname, '../../scripts/services/spark');
const READY = { connect: /server started/, master: /New state: ALIVE/, worker: /Successfully registered with master/ };
/** A server that lives for a minute does not earn back the optimising compiler. */
export const QUICK_START = { SPARK_JVM_OPTIONS: '-XX:TieredStopAtLevel=1' };

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** One process of scripts/services/spark, once it is ready. `stop` kills it with all its children, as a power cut would. */
export async function startNode(role, words, env = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-spark-'));
  const child = spawn(LAUNCHER, [role, folder, ...words], { env: { ...process.env, ...env }, detached: true });
  let log = '';
  const listeners = new Set();
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => {
      log += text;
      for (const listener of listeners) listener();
    });
  const logged = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(log) && listeners.delete(look) && resolve();
      listeners.add(look);
      look();
      child.on('close', () => reject(new Error(`Spark's ${role} has ended:\n${log.slice(-4000)}`)));
    });
  const stop = () => {
    process.off('exit', stop);
    if (child.exitCode === null && child.signalCode === null && !child.killed) process.kill(-child.pid, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.on('exit', stop);
  await logged(READY[role]);
  const command = path.join(folder, 'bin/tidescope');
  const plain = readFileSync(command, 'utf8');
  /** Puts shell lines before each run of the node's `tidescope`; "$real" is the command. No lines restore it. */
  const intercept = (lines = '') =>
    writeFileSync(
      command,
      plain.replace('\n', () => `\nreal=${command}.real\n${lines}\n`),
    );
  writeFileSync(`${command}.real`, plain, { mode: 0o755 });
  return { pid: child.pid, folder, command, intercept, log: () => log, logged, stop };
}

export async function startSpark({ master = 'local[2]', env = {} } = {}) {
  const port = await freePort();
  return { port, address: `sc://127.0.0.1:${port}`, ...(await startNode('connect', [String(port), master], env)) };
}
