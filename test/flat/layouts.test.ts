import { describe, expect, it } from 'vitest';
import { preview, read } from '../export/support';
import { tidescope } from '../support/cli';
import { scratchFiles, shownRows } from './support';

const { file } = scratchFiles();
const show = (lines, options) => shownRows(file(lines), options);
const [TEN, ELEVEN] = ['2024-05-01 10:00:00', '2024-05-01 11:00:00'];

describe('the header', () => {
  it.each([
    ['after settings', [`Date,${TEN}`, 'Operator,Ann', 'Time,v', `${TEN},1`, `${ELEVEN},2`]],
    ['after a long comment', [...Array(400).fill('# It says "so, and; more'), 'Time,v', `${TEN},1`, `${ELEVEN},2`]],
    ['after prose', ['Report', 'of the plant', 'for May', 'by us', '', 'when,v', `${TEN},1`, `${ELEVEN},2`]],
    ['in a comment', ['# made by a logger', '# when,v', '#', `${TEN},1`, `${ELEVEN},2`]],
    ['below a table of another shape', ['Site,Start', `north,${TEN}`, '', 'when,v', `${TEN},1`, `${ELEVEN},2`]],
    ['below comments that name a time', ['## Axis,Time,3', '## Axis,4,5', '# when,v', `${TEN},1`, `${ELEVEN},2`]],
    ['above a rule', ['when      v', '--------  --', `${TEN}  1`, `${ELEVEN}  2`]],
    ['above three rows of notes', ['Time,v', 'TS,V', ',Avg', 'id,s7', `${TEN},1`, `${ELEVEN},2`]],
    ['above notes that are numbers', ['Time,v', ',2100', 'dd.MM.yyyy,kW', `${TEN},1`, `${ELEVEN},2`]],
    ['padded by a spreadsheet', ['Site,North,,', ',,,', 'Time,v,,', `${TEN},1,,`, `${ELEVEN},2,,`]],
  ])('is found %s', async (_, lines) => {
    const found = await show(lines);
    expect([found.names[1], ...found.lines]).toEqual(['v', `${TEN}|1`, `${ELEVEN}|2`]);
  });

  it('is found below a table of facts about the site', async () => {
    const lines = ['Source,Latitude,Longitude,Elevation', 'model,39.7,-105.1,1820', 'Year,Month,Day,GHI', '2024,5,1,7'];
    expect((await show(lines)).lines).toEqual(['2024-05-01 00:00:00|7']);
  });

  it.each([
    [['1714557600,1', '1714557660,2']],
    [['0.5,1.5,0.25', '0.6,1.7,0.5']],
    [['5,3,9', '6,4,1']],
    [[`pump,${TEN},1`, `fan,${ELEVEN},2`]],
    [['5.1,3.5,setosa', '4.9,3.0,setosa']],
    [['10:00:00,1', '10:00:01,2']],
    [['% made by a logger', '0.5 1.5', '0.6 1.7']],
  ])('is not taken from the rows %j', async (lines) => {
    const { rows, notices } = await read(file(lines));
    expect(rows).toHaveLength(2);
    expect(notices).toContain('has no header');
  });

  it.each([
    [['country,2019,2020', 'a,1,2']],
    [[',0,1', '0,0.5,0.6']],
    [['place,1/22/20,1/23/20', 'a,1,2']],
    [['#,name', 'a,b']],
  ])('stays one in %j', async (lines) => expect((await read(file(lines))).rows).toHaveLength(1));

  it('is found below the settings of an instrument, which say that X is time', async () => {
    const settings = ['Date\t2024/05/01', 'Time\t10:00:00', 'X_Dimension\tTime', 'Delta_X\t0,25', '***End***\t'];
    const { lines, notices } = await show([
      ...settings,
      'X_Value\tForce\tComment',
      '0,00\t1,5',
      '0,25\t2,5',
      '0,50\t3,5',
    ]);
    expect(lines).toEqual(['00:00:00|1.5|', '00:00:00.250|2.5|', '00:00:00.500|3.5|']);
    expect(notices).toContain('Line 6 of log.csv is taken for its header');
  });

  it.each([
    [['id,first,second', 'a,G,C', 'b,A,C', 'c,G,G', 'd,T,A', 'share,0.5,0.25']],
    [['name,born', 'a,unknown', 'b,2001-01-01', 'c,2002-01-01', 'd,2003-01-01', 'e,2004-01-01']],
    [['name,v', 'a,1', 'b,unknown', 'c,3', 'd,4', 'e,5']],
    [['name,x,y', 'a,1,2', 'b,none yet,unknown', 'c,3,4', 'd,4,5', 'e,5,6']],
    [['name,x,y', 'a,late,lost', 'b,none yet,unknown', 'c,3,4', 'd,4,5', 'e,5,6']],
  ])('is not a row of words among %j', async (lines) => expect((await read(file(lines))).rows).toHaveLength(5));

  it('has an unnamed last column if any row uses it', async () => {
    const rows = Array.from({ length: 1000 }, (_, row) => `${row},1,,`);
    expect((await show(['time,v,,', ...rows])).names).toEqual(['time', 'v']);
    const { names, rows: found } = await show(['time,v,,', ...rows, '1000,1,stopped,']);
    expect([names, found.at(-1).column3]).toEqual([['time', 'v', 'column3'], 'stopped']);
  });

  it('has its notes left out wherever the time stands', async () => {
    const { lines } = await show(['site\tday\tflow\tlevel', '5s\t10d\t8n\t8n', 'north\t2024-05-01\t7\t2']);
    expect(lines).toEqual(['north|2024-05-01 00:00:00|7|2']);
  });

  it('of rising whole numbers is kept, with a word of doubt', async () => {
    const { rows, notices } = await read(file(['0,1,2', '5,6,7']));
    expect([rows.length, notices]).toEqual([1, expect.stringContaining('--header-row 0')]);
  });

  it('gives each column the unit below its name', async () => {
    const { columns } = await preview(file(['Time,a,b,c', ',Avg,Smp,Max', 'TS,[°C],m/s,', `${TEN},1,2,3`]));
    expect(columns.map(({ valueUnit }) => valueUnit)).toEqual([undefined, '°C', 'm/s', undefined]);
  });
});

