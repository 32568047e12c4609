// Apache's own Java TsFile library, for tests. Suites that use it start with skipIf(lacks('java', 'maven', 'python')).
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { cached } from '../../scripts/cache.mjs';
import { parseRows } from '../support/rows';

export const NEWEST = '2.4.0';

async function python(script, args) {
  const command = ['-B', path.join(import.meta.dirname, script), ...args];
  // Java decodes file names by the locale.
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return (await promisify(execFile)('python3', command, { maxBuffer: 2 ** 29, env })).stdout;
}

/** For each file, each table's rows by its name, and the tree model's wide rows under ''. One JVM reads them all. */
export async function javaTables(files, { lib = NEWEST } = {}) {
  return parseRows(await python('reference.py', ['dump-all', ...files, '--lib', lib]));
}

/** The rows that `tidescope query FILE --format jsonl` must print. For a v3 file pass `lib: '1.3.2'`. */
export async function javaRows(file, { lib = NEWEST, table = undefined } = {}) {
  const [tables] = await javaTables([file], { lib });
  return (table === undefined ? (tables[''] ?? Object.values(tables)[0]) : tables[table]) ?? [];
}

const spell = (value) =>
  typeof value === 'string' || value instanceof Uint8Array ? Buffer.from(value).toString('hex') : String(value);

/** What Java is to write, in order. A column is `name|TYPE|ENCODING|COMPRESSOR`, in a table with `|TAG` or `|FIELD`. */
export class Plan {
  lines = [];

  /** Settings of TSFileConfig, such as `{ MaxNumberOfPointsInPage: 10 }`. */
  constructor(config = {}) {
    for (const [name, value] of Object.entries(config)) this.add('config', `set${name}`, value);
  }

  add(...fields) {
    this.lines.push(fields.join('\t'));
    return this;
  }

  device = (device, columns, { aligned = false } = {}) => this.add(aligned ? 'aligned' : 'series', device, ...columns);
  table = (name, columns) => this.add('table', name, ...columns);
  tuple = (table, time, values) => this.add('tuple', table, time, ...values.map(spell));
  flush = () => this.add('flush');

  row(device, time, values) {
    const cells = Object.entries(values).flatMap(([name, value]) => (value == null ? [] : [name, spell(value)]));
    return cells.length ? this.add('row', device, time, ...cells) : this;
  }
}

/** Writes each plan of `{ [file]: plan }`, all in one JVM. */
export async function javaWrite(plans, { lib = NEWEST } = {}) {
  for (const [file, plan] of Object.entries(plans)) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(`${file}.plan`, plan.lines.join('\n'));
  }
  const files = Object.keys(plans);
  await python('reference.py', ['write', ...files.flatMap((file) => [`${file}.plan`, file]), '--lib', lib]);
  for (const file of files) rmSync(`${file}.plan`);
}

/**
 * A folder with the shapes of test/fixtures/tsfile in other values, in a sub-folder for each page size. Eight releases
 * take minutes to write them, so they are cached until the scripts that make them change.
 */
export function freshSamples(seed, pageSizes) {
  const here = (name) => path.join(import.meta.dirname, name);
  const words = ['--seed', String(seed), '--page-sizes', ...pageSizes.map(String)];
  const hash = createHash('sha256').update(words.join(' '));
  for (const script of ['samples.py', 'reference.py', 'Reference.java']) hash.update(readFileSync(here(script)));
  return cached(`samples-${hash.digest('hex').slice(0, 12)}`, (folder) =>
    execFileSync('python3', ['-B', here('samples.py'), folder, ...words]),
  );
}
