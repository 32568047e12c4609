// What the recorder and the test share: the folder that the commands run in, and how an outcome is written down.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const project = (...parts) => path.resolve(import.meta.dirname, '../..', ...parts);

export const CASES_FILE = project('test/release/cases.json');
export const readCases = () => JSON.parse(readFileSync(CASES_FILE, 'utf8'));

/** Fills a folder with every input. All cases run in it, so each writes to names of its own. */
export function layOutInputs(folder) {
  const copy = (from, to) => cpSync(project(from), path.join(folder, to), { recursive: true });
  copy('test/fixtures/release/inputs', '.');
  copy('resources/plant.tsfile', 'plant.tsfile');
  for (const name of ['tsfile', 'datadir']) copy(`test/fixtures/${name}`, name);

  // These columns change their type only in the last row, beyond any sample that a reader takes.
  const times = Array.from({ length: 30_000 }, (_, time) => time);
  const write = (name, lines) => writeFileSync(path.join(folder, name), `${lines.join('\n')}\n`);
  write('late.csv', ['time,number,text,absent', ...times.map((time) => `${time},1,2,`), '30000,0.5,off,7']);
  write('late.jsonl', [...times.map((time) => `{"time":${time},"number":1}`), '{"time":30000,"number":0.5,"new":7}']);
}

/** Splits at spaces. A word in single or double quotes may hold spaces. */
const splitWords = (command) =>
  command.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));

/** Text as a list of lines, which reads well in a diff, and anything else in base 64. Neither loses a byte. */
function describeBytes(bytes) {
  const text = bytes.toString();
  return Buffer.from(text).equals(bytes) ? text.split('\n') : { base64: bytes.toString('base64') };
}

const withoutTimesAndSizes = (text) =>
  text.replace(/\b[\d.,]+ (bytes|B|[kKMG]i?B)\b/g, 'SIZE').replace(/\bin [\d.,]+ m?s\b/g, 'in TIME');

/**
 * Runs a step in `folder`, and returns it with its outcome. `tidescope` starts a command line, as in test/support/cli.ts.
 * A step is a command of Tidescope's, `cat FILE` or `ls FOLDER`. Standard error counts only where the step has
 * the key `stderr`, for all of it, or `stderrHolds`, for a phrase of a notice whose other words may change.
 */
export async function runStep(step, folder, tidescope) {
  const { run } = step;
  const [command, ...rest] = splitWords(run);
  if (command === 'cat') return { run, stdout: describeBytes(readFileSync(path.join(folder, rest[0]))) };
  if (command === 'ls') return { run, stdout: readdirSync(path.join(folder, rest[0])).sort() };

  const { code, bytes, stderr } = await tidescope([command, ...rest], { cwd: folder, env: { TZ: 'UTC' } });
  const withoutFolder = (text) => text.replaceAll(folder + path.sep, '');
  const stdout = describeBytes(bytes);
  const outcome = { run, code, stdout: Array.isArray(stdout) ? stdout.map(withoutFolder) : stdout };
  if ('stderr' in step) outcome.stderr = withoutTimesAndSizes(withoutFolder(stderr)).split('\n');
  if ('stderrHolds' in step) outcome.stderrHolds = stderr.includes(step.stderrHolds) ? step.stderrHolds : stderr;
  return outcome;
}
