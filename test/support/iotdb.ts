// Real IoTDB servers on loopback, for tests of every kind. They need `lacks('java', 'maven', 'python')` to be false.
import { execFile, execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

const LAUNCHER = path.resolve('scripts/services/iotdb');
const PORTS = 7;
/** A server that lives for a minute does not earn back the optimising compiler. */
const QUICK_START = '-XX:TieredStopAtLevel=1';

const isFree = (port) =>
  new Promise((resolve) => {
    const probe = net.createServer().on('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });

/** Below the ports that the system hands out, so that none is taken while the server starts. */
async function freePorts() {
  for (;;) {
    const first = randomInt(1500, 3200) * 10;
    if ((await Promise.all(Array.from({ length: PORTS }, (_, at) => isFree(first + at)))).every(Boolean)) return first;
  }
}

/** Starts an empty server. `shutDown` ends it as an administrator would; `stop` ends it at once and removes its data. */
export async function startIotdb(
  version: '0.12.0' | '1.0.0' | '2.0.1-beta',
  { properties = '', heap = '768m', jvmOptions = QUICK_START } = {},
) {
  const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-iotdb-'));
  const port = await freePorts();
  const env = { ...process.env, IOTDB_PROPERTIES: properties, IOTDB_HEAP: heap, IOTDB_JVM_OPTIONS: jvmOptions };
  const launcher = (...words) => promisify(execFile)(LAUNCHER, words, { env });
  const stop = () => {
    process.off('exit', stop);
    execFileSync(LAUNCHER, ['kill', folder]);
    rmSync(folder, { recursive: true, force: true });
  };
  await launcher('start', version, folder, String(port));
  process.on('exit', stop);
  return {
    version,
    port,
    folder,
    address: `iotdb://root@127.0.0.1:${port}`,
    shutDown: () => launcher('stop', folder),
    stop,
  };
}
