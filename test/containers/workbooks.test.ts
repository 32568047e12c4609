import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { judgeFormat, spellSerial } from '../../src/core/formats/xlsx/dates';
import { createTask } from '../../src/core/model/task';
import { exportTable, preview, printed, read, tableOf, TIME } from '../export/support';
import { scratchFiles } from '../flat/support';
import { tidescope } from '../support/cli';
import { lacks } from '../support/requirements';
import { buildWorkbook, buildZip } from './build-workbook';
import { peers, pythonWithSheets } from './support';

const { file, target } = scratchFiles();
const readSaved = (location, flat = {}) => read(location, { flat, selection: { form: 'rows' } });
const textCell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const HEADER = `<row>${textCell('time')}${textCell('v')}</row>`;
const MAY = Date.UTC(2024, 4, 1, 10);

describe.skipIf(lacks('python'))('with other libraries', () => {
  beforeAll(() => void pythonWithSheets());

  it.each(['1900', '1904'])('a workbook of the %s system is read', async (system) => {
    const book = target('plant.xlsx');
    peers('write_plant', book, system);
    const { rows, notices } = await readSaved(book);
    const nulls = { Flow: null, On: null, Due: null, Delay: null };
    expect(rows).toEqual([
      { Time: MAY + 123, Flow: 2.5, Code: '007', On: true, Due: '2024-02-29', Delay: 12 },
      { Time: Date.UTC(2024, 4, 2) - 1, Code: '1,5', ...nulls },
      { Time: Date.UTC(2024, 4, 2) + 1000, Code: 'a\x01<&>\n_x0041_', ...nulls },
    ]);
    expect(notices).toContain('C6, with #DIV/0!');
    expect(notices).toContain('"Readings" of plant.xlsx is read. It also has "Shifts & breaks";');
    const { sheets } = await preview(book);
    expect(sheets).toEqual({ names: ['Empty', 'Readings', 'Shifts & breaks'], first: 'Readings' });
    const types = { Start: 'TEXT', Length: 'TEXT' };
    const shifts = await readSaved(book, { sheet: 'shifts & breaks', types });
    expect(shifts.rows).toEqual([{ Name: 'Early', Start: '06:30:00', Length: '30:00:00.500' }]);
    await expect(readSaved(book, { sheet: 'Nope' })).rejects.toThrow(/no sheet "Nope"; it has "Empty", "Readings"/);
  });

  it('an export has real dates, no formula and every digit', async () => {
    const types = { n: 'INT64', x: 'DOUBLE', '=note': 'TEXT', day: 'DATE', on: 'BOOLEAN', sum: 'DECIMAL' };
    const fields = [TIME, ...Object.entries(types).map(([name, type]) => ({ name, type }))];
    const rows = [
      [BigInt(MAY + 1) * 1000n, 999_999_999_999_999n, 0.1 + 0.2, '=1+1', 20240229, true, '1.50'],
      [BigInt(MAY) * 1000n + 7n, 2n ** 63n - 1n, NaN, ' <a>\r\n', 18991231, null, '1234567890123.456'],
    ];
    const book = target('out.xlsx');
    const notices = [];
    const table = { ...tableOf(fields, rows), clock: { unit: 'us', zone: 'Europe/Berlin' } };
    await exportTable(table, { location: book }, createTask({ notify: ({ message }) => notices.push(message) }));
    const [header, first, second] = peers('read_cells', book).map((cells) => cells.join('|'));
    expect(header).toBe('s time|s n|s x|s =note|s day|s on|s sum');
    expect(first).toBe(
      'd 2024-05-01 12:00:00.001000|n 999999999999999|n 0.30000000000000004|s =1+1|d 2024-02-29 00:00:00|b True|n 1.5',
    );
    expect(second).toBe(
      's 2024-05-01 12:00:00.000007|s 9223372036854775807|s NaN|s  <a>\r\n|s 1899-12-31||s 1234567890123.456',
    );
    expect(notices.join()).toMatch(/whole milliseconds.*15 digits.*NaN/);
  });
});

it('an export reads back as it was', async () => {
  const types = { n: 'INT64', x: 'DOUBLE', note: 'TEXT', bytes: 'BLOB', day: 'DATE' };
  const fields = [TIME, ...Object.entries(types).map(([name, type]) => ({ name, type }))];
  const notes = ['12', '=A1', 'true', 'null', ' a\tb\r\n"', '\0_x000D_😀'];
  const rows = notes.map((note, at) => {
    const x = [NaN, -Infinity, 1e-300, 0.1, 1e21, null][at];
    return [BigInt(MAY + at), at % 2 ? -(2n ** 63n) : 5n, x, note, Uint8Array.of(at), 20240229];
  });
  rows.splice(
    3,
    0,
    fields.map(() => null),
  );
  const book = target('out.xlsx');
  await exportTable(tableOf(fields, rows), { location: book });
  expect((await readSaved(book)).rows).toEqual(printed(fields, rows));
});

it('a table goes on over a second sheet, and is one table again', async () => {
  const book = target('long.xlsx');
  const sql = 'select range as n from range(1048580)';
  const written = await tidescope(['convert', file('time,v\n1,1\n'), book, '--sql', sql]);
  expect(written.stderr).toContain('over 2 sheets');
  const query = ['query', book, 'select count(*), sum(n) from tsfile_table', '--format', 'csv'];
  const whole = await tidescope(query);
  expect([whole.stdout.split('\n')[1], whole.stderr]).toEqual([`1048580,${(1048580 * 1048579) / 2}`, '']);
  expect((await readSaved(book, { sheet: 'Data part 2' })).rows).toHaveLength(5);
});

