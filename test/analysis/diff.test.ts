import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../src/core/engine/engine';
import { isVerified } from '../../src/core/model/diff';
import { createTask } from '../../src/core/model/task';
import { convert, exportTable, tableOf, TIME } from '../export/support';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { parseRows, readRows } from '../support/rows';
import { diff } from './support';

const scratch = scratchFolder();
let files = 0;
const fresh = (ending) => path.join(scratch, `file${files++}${ending}`);

function saved(text, ending = '.csv') {
  const file = fresh(ending);
  writeFileSync(file, text);
  return file;
}

async function stored(fields, rows, { ending = '.tsfile', unit = 'ms', ...target } = {}) {
  const location = fresh(ending);
  await exportTable({ ...tableOf(fields, rows), clock: { unit, zone: 'UTC' } }, { location, ...target });
  return location;
}

const oneSeries = (type, rows, options) => stored([TIME, { name: 'root.d.s', type }], rows, options);

describe('a lossless conversion', () => {
  const TREES = ['tsfile/v3-1.3.2-names.tsfile', 'datadir/v2-tree'];
  const FLAT = [
    ['.csv', {}, 'wide'],
    ['.csv', { timeFormat: 'iso' }, 'narrow'],
    ['.csv', { dialect: 'iotdb' }, 'wide'],
    ['.jsonl', {}, 'narrow'],
    ['.parquet', {}, 'narrow'],
    ['.arrow', { timeFormat: 'datetime' }, 'wide'],
  ];
  const cases = [
    ['tsfile/v4-2.4.0-aligned.tsfile', undefined, '.csv', {}, 'narrow'],
    ['tsfile/v4-2.4.0-aligned.tsfile', undefined, '.parquet', {}, 'wide'],
    ['datadir/v2-tree', undefined, '.xlsx', {}, 'wide'],
    ['tsfile/v3-1.3.2-names.tsfile', undefined, '.xlsx', {}, 'narrow'],
    ...TREES.flatMap((source) =>
      [...FLAT, ['.tsfile', { model: 'aligned' }], ['.tsfile', { model: 'table' }], ['/', { partitions: 3 }]].map(
        (rest) => [source, undefined, ...rest],
      ),
    ),
    ...[
      ...FLAT,
      ['.tsfile', { model: 'tree' }],
      ['.tsfile', { table: 'other' }],
      ['.tsfile', { tsfileVersion: 3 }],
    ].map((rest) => ['datadir/v2-table', 'readings', ...rest]),
  ];

  it.each(cases)(
    'of %s %s to %s %j %s is verified, and differs in nothing',
    async (name, table, ending, target, form) => {
      const [source, copy] = [fixture(name), fresh(ending)];
      const { verification } = await convert(source, copy, { ...target, verify: true }, { selection: { table, form } });
      expect(verification.differences ?? verification.columns).toEqual([]);
      expect(isVerified(verification)).toBe(true);
      expect(verification.points ?? verification.rowsOfB).toBeGreaterThan(0);
      const [there, back] = [await diff(source, copy), await diff(copy, source)];
      expect([there.rows, back.rows]).toEqual([[], []]);
      expect(there.points).toBe(back.points);
    },
  );

  it("counts the points that Apache's reader finds", async () => {
    const file = fixture('tsfile', 'v4-2.4.0-aligned.tsfile');
    const cells = readRows(file.replace('.tsfile', '.expected.jsonl.gz')).flatMap((row) => Object.values(row).slice(1));
    expect((await diff(file, file)).points).toBe(cells.filter((cell) => cell !== null).length);
  });
});

