// --every, --aggregate and --fill on the command line, and what the window asks of a resampled view.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { groupId, seriesId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { queryRows, tidescope } from '../support/cli';
import { batchTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { fixture, scratchFolder } from '../support/files';

const engine = testEngine();
const scratch = scratchFolder();
const SAMPLE = 'resources/plant.tsfile';
const HOUR = 3_600_000;

function textFile(name, ...lines) {
  writeFileSync(path.join(scratch, name), `${lines.join('\n')}\n`);
  return path.join(scratch, name);
}

const PUMPS = textFile(
  'pumps.csv',
  'Time,Device,flow(INT32),on(BOOLEAN),note(TEXT)',
  `0,root.s.a,10,true,start`,
  `${HOUR / 4},root.s.a,30,false,`,
  `${HOUR + HOUR / 2},root.s.b,5,,`,
  `${3 * HOUR + HOUR / 2},root.s.a,50,true,end`,
);

async function csv(...words) {
  const { code, stdout, stderr } = await tidescope(['query', PUMPS, ...words, '--format', 'csv']);
  expect(code, stderr).toBe(0);
  return stdout.trim().split(/\r?\n/);
}

test('gives the mean of numbers and the last of the rest, under their own names', async () => {
  expect(await queryRows(PUMPS, '--every', '1h', '--unfold', 'site,pump')).toEqual([
    { time: 0, site: 's', pump: 'a', flow: 20, note: 'start', on: false },
    { time: HOUR, site: 's', pump: 'b', flow: 5, note: null, on: null },
    { time: 3 * HOUR, site: 's', pump: 'a', flow: 50, note: 'end', on: true },
  ]);
});

test('names several aggregates, counts 0 in an empty stretch, and shows the result to SQL', async () => {
  const options = ['--every', '1h', '--aggregate', 'max,count', '--series', '**.flow'];
  expect(await csv(...options, '--fill', 'null')).toEqual([
    'time,max(root.s.a.flow),count(root.s.a.flow),max(root.s.b.flow),count(root.s.b.flow)',
    '0,30,2,,0',
    `${HOUR},,0,5,1`,
    `${2 * HOUR},,0,,0`,
    `${3 * HOUR},50,1,,0`,
  ]);
  const sql = 'select count(*) n, sum("max(flow)")::int total from tsfile_table';
  expect(await csv(sql, ...options, '--form', 'narrow')).toEqual(['n,total', '3,85']);
});

test('weighs a boolean by the time that it was on, also from before --from', async () => {
  const shares = async (selection) => {
    const view = viewOf(PUMPS, { every: '1h', aggregates: ['weighted'], patterns: ['**.a.on'], ...selection });
    return (await viewTexts(engine, view)).map(([, share]) => Number(share));
  };
  expect(await shares({ fill: 'previous' })).toEqual([0.25, 0, 0, 0.5]);
  expect(await shares({ from: String(HOUR / 8), to: String(HOUR / 2 + HOUR / 8 - 1) })).toEqual([0.25]);
});

test('says which series have no mean', async () => {
  const { stdout, stderr } = await tidescope(['query', PUMPS, '--every', '1d', '--aggregate', 'mean']);
  expect(stdout).not.toContain('note');
  expect(stderr).toContain('1 series of other types is left out, such as root.s.a.note');
});

test.each([
  [['--every', '1M'], 2, '--every takes a whole number'],
  [['--every', '0s'], 2, 'not "0s"'],
  [['--fill', 'null'], 2, '--fill needs an interval'],
  [['--every', '1h', '--aggregate', 'median'], 2, 'not "median"'],
  [['--every', '1h', '--form', 'rows'], 2, 'does not go with --every'],
  [['--every', '1ms', '--fill', 'previous'], 1, 'about 25,200,002 rows'],
])('refuses %j', async (words, code, text) => {
  expect(await tidescope(['query', PUMPS, ...words])).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringContaining(text),
  });
});

test('refuses rows without a time', async () => {
  const view = viewOf(textFile('plain.csv', 'name,size', 'a,1'), { every: '1h' });
  await expect(viewTexts(engine, view)).rejects.toThrow('no time to resample by');
});

test('keeps every digit of a sum of integers, and refuses one beyond 64 bits', async () => {
  const file = textFile('large.csv', 'time,n', `0,${2n ** 62n}`, `1,${2n ** 62n - 1n}`, '2,1');
  const sums = (to) => viewTexts(engine, viewOf(file, { every: '1s', aggregates: ['sum'], to }));
  expect(await sums('1')).toEqual([['0', String(2n ** 63n - 1n)]]);
  await expect(sums('2')).rejects.toMatchObject({ code: 'limit', message: expect.stringContaining(String(2n ** 63n)) });
});

