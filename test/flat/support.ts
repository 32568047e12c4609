import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { formatTime } from '../../src/core/model/time-text';
import { read } from '../export/support';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { parseRows } from '../support/rows';

/** Writers of files and folders in a scratch folder. Call it at the top level. */
export function scratchFiles() {
  const root = scratchFolder();
  let serial = 0;
  const folder = (files = {}) => {
    const made = path.join(root, String(serial++));
    mkdirSync(made);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(made, name)), { recursive: true });
      writeFileSync(path.join(made, name), Array.isArray(content) ? `${content.join('\n')}\n` : content);
    }
    return made;
  };
  return {
    folder,
    file: (content, name = 'log.csv') => path.join(folder({ [name]: content }), name),
    target: (name) => path.join(folder(), name),
  };
}

/** The header and the rows of a form, each as one text with commas. A null is empty. */
export async function linesOf(location, form, options = {}) {
  const { types, rows } = await read(location, { ...options, selection: { form, ...options.selection } });
  return [Object.keys(types).join(), ...rows.map((row) => Object.values(row).join())];
}

async function query(location, args) {
  const form = args.includes('--form') ? [] : ['--form', 'narrow'];
  const done = await tidescope(['query', location, ...args, ...form, '--format', 'jsonl', '--time-format', 'iso']);
  return { ...done, rows: parseRows(done.stdout) };
}

function expectSum(rows, total) {
  const sums = Object.keys(rows[0]).map((name) =>
    rows.reduce((sum, row) => sum + (typeof row[name] === 'number' ? row[name] : 0), 0),
  );
  expect(sums).toContainEqual(expect.closeTo(total, 5));
}

function expectFacts({ rows, stderr }, facts) {
  expect(rows).toHaveLength(facts.rows);
  expect(stderr.toLowerCase()).toContain((facts.says ?? '').toLowerCase());
  expect(Object.keys(rows[0])).toEqual(expect.arrayContaining(facts.columns ?? []));
  if ('sum' in facts) expectSum(rows, facts.sum);
  for (const [label, total] of Object.entries(facts.groups ?? {})) {
    const hasLabel = (row) => Object.values(row).some((cell) => typeof cell === 'string' && cell.includes(label));
    expectSum(rows.filter(hasLabel), total);
  }
  const times = rows.map(({ time }) => Date.parse(time));
  if (facts.first) expect(Math.min(...times)).toBe(Date.parse(facts.first));
  if (facts.last) expect(Math.max(...times)).toBe(Date.parse(facts.last));
}

/**
 * A test for each case of a folder's cases.json. A case names a `file` and its `args`, and is read in the narrow form
 * unless they say otherwise. It may state how many `rows` there are, what one column adds up to (`sum`), the `first` and
 * `last` instant, `columns` that must be there, the sum over the rows that have a label (`groups`), a word on standard
 * error (`says`) or in a refusal (`refuses`), that a TsFile made from it has the same sum (`stores`: true, or further
 * options), and that a line cannot be read (`skips`).
 */
export function testCases(folderName) {
  const { target } = scratchFiles();
  const cases = JSON.parse(readFileSync(fixture(folderName, 'cases.json'), 'utf8'));
  it.concurrent.each(cases.map((facts) => [facts.file, facts.args ?? '', facts]))(
    '%s %s',
    async (file, given, facts) => {
      const location = fixture(folderName, file);
      const args = given.split(' ').filter(Boolean);
      const done = await query(location, args);
      if (facts.refuses) return expect([done.code, done.stderr]).toEqual([1, expect.stringContaining(facts.refuses)]);
      expect(facts.skips ? [0, 1] : [0], done.stderr).toContain(done.code);
      expectFacts(done, facts);
      if (!facts.stores) return;
      const stored = target('stored.tsfile');
      const further = facts.stores === true ? [] : facts.stores.split(' ');
      expect((await tidescope(['convert', location, stored, ...args, ...further])).code).toBe(0);
      expectSum((await query(stored, [])).rows, facts.sum);
    },
  );
}

/** What a file holds as saved, with its time sought as the window seeks it. Each row is one text, and a null is empty. */
export async function shownRows(location, options = {}) {
  const found = await read(location, {
    seeksTime: true,
    ...options,
    selection: { form: 'rows', ...options.selection },
  });
  const { types, clock, rows } = found;
  const show = ([name, cell]) =>
    types[name] === 'TIMESTAMP' && cell !== null ? formatTime(BigInt(cell), clock).replace(/\.0+$/, '') : cell;
  return { ...found, names: Object.keys(types), lines: rows.map((row) => Object.entries(row).map(show).join('|')) };
}