it.each([
  [Array.from({ length: 16_385 }, (_, at) => ({ name: `c${at}`, type: 'INT32' })), [], /16,384 columns.*16,385/],
  [[{ name: 'note', type: 'TEXT' }], [['a'], ['a'.repeat(32_768)]], /32,767 characters, and row 2 of note/],
])('what a sheet cannot hold is refused, and leaves no file (%#)', async (fields, rows, message) => {
  const book = target('out.xlsx');
  await expect(exportTable(tableOf(fields, rows), { location: book })).rejects.toThrow(message);
  expect(existsSync(book)).toBe(false);
});

it('a formula without a result is null, with a warning', async () => {
  const header = HEADER.replace('</row>', `${textCell('w')}</row>`);
  const last = '<row><c><v>1.7145576E+12</v></c><c><f>A1</f><v/></c><c><v>9</v></c></row>';
  const saved = await readSaved(file(await buildWorkbook({ Data: header + last }), 'a.xlsx'));
  expect(saved.rows).toEqual([{ time: MAY, v: null, w: 9 }]);
  expect(saved.notices).toContain('1 formula with no saved result, read as null; the first is in B2');
});

it('a note beside the table, far down, gets a column of its own', async () => {
  const rows = Array.from(
    { length: 8000 },
    (_, at) => `<row><c/><c><v>${at}</v></c>${textCell('x'.repeat(200))}</row>`,
  );
  const last = `<row>${textCell('note')}<c><v>8000</v></c></row>`;
  const book = await buildWorkbook({ Data: HEADER.replace('<row>', '<row><c/>') + rows.join('') + last });
  const saved = await readSaved(file(book, 'a.xlsx'));
  expect([saved.rows.length, saved.rows.at(-1)]).toEqual([8001, { column1: 'note', time: 8000, v: null }]);
});

it('numbers that are stored as text get a warning, and a type if asked, behind a cover sheet', async () => {
  const rows = `<row><c><v>1</v></c>${textCell('1,5')}</row><row><c><v>2</v></c><c><v>1.234</v></c></row>`;
  const book = file(await buildWorkbook({ Cover: `<row>${textCell('Report')}</row>`, Data: HEADER + rows }), 'a.xlsx');
  expect((await readSaved(book)).notices).toContain('1 number as text, such as "1,5" in B2');
  const typed = await readSaved(book, { types: { v: 'DOUBLE' }, decimalMark: ',' });
  expect(typed.rows.map(({ v }) => v)).toEqual([1.5, 1.234]);
});

it('a fault is placed by the row of the sheet', async () => {
  const rows = `<row r="2"><c><v>1</v></c>${textCell('a\nb\nc')}</row><row><c><v>2</v></c></row><row r="900">${textCell('soon')}<c><v>2</v></c></row><row><c><v>3</v></c></row>`;
  await expect(readSaved(file(await buildWorkbook({ Data: HEADER + rows }), 'a.xlsx'))).rejects.toThrow(/^Line 900 /);
});

describe('what is no sound workbook is refused by name', () => {
  const office = Buffer.from('d0cf11e0a1b11ae1'.padEnd(1024, '0'), 'hex');
  const sound = () => buildWorkbook({ Data: `${HEADER}<row><c><v>1</v></c><c><v>555</v></c></row>` });
  const change = (bytes) => Buffer.from(bytes.toString('latin1').replace('555', '556'), 'latin1');
  it.each([
    ['old.xls', () => office, /an \.xls workbook/],
    ['secret.xlsx', () => Buffer.concat([office, Buffer.from('EncryptedPackage', 'utf16le')]), /is encrypted/],
    [
      'open.ods',
      () =>
        buildZip([
          ['mimetype', 'a'],
          ['content.xml', 'a'],
        ]),
      /an \.ods workbook/,
    ],
    ['files.zip', () => buildZip([['a.csv', 'a']]), /zip archive/],
    ['text.xlsx', () => readFileSync(import.meta.filename), /not an \.xlsx workbook/],
    ['cut.xlsx', async () => (await sound()).subarray(0, -30), /cut short/],
    ['changed.xlsx', async () => change(await sound()), /fails its checksum/],
    ['string.xlsx', () => buildWorkbook({ Data: '<row><c t="s"><v>3</v></c></row>' }), /cell A1/],
    ['empty.xlsx', () => buildWorkbook({ Data: '' }), /is empty/],
  ])('%s', async (name, build, message) => expect(read(file(await build(), name))).rejects.toThrow(message));
});

it.each([
  ['General', 45413.5, undefined],
  ['0.0 mm', 45413.5, undefined],
  ['[Red]#,##0.00\\ "days"', 45413.5, undefined],
  ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', 45413, '2024-05-01'],
  ['yyyy"年"m"月"d"日"', 45413.25, '2024-05-01 06:00:00'],
  ['hh:mm', 45413.99999999999, '2024-05-02 00:00:00'],
  ['mm:ss.000', 1.5 / 86_400, '00:00:01.500'],
  ['h:mm', 1.25, '30:00:00'],
  ['d-mmm-yy', 59, '1900-02-28'],
  ['d-mmm-yy', 61, '1900-03-01'],
])('the format %s makes %d into %s', (code, serial, text) => {
  const shown = judgeFormat(code);
  expect(shown === 'number' ? undefined : spellSerial(serial, shown, false)).toBe(text);
});
