// Formulas in the grid, in SQL, in exports, in resampling, in summaries and in comparisons; and faulty ones.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { windowFromIpc } from '../../src/core/model/arrow';
import { isVerified } from '../../src/core/model/diff';
import { formulaId, viewWithoutFormulas } from '../../src/core/model/formulas';
import { groupId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { batchTexts, testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { formulasOf, listening, only, readView } from './support';

const engine = testEngine();
const scratch = scratchFolder();
let files = 0;
const fresh = (ending) => path.join(scratch, `file${files++}${ending}`);
const lines = ({ names, rows }) => [names, ...rows].map((row) => row.join());
const linesOf = async (...view) => lines(await readView(engine, viewOf(...view)));
const exportTo = (location, view, target = {}, task = createTask()) =>
  engine.handle('export', { view, target: { location, ...target } }, task);

function csv(...rows) {
  const file = fresh('.csv');
  writeFileSync(file, `${rows.join('\n')}\n`);
  return file;
}

const ROWS = ['1000,a,1.5,10', '1000,b,7.5,', '2000,b,8.5,20', '3000,a,2.5,', '4000,a,,30'];
const TREE = csv('Time,Device,x(DOUBLE),n(INT64)', ...ROWS.map((row) => row.replace(/[ab]/, 'root.$&')));
const [TREE_FILE, ALIGNED_FILE, TABLE_FILE] = [1, 2, 3].map(() => fresh('.tsfile'));
const TABLE = csv('time,line,site,x,n', ...ROWS.map((row) => row.replace(/[ab]/, 'l,$&')));
const TAGGED = { deviceColumns: ['line', 'site'] };
const TABLE_NAME = path.parse(TABLE).name;
const IN_TREE = formulasOf('root.a', { total: 'x + root.b.x' });
const IN_TABLE = [
  { name: 'total', device: groupId([TABLE_NAME, 'l.a']), table: TABLE_NAME, expression: `x + ${TABLE_NAME}.l.b.x` },
];

beforeAll(async () => {
  await exportTo(TREE_FILE, viewOf(TREE), { model: 'tree' });
  await exportTo(ALIGNED_FILE, viewOf(TREE), { model: 'aligned' });
  await exportTo(TABLE_FILE, viewOf(TABLE, {}, undefined, TAGGED), { model: 'table' });
});

describe.each([
  ['a TsFile of the tree model', TREE_FILE, IN_TREE, {}, 'root.'],
  ['an aligned TsFile', ALIGNED_FILE, IN_TREE, {}, 'root.'],
  ['a TsFile of the table model', TABLE_FILE, IN_TABLE, {}, `${TABLE_NAME}.l.`],
  ['a CSV file of devices', TREE, IN_TREE, {}, 'root.'],
  ['a CSV file with tags', TABLE, IN_TABLE, TAGGED, `${TABLE_NAME}.l.`],
])('a formula of %s', (_, location, formulas, source, top) => {
  const view = (selection = {}, sql = undefined) => viewOf(location, { formulas, ...selection }, sql, source);
  const read = (...args) => readView(engine, view(...args));
  /** Each row as its time, its device, x, n and the formula. */
  const narrowRows = ({ names, rows }) =>
    rows
      .map((row) =>
        [
          row[0],
          row[names.includes('site') ? 2 : 1].at(-1),
          ...['x', 'n', 'total'].map((name) => row[names.indexOf(name)]),
        ].join(),
      )
      .sort();
  const NARROW = ['1000,a,1.5,10,9', '1000,b,7.5,,', '2000,a,,,10', '2000,b,8.5,20,', '3000,a,2.5,,11', '4000,a,,30,'];

  it('is a column of the narrow and the wide form, also alone and in any window of the grid', async () => {
    expect(narrowRows(await read({ form: 'narrow' }))).toEqual(NARROW);
    const wide = await read({ form: 'wide' });
    expect(wide.rows.map((row) => row[wide.names.indexOf(`${top}a.total`)])).toEqual(['9', '10', '11', null]);
    const alone = await read({ form: 'wide', picks: only(...formulas) });
    expect(lines(alone)).toEqual([`time,${top}a.total`, '1000,9', '2000,10', '3000,11']);
    const narrow = view({ form: 'narrow' });
    const { fields } = await engine.handle('describe', { view: narrow }, createTask());
    const ipc = await engine.handle(
      'rows',
      { view: narrow, start: 2, count: 3, columns: [...fields.keys()] },
      createTask(),
    );
    const rows = batchTexts(fields, windowFromIpc(ipc));
    expect(narrowRows({ names: fields.map(({ name }) => name), rows })).toEqual(NARROW.slice(2, 5));
    expect((await read({ picks: [{ id: formulaId(formulas[0]), on: false }] })).names.join()).not.toContain('total');
  });

  it('is read by SQL, whose filters and counts take in the rows that it adds', async () => {
    const sql = 'select count(*), sum(total), count(*) filter (x is null) from tsfile_table';
    expect((await read({ form: 'narrow' }, sql)).rows).toEqual([['6', '30', '2']]);
    expect(
      (await read({ form: 'narrow' }, 'select time from tsfile_table where total > 9.5 and x is null')).rows,
    ).toEqual([['2000']]);
  });

  it.each(['.tsfile', '.parquet'])('is exported to %s, and verified', async (ending) => {
    const target = fresh(ending);
    const { verification } = await exportTo(target, view({ form: 'narrow' }), { verify: true });
    expect(isVerified(verification)).toBe(true);
    const written = await readView(engine, viewOf(target, { form: 'narrow' }));
    expect(narrowRows(written)).toEqual(NARROW);
  });

  it('is resampled, summed up and compared', async () => {
    const resampled = await read({ form: 'wide', picks: only(...formulas), every: '2s', aggregates: ['mean'] });
    expect(resampled.rows).toEqual([
      ['0', '9'],
      ['2000', '10.5'],
    ]);
    const summary = await readView(engine, { ...view(), summary: 'figures' });
    expect(summary.rows.map((row) => row.join())).toContain(`${top}a.total,DOUBLE,3,9,11,10,1000,3000`);
    const other = view({ formulas: [{ ...formulas[0], expression: `least(${formulas[0].expression}, 10)` }] });
    const { differences } = await engine.handle('diff', { view: view(), other }, createTask());
    expect(differences.map(({ name, different }) => [name, different])).toEqual([[`${top}a.total`, 1]]);
  });
});

describe('a flat file', () => {
  const messy = csv('time,v', '2000,3', '1000,1', ',9', '2000,4', '3000,');
  const device = `root.${path.parse(messy).name}`;
  const formulas = formulasOf(device, { twice: 'v * 2' });

  it('keeps its repeated times, its empty rows and its rows without a time', async () => {
    const { rows, notices } = await readView(engine, viewOf(messy, { formulas, form: 'wide' }));
    expect(rows.map((row) => row.join())).toEqual(['1000,1,2', '2000,3,', '2000,4,8', '3000,,', ',9,']);
    expect(notices.join()).toContain('The formula twice uses the last of them');
  });

  it('says that its rows as saved lack the formula', async () => {
    const { names, notices } = await readView(engine, viewOf(messy, { formulas, form: 'rows' }));
    expect(names).toEqual(['time', 'v']);
    expect(notices.join()).toContain('so they lack twice');
  });

  it('refuses a formula if it has no time', async () => {
    const { rows, notices } = await readView(engine, viewOf(csv('name,v', 'a,1'), { formulas }));
    expect(rows).toEqual([['a', '1']]);
    expect(notices.join()).toContain('these rows are a plain table');
  });
});

describe('an expression', () => {
  const check = (expression, name = 'f', others = {}) => {
    const formulas = formulasOf('root.a', { [name]: expression, ...others });
    return engine.handle('checkFormula', { source: viewOf(TREE_FILE).source, formulas, at: 0 }, createTask());
  };

  it.each([
    ['n * 2 -- doubled', 'INT64'],
    ['n * 1.5', 'DOUBLE'],
    ['x > 2 and extract(hour from time) < 12', 'BOOLEAN'],
    ["case when `x` > 2 then 'select; it' else 'low' end", 'STRING'],
    ['RATE(cast(n as double) + 1e-3)', 'DOUBLE'],
  ])('%s gives %s', async (expression, type) => expect(await check(expression)).toEqual({ type }));

  it.each([
    ['x + gone', 'There is no series gone in root.a'],
    ['rate(gone)', 'There is no series gone in root.a'],
    ['x + root.c.x', 'There is no series root.c.x'],
    ['1 + 1', 'at least one series'],
    ['', 'at least one series'],
    ['x +', 'syntax error'],
    ['x, n', '"," has no place'],
    ['x); select (1', 'This ) has no partner'],
    ['x + (select 1)', '"select" has no place'],
    ["x + (from 'other.csv')", '"from" has no place'],
    ['lag(x) over ()', '"over" has no place'],
    ['unnest([x, n])', '"unnest" has no place'],
    ['avg(x)', 'Aggregates such as avg'],
    ['x * random()', 'another value each time'],
    ['moving_mean(x)', "moving_mean(x, '5m')"],
    ["moving_mean(x, '1mo')", "moving_mean(x, '5m')"],
    ['rate(x::varchar)', 'rate takes numbers or booleans'],
    ['to_timestamp(x)', 'this one gives TIMESTAMP'],
    ['f + 1', 'uses itself'],
  ])('%s is refused', (expression, reason) => expect(check(expression)).rejects.toThrow(reason));

  it('is refused under a name that is taken or odd, in a circle, or if it uses a faulty one', async () => {
    await expect(check('x * 2', 'x')).rejects.toThrow('root.a already has something called x');
    await expect(check('x * 2', 'a.b')).rejects.toThrow('not "a.b"');
    await expect(check('g', 'f', { g: 'rate(f)' })).rejects.toThrow('uses itself');
    await expect(check('g', 'f', { g: 'gone' })).rejects.toThrow(/formula g, which.*no series gone/);
  });

  it('follows the renaming of a formula that it uses', async () => {
    const formulas = [
      ...formulasOf('root.a', { f: 'x', g: "rate(f) + len('f')" }),
      ...formulasOf('root.b', { h: 'root.a.f + f' }),
    ];
    const renamed = await engine.handle(
      'renameFormula',
      { formulas, id: formulaId(formulas[0]), name: 'k' },
      createTask(),
    );
    expect(renamed.map(({ name, expression }) => `${name} = ${expression}`)).toEqual([
      'k = x',
      "g = rate(k) + len('f')",
      'h = "root.a.k" + f',
    ]);
  });
});

describe('a formula that cannot be computed', () => {
  const formulas = [
    ...formulasOf('root.a', { lost: 'gone * 2', root: 'sqrt(x - 2)', tried: 'try(sqrt(x - 1.5 - 0.75))' }),
    ...formulasOf('root.z', { homeless: 'root.a.x' }),
  ];

  it('is named, and leaves the rest usable', async () => {
    const { names, rows, notices } = await readView(engine, viewOf(TREE_FILE, { formulas }));
    expect(names).toEqual(['time', 'root.a.n', 'root.a.tried', 'root.a.x', 'root.b.n', 'root.b.x']);
    expect(rows.map((row) => row[2])).toEqual([null, null, '0.5', null]);
    expect(notices).toEqual([
      expect.stringMatching(/formula lost is left out.*no series gone/),
      expect.stringMatching(/formula root is left out.*square root.*try\(/),
      expect.stringMatching(/formula homeless is left out.*no device root\.z/),
    ]);
  });

  it('stops an export while it is ticked', async () => {
    const target = fresh('.csv');
    await expect(exportTo(target, viewOf(TREE_FILE, { formulas }))).rejects.toThrow(/formula lost.*no series gone/);
    expect(existsSync(target)).toBe(false);
  });
});

it('is never sent to a cluster', async () => {
  const spark = 'sc://127.0.0.1:1';
  const view = viewOf(TREE_FILE, { formulas: IN_TREE, picks: only(...IN_TREE) });
  const sql = { text: 'select max("root.a.total") from tsfile_table', spark };
  const { rows, notices } = await readView(engine, { ...view, sql });
  expect([rows, notices]).toEqual([[['11']], [expect.stringContaining('not on the cluster')]]);
  const [target, heard] = [fresh('.csv'), listening()];
  await exportTo(target, view, { spark }, heard.task);
  expect(heard.notices.join()).toContain('not on the cluster');
  expect(await linesOf(target)).toEqual(['time,root.a.total', '1000,9', '2000,10', '3000,11']);
  const joining = { ...view, sql: { ...sql, joins: [{ name: 'other', ...view }] } };
  expect(JSON.stringify(viewWithoutFormulas(joining))).not.toContain('root.b.x');
});