test.each([
  ['a tree', SAMPLE, ['--every', '1d']],
  ['a tree with several aggregates', SAMPLE, ['--every', '6h', '--aggregate', 'min,weighted', '--fill', 'linear']],
  ['tables with deletions', fixture('datadir', 'v2-table'), ['--every', '1m', '--aggregate', 'last,count']],
  ['a flat file', PUMPS, ['--every', '1h', '--aggregate', 'count', '--fill', 'null', '--series', '**.flow']],
])('downsamples %s to a TsFile with the same devices, and verifies it', async (title, source, words) => {
  const copy = path.join(scratch, `${title}.tsfile`);
  const converted = await tidescope(['convert', source, copy, ...words, '--verify']);
  expect(converted).toMatchObject({ code: 0, stderr: expect.stringMatching(/Verified [1-9]/) });
  const [before, after] = await Promise.all(
    [source, copy].map((location) => engine.handle('open', viewOf(location), createTask())),
  );
  expect([after.models, after.tables, after.devices]).toEqual([before.models, before.tables, before.devices]);
  // A tree lists its columns by name, and a name with brackets is in backquotes.
  const cellsOf = (rows) =>
    rows.map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, value]) => [name.replaceAll('`', ''), value])),
    );
  const [written, shown] = await Promise.all(
    [[copy], [source, ...words]].map((each) => queryRows(...each, '--form', 'narrow')),
  );
  expect(cellsOf(written)).toEqual(shown);
});

test('verifies a flat target, and compares two sources after resampling both', async () => {
  const copy = path.join(scratch, 'hourly.csv');
  expect(await tidescope(['convert', SAMPLE, copy, '--every', '1h', '--verify'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Verified 168 rows'),
  });
  const hourly = ['--every', '1h', '--series', 'root.plant.turbine.power'];
  expect(await tidescope(['diff', SAMPLE, copy, ...hourly])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('168 points'),
  });
});

test('resamples here, with a note, what is meant for a cluster', async () => {
  // A file name is no address, so any attempt to reach a cluster would fail.
  const [spark, notices] = ['no-cluster', []];
  const task = createTask({ notify: ({ message }) => notices.push(message) });
  const view = viewOf(PUMPS, { every: '1h' });
  const target = { location: path.join(scratch, 'here.csv'), spark };
  expect(await engine.handle('export', { view, target }, task)).toMatchObject({ rows: 3 });
  expect(await viewTexts(engine, { ...view, sql: { text: 'select count(*) from tsfile_table', spark } }, task)).toEqual(
    [['3']],
  );
  expect(notices.filter((notice) => notice.includes('done on this computer'))).toHaveLength(2);
});

test.each(['wide', 'narrow'])('gives the grid any window of the %s form, and the chart its line', async (form) => {
  for (const fill of [undefined, 'linear']) {
    const view = viewOf(SAMPLE, {
      form,
      every: '1m',
      aggregates: ['mean', 'count'],
      fill,
      patterns: ['**.boiler.pressure', '**.temperature'],
    });
    const all = await viewTexts(engine, view);
    await engine.withTable(view, createTask(), async (table) => {
      const windows = table.windows();
      for (const start of [all.length - 1900, 0, 4000]) {
        const batch = await windows.rows(start, 700, [...table.fields.keys()], createTask());
        expect(batchTexts(table.fields, batch)).toEqual(all.slice(start, start + 700));
      }
      await windows.close();
    });
    const id = seriesId(groupId(['root', 'plant', 'weather']), 'temperature');
    const [line] = (await engine.handle('chart', { view, series: [id], widthPx: 100 }, createTask())).series;
    expect(line).toMatchObject({
      label: 'mean(root.plant.weather.temperature)',
      summary: { count: fill ? 10_071 : 1008 },
    });
  }
});

test('sorts and filters the resampled rows, and exports those', async () => {
  const view = {
    ...viewOf(PUMPS, { every: '1h', form: 'narrow', patterns: ['**.flow'] }),
    filters: [{ column: 'flow', operator: '>', value: '10' }],
    sort: { column: 'flow', descending: true },
  };
  expect((await viewTexts(engine, view)).map((row) => Number(row[2]))).toEqual([50, 20]);
  const target = { location: path.join(scratch, 'filtered.tsfile'), verify: true };
  expect(await engine.handle('export', { view, target }, createTask())).toMatchObject({
    points: 2,
    verification: { differences: [] },
  });
});
