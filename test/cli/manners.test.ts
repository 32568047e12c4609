// Help, completion, --quiet, and what is printed for a person at a terminal.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { completionScript } from '../../src/cli/completion';
import { helpText } from '../../src/cli/help';
import { USAGE } from '../../src/cli/usage';
import { COMMANDS } from '../../src/commands/option';
import { optionsOf } from '../../src/commands/options';
import { cliPath, tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';

const SAMPLE = path.resolve('resources/plant.tsfile');
const folder = scratchFolder();
const inFolder = (name) => path.join(folder, name);

function file(name, content) {
  writeFileSync(inFolder(name), content);
  return inFolder(name);
}

describe('the help of a command', () => {
  const listed = (command) => [...helpText(command).matchAll(/^ {2}--([a-z-]+)/gm)].map(([, name]) => name);

  it.each(COMMANDS)('%s lists the options that it takes and no others, and its own examples', (command) => {
    expect(listed(command)).toEqual([...optionsOf(command).keys()]);
    expect(new Set(helpText(command).match(/(?<=^ {2}tidescope )\w+/gm))).toEqual(new Set([command]));
    expect(helpText(command)).toContain(`Examples:\n  tidescope ${command} `);
  });

  it('leaves out what belongs to other commands', async () => {
    const { stdout } = await tidescope(['info', '--help']);
    expect(stdout).toContain('--json');
    expect(stdout).not.toMatch(/--force|--every|TARGET|difference/);
    expect((await tidescope(['help', 'info'])).stdout).toBe(stdout);
    expect(await tidescope(['check', SAMPLE, '--every', '1h'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not with check'),
    });
  });

  it('fits a terminal without losing a word', () => {
    const explained = (columns) => helpText('convert', columns).split('Examples:')[0];
    const words = (text) => text.split(/\s+/);
    expect(explained(80).match(/^.{81,}/gm)).toBeNull();
    expect(words(explained(80))).toEqual(words(explained()));
  });

  it.skipIf(process.platform === 'win32')('has examples that work on the sample', () => {
    cpSync(SAMPLE, inFolder('plant.tsfile'));
    cpSync(fixture('datadir/v2-tree'), inFolder('iotdb/data'), { recursive: true });
    const examples = COMMANDS.filter((command) => !['open', 'completion'].includes(command))
      .flatMap((command) => USAGE[command].examples)
      .filter((example) => !example.includes('://'));
    for (const example of examples) {
      const { status, stdout, stderr } = spawnSync('sh', ['-c', `"$0" "$1" ${example}`, process.execPath, cliPath()], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(status, `${example}\n${stderr}`).toBe(0);
      if (example.startsWith('query')) expect(stdout.split('\n').length, example).toBeGreaterThan(5);
    }
  });
});

describe('completion', () => {
  const complete = (...words) =>
    execFileSync(
      'bash',
      [
        '-c',
        `${completionScript(['bash'])}
        COMP_WORDS=(tidescope "$@") COMP_CWORD=$#
        _tidescope
        echo "\${COMPREPLY[*]}"`,
        'bash',
        ...words,
      ],
      { encoding: 'utf8' },
    ).trim();

  it.skipIf(process.platform === 'win32').each([
    [['co'], 'convert completion'],
    [['query', 'a', '--for'], '--form --format'],
    [['convert', 'a', '--for'], '--form --force'],
    [['query', 'a', '--form', ''], 'wide narrow rows'],
    [['query', 'a', '--form', '='], 'wide narrow rows'],
    [['query', 'a', '--form', '=', 'n'], 'narrow'],
    [['completion', 'z'], 'zsh'],
    [['query', 'pla'], ''],
  ])('in bash, %j gives "%s"', (words, offered) => expect(complete(...words)).toBe(offered));

  it.each([
    ['zsh', "'*--form=[a column for each series, a row for each device, or a flat file'\\''s rows as saved]"],
    ['fish', "-n '__fish_seen_subcommand_from query' -l form -x -a 'wide narrow rows'"],
  ])('is printed for %s', async (shell, part) => {
    expect(await tidescope(['completion', shell])).toMatchObject({ code: 0, stdout: expect.stringContaining(part) });
  });

  it('names the shells that it knows', async () => {
    const refusal = { code: 2, stdout: '', stderr: expect.stringContaining('bash, zsh or fish') };
    expect(await tidescope(['completion', 'toString'])).toMatchObject(refusal);
  });
});

describe('--quiet', () => {
  it('leaves out notes and closing lines, and changes no data', async () => {
    const words = ['query', fixture('tsfile/v4-2.4.0-tables.tsfile')];
    const loud = await tidescope(words);
    expect(loud.stderr).toMatch(/^note: /);
    expect(await tidescope([...words, '--quiet'])).toMatchObject({ code: 0, stdout: loud.stdout, stderr: '' });
    const silent = { code: 0, stdout: '', stderr: '' };
    expect(await tidescope(['convert', SAMPLE, inFolder('quiet.csv'), '--verify', '-q'])).toMatchObject(silent);
    expect(await tidescope(['diff', '-q', SAMPLE, inFolder('quiet.csv')])).toMatchObject(silent);
  });

  it('keeps warnings of replaced and skipped data, and errors', async () => {
    const repeats = file('repeats.csv', 'time,a\n1,1\n1,2\n');
    expect((await tidescope(['convert', repeats, inFolder('repeats.tsfile'), '-q'])).stderr).toMatch(
      /^warning: Times repeat/,
    );
    const damaged = file('damaged.tsfile', readFileSync(SAMPLE).fill(0xff, 20_000, 20_200));
    expect(await tidescope(['convert', damaged, inFolder('damaged.csv'), '-q'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^warning: .*damaged\.tsfile/),
    });
    expect((await tidescope(['info', inFolder('none.tsfile'), '-q'])).stderr).toMatch(/^tidescope: .*none\.tsfile/);
  });
});

describe('info on many series', () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `root.site.d${at >> 4}.s${at & 15}`);
  const many = file('many.csv', `time,${names}\n1,${names.map(() => 1)}\n`);
  const ON_TERMINAL =
    'import os, pty, sys; pty.spawn(["sh", "-c", "stty rows 30 cols 100; exec \\"$@\\"", "sh", *sys.argv[1:]])';
  const onTerminal = (...words) =>
    execFileSync('python3', ['-c', ON_TERMINAL, process.execPath, cliPath(), ...words, '-q'], {
      encoding: 'utf8',
      maxBuffer: 1 << 26,
    })
      .trimEnd()
      .split('\r\n');

  it.skipIf(lacks('python'))('prints a screenful to a terminal, and says how to see the rest', () => {
    const lines = onTerminal('info', many);
    const shown = lines.filter((line) => line.startsWith('root.')).length;
    expect(lines).toHaveLength(29);
    expect(lines.at(-2)).toBe(`... and ${(20_000 - shown).toLocaleString('en')} more series.`);
    expect(lines.at(-1)).toMatch(/\| more.*--series/);
    expect(onTerminal('info', many, '--series', 'root.site.d7.*').at(-1)).toMatch(/^root\.site\.d7\./);
    expect(JSON.parse(onTerminal('info', many, '--json')[0]).series).toHaveLength(20_000);
  });

  it('prints all to a pipe', async () => {
    expect((await tidescope(['info', many])).stdout.match(/^root\./gm)).toHaveLength(20_000);
  });
});

describe('the summary of a conversion to TsFile', () => {
  const rowsIn = (text) => Number(/Wrote ([\d,]+) rows/.exec(text)[1].replaceAll(',', ''));
  const wide = file('wide.csv', 'time,root.a.x.v,root.a.y.v\n1,1,\n2,2,2\n3,,3\n4,4,4\n');

  it.concurrent.for([
    [SAMPLE, []],
    [SAMPLE, ['--form=narrow']],
    [SAMPLE, ['--every=1h']],
    [SAMPLE, ['--series=root.plant.weather.*', '--series=root.plant.boiler.warning']],
    [fixture('datadir/v2-tree'), []],
    [fixture('tsfile/v4-2.4.0-tables.tsfile'), ['--table=weather']],
    [fixture('tsfile/v4-2.4.0-tables.tsfile'), ['--table=weather', '--form=wide']],
    [wide, []],
    [wide, ['--from=2']],
  ])('counts the rows that query prints: %s %j', async ([source, options], { expect, task }) => {
    const { stdout } = await tidescope(['query', source, ...options, '--format=jsonl']);
    const { stderr } = await tidescope(['convert', source, inFolder(`${task.id}.tsfile`), ...options]);
    expect(rowsIn(stderr)).toBe(stdout.split('\n').length - 1);
  });

  it('counts points alone where it cannot tell the rows', async () => {
    const repeats = file('both.csv', 'time,root.a.x.v,root.a.y.v\n1,1,1\n2,2,2\n2,3,3\n');
    const { stderr } = await tidescope(['convert', repeats, inFolder('both.tsfile'), '--from=2', '--on-repeat=spread']);
    expect(stderr).toMatch(/^Wrote 4 points \(2 series, /m);
  });
});