describe('columns aligned with spaces', () => {
  it.each([
    [['  date       time     a    b', `  ${TEN}   1.5  2`], [`${TEN}|1.5|2`]],
    [
      ['North', '37.7 105.9 2317 m version 1', '1714557600000 1 2 3 4 5 6', '1714557601000 1 2 3 4 5 6'],
      [`${TEN}|1|2|3|4|5|6`, '2024-05-01 10:00:01|1|2|3|4|5|6'],
    ],
    [['%  x    y', '%  [m]  [sec]', '%', '   1.5  2.5'], ['1.5|2.5']],
    [['Time (s)  Wind speed', '0.5       7'], ['00:00:00.500|7']],
    [['# timestamp x name', '1714557600.5 1 "big pump"'], [`${TEN}.500|1|big pump`]],
    [
      ['time  a     b', '0.5   1,5   2,5', '1.5   3,5   4,5'],
      ['00:00:00.500|1.5|2.5', '00:00:01.500|3.5|4.5'],
    ],
    [
      ['time     a     b', '0.25  10.5  20.5', '0.50        21.5', '0.75  11.5  22.5'],
      ['00:00:00.250|10.5|20.5', '00:00:00.500||21.5', '00:00:00.750|11.5|22.5'],
    ],
  ])('are read from %j', async (lines, rows) => expect((await show(lines)).lines).toEqual(rows));

  it.each([
    [['name', 'Ann Lee', 'Bo Li']],
    [['weight', '12 kg', '14 kg']],
    [['time', TEN, ELEVEN]],
    [['a,b', '1 2 3,4', '5 6 7,8']],
  ])('are not seen in %j', async (lines) => expect((await show(lines)).names).toEqual(lines[0].split(',')));

  it('are refused where a short row does not show which cell is missing', async () => {
    const lines = ['time a b', '0.25 10.5 20.5', '0.75   123456.5', '1.5 3 4'];
    await expect(show(lines)).rejects.toThrow('Line 3');
  });
});

