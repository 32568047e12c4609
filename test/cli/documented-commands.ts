// What the manual's commands must print or write, beyond the output that the pages show. The answers are worked out here
// in plain JavaScript from the sample's rows, so they do not depend on the command's own selection, SQL or export.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { queryRows } from '../support/cli';
import { fixture } from '../support/files';
import { parseRows, readRows } from '../support/rows';

const wide = await queryRows('resources/plant.tsfile');
const narrow = await queryRows('resources/plant.tsfile', '--form', 'narrow');
const series = Object.keys(wide[0]).slice(1);

const utc = (text) => Date.parse(`${text}Z`);
const iso = (time) => new Date(time).toISOString();
const clock = (time) => iso(time).replace('T', ' ').slice(0, -1);
const valuesOf = (rows, column) => rows.map((row) => row[column]).filter((value) => value !== null);
const between = (from, to) => wide.filter(({ time }) => time >= utc(from) && time <= utc(to));
const withTimes = (rows, format) => rows.map((row) => ({ ...row, time: format(row.time) }));

/** The rows in which a series that matches the pattern has a value, with those series alone. */
function onlySeries(rows, pattern) {
  const names = series.filter((name) => pattern.test(name));
  return rows
    .filter((row) => names.some((name) => row[name] !== null))
    .map((row) => Object.fromEntries(['time', ...names].map((name) => [name, row[name]])));
}

/** Pairs of a key and its rows, in the order of the keys. */
function groups(rows, keyOf) {
  return [...new Set(rows.map(keyOf))].sort().map((key) => [key, rows.filter((row) => keyOf(row) === key)]);
}

/** The cells of a printed table, by the dashes under its header. */
function parseTable(text) {
  const [header, rule, ...lines] = text.trimEnd().split('\n');
  const spans = [...rule.matchAll(/-+/g)];
  return [header, ...lines].map((line) =>
    spans.map((span) => line.slice(span.index, span.index + span[0].length).trim()),
  );
}

const asCells = (rows) => [
  Object.keys(rows[0]),
  ...rows.map((row) => Object.values(row).map((value) => String(value ?? ''))),
];
const printsTable =
  (rows) =>
  ({ stdout }) =>
    expect(parseTable(stdout)).toEqual(asCells(rows));
const printsCount = (rows) => printsTable([{ 'count_star()': rows.length }]);

/** No cell of the sample needs quotes. */
const writesCsv =
  (rows) =>
  ({ folder }) =>
    expect(readFileSync(path.join(folder, 'plant.csv'), 'utf8')).toBe(
      asCells(rows)
        .map((cells) => `${cells.join(',')}\n`)
        .join(''),
    );

const writesRows =
  (name, rows, ...options) =>
  async ({ folder }) =>
    expect(await queryRows(path.join(folder, name), ...options)).toEqual(rows);

const writesParts =
  (name, count) =>
  async ({ folder }) => {
    expect(readdirSync(path.join(folder, name))).toHaveLength(count);
    await writesRows(name, wide)({ folder });
  };

function printsInfo({ stdout }) {
  const [summary, table] = stdout.split('\n\n');
  expect(summary).toMatch(/^Format +TsFile v4$[^]*^Devices +5$[^]*^Series +14$/m);
  const expected = series.map((name) => {
    const points = wide.filter((row) => row[name] !== null);
    return [name, points.length.toLocaleString('en'), clock(points[0].time), clock(points.at(-1).time)];
  });
  expect(
    parseTable(table)
      .slice(1)
      .map(([name, , ...rest]) => [name, ...rest]),
  ).toEqual(expected);
}

function printsCheck({ stdout }) {
  const points = series.flatMap((name) => valuesOf(wide, name)).length;
  expect(stdout).toContain(` ${points.toLocaleString('en')} points. No damage found.`);
}

const topFlows = groups(narrow, (row) => row.device_name).map(([device, rows]) => {
  const flows = valuesOf(rows, 'flow');
  return { device_name: device, 'max(flow)': flows.length ? Math.max(...flows) : null };
});

function printsHourlyPower({ stdout }) {
  const lastDay = narrow.filter(({ time }) => time >= utc('2026-03-08T00:00'));
  const expected = groups(lastDay, ({ time }) => clock(time - (time % 3_600_000))).map(([hour, rows]) => {
    const powers = valuesOf(rows, 'power');
    return [hour, expect.closeTo(powers.reduce((sum, power) => sum + power) / powers.length, 4)];
  });
  expect(
    parseTable(stdout)
      .slice(1)
      .map(([hour, mean]) => [hour, Number(mean)]),
  ).toEqual(expected);
}

const machineOf = (row) => row.device_name.split('.')[2];

function printsFirstMinuteUnfolded({ stdout }) {
  const expected = narrow
    .filter(({ time }) => time <= utc('2026-03-02T00:00'))
    .map((row) => ({ ...row, device_name: undefined, site: 'plant', machine: machineOf(row) }));
  expect(parseRows(stdout)).toEqual(expected);
}

