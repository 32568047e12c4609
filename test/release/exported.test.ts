// Files that release 0.1.0 exported read back as the rows that they were made from.
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'vitest';
import { tidescope } from '../support/cli';
import { fixture } from '../support/files';

/** The file of expected rows, and the options with which to read the export. */
function readingOf(name) {
  if (name === 'tree-v3.tsfile') return ['wide-v3'];
  if (name.startsWith('narrow')) return ['narrow', '--form', 'narrow'];
  // Text formats do not record which columns are tags.
  if (/^table.*\.(csv|jsonl)$/.test(name)) return ['table', '--device-columns', 'site,machine'];
  return [name.startsWith('table') ? 'table' : 'wide'];
}

it.concurrent.for(readdirSync(fixture('release/exported')))('%s reads back whole', async (name, { expect }) => {
  const [rows, ...options] = readingOf(name);
  const file = fixture('release/exported', name);
  const { code, stdout, stderr } = await tidescope(['query', file, ...options, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  expect(stdout).toBe(readFileSync(fixture('release/exported-rows', `${rows}.jsonl`), 'utf8'));
});
