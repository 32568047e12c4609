import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, vi } from 'vitest';
import { openStorage } from '../../src/core/storage/open-storage';
import { LAUNCHER } from '../support/hdfs.mjs';

/** The commands of Hadoop.java. `ask` gives a command's result, and `run` expects success. */
export function hadoopTools(cluster) {
  const source = path.join(import.meta.dirname, 'Hadoop.java');
  const jvm = spawn(LAUNCHER, ['java', cluster.folder, '-Dfile.encoding=UTF-8', source]);
  const lines = createInterface(jvm.stdout)[Symbol.asyncIterator]();
  let errors = '';
  jvm.stderr.on('data', (bytes) => (errors += bytes));
  async function ask(...words) {
    jvm.stdin.write(`${words.join('\t')}\n`);
    for (let line; !(line = await lines.next()).done;) if (line.value.startsWith('= ')) return line.value.slice(2);
    throw new Error(errors);
  }
  const run = async (...words) => expect(await ask(...words), errors).toBe('0');
  return { ask, run, dfs: (...words) => run('dfs', ...words), stop: () => jvm.kill() };
}

/** Closed after the test. */
export async function storageAt(location, options = {}) {
  const storage = await openStorage(location, options);
  onTestFinished(() => storage.close());
  return storage;
}

export async function readAll(location, options = {}) {
  const file = await (await storageAt(location, options)).open(location);
  return Buffer.from(await file.read(0, file.size));
}

export async function writeAll(location, ...pieces) {
  const file = await (await storageAt(location)).create(location);
  try {
    for (const piece of pieces) await file.write(piece);
    await file.close();
  } finally {
    await file.abandon();
  }
}

export const failure = (code, message) => ({ code, message: expect.stringMatching(message) });

export function setEnv(name, value) {
  const before = process.env[name];
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.stubEnv(name, before));
}

export const propertiesXml = (settings) =>
  Object.entries(settings)
    .map(([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`)
    .join('');

/** Points HADOOP_CONF_DIR at a new folder in `parent` for the rest of the test. */
export function useSettings(parent, settings) {
  const folder = mkdtempSync(path.join(parent, 'conf-'));
  writeFileSync(path.join(folder, 'hdfs-site.xml'), `<configuration>${propertiesXml(settings)}</configuration>`);
  setEnv('HADOOP_CONF_DIR', folder);
  return folder;
}

/** Listens on a free loopback port until the test ends, and returns `host:port`. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `127.0.0.1:${server.address().port}`;
}