it('finds any single changed, added or removed point, between any two formats', async () => {
  const VALUES = {
    DOUBLE: fc.double(),
    FLOAT: fc.float(),
    INT64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    BOOLEAN: fc.boolean(),
    TEXT: fc.constantFrom('007', '7', 'true', 'a,b', '1.50', 'é"', 'NaN'),
  };
  const types = Object.keys(VALUES);
  const fields = [
    TIME,
    { name: 'site', type: 'STRING', role: 'tag' },
    { name: 'unit', type: 'STRING', role: 'tag' },
    ...types.map((type) => ({ name: type.toLowerCase() + 's', type })),
  ];
  const values = fc.tuple(...types.map((type) => fc.option(VALUES[type], { freq: 3 })));
  const row = fc.record({ time: fc.nat(40), unit: fc.constantFrom('01', '2'), values });
  const form = fc.constantFrom(
    { model: 'table' },
    { model: 'tree' },
    ...['.csv', '.jsonl', '.parquet', '.arrow'].map((ending) => ({ ending })),
  );
  const inputs = fc.record({
    rows: fc.uniqueArray(row, { minLength: 2, maxLength: 25, selector: ({ time, unit }) => `${time} ${unit}` }),
    at: fc.nat(),
    column: fc.nat(types.length - 1),
    replacements: values,
    form,
  });
  const START = 1_700_000_000_000;
  const write = async (rows, options) => {
    const location = fresh(options.ending ?? '.tsfile');
    const all = [{ time: 50, unit: '01', values: [1.5, 1.5, 1n, true, 'x'] }, ...rows];
    const cells = all.map(({ time, unit, values }) => [START + time, 'north', unit, ...values]);
    await exportTable(tableOf(fields, cells, { name: 'plant', batchRows: 4 }), { location, model: options.model });
    return location;
  };
  const property = fc.asyncProperty(inputs, async ({ rows, at, column, replacements, form }) => {
    const { time, unit, values } = rows[at % rows.length];
    const [before, after] = [values[column], replacements[column]];
    const changed = rows.with(at % rows.length, { time, unit, values: values.with(column, after) });
    const { rows: found } = await diff(await write(rows, { model: 'table' }), await write(changed, form));
    if (before === after || Object.is(before, after)) return void expect(found).toEqual([]);
    const counts = [Number(after === null), Number(before === null), Number(before !== null && after !== null)];
    const name = new RegExp(`\\b${unit}\`?\\.${fields[3 + column].name}$`);
    expect(found).toEqual([[expect.stringMatching(name), ...counts, START + time]]);
  });
  await fc.assert(property, { numRuns: 60 });
});

