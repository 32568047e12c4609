import { tableFromIPC } from 'apache-arrow';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { cliPath, queryRows, tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { parseRows } from '../support/rows';

const folder = scratchFolder();
const [EXAMPLE, EXTREMES] = ['example', 'extremes'].map((name) => fixture(`tsfile/v4-2.4.0-${name}.tsfile`));

function file(name, bytes) {
  writeFileSync(path.join(folder, name), bytes);
  return path.join(folder, name);
}

describe('info', () => {
  it('describes a file', async () => {
    const { stdout } = await tidescope(['info', EXAMPLE]);
    expect(stdout).toMatch(/Format +TsFile v4\nModels +tree\n/);
    expect(stdout).toMatch(/wt02\.hardware +TEXT +3 +1970-01-01 00:00:00\.002 +1970-01-01 00:00:00\.006/);
  });

  it('gives exact times as JSON', async () => {
    const [info] = parseRows((await tidescope(['info', EXTREMES, '--json'])).stdout);
    expect(info).toMatchObject({
      format: 'TsFile v4',
      models: ['tree'],
      timeUnit: 'ns',
      from: -(2n ** 62n),
      to: 2n ** 62n,
    });
    expect(info.series[0]).toMatchObject({ name: 'root.edge.d1.double_plain', type: 'DOUBLE', count: 9 });
  });

  it('counts what is left after deletions and overwrites', async () => {
    const directory = fixture('datadir/v2-tree');
    const [{ series }] = parseRows((await tidescope(['info', directory, '--json'])).stdout);
    const rows = await queryRows(directory);
    const times = (name) => rows.filter((row) => row[name] !== null).map(({ time }) => time);
    expect(series.length).toBe(Object.keys(rows[0]).length - 1);
    for (const { name, count, from, to } of series)
      expect([count, from, to]).toEqual([times(name).length, times(name)[0], times(name).at(-1)]);
  });
});

describe('query', () => {
  it('prints a table in which text cannot steer the terminal', async () => {
    const { stdout } = await tidescope([
      'query',
      EXAMPLE,
      `select 1787759999000 as time, chr(27) || '[2J' as a, '' as b`,
      '--time-zone',
      '+08:00',
    ]);
    expect(stdout.split('\n')[2]).toBe('2026-08-26 23:59:59.000  \\u001b[2J  ""');
  });

  it('prints an Arrow stream with exact times', async () => {
    const { bytes } = await tidescope([
      'query',
      EXTREMES,
      '--format',
      'arrow',
      '--from',
      '-1',
      '--to',
      '9007199254740993',
    ]);
    expect([...tableFromIPC(bytes).getChild('time')]).toEqual([-1n, 0n, 1n, 2n ** 31n, 9007199254740993n]);
  });

  it('formats a long result on threads, in order', async () => {
    const { stdout } = await tidescope(['query', EXAMPLE, 'select range as n from range(1500000)', '--format', 'csv']);
    const lines = stdout.trimEnd().split(/\r?\n/).slice(1);
    expect([lines.length, lines.findIndex((line, at) => line !== String(at))]).toEqual([1_500_000, -1]);
  });

  it('ends quietly when its reader goes away', async () => {
    const child = spawn(process.execPath, [cliPath(), 'query', EXAMPLE, 'from range(1e12::bigint)', '--format', 'csv']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it('reads globs that match folders, several files, and a folder that links to itself', async () => {
    const day = path.join(folder, 'days [a]', 'day1');
    mkdirSync(day, { recursive: true });
    copyFileSync(EXAMPLE, path.join(day, 'a.tsfile'));
    symlinkSync(day, path.join(day, 'again'));
    const expected = await queryRows(EXAMPLE);
    for (const sources of [[`${folder}/days*/day?`], [`${folder}/days [a]/**/*.tsfile`], [day, EXAMPLE]])
      expect(await queryRows(...sources)).toEqual(expected);
  });
});

it('converts with --table picking one table, or naming the only one anew', async () => {
  const [picked, renamed] = ['picked', 'renamed'].map((name) => path.join(folder, `${name}.tsfile`));
  await tidescope(['convert', fixture('tsfile/v4-2.4.0-tables.tsfile'), picked, '--table', 'weather']);
  await tidescope(['convert', picked, renamed, '--table', 'wind']);
  expect(await queryRows(renamed, 'select count(*) as n from wind')).toEqual([{ n: 120 }]);
});

describe('failures are one sentence', () => {
  it.each([
    ['missing', path.join(folder, 'missing.tsfile'), /missing\.tsfile.*no such file/],
    ['empty', file('empty.tsfile', ''), /empty\.tsfile.*empty/],
    ['foreign', file('foreign.tsfile', 'PK\x03\x04 and so on, for a while'), /foreign\.tsfile.*not a TsFile/],
    ['truncated', file('cut.tsfile', readFileSync(EXAMPLE).subarray(0, 40)), /cut\.tsfile/],
  ])('for a %s file', async (_, source, message) => {
    const { code, stderr } = await tidescope(['query', source]);
    expect([code, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringMatching(message)]]);
  });

  it.each([
    [['query'], 'needs a SOURCE'],
    [['qurey', EXAMPLE], 'neither a command nor a file'],
    [['query', EXAMPLE, '--fromat', 'csv'], 'no option --fromat'],
    [['query', EXAMPLE, '--form', 'tall'], 'wide, narrow'],
    [['query', EXAMPLE, '--force'], 'goes with convert'],
    [['query', EXAMPLE, '--partitions', '0'], 'from 1 to'],
    [['query', EXAMPLE, '--from', 'noon'], 'not a time'],
    [['query', EXAMPLE, '--from', '5', '--to', '1'], 'backwards'],
    [['query', EXAMPLE, '--time-zone', 'Mars/Olympus'], 'not a time zone'],
    [['convert', EXAMPLE, EXAMPLE, EXAMPLE], 'put a glob in quotes'],
  ])('with exit code 2 for %j', async (words, message) => {
    expect(await tidescope(words)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

it("counts a table's rows of nulls in its time range", async () => {
  const target = path.join(folder, 'nulls.tsfile');
  await tidescope(['convert', file('nulls.csv', 'time,v\n1,\n2,5\n9,\n'), target, '--model', 'table']);
  expect(parseRows((await tidescope(['info', target, '--json'])).stdout)).toMatchObject([{ from: 1, to: 9 }]);
});

it('ends cleanly while DuckDB is still loading', async () => {
  const runs = Array.from({ length: 4 }, () => tidescope(['query', path.join(folder, 'absent.tsfile'), 'select 1']));
  for (const { code, stderr } of await Promise.all(runs))
    expect([code, stderr.trimEnd().split('\n').length], stderr).toEqual([1, 1]);
});
