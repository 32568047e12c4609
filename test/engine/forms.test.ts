import { describe, expect, it } from 'vitest';
import { queryRows, tidescope } from '../support/cli';
import { fixture } from '../support/files';

const EXAMPLE = fixture('tsfile/v4-2.4.0-example.tsfile');
const NAMES = fixture('tsfile/v4-2.4.0-names.tsfile');
const TABLES = fixture('tsfile/v4-2.4.0-tables.tsfile');
const [ONE, TWO] = ['root.ln.wf01.wt01', 'root.ln.wf02.wt02'];

describe('the forms', () => {
  it('gives the example 6 wide rows, with columns by name', async () => {
    const rows = await queryRows(EXAMPLE);
    expect(rows.map(({ time }) => time)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(Object.keys(rows[0])).toEqual([
      'time',
      `${ONE}.status`,
      `${ONE}.temperature`,
      `${TWO}.hardware`,
      `${TWO}.status`,
    ]);
  });

  it.each([1, 3])('gives it 8 narrow rows by time, then device, in %i partitions', async (partitions) => {
    const rows = await queryRows(EXAMPLE, '--form', 'narrow', '--partitions', String(partitions));
    expect(Object.keys(rows[0])).toEqual(['time', 'device_name', 'hardware', 'status', 'temperature']);
    expect(rows.map(Object.values)).toEqual([
      [1, ONE, null, true, 2.2],
      [1, TWO, null, true, null],
      [2, ONE, null, null, 2.2],
      [2, TWO, 'aaa', false, null],
      [3, ONE, null, true, 2.1],
      [4, TWO, 'bbb', true, null],
      [5, ONE, null, false, null],
      [6, TWO, 'ccc', null, null],
    ]);
  });

  it('unfolds the device path, padding with nulls', async () => {
    const [first] = await queryRows(EXAMPLE, '--unfold', 'group,field,device,part');
    expect(Object.entries(first).slice(0, 5)).toEqual([
      ['time', 1],
      ['group', 'ln'],
      ['field', 'wf01'],
      ['device', 'wt01'],
      ['part', null],
    ]);
  });

  it('says how many names an unfolding needs', async () => {
    const { code, stderr } = await tidescope(['query', EXAMPLE, '--unfold', 'a,b']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('needs 3 level names')]);
  });

  it('adds the missing pairs as null columns', async () => {
    const rows = await queryRows(EXAMPLE, '--all-columns');
    expect(Object.keys(rows[0])).toHaveLength(7);
    expect(rows.flatMap((row) => [row[`${ONE}.hardware`], row[`${TWO}.temperature`]])).toEqual(Array(12).fill(null));
  });

  it('keeps only the rows of the selected series and times', async () => {
    const rows = await queryRows(
      EXAMPLE,
      '--series',
      'root.**.hardware',
      '--from',
      '3',
      '--to',
      '1970-01-01 00:00:00.006',
    );
    expect(rows.map(Object.values)).toEqual([
      [4, 'bbb'],
      [6, 'ccc'],
    ]);
  });

  it('keeps a series called device_name apart from the device column', async () => {
    const rows = await queryRows(NAMES, '--form', 'narrow', '--series', 'root.a.*');
    expect(rows[0]).toMatchObject({ device_name: 'root.a', 'device_name(INT32)': expect.any(Number) });
  });

  it('shows the first table with a notice, and gives each of its devices its own wide columns', async () => {
    const { stderr } = await tidescope(['query', TABLES, '--to', '0']);
    expect(stderr).toContain('Showing the table meters; other tables: weather.');
    const [narrow, wide] = await Promise.all([queryRows(TABLES), queryRows(TABLES, '--form', 'wide')]);
    expect(Object.keys(narrow[0]).slice(0, 5)).toEqual(['time', 'site', 'device', 'on', 'count']);
    expect(Object.keys(wide[0])).toHaveLength(1 + 6 * 10);
    const totals = (rows, name) => rows.flatMap((row) => row[name] ?? []);
    expect(totals(wide, 'meters.`a.b`.c.total')).toEqual(
      totals(
        narrow.filter(({ site }) => site === 'a.b'),
        'total',
      ),
    );
  });
});
