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
  return words.map((word) => quoteWord(word, shell)).join(' ');
}
