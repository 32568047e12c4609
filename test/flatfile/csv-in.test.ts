import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert, preview, read } from '../export/support';
import { queryRows, tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { readRows } from '../support/rows';

const folder = scratchFolder();
let serial = 0;

function file(content, name = `${serial++}.csv`) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

const cells = async (content, options = {}) => (await read(file(content), options)).rows.map(Object.values);
const column = async (values, options = {}) => {
  const { rows, types } = await read(file(`time;v\n${values.map((value, row) => `${row};${value}\n`).join('')}`), {
    device: 'd',
    ...options,
  });
  return [types['d.v'], ...rows.map((row) => row['d.v'])];
};

it.each(readdirSync(fixture('csv')).filter((name) => name.endsWith('.csv')))(
  '%s gives its expected rows',
  async (name) => {
    const sibling = (extension) => fixture('csv', name.replace(/csv$/, extension));
    const options = readFileSync(sibling('args'), 'utf8').split(/\s+/).filter(Boolean);
    expect(await queryRows(sibling('csv'), ...options)).toEqual(readRows(sibling('expected.jsonl')));
  },
);

describe('a file as people save it gives the rows of a clean one', () => {
  const HEADER = 'time,Größe,note,ok';
  const LINES = ['2024-01-31 08:00:00,1234.5,prêt €,true', '2024-02-01 13:30:00,-2,x,false'];
  const CLEAN = [HEADER, ...LINES, ''].join('\n');
  const utf16 = Buffer.from(`\uFEFF${CLEAN}`, 'utf16le');
  const dates = (first, second) => CLEAN.replace('2024-01-31 08:00:00', first).replace('2024-02-01 13:30:00', second);
  const semicolons = CLEAN.replaceAll(',', ';');

  it.each(
    Object.entries({
      clean: CLEAN,
      'UTF-8 with a mark': `\uFEFF${CLEAN}`,
      'UTF-16LE': utf16,
      'UTF-16BE': Buffer.from(utf16).swap16(),
      'UTF-16 without a mark': utf16.subarray(2),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line break': CLEAN.trimEnd(),
      tabs: CLEAN.replaceAll(',', '\t'),
      'decimal commas': semicolons.replace('1234.5', '1234,5'),
      'thousands points': semicolons.replace('1234.5', '1.234,5'),
      'thousands commas': CLEAN.replace('1234.5', '"1,234.5"'),
      'a sep= line': `sep=;\n${semicolons}`,
      'a title': `Mill report,,,\nDate,2024-03-01\n\n${CLEAN}`,
      'a row of units': [HEADER, ',mm,,', ...LINES].join('\n'),
      'empty rows': [HEADER, '', LINES[0], ',,,', LINES[1], '', ''].join('\n'),
      'joined dumps': [HEADER, LINES[0], `\uFEFF${HEADER}`, LINES[1]].join('\r\n'),
      'unsorted rows': [HEADER, LINES[1], LINES[0]].join('\n'),
      'all quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
      padding: CLEAN.replaceAll(',', ' , '),
      'trailing separators': CLEAN.replaceAll('\n', ',\n'),
      capitals: CLEAN.replace(/time|true|false/g, (word) => word.toUpperCase()),
      'a German time column': CLEAN.replace('time', 'Zeitstempel'),
      'a time column of any name': CLEAN.replace('time', 'logged at'),
      'date and time apart': CLEAN.replace('time', 'Date,Time').replace(/ (?=\d\d:)/g, ','),
      'day first': dates('31/01/2024 08:00', '01/02/2024 13:30'),
      'month first': dates('1/31/2024 8:00 AM', '2/1/2024 1:30 PM'),
      'dotted dates': dates('31.01.24 08:00', '01.02.24 13:30'),
      'month names': dates('31-Jan-2024 08:00', '"February 1, 2024 13:30"'),
      'Chinese dates': dates('2024年1月31日 8:00', '2024年2月1日 下午1:30'),
      'compact dates': dates('20240131080000', '20240201133000'),
      offsets: dates('2024-01-31T16:00:00.000+08', '2024-02-01T08:30:00-05:00.000'),
      'raw times': dates('1706688000000', '1706794200000'),
    }),
  )('%s', async (_, content) =>
    expect((await read(file(content), { device: 'd' })).rows).toEqual([
      { time: 1706688000000, 'd.Größe': 1234.5, 'd.note': 'prêt €', 'd.ok': true },
      { time: 1706794200000, 'd.Größe': -2, 'd.note': 'x', 'd.ok': false },
    ]),
  );
});

describe('types', () => {
  it.each([
    [
      ['1', '9007199254740993'],
      ['INT64', 1, 9007199254740993n],
    ],
    [
      ['1', '2.5', 'NaN', '1e3'],
      ['DOUBLE', 1, 2.5, 'NaN', 1000],
    ],
    [
      ['9007199254740993', '2.5'],
      ['TEXT', '9007199254740993', '2.5'],
    ],
    [
      ['007', '12'],
      ['TEXT', '007', '12'],
    ],
    [
      ['"1"', '"2"'],
      ['TEXT', '1', '2'],
    ],
    [
      ['1', 'N/A', 'NULL', '2'],
      ['INT64', 1, null, null, 2],
    ],
    [
      ['NA', 'EU', '"null"'],
      ['TEXT', 'NA', 'EU', 'null'],
    ],
    [
      ['1,234', '2,345'],
      ['DOUBLE', 1.234, 2.345],
    ],
    [['2024-02-29'], ['DATE', '2024-02-29']],
    [['01/02/2024'], ['TEXT', '01/02/2024']],
  ])('%j', async (values, expected) => expect(await column(values)).toEqual(expected));

  it('full-width digits and a trailing minus are numbers', async () =>
    expect(await column(['１２．５', '2.25-'])).toEqual(['DOUBLE', 12.5, -2.25]));

  it('a stray word among numbers is pointed out, even in the first row', async () =>
    expect((await read(file('time,v\n1,about 5\n2,6\n'))).notices).toMatch(/Line 2 .*"about 5"/));

  it.each([
    ['gbk', 'cec2b6c8', '温度'],
    ['windows-1251', 'c4e0e2ebe5ede8e5', 'Давление'],
    ['shift_jis', '837c83938376', 'ポンプ'],
    ['windows-1252', 'b043', '°C'],
  ])('text in %s is recognised', async (encoding, hex, text) =>
    expect(
      await read(file(Buffer.concat([Buffer.from('time,v\n1,'), Buffer.from(hex, 'hex')])), { device: 'd' }),
    ).toMatchObject({
      rows: [{ 'd.v': text }],
      notices: expect.stringContaining(encoding),
    }),
  );

  it('can be declared', async () =>
    expect(await column(['007'], { flat: { types: { v: 'INT32' } } })).toEqual(['INT32', 7]));

  it('keep a column that has only nulls', async () => expect(await cells('time,a,b\n1,2,\n')).toEqual([[1, 2, null]]));

  it.each([
    ['2024-01-01 00:00:00.000001', 'us', 1704067200000001],
    ['2024-01-01 00:00:00.000000001', 'ns', 1704067200000000001n],
    ['1.704067200250000000e+12', 'ms', 1704067200250],
    ['1704067200.25', 'ms', 1704067200250],
  ])('the time %s is in %s', async (text, unit, time) =>
    expect(await read(file(`time,a\n${text},1\n`))).toMatchObject({ clock: { unit }, rows: [{ time }] }),
  );

  it('are judged from the whole of a file that is read in threads', async () => {
    const count = 260_000;
    const lines = Array.from({ length: count }, (_, row) => `${row},${row},"two\nlines, ""quoted""",${row},\n`);
    const source = file(Buffer.from(`time,a,b,c,d\n${lines.join('')}${count},0.5,Größe,broken,7\n`, 'latin1'));
    const target = path.join(folder, 'late.tsfile');
    const { rows, notices } = await convert(source, target, {}, { device: 'd' });
    expect(rows).toBe(count + 1);
    expect(notices).toMatch(new RegExp(`Line ${2 * count + 2} .*column c: "broken"`));
    expect((await read(target, { selection: { from: String(count - 1) } })).rows.map(Object.values)).toEqual([
      [count - 1, count - 1, 'two\nlines, "quoted"', String(count - 1), null],
      [count, 0.5, 'Größe', 'broken', 7],
    ]);
  });
});

describe('shapes', () => {
  it('text columns that tell repeated times apart are tags', async () =>
    expect((await read(file('time,site,pump,v\n1,a,x,1\n1,a,y,2\n1,b,,3\n'))).rows).toEqual([
      { time: 1, site: 'a', pump: 'x', v: 1 },
      { time: 1, site: 'a', pump: 'y', v: 2 },
      { time: 1, site: 'b', pump: null, v: 3 },
    ]));

  it('bare names belong to a device named after the file', async () =>
    expect(Object.keys((await read(file('time,PM2.5,Flow (l/s)\n1,2,3\n', 'mill.csv'))).types)).toEqual([
      'time',
      'root.mill.Flow (l/s)',
      'root.mill.`PM2.5`',
    ]));

  it('rows without times are a plain table', async () => {
    const source = file('device,mean\nb,1.5\na,2\n');
    expect((await read(source)).rows).toEqual([
      { device: 'b', mean: 1.5 },
      { device: 'a', mean: 2 },
    ]);
    expect((await read(source, { sql: 'select sum(mean) s from tsfile_table' })).rows).toEqual([{ s: 3.5 }]);
  });

  it('files with one header are one table, and a series target keeps the last value', async () => {
    file('time,v\n1,1\n2,2\n', 'dump0_0.csv');
    file('time;v\n2;2.5\n', 'dump0_1.csv');
    const files = path.join(folder, 'dump0_*.csv');
    const { notices } = await convert(files, path.join(folder, 'dump0.tsfile'));
    expect((await read(files)).rows).toHaveLength(3);
    const { rows } = await read(path.join(folder, 'dump0.tsfile'));
    expect(rows.map(Object.values)).toEqual([
      [1, 1],
      [2, 2.5],
    ]);
    expect(notices).toContain('1 value was replaced');
  });
});

it('warns of integer times that look like seconds, unless their unit is given', async () => {
  const source = file('time,v\n1700000000,1\n');
  expect((await tidescope(['query', source])).stderr).toContain('look like seconds');
  expect((await tidescope(['query', source, '--time-unit', 'ms'])).stderr).toBe('');
});

it('reads plain cells as it reads the same cells padded', async () => {
  const plain = ['-9223372036854775807', '9223372036854775807', '-0', '12'];
  const texts = ['ok', '"ok"', '"a,b"', '"a""b"', 'null', '"null"', 'none', 'normal', '""', '', '5" pipe'];
  const decimals = ['0.1', '-0.0', '123456789.012345', '1234567890.123456', '5.', '7'];
  const rows = Array.from({ length: 60 }, (_, n) => [
    n,
    plain[n % 4],
    decimals[n % 6],
    ['TRUE', 'false', ''][n % 3],
    texts[n % 11],
  ]);
  const spelled = (pad, end) =>
    `time,a,b,c,d${end}${rows.map((row) => row.map((cell) => pad + cell).join() + end).join('')}`;
  const expected = await cells(spelled(' ', '\n'), { device: 'd' });
  expect(expected).toHaveLength(60);
  for (const end of ['\n', '\r\n', '\r']) expect(await cells(spelled('', end), { device: 'd' })).toEqual(expected);
});

describe('bad input is named', () => {
  it.each([
    ['time,v\n01/02/2024,1\n', /Line 2 .*column time: "01\/02\/2024".*--date-order/],
    ['time,v\n1,"1,234"\n', /Line 2 .*column v: "1,234".*--decimal-mark/],
    ['time,v\n1,1\n2,2\nsoon,3\n', /Line 4 .*column time: "soon" is not a time/],
    ['time,v\n2024-01-01,1\n2024-02-30,1\n', /Line 3 .*"2024-02-30"/],
    ['time,v\n1,1\n2,2\n#N/A,3\n', /Line 4 .*is not a time/],
    ['time,v\n1.7E+12,1\n', /Line 2 .*is not a time/],
    ['Time,v(INT32)\n1,1\n2,3000000000\n', /Line 3 .*column v: "3000000000" is not INT32/],
    ['Time,v(DATE)\n1,2024-01-01\n2,x\n', /Line 3 .*column v: "x" is not DATE/],
    ['time,v\n1,1\n2,2\n3,3,4\n', /Line 4 .*more cells/],
    ['time,v\n1,1\n2,2\n3,"open\n4,4\n', /Line 4 .*never closed/],
    [Buffer.concat([Buffer.from('time,v\n1,温度温度\n2,'), Uint8Array.of(0xff, 10)]), /Line 3 .*not UTF-8/],
    ['', /is empty/],
    ['PK\x03\x04', /spreadsheet/],
  ])('%j', (content, message) => expect(read(file(content))).rejects.toThrow(message));

  it('and the options settle it', async () => {
    const source = file('when|v\n01/02/2024|1,234\n');
    expect((await tidescope(['query', source])).code).toBe(1);
    const options =
      '--date-order mdy --decimal-mark , --time-column when --separator | --header-row 1 --device d --column-type v=float';
    expect(await queryRows(source, ...options.split(' '))).toEqual([{ time: Date.UTC(2024, 0, 2), 'd.v': 1.234 }]);
  });
});

describe('the preview', () => {
  it('shows what was detected, as choices that read the same rows', async () => {
    const location = file(Buffer.from('Bericht\nZeit;Größe\n31.01.2024 08:00;1,5\n', 'latin1'), 'kessel.csv');
    const found = await preview(location);
    expect(found).toMatchObject({
      shape: 'wide',
      rows: [['2024-01-31 08:00:00.000', '1.5']],
      source: {
        timeColumn: 'Zeit',
        device: 'root.kessel',
        flat: { encoding: 'windows-1252', separator: ';', headerRow: 2, decimalMark: ',', dateOrder: 'dmy' },
      },
    });
    expect((await read(location, found.source)).rows).toEqual((await read(location)).rows);
  });

  it('shows the lines of a file that cannot be read', async () =>
    expect(await preview(file('time,v\n01/02/2024,1\n'))).toMatchObject({
      lines: ['time,v', '01/02/2024,1'],
      problem: { code: 'ambiguous' },
    }));
});

it('joins the series of files whose columns differ, and the later name wins in a series target', async () => {
  const files = [
    file('time,root.a.d.y,root.a.d.x\n2,no,2.5\n3,,3.5\n', 'union-b.csv'),
    file('time,root.a.d.x\n1,1.5\n2,9.5\n', 'union-a.csv'),
  ];
  const expected = [
    [1, 1.5, null],
    [2, 2.5, 'no'],
    [3, 3.5, null],
  ];
  expect((await read(files)).rows.map(Object.values)).toEqual(expected.toSpliced(1, 0, [2, 9.5, null]));
  await convert(files, path.join(folder, 'union.tsfile'));
  expect((await read(path.join(folder, 'union.tsfile'))).rows.map(Object.values)).toEqual(expected);
  await expect(read([...files, file('time,z\n1700000000000000000,1\n', 'union-c.csv')])).rejects.toThrow('--time-unit');
  await expect(read([...files, file('a,b\nx,y\n')])).rejects.toThrow('other columns');
});

it("takes IoTDB's Device for the device, beside a measurement called device_name", async () => {
  const { rows } = await read(file('Time,Device,device_name(INT32)\n1,root.a.d,7\n'));
  expect(rows).toEqual([{ time: 1, 'root.a.d.device_name': 7 }]);
});

it('finds nothing odd in a column of texts that begins with an empty one or a dash', async () => {
  const { rows, notices } = await read(file('time,a,b\n1,"",-\n2,x,y\n'));
  expect(rows.map(Object.values)).toEqual([
    [1, '', '-'],
    [2, 'x', 'y'],
  ]);
  expect(notices).toBe('');
});

it('opens a folder of them, past a note and an empty file', async () => {
  mkdirSync(path.join(folder, 'dumps'));
  file('Exported on Monday.', 'dumps/readme.txt');
  await expect(read(path.join(folder, 'dumps'))).rejects.toThrow('no TsFile');
  file('time,root.a.x\n1,5\n', 'dumps/a.csv');
  file('', 'dumps/b.csv');
  file('time,root.a.x\n2,6\n', 'dumps/c.csv');
  const { rows, notices } = await read(path.join(folder, 'dumps'));
  expect(rows.map((row) => row['root.a.x'])).toEqual([5, 6]);
  expect(notices).toContain('b.csv is empty');
});