describe('the end of a file', () => {
  const start = ['time,a,b', `${TEN},1,2`, `${ELEVEN},3,4`];
  const rows = [`${TEN}|1|2`, `${ELEVEN}|3|4`];

  it.each([
    [['Total,4,6', 'Average,2,3'], '2 lines that are not data and are left out, from line 4: "Total,4,6"'],
    [['', 'a,flow in l/s,', 'b,"level, in m",,,'], 'from line 5'],
    [['Exported by the plant'], '1 line that is not data'],
    [['(2 rows)'], '(2 rows)'],
    [['合计,4,6'], '合计'],
  ])('leaves out %j and says so', async (footer, words) => {
    const { lines, notices } = await show([...start, ...footer]);
    expect([lines, notices]).toEqual([rows, expect.stringContaining(words)]);
  });

  it('is a loss where it is another table', async () => {
    const table = Array.from({ length: 20 }, (_, row) => `sensor ${row},5,6`);
    const { code, stderr } = await tidescope([
      'query',
      file([...start, ...Array(30).fill(start[2]), '', 'name,x,y', ...table]),
    ]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('another table of 21 lines')]);
  });

  it('leaves out a count that stands in the column of times', async () => {
    const { lines } = await show(['tag,time,a,b', `pump,${TEN},1,2`, `pump,${ELEVEN},3,4`, '$ROWS$,2,,']);
    expect(lines).toHaveLength(2);
  });

  it('leaves out a total whose time is empty', async () => {
    const { lines } = await show(['n,time,a', `1,${TEN},1`, 'Total,,1']);
    expect(lines).toEqual([`1|${TEN}|1`]);
  });

  it.each([['2024-13-45 10:00,5,6'], ['yesterday,5,6'], [`Total,4,6\n${ELEVEN},5,6`]])('is not where %j is', (line) =>
    expect(show([...start, line])).rejects.toThrow('Line 4'),
  );

  it.each(['2024-05-01 12:0', '2024-05-01', '2024-05-01 12:00:00,"5'])('is cut at %j, which is a loss', async (cut) => {
    const done = await tidescope(['query', file(`${start.join('\n')}\n${cut}`), '--format', 'csv']);
    expect([done.code, done.stdout.split('\n').length]).toEqual([1, 4]);
    expect(done.stderr).toContain('Line 4 of log.csv, its last, is cut short');
  });

  it('may lack its line break, or be padded with zeros', async () => {
    for (const end of ['', `\n${'\0'.repeat(500)}`, '\0\0'])
      expect(await show(start.join('\n') + end)).toMatchObject({ lines: rows, notices: '' });
  });

  it('may be a text of several lines', async () => {
    const { lines } = await show(['time,note', `${TEN},a`, `${ELEVEN},"first\n\nTotal of the day"`]);
    expect(lines[1]).toContain('Total of the day');
  });

  it('is found after many blocks', async () => {
    const many = Array.from({ length: 150_000 }, (_, row) => `${1714557600000 + row},${row}`);
    const { rows: found, notices } = await read(file(['time,v', ...many, 'Total,9']), {
      sql: 'select count(*) as n from tsfile_table',
    });
    expect([found, notices]).toEqual([[{ n: 150_000 }], expect.stringContaining('from line 150002')]);
  });
});

describe('a time column for each series', () => {
  it.each([
    ['Time,speed,Time,torque', ['speed', 'torque']],
    ['t1,speed,t2,torque', ['speed', 'torque']],
    ['speed Time,speed Value,torque Time,torque Value', ['speed Value', 'torque Value']],
  ])('is merged by time under %s', async (header, names) => {
    const found = await show([header, `${TEN},1,${ELEVEN},20`, `${ELEVEN},2,,`]);
    expect([found.names.slice(1), found.lines]).toEqual([names, [`${TEN}|1|`, `${ELEVEN}|2|20`]]);
  });

  it('keeps repeats, and names the line of a fault', async () => {
    const header = 'Time,a,Time,b';
    expect((await show([header, `${TEN},1,${ELEVEN},2`, `${TEN},3,${ELEVEN},4`])).lines).toHaveLength(4);
    const lines = [header, `${TEN},1,${ELEVEN},2`, `${TEN},1,${ELEVEN},2`, `${TEN},3,soon,4`, `${TEN},1,${ELEVEN},2`];
    await expect(show(lines)).rejects.toThrow('Line 4');
  });

  it('is not seen in a start and an end, nor when a time column is named', async () => {
    expect((await show(['start,from,end,to', `${TEN},a,${ELEVEN},b`])).lines).toHaveLength(1);
    expect((await show(['Time,a,Time,b', `${TEN},1,${ELEVEN},2`], { timeColumn: 'Time' })).lines).toHaveLength(1);
  });
});