describe('a comparison', () => {
  it('matches the bare columns of two files, in any order of their rows', async () => {
    const report = await diff(
      saved('time,a,b\n1,1.0,x\n2,2,y\n3,3,z\n'),
      saved('time,b,a,c\n3,z,3,\n1,x,1,9\n2,y,2.5,\n'),
    );
    expect(report.rows.map(([name, ...rest]) => [name.split('.').at(-1), ...rest])).toEqual([
      ['a', 0, 0, 1, 2],
      ['c', 0, 1, 0, 1],
    ]);
    expect(report.notices).toContain('is compared with');
  });

  it('does not match two devices of a tree that only end alike', async () => {
    const [a, b] = await Promise.all(
      ['root.north.d.s', 'root.south.d.s'].map((name) => stored([TIME, { name, type: 'INT32' }], [[1, 1]])),
    );
    expect((await diff(a, b)).rows).toEqual([
      ['root.north.d.s', 1, 0, 0, 1],
      ['root.south.d.s', 0, 1, 0, 1],
    ]);
  });

  it('counts a repeat that a series has lost, and none that has only moved', async () => {
    const rows = saved('time,root.d.s\n1,5\n1,6\n2,7\n2,7\n');
    expect(
      (
        await diff(
          rows,
          await oneSeries('INT64', [
            [1, 6],
            [2, 7],
          ]),
        )
      ).rows,
    ).toEqual([['root.d.s', 2, 0, 0, 1]]);
    expect((await diff(rows, saved('time,root.d.s\n2,7\n1,6\n2,7\n1,5\n'))).rows).toEqual([]);
  });

  it('copes with other time units, in the bounds too', async () => {
    const start = 1_700_000_000_000n;
    const a = await oneSeries('INT32', [
      [start, 1],
      [start + 1n, 2],
    ]);
    const b = await oneSeries(
      'INT32',
      [
        [start * 1_000_000n, 1],
        [start * 1_000_000n + 7n, 9],
        [(start + 1n) * 1_000_000n, 2],
      ],
      { unit: 'ns' },
    );
    const { clock, differences } = await diff(a, b);
    expect(clock.unit).toBe('ns');
    expect(differences).toMatchObject([{ onlyInB: 1, examples: [{ time: start * 1_000_000n + 7n, b: '9' }] }]);
    expect(await diff(a, b, { selection: { from: String(start + 1n) } })).toMatchObject({ rows: [], points: 1 });
  });

  it('gives small integer times, whose unit is unknown, the unit in which they fit', async () => {
    const elapsed = saved('time,root.d.s\n0.000000,1\n0.000125,2\n0.002000,3\n');
    const copy = fresh('.tsfile');
    await convert(elapsed, copy, {}, { seeksTime: true });
    expect(await diff(copy, elapsed)).toMatchObject({ rows: [], points: 3, clock: { unit: 'us' } });
    expect(
      (
        await diff(
          elapsed,
          await oneSeries('INT64', [
            [0, 1],
            [2, 3],
          ]),
        )
      ).rows,
    ).toEqual([['root.d.s', 1, 0, 0, 125]]);
  });

  it('refuses a file without times', async () => {
    await expect(diff(saved('a\n1\n'), saved('a\n1\n'))).rejects.toThrow('has no time column');
  });

  it('reports a type that differs, unless it was only guessed or a shared column has widened it', async () => {
    const narrow = await oneSeries('INT32', [[1, 5]]);
    const report = await diff(narrow, await oneSeries('INT64', [[1, 5]]));
    expect(report.rows).toEqual([['root.d.s', 0, 0, 0, undefined]]);
    expect(report.notices).toContain('root.d.s is INT32 in the first source and INT64 in the second.');
    expect((await diff(narrow, saved('time,root.d.s\n1,5.0\n'))).rows).toEqual([]);
    expect((await diff(narrow, await oneSeries('INT64', [[1, 5]], { model: 'table' }))).rows).toEqual([]);
  });

  it('tells apart what a double cannot, and allows a tolerance', async () => {
    const pair = (type, x, y, options) => Promise.all([x, y].map((value) => oneSeries(type, [[1, value]], options)));
    const integers = await pair('INT64', 2n ** 62n, 2n ** 62n + 2n);
    expect((await diff(...integers, { tolerance: 1 })).rows).toHaveLength(1);
    expect((await diff(...integers, { tolerance: 2 })).rows).toEqual([]);
    const field = { name: 'root.d.s', type: 'DECIMAL', scale: 20 };
    const decimals = await Promise.all(
      ['1', '2'].map((last) => stored([TIME, field], [[1, `1.${'0'.repeat(19)}${last}`]], { ending: '.parquet' })),
    );
    expect((await diff(...decimals)).rows).toHaveLength(1);
    expect((await diff(...(await pair('DOUBLE', NaN, 1)), { tolerance: 1e300 })).rows).toHaveLength(1);
  });

  it("takes a pattern or a table that is only one side's name", async () => {
    const [source, tree] = [fixture('tsfile', 'v4-2.4.0-tables.tsfile'), fresh('.tsfile')];
    await convert(source, tree, { model: 'tree' });
    const whole = await diff(source, tree);
    const table =
      whole.rows.length === 0 &&
      (await tidescope(['info', source, '--json']).then(({ stdout }) => JSON.parse(stdout).tables[0]));
    for (const selection of [{ table }, { patterns: [`${table}.**`] }, { patterns: [`root.${table}.**`] }]) {
      const { rows, points } = await diff(source, tree, { selection });
      expect(rows).toEqual([]);
      expect(points).toBeGreaterThan(0);
      expect(points).toBeLessThan(whole.points);
    }
    await expect(diff(source, tree, { selection: { patterns: ['root.none.*'] } })).rejects.toMatchObject({
      code: 'not-found',
    });
  });

  it('goes through more rows than it holds in memory, out of order', async () => {
    const lines = Array.from({ length: 300_000 }, (_, at) => `${(at * 7919) % 300_000},root.d${at % 2},${at},${-at}\n`);
    const file = saved(`time,device,x,y\n${lines.join('')}`);
    const copy = fresh('.tsfile');
    await convert(file, copy);
    writeFileSync(file, readFileSync(file, 'utf8').replace(',299999,', ',1,'));
    expect(await diff(file, copy)).toMatchObject({ points: 600_000, rows: [['root.d1.x', 0, 0, 1, 300_000 - 7919]] });
  });
});