/** By the command's text after `tidescope`. Each check gets `stdout`, `stderr` and the `folder` that the command ran in. */
export const CHECKS = {
  'info plant.tsfile --time-zone UTC': printsInfo,
  'check plant.tsfile': printsCheck,
  'convert plant.tsfile plant.csv --verify': ({ stderr }) =>
    expect(stderr).toContain(`Verified ${wide.length.toLocaleString('en')} rows`),
  'query plant.tsfile --series root.plant.turbine.speed --every 1d --aggregate min,max --time-zone UTC': ({ stdout }) =>
    expect(parseTable(stdout).slice(1)).toEqual(
      groups(wide, ({ time }) => iso(time).slice(0, 10)).map(([day, rows]) => {
        const speeds = valuesOf(rows, 'root.plant.turbine.speed');
        return [`${day} 00:00:00.000`, Math.min(...speeds), Math.max(...speeds)].map(String);
      }),
    ),
  'convert plant.tsfile hourly.tsfile --every 1h --verify': ({ stderr }) => {
    const hoursOf = (name) =>
      new Set(wide.filter((row) => row[name] !== null).map(({ time }) => iso(time).slice(0, 13)));
    const points = series.reduce((sum, name) => sum + hoursOf(name).size, 0);
    expect(stderr).toContain(`Verified ${points.toLocaleString('en')} points`);
  },
  'summary plant.tsfile --quality --format jsonl': ({ stdout }) =>
    expect(
      parseRows(stdout)
        .map((row) => [row.series, row.count, row.to])
        .sort(),
    ).toEqual(
      series.map((name) => [name, valuesOf(wide, name).length, wide.findLast((row) => row[name] !== null).time]).sort(),
    ),
  'diff plant.tsfile plant.csv': ({ stderr }) => {
    const points = series.flatMap((name) => valuesOf(wide, name)).length.toLocaleString('en');
    expect(stderr).toContain(`Compared ${points} points of ${series.length} series. No difference.`);
  },

  'query plant.tsfile --series "root.plant.pump_*.flow" --from "2026-03-04 08:00" --to "2026-03-04 08:02" --time-zone UTC':
    printsTable(withTimes(onlySeries(between('2026-03-04T08:00', '2026-03-04T08:02'), /pump_.\.flow$/), clock)),
  'query plant.tsfile --to "2026-03-02 00:05"': printsTable(
    withTimes(between('2026-03-02T00:00', '2026-03-02T00:05'), clock),
  ),
  'query plant.tsfile --unfold site,machine --to 2026-03-02T00:00:00Z --format jsonl': printsFirstMinuteUnfolded,

  'query plant.tsfile "select count(*) from tsfile_table"': printsCount(wide),
  'query plant.tsfile --form narrow "select count(*) from tsfile_table"': printsCount(narrow),
  "query plant.tsfile 'select count(*) from tsfile_table where `root.plant.pump_1.flow` > 40'": printsCount(
    wide.filter((row) => row['root.plant.pump_1.flow'] > 40),
  ),
  "query plant.tsfile 'select * from tsfile_table where `root.plant.boiler.pressure` > 70'": printsTable(
    withTimes(
      wide.filter((row) => row['root.plant.boiler.pressure'] > 70),
      clock,
    ),
  ),
  [`query plant.tsfile --form narrow "select * from tsfile_table where device_name = 'root.plant.boiler' and pressure > 70"`]:
    printsTable(
      withTimes(
        narrow.filter((row) => machineOf(row) === 'boiler' && row.pressure > 70),
        clock,
      ),
    ),
  'query plant.tsfile --form narrow "select device_name, max(flow) from tsfile_table group by 1 order by 1"':
    printsTable(topFlows),
  [`query plant.tsfile --form narrow "select bucket(time, '1 hour') as hour, avg(power) from tsfile_table where time >= '2026-03-08' group by hour order by hour"`]:
    printsHourlyPower,
  'query output --unfold site,machine "select machine, count(*) from tsfile_table group by 1 order by 1"': printsTable(
    groups(narrow, machineOf).map(([machine, rows]) => ({ machine, 'count_star()': rows.length })),
  ),

  'convert plant.tsfile plant.csv --form narrow --time-format iso': writesCsv(withTimes(narrow, iso)),
  'convert plant.tsfile turbine.parquet --series "root.plant.turbine.*"': writesRows(
    'turbine.parquet',
    onlySeries(wide, /\.turbine\./),
  ),
  'convert plant.tsfile parts/ --partitions 4': writesParts('parts', 4),
  'convert plant.tsfile output/ --partitions 2': writesParts('output', 2),
  'convert iotdb/data merged.tsfile': writesRows('merged.tsfile', readRows(fixture('datadir/v2-tree.expected.jsonl'))),
  'convert readings.csv readings.tsfile --model table --table plant': writesRows(
    'readings.tsfile',
    [
      { time: 1, device: 'root.mill.d1', a: 7, b: null },
      { time: 2, device: 'root.mill.d2', a: null, b: 0.5 },
    ],
    '--table',
    'plant',
  ),
};
