import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/arguments';
import { commandFor } from '../../src/renderer/sources/import/command';

const location = '/data/it\'s $HOME `a` "b" & c;\\ ~*!\n温度.csv';
const choices = {
  seeksTime: true,
  timeColumn: '--when',
  timeZone: '-05:00',
  device: 'root.`a b`',
  deviceColumns: ['site', 'line #'],
  connection: { tls: true, caFile: '/my ca.pem' },
  flat: {
    separator: ' ',
    encoding: 'gbk',
    dialect: 'rfc',
    decimalMark: ',',
    sheet: '=1',
    dateOrder: 'dmy',
    timePattern: "%d.%m.%Y %Hh%M'",
    badCells: 'null',
    inSeconds: true,
    headerRow: 0,
    types: { 'a=b': 'FLOAT', '$(x)': 'TEXT' },
  },
};

it.skipIf(process.platform === 'win32')('passes every choice through a shell to the command line', () => {
  const command = commandFor({ locations: [location], ...choices }, 'sh');
  const printed = execFileSync('sh', ['-c', `tidescope() { printf '%s\\0' "$@"; }; ${command}`], { encoding: 'utf8' });
  const { operands, source } = parseArguments(printed.split('\0').slice(0, -1));
  expect({ operands, source }).toEqual({ operands: [location], source: choices });
});

it('quotes for PowerShell', () => {
  const source = { locations: ["C:\\Ann's ‘$x’.csv"], timeColumn: '1kb', flat: { separator: '\t' } };
  expect(commandFor(source, 'PowerShell')).toBe(
    "tidescope query 'C:\\Ann''s ‘‘$x’’.csv' --separator tab --time-column '1kb'",
  );
});

it('keeps from cmd the characters that it would act on, when PowerShell starts a batch file', () => {
  const source = { locations: ['C:\\R&D\\', 'C:\\a b\\'], timeColumn: '5"', flat: { separator: '|' } };
  expect(commandFor(source, 'PowerShell')).toBe(
    String.raw`tidescope.cmd query '"C:\R&D\\"' '"C:\a b\\"' --separator '"|"' --time-column '"5"""'`,
  );
});

it('gives no command that would name other device columns', () => {
  expect(commandFor({ locations: ['/a.csv'], deviceColumns: ['site, line'] }, 'sh')).toBeUndefined();
});