describe('the command line', () => {
  it('prints a row for each series that differs, and exits with 3', async () => {
    const [a, b] = [saved('time,root.d.s\n1,1\n2,2\n3,3\n'), saved('time,root.d.s\n2,2.25\n3,3\n4,4\n')];
    const { code, stdout, stderr } = await tidescope(['diff', a, b, '--format', 'jsonl']);
    expect(parseRows(stdout)).toEqual([
      { series: 'root.d.s', only_in_a: 1, only_in_b: 1, different: 1, first_time: 1 },
    ]);
    expect([code, stderr]).toEqual([3, expect.stringContaining('Compared 4 points of 1 series. 1 series differs.')]);
    expect(await tidescope(['diff', a, b, '--from', '2', '--to', '3', '--tolerance', '0.25'])).toMatchObject({
      code: 0,
      stdout: '',
    });
  });

  it.each([
    [['diff', 'a.csv'], 'diff takes two sources'],
    [['diff', 'a.csv', 'b.csv', '--tolerance', '-1'], 'not negative'],
    [['convert', 'a.csv', 'b.csv', '--verify', '--dry-run'], '--verify does not go with --dry-run'],
  ])('refuses %j', async (words, cause) => {
    expect(await tidescope(words)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });

  it('says what --verify finds lost, and exits with 3', async () => {
    const { code, stderr } = await tidescope([
      'convert',
      saved('time,root.d.s\n1,5\n1,6\n'),
      fresh('.tsfile'),
      '--verify',
    ]);
    expect(stderr).toMatch(
      /root\.d\.s: 1 missing, 0 added, 0 changed; at .* the source has "5" and the target nothing/,
    );
    expect(code).toBe(3);
  });

  it('verifies rows without a time, and runs a query once', async () => {
    const sql = "select random() as chance, '007' as code from tsfile_table";
    const result = await tidescope(['convert', saved('a\n1\n2\n3\n'), fresh('.csv'), '--sql', sql, '--verify']);
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('Verified 3 rows') });
  });
});

it('finds that a workbook has lost an empty text', async () => {
  const source = await oneSeries('TEXT', [
    [1_700_000_000_000, 'a'],
    [1_700_000_000_001, ''],
  ]);
  const { verification } = await convert(source, fresh('.xlsx'), { verify: true });
  expect(verification.columns).toEqual([{ name: 'root.d.s', count: 1, firstRow: 2, a: '', b: null }]);
});

it('says that the target stays when its verifying is stopped', async () => {
  const location = fresh('.tsfile');
  const controller = new AbortController();
  const heard: string[] = [];
  const task = createTask({
    signal: controller.signal,
    notify: ({ message }) => heard.push(message),
    progress: () => existsSync(location) && controller.abort(),
  });
  const engine = new Engine({ secrets: () => undefined });
  const view = { source: { locations: ['resources/plant.tsfile'] }, selection: {} };
  const exported = engine.handle('export', { view, target: { location, verify: true } }, task);
  await expect(exported.finally(() => engine.close())).rejects.toMatchObject({ code: 'cancelled' });
  expect(heard).toContain(`${location} was written, but has not been verified.`);
});