describe('cells', () => {
  const column = async (cells, flat) => {
    const found = await show(['time;v', ...cells.map((cell, row) => `${row};${cell}`)], { flat });
    return { type: found.types.v, values: found.rows.map(({ v }) => v), notices: found.notices };
  };
  const asNull = { badCells: 'null' };

  it.each([
    [['Bad Input', '1,5', '2,5', 'Shutdown'], 'DOUBLE', [null, 1.5, 2.5, null]],
    [['1', 'x', '3'], 'INT64', [1, null, 3]],
    [['true', 'I/O Timeout', 'false'], 'BOOLEAN', [true, null, false]],
    [['1.5 kW', '2 kW', '900 W'], 'DOUBLE', [1.5, 2, null]],
    [['on', 'off', '3'], 'TEXT', ['on', 'off', '3']],
  ])('%j are typed by most of them with --bad-cells null', async (cells, type, values) =>
    expect(await column(cells, asNull)).toMatchObject({ type, values }),
  );

  it('that are bad are counted and quoted, however late they come', async () => {
    const cells = [...Array(100_000).fill('1.5'), 'Bad Input', 'Bad Input', 'Shutdown'];
    expect((await column(cells, asNull)).notices).toBe(
      '3 cells of v in log.csv do not fit its type and are read as null, from line 100002: "Bad Input", "Shutdown".',
    );
    expect((await column(cells)).notices).toContain('--bad-cells null');
  });

  it('that are bad in a declared column or in the time are null too, and their rows stay', async () => {
    expect((await column(['x', '1,5'], { ...asNull, types: { v: 'FLOAT' } })).values).toEqual([null, 1.5]);
    expect((await show(['time,v', `${TEN},1`, 'soon,2', `${ELEVEN},3`], { flat: asNull })).lines[1]).toBe('|2');
  });

  it('of a numeric column may have its unit, or brackets for a minus', async () => {
    const types = { v: 'DOUBLE' };
    expect((await column(['61.5 °C', '-2°C', '7'], { types })).values).toEqual([61.5, -2, 7]);
    expect((await column(['$1,234.50', '($20.25)'], { types })).values).toEqual([1234.5, -20.25]);
    await expect(column(['1 kW', '2 kW', '900 W'], { types })).rejects.toThrow('"900 W" is not DOUBLE');
  });

  it('that a logger quotes for not being numbers leave the column numeric', async () => {
    const { types } = await show(['"time","v"', '"TS","C"', '"","Avg"', `"${TEN}","NAN"`, `"${ELEVEN}",1.5`]);
    expect(types.v).toBe('DOUBLE');
  });

  it('that a spreadsheet is told to keep are the text inside', async () =>
    expect((await column(['="0123"', '="45"', '=1+2'])).values).toEqual(['0123', '45', '=1+2']));

  it.each([
    ['1', '007', 'TEXT'],
    ['1', '2.5', 'DOUBLE'],
    ['1', '100000000000000000000', 'DOUBLE'],
    ['1.5', '2.5x', 'TEXT'],
    ['1.5', '0.12345678901234567x', 'TEXT'],
    ['1.5', '-1234.5', 'DOUBLE'],
  ])('%s and a late %s are judged even where no value is asked for', async (usual, late, type) => {
    const note = 'x'.repeat(500);
    const rows = Array.from({ length: 3000 }, (_, row) => `${note},${usual},${row}`);
    const { columns } = await preview(file(['note,v,n', ...rows, `${note},${late},1`]), { isWhole: true });
    expect(columns[1].type).toBe(type);
  });

  it('have the same types in the preview as in the tab', async () => {
    const source = file(['time,v', ...Array.from({ length: 50_000 }, (_, row) => `${row},1`), '50000,Bad Input']);
    const { columns } = await preview(source, { isWhole: true });
    expect(columns[1].type).toBe('TEXT');
  });
});
