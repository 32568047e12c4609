// IoTDB 0.10, whose server Maven does not have, and faults that a real server cannot be made to show on demand.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { toErrorRecord } from '../../src/core/model/errors';
import { createTask } from '../../src/core/model/task';
import { tidescope } from '../support/cli';
import { viewOf } from '../support/engine';
import { lacks } from '../support/requirements';
import { convert, engine, failure, folder, rowsOf, START, textFile } from './support';

const JARS = path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'tidescope', 'iotdb-rpc-0.10.1');
const ARTIFACTS = [
  'org.apache.iotdb:service-rpc:0.10.1',
  'org.apache.thrift:libthrift:0.13.0',
  'org.slf4j:slf4j-api:1.7.30',
];

function cachedJar(artifact) {
  const jar = path.join(JARS, `${artifact.split(':').slice(1).join('-')}.jar`);
  const words = ['-q', '-B', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${JARS}`];
  if (!existsSync(jar)) execFileSync('mvn', words, { cwd: folder });
  return jar;
}

const fileOf = (...series) =>
  textFile(
    `${series[0]}.csv`,
    `time,${series}\n${[0, 1].map((at) => `${START + at},${series.map(() => at + 0.5)}\n`).join('')}`,
  );

describe.skipIf(lacks('java', 'maven'))('a mock of IoTDB 0.10', () => {
  const printed = [];
  const pointsOf = (series) => printed.filter((line) => line.startsWith(series));
  let [child, address] = [];
  beforeAll(async () => {
    const classPath = ARTIFACTS.map(cachedJar).join(path.delimiter);
    const words = ['-XX:TieredStopAtLevel=1', '-cp', classPath, path.join(import.meta.dirname, 'Mock010.java')];
    child = spawn('java', words, { stdio: ['ignore', 'pipe', 'ignore'] });
    const lines = createInterface(child.stdout).on('line', (line) => printed.push(line));
    const [port] = await once(lines, 'line', { signal: AbortSignal.timeout(60_000) });
    address = `iotdb://127.0.0.1:${port}`;
  });
  afterAll(() => void child?.kill());

  test('is written to, after waiting while it is short of memory', async () => {
    const { points, notices } = await convert(fileOf('root.a.busy.v'), address);
    expect(points).toBe(2);
    // The first wait is for a listing, and the second for the insert.
    expect(notices).toEqual([30, 120].map((seconds) => expect.stringMatching(`413.; waiting.* ${seconds} s`)));
    await expect
      .poll(() => pointsOf('root.a.busy'))
      .toEqual([`root.a.busy.v ${START} 0.5`, `root.a.busy.v ${START + 1} 1.5`]);
  });

  test('stops waiting on cancel', async () => {
    const controller = new AbortController();
    const task = createTask({ signal: controller.signal, notify: () => controller.abort() });
    const request = { view: viewOf(fileOf('root.a.stuck.v')), target: { location: address } };
    expect(await engine.handle('export', request, task).catch(toErrorRecord)).toMatchObject({ code: 'cancelled' });
  });

  test('has a failure anywhere in its list reported, and all that is not written saved', async () => {
    const refused = path.join(folder, 'rest.jsonl');
    const source = fileOf('root.b.d.good', 'root.b.d.bad', 'root.b.gone.v', 'root.b.later.v');
    const { message } = await failure(convert(source, address, { refused }));
    expect(message).toMatch(
      /Written: 2 points of 1 series\. Not written: 4 points.*perhaps written: 2 points.*Saved 6/,
    );
    expect(await rowsOf(refused)).toEqual(await rowsOf(source, { patterns: ['root.b.*.bad', 'root.b.*.v'] }));
  });
});

test.each([['--dry-run'], ['--refused', 'rest.csv']])('%s is wrong usage for a file', async (...flags) => {
  const [source, target] = [fileOf('root.a.d.v'), path.join(folder, 'never.tsfile')];
  const { code, stderr } = await tidescope(['convert', source, target, ...flags], { cwd: folder });
  expect([code, existsSync(target)]).toEqual([2, false]);
  expect(stderr).toContain('is only for a write to IoTDB');
});
