// Names and long texts that Apache's readers cannot take as they come.
import { copyFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert, exportTable, printed, tableOf, TIME } from '../export/support';
import { native } from '../oracle/native';
import { javaTables } from '../oracle/oracle';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { ODD_SERIES_COUNT, writeOddNames } from './odd-names';
import { open, rowsOf } from './store';

const folder = scratchFolder();
const rowOf = (series, nameOf) => ({ time: 1, ...Object.fromEntries(series.map((one) => [nameOf(one), one.value])) });
const storedPath = ({ device, name }) => `${device}.${name}`;
const columnsOf = async (location) => Object.keys((await rowsOf(await open(location)))[0]).slice(1);

describe.each(['tree', 'aligned'])('odd names in the model %s', (model) => {
  it('are read back as they were given', async () => {
    const file = path.join(folder, `own-${model}.tsfile`);
    const series = await writeOddNames(file, model);
    expect(new Set(series.map(({ value }) => value).filter((value) => value >= 0)).size).toBe(ODD_SERIES_COUNT);
    expect(await rowsOf(await open(file))).toEqual([rowOf(series, ({ given }) => given)]);
  });

  it.skipIf(lacks('java', 'maven', 'python'))('are found by their stored names in Java and C++', async () => {
    const file = path.join(folder, `other-${model}.tsfile`);
    const expected = [{ '': [rowOf(await writeOddNames(file, model), storedPath)] }];
    expect.soft(await javaTables([file])).toEqual(expected);
    expect.soft(await native('tsfile', [file])).toEqual(expected);
  });
});

it('shows the stored names of a file that a server has loaded into its data directory', async () => {
  const file = path.join(folder, 'spaces.tsfile');
  await convert(fixture('tsfile-cases', 'spaces-in-names.csv'), file);
  const partition = path.join(folder, 'data/sequence/root.db/1/0');
  mkdirSync(partition, { recursive: true });
  copyFileSync(file, path.join(partition, '1-1-0-0.tsfile'));
  const lastLevels = async (location) => (await columnsOf(location)).map((name) => name.split('.').at(-1));
  expect(await lastLevels(file)).toEqual(['Temp (C)', 'flow rate']);
  expect(await lastLevels(partition)).toEqual(['`Temp (C)`', '`flow rate`']);
});

it.skipIf(lacks('python')).each([
  ['tree', 'TEXT', 480],
  ['tree', 'STRING', 240],
  ['tree', 'TEXT', 3000],
  ['aligned', 'STRING', 240],
  ['aligned', 'STRING', 3000],
])('writes many pages of a %s %s of %i bytes so that C++ reads them', async (model, type, size) => {
  const fields = [TIME, { name: 'root.p.d.text', type }, { name: 'root.p.d.value', type: 'INT32' }];
  const rows = Array.from({ length: Math.ceil(2.5e6 / size) }, (_, row) => [row, `${row}`.padEnd(size, 'x'), row]);
  const location = path.join(folder, `long-${model}-${type}-${size}.tsfile`);
  await exportTable(tableOf(fields, rows), { location, model });
  const [found] = await native('tsfile', [location]);
  expect(found[''].length).toBe(rows.length);
  const expected = printed(fields, rows);
  for (const at of [0, rows.length >> 1, rows.length - 1]) expect(found[''][at]).toEqual(expected[at]);
});

it('says that IoTDB does not load a file that has both a tree and tables', async () => {
  const sources = [path.join(folder, 'only-tree.tsfile'), path.join(folder, 'only-table.tsfile')];
  await writeOddNames(sources[0], 'tree');
  const { notices } = await convert(fixture('rows', 'ha-history.csv'), sources[1]);
  expect(notices).not.toContain('does not load');
  expect((await convert(sources, path.join(folder, 'both.tsfile'))).notices).toContain('does not load');
});
