// What the benchmarks share: the files, the commands, measuring and reporting.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { cached } from '../scripts/cache.mjs';

export const ROOT = path.resolve(import.meta.dirname, '..');
export const RUNS = Number(process.env.BENCH_RUNS ?? 5);
export const SCRATCH = mkdtempSync(path.join(tmpdir(), 'tidescope-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

const here = (name) => path.join(import.meta.dirname, name);
const output = ([program, ...words], options) =>
  execFileSync(program, words, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });

export const tidescope = (...words) => [
  process.execPath,
  process.env.BENCH_CLI ?? path.join(ROOT, 'dist/cli.js'),
  ...words,
];

export function javaPeer(...words) {
  const script =
    'import json, pathlib, sys, reference; print(json.dumps(reference.java("2.4.0", pathlib.Path(sys.argv[1]))))';
  javaPeer.command ??= JSON.parse(
    output(['python3', '-B', '-c', script, here('Bench.java')], { cwd: path.join(ROOT, 'test/oracle') }),
  );
  return [...javaPeer.command, ...words];
}

/** `table`, `tree` or `many`, written once by Apache's Java library. */
export function benchFile(shape, scale = 1) {
  const name = `${shape}.tsfile`;
  const make = (folder) => output(javaPeer('make', shape, path.join(folder, name), String(scale)), { stdio: 'pipe' });
  return path.join(cached(`bench-${shape}-${scale}`, make), name);
}

/** A folder of that many files, each with a minute of 20,000 series, written once by Apache's Java library. */
export const fleetFolder = (files) =>
  cached(`bench-fleet-${files}`, (folder) =>
    output(javaPeer('make', 'fleet', folder, String(files)), { stdio: 'pipe' }),
  );

export const measure = (command) => JSON.parse(output(['python3', here('measure.py'), ...command]));

export const percentile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.ceil(numbers.length * share) - 1];
export const median = (numbers) => percentile(numbers, 0.5);

/** Runs the commands in turn, `runs` times after one unmeasured round. `before` runs ahead of each command. */
export function race(commands, { runs = RUNS, before = () => {} } = {}) {
  const round = () => commands.map((command, at) => (before(at), measure(command)));
  round();
  const rounds = Array.from({ length: runs }, round);
  return commands.map((_, at) => ({
    seconds: median(rounds.map((results) => results[at].seconds)),
    bytes: Math.max(...rounds.map((results) => results[at].bytes)),
    output: rounds[0][at].output,
  }));
}

export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
export const cost = ({ seconds, bytes }) => `${seconds.toFixed(2)} s${bytes ? `, ${megabytes(bytes)}` : ''}`;

/** Prints one row of a Markdown table. */
export function report(work, ours, other, result, target, met) {
  console.log(`| ${work} | ${ours} | ${other} | ${result} | ${target} | ${met ? 'met' : 'missed'} |`);
}

export function reportRatio(work, ours, otherName, other, limit) {
  const ratio = ours.seconds / other.seconds;
  report(work, cost(ours), `${otherName}: ${cost(other)}`, ratio.toFixed(2), `at most ${limit}`, ratio <= limit);
}

export const reportMemory = (work, result, limit) =>
  report(work, cost(result), '', megabytes(result.bytes), `under ${megabytes(limit)}`, result.bytes < limit);

export function requireAgreement(work, ours, theirs) {
  // Sums of 50 million floats differ in their last digits with the order of adding.
  if (!(Math.abs(ours - theirs) <= Math.abs(theirs) * 1e-9))
    throw new Error(`${work}: we got ${ours}, the peer ${theirs}.`);
}

export const lastNumber = (text) => Number(text.trim().split(/\s+/).at(-1));

/** The numbers in one column of a command's CSV. */
export const column = ({ output }, at) =>
  output
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',').at(at)));
export const addUp = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
