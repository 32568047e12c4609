// A source as the `tidescope` command that prints its rows.
import { CONNECTION_OPTIONS, READ_OPTIONS } from '../../../core/model/catalog';
import type { OptionEntry } from '../../../core/model/catalog-types';
import type { SourceRef } from '../../../core/model/selection';
import { chosenUnit } from '../time-unit';

/** `sh` stands for bash and zsh too. */
export type Shell = 'sh' | 'PowerShell';

type OptionValue = string | number | boolean | undefined;
type Option = readonly [flag: string, value: OptionValue];

/** PowerShell reads some bare words as numbers or lists, and takes curly quotes for straight ones. */
function quoteWord(word: string, shell: Shell): string {
  if (shell === 'sh') return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return /^(?:--)?[a-z][a-z-]*$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
}

/** Windows' command is a batch file, and cmd acts on these characters unless they stand in double quotes. */
const BATCH_OPERATOR = /[&|<>^"]/;

/** A backslash is doubled before a quote, as programs on Windows expect. */
const inDoubleQuotes = (word: string): string => `"${word.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;

/**
 * PowerShell adds double quotes only to a word with a space, so we add our own. It hands those on unchanged only to a
 * batch file, and so that is named outright: npm also installs a script of PowerShell's own kind.
 */
function throughBatchFile([program, ...words]: string[]): string[] {
  if (!words.some((word) => BATCH_OPERATOR.test(word))) return [program, ...words];
  const needsQuotes = (word: string): boolean => BATCH_OPERATOR.test(word) || /\s/.test(word);
  return [`${program}.cmd`, ...words.map((word) => (needsQuotes(word) ? inDoubleQuotes(word) : word))];
}

const catalogOptions = (table: Record<string, OptionEntry>, values: Record<string, OptionValue> = {}): Option[] =>
  Object.entries(table).map(([name, { flag }]) => [flag, values[name]]);

function optionsOf(source: SourceRef): Option[] {
  const { headerRow, types = {}, separator, ...flat } = source.flat ?? {};
  return [
    // Any form makes the command look for a time as the window does.
    ['form', source.seeksTime && 'rows'],
    ...catalogOptions(READ_OPTIONS, { ...flat, separator: separator === '\t' ? 'tab' : separator }),
    ['header-row', headerRow],
    ['time-column', source.timeColumn],
    ['time-unit', chosenUnit(source)],
    ['time-zone', source.timeZone],
    ['device', source.device],
    ['device-columns', source.deviceColumns?.join(',')],
    ...Object.entries(types).map(([name, type]): Option => ['column-type', `${name}=${type}`]),
    ...catalogOptions(CONNECTION_OPTIONS, source.connection),
  ];
}

function wordsOfOption([flag, value]: Option): string[] {
  if (value === undefined || value === false || value === '') return [];
  if (value === true) return [`--${flag}`];
  const text = String(value);
  return text.startsWith('-') ? [`--${flag}=${text}`] : [`--${flag}`, text];
}

/** Undefined if a device column has a comma in its name, which the command line takes for the end of the name. */
export function commandFor(source: SourceRef, shell: Shell): string | undefined {
  if (source.deviceColumns?.some((name) => name.includes(','))) return undefined;
  const words = ['tidescope', 'query', ...source.locations, ...optionsOf(source).flatMap(wordsOfOption)];
  const [program, ...rest] = shell === 'PowerShell' ? throughBatchFile(words) : words;
  return [program, ...rest.map((word) => quoteWord(word, shell))].join(' ');
}
