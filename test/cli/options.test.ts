import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { parseArguments } from '../../src/cli/arguments';
import { Passwords } from '../../src/commands/passwords';
import { sparkOptions } from '../../src/cli/spark-options';
import { TextTable } from '../../src/cli/text-table';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';

const EXAMPLE = fixture('tsfile/v4-2.4.0-example.tsfile');
const scratch = scratchFolder();
const parse = (...words) => parseArguments(['convert', 'a', 'b', ...words]);
afterEach(() => vi.unstubAllEnvs());

describe('options', () => {
  it('take their values from the catalog', () => {
    expect(parse('--on-repeat', 'Spread', '--tsfile-version=3').target).toEqual({
      onRepeat: 'spread',
      tsfileVersion: 3,
    });
    expect(() => parse('--on-repeat', 'mean')).toThrow('one of last, first, spread, fail');
  });

  it.each([['--all-columns'], ['--unfold=a']])('refuse --form rows with %s', (other) => {
    expect(parse('--form', 'rows').selection.form).toBe('rows');
    expect(() => parse('--form', 'rows', other)).toThrow(`does not go with ${other.split('=')[0]}`);
  });

  it('set TLS for both sides, or for one', () => {
    const connections = (...words) => [parse(...words).source.connection, parse(...words).target.connection];
    expect(connections('--tls')).toEqual([{ tls: true }, { tls: true }]);
    expect(connections('--source-tls')).toEqual([{ tls: true }, undefined]);
    expect(connections('--target-ca-file=b.pem', '--compact')).toEqual([
      { compact: true },
      { compact: true, tls: true, caFile: 'b.pem' },
    ]);
  });

  it('that Spark offered in the first release are offered still', () => {
    const shared =
      'table unfold device time-unit time-zone time-column device-columns ca-file tls compact datanode-hostnames';
    const reading = `${shared} separator csv-encoding csv-dialect header-row decimal-mark date-order column-type form series from to partitions sql all-columns show-deleted`;
    const containing = (names) => expect.arrayContaining(names.split(' '));
    expect(sparkOptions()).toEqual({
      reading: containing(reading),
      writing: containing(`${shared} tsfile-version model encoding compressor on-repeat`),
      switches: containing('tls compact datanode-hostnames all-columns show-deleted'),
      lists: containing('series column-type'),
    });
  });

  it.each([
    ['a.parquet', ['--compressor=ZSTD'], '--compressor does not apply to Parquet'],
    ['a.csv', ['--on-repeat=first'], '--on-repeat does not apply to CSV'],
    ['a.tsfile', ['--dialect=excel'], '--dialect does not apply to TsFile'],
    ['b.parquet', ['--time-format=iso'], 'The value iso of --time-format does not apply to Parquet'],
    ['b.tsfile', ['--time-format=iso'], 'warning: --time-format does not apply to TsFile'],
    ['a.jsonl', ['--target-tls'], '--tls does not apply to'],
    ['b.csv', ['--dialect=excel', '--partitions=2', '--force'], undefined],
  ])('for %s, %s warn: %s', async (name, options, warning) => {
    const { code, stderr } = await tidescope(['convert', EXAMPLE, path.join(scratch, name), ...options]);
    expect(code).toBe(0);
    expect(stderr.match(/^warning: .*/gm) ?? []).toEqual(warning ? [expect.stringContaining(warning)] : []);
  });
});

describe('passwords', () => {
  it('can differ between source and target', async () => {
    vi.stubEnv('TIDESCOPE_PASSWORD', 'one');
    vi.stubEnv('TIDESCOPE_TARGET_PASSWORD', 'two');
    const passwords = new Passwords();
    passwords.takeFrom('iotdb://old', false);
    passwords.takeFrom('iotdb://new/db', true);
    expect(await passwords.lookUp('iotdb://root@old:6667')).toBe('one');
    expect(await passwords.lookUp('iotdb://root@new:6667')).toBe('two');
  });

  it.each(['iotbd://root:sesame@host', 'iotdb:/root:sesame@host'])(
    'in %s reach no message and no name',
    async (typed) => {
      for (const words of [
        ['info', typed],
        ['convert', EXAMPLE, typed],
      ]) {
        const { code, stderr } = await tidescope(words, { cwd: scratch });
        expect(code).toBeGreaterThan(0);
        expect(stderr).toMatch(/^tidescope: (?!.*sesame).*address/);
      }
      expect(existsSync(path.join(scratch, 'iotdb:'))).toBe(false);
    },
  );

  it('are not seen in SQL, or in the name of a file that exists', async () => {
    writeFileSync(path.join(scratch, 'a.csv'), 'time,a\n1,2\n');
    const sql = 'select 1 as n -- iotdb:/root:a@host';
    expect((await tidescope(['query', 'a.csv', sql, '--format=csv'], { cwd: scratch })).stdout).toBe('n\n1\n');
    expect((await tidescope(['convert', 'a.csv', 'run:1@site'], { cwd: scratch })).code).toBe(0);
    expect((await tidescope(['info', 'run:1@site'], { cwd: scratch })).code).toBe(0);
  });
});

it('aligns a table by the room that its text takes on a terminal', async () => {
  const table = new TextTable([{ title: 'name' }, { title: 'n' }]);
  const names = ['温度', 'cafe\u0301', '👩‍🔬✅', '𠮷田'];
  const lines = await table.lines(names.map((name) => [name, '1']));
  expect(lines).toBe(`name  n\n----  -\n${names.map((name) => `${name}  1\n`).join('')}`);
});
