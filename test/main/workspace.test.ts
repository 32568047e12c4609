import { cpSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { readWorkspace, writeWorkspace } from '../../src/main/workspace-file';
import { serversOf, withAbsolutePaths, withRelativePaths } from '../../src/main/workspace-paths';
import { fixture, scratchFolder } from '../support/files';

const scratch = scratchFolder();
const at = (...parts) => path.join(scratch, ...parts);
const tabOf = (location, more = {}) => ({ source: { locations: [location], ...more }, selection: {} });
const stored = (tabs, more = {}) =>
  JSON.stringify({ format: 'tidescope-workspace', version: 1, activeTab: 0, tabs, ...more });

function read(content) {
  writeFileSync(at('given.tidescope'), content);
  return readWorkspace(at('given.tidescope'));
}

it('follows its files when their folder is moved, and holds no password', async () => {
  mkdirSync(at('before', 'views'), { recursive: true });
  const tabs = [
    { ...tabOf(at('before', 'data', '泵 1.csv'), { revision: 5, version: 'v' }), charted: ['a'], sqlText: 'select 1' },
    tabOf('iotdb://root:hunter2@plant:6667', { connection: { caFile: at('before', 'views', 'ca.pem') } }),
  ];
  await writeWorkspace(at('before', 'views', 'a.tidescope'), { tabs, activeTab: 1 });
  expect(readFileSync(at('before', 'views', 'a.tidescope'), 'utf8')).not.toMatch(/hunter2|before/);
  cpSync(at('before'), at('after'), { recursive: true });
  expect(await readWorkspace(at('after', 'views', 'a.tidescope'))).toEqual({
    activeTab: 1,
    tabs: [
      { ...tabOf(at('after', 'data', '泵 1.csv')), charted: ['a'], sqlText: 'select 1' },
      tabOf('iotdb://root@plant:6667', { connection: { caFile: at('after', 'views', 'ca.pem') } }),
    ],
    servers: [[], ['iotdb://root@plant:6667']],
  });
});

it('opens a file of version 1 whole', async () => {
  const file = fixture('workspace-1.tidescope');
  const { tabs } = await readWorkspace(file);
  cpSync(file, at('pinned.tidescope'));
  await writeWorkspace(at('pinned.tidescope'), await readWorkspace(at('pinned.tidescope')));
  expect(JSON.parse(readFileSync(at('pinned.tidescope'), 'utf8')).tabs).toEqual(
    JSON.parse(readFileSync(file, 'utf8')).tabs,
  );
  expect(tabs[0].source.locations).toEqual([path.resolve('resources/plant.tsfile')]);
});

it('names the servers of series from other tabs too', async () => {
  const guests = [{ id: 1, ...tabOf('iotdb://root:secret@plant:6667') }];
  expect((await read(stored([{ ...tabOf('a.csv'), guests }]))).servers).toEqual([['iotdb://root@plant:6667']]);
});

it('takes no statement to run from a file, and no password', async () => {
  const sql = { text: 'delete database root.**', confirmed: true };
  const { tabs } = await read(stored([{ ...tabOf('iotdb://root:secret@plant:6667'), sql, steps: {} }]));
  expect(tabs).toEqual([tabOf('iotdb://root@plant:6667')]);
});

it.each([
  ['with a byte order mark', (text) => `\ufeff${text}`],
  ['as UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['as big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['as UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
])('reads a file saved %s', async (_, save) => {
  expect((await read(save(stored([tabOf('./泵.csv')])))).tabs).toEqual([tabOf(at('泵.csv'))]);
});

it.each([
  ['', /not a workspace, or is cut short/],
  [stored([tabOf('a')]).slice(0, -9), /cut short/],
  [Buffer.from(stored([tabOf('é')]), 'latin1'), /not a workspace/],
  ['{"version": 1, "tabs": []}', /not a workspace of Tidescope/],
  [stored([], { version: 2 }), /version 2, which needs a newer/],
  [stored([]), /damaged at tabs/],
  [stored([{ ...tabOf('a'), zoom: { from: 'x', to: '1' } }]), /damaged at tabs.0.zoom.from/],
  [stored([tabOf('a', { connection: { keytab: 1 } })]), /damaged at connection/],
])('names what is wrong with a file (%#)', async (content, expected) => {
  await expect(read(content)).rejects.toThrow(expected);
});

it('refuses a file past its limit, an address and a missing file', async () => {
  writeFileSync(at('large.tidescope'), '');
  truncateSync(at('large.tidescope'), 33e6);
  await expect(readWorkspace(at('large.tidescope'))).rejects.toThrow('at most 32 MB');
  await expect(readWorkspace('hdfs://plant/a.tidescope')).rejects.toThrow('is an address');
  await expect(readWorkspace(at('none.tidescope'))).rejects.toThrow('cannot be read');
});

it('never replaces a source, or a workspace that the user was not asked about', async () => {
  mkdirSync(at('names'));
  const source = at('names', 'data.csv');
  writeFileSync(source, 'time\n');
  const workspace = { tabs: [tabOf(source)], activeTab: 0 };
  expect(await writeWorkspace(source, workspace)).toBe(`${source}.tidescope`);
  await expect(writeWorkspace(source, workspace)).rejects.toThrow('exists already');
  await expect(writeWorkspace(at('names', 'no', 'a.tidescope'), workspace)).rejects.toThrow('was not saved');
  expect(readFileSync(source, 'utf8')).toBe('time\n');
  expect(readdirSync(at('names'))).toEqual(['data.csv', 'data.csv.tidescope']);
});

describe('on Windows', () => {
  const homeAt = (folder) => ({ folder, path: path.win32 });

  it.each([
    ['C:\\work', 'C:\\work\\runs\\*.tsfile', './runs/*.tsfile', []],
    ['C:\\work', 'C:\\data\\a.csv', '../data/a.csv', []],
    ['C:\\work', 'D:\\a.csv', 'D:\\a.csv', []],
    ['\\\\nas\\team\\work', '\\\\nas\\team\\a.csv', '../a.csv', []],
    ['\\\\nas\\team\\work', '\\\\nas\\other\\a.csv', '\\\\nas\\other\\a.csv', ['\\\\nas\\other\\a.csv']],
  ])('from %s, %s is stored as %s', (folder, file, relative, servers) => {
    const home = homeAt(folder);
    expect(withRelativePaths({ locations: [file] }, home).locations).toEqual([relative]);
    const opened = withAbsolutePaths({ locations: [relative] }, home);
    expect([opened.locations, serversOf(opened, home)]).toEqual([[file], servers]);
  });

  it('takes a share that is spelled with forward slashes for a server', () => {
    const home = homeAt('C:\\work');
    expect(serversOf(withAbsolutePaths({ locations: ['//nas/team/a.csv'] }, home), home)).toHaveLength(1);
  });
});
