// The processor time of one sum on a warm Spark and on the desktop. Processor time does not depend on how many cores
// the JVM, Python and the decoder spread over. It is read from /proc, so this runs on Linux only.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { startSpark } from '../test/support/spark.mjs';
import { SUM } from './peers.mjs';
import { benchFile, lastNumber, measure, median, requireAgreement, RUNS, tidescope } from './tools.mjs';

const ROWS = 10_000_000;
const TICKS_PER_SECOND = 100;
const [SESSION, OWN_TICKS, CHILDREN_TICKS] = [3, [11, 13], [13, 15]];

function statOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
  } catch {
    return [];
  }
}

/** Of the commands that this process has run, and of all in the server's session. */
function processorSeconds(session) {
  const members = readdirSync('/proc')
    .map(statOf)
    .filter((stat) => stat[SESSION] === session);
  const ticks = [
    ...statOf('self').slice(...CHILDREN_TICKS),
    ...members.flatMap((stat) => [...stat.slice(...OWN_TICKS), ...stat.slice(...CHILDREN_TICKS)]),
  ];
  return ticks.reduce((sum, count) => sum + count, 0) / TICKS_PER_SECOND;
}

export async function spark() {
  const file = benchFile('table');
  const { from } = JSON.parse(measure(tidescope('info', file, '--json')).output);
  const server = await startSpark({ env: { TIDESCOPE_CLI: tidescope()[1] } });
  async function cost(...options) {
    const [node, ...words] = tidescope('query', file, SUM, '--format', 'csv', ...options);
    const seconds = [];
    let answer;
    for (let run = 0; run <= RUNS; run++) {
      const before = processorSeconds(server.pid);
      answer = lastNumber((await promisify(execFile)(node, words)).stdout);
      seconds.push(processorSeconds(server.pid) - before);
    }
    return { answer, seconds: median(seconds.slice(1)) };
  }
  async function rate(...options) {
    const [whole, few] = [await cost(...options), await cost('--to', String(from), ...options)];
    const millions = ROWS / (whole.seconds - few.seconds) / 1e6;
    const text = `${millions.toFixed(1)} M rows a second per core, after ${few.seconds.toFixed(1)} s for any query`;
    return { text, answer: whole.answer };
  }
  try {
    const [there, here] = [await rate('--spark', server.address), await rate()];
    requireAgreement('Sum on Spark', there.answer, here.answer);
    console.log(`| Sum of \`table\` on Spark | ${there.text} | The desktop: ${here.text} | | | |`);
  } finally {
    server.stop();
  }
}
