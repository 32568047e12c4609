import { TidescopeError } from '../core/model/errors';
import { resampleMessages } from '../core/model/messages/resample';
import type { Selection } from '../core/model/selection';
import { commandError } from '../commands/errors';
import { COMMANDS } from '../commands/option';
import type { Command, Option, Settings } from '../commands/option';
import { OPTION_GROUPS } from '../commands/options';

export interface Invocation extends Settings {
  command: Command;
  operands: string[];
}

const refuse = (message: string): TidescopeError => commandError('usage', message);

/** The name of an option has no spaces. That tells it from SQL that begins with a `--` comment. */
const OPTION = /^--([a-z][\w-]*)(?:=(.*))?$/is;

export const commandOf = (argv: readonly string[]): Command | undefined =>
  COMMANDS.find((command) => command === argv[0]);

function findOption(name: string, command: Command): Option {
  const groups = OPTION_GROUPS.filter(({ options }) => Object.hasOwn(options, name));
  const group = groups.find(({ commands }) => commands.includes(command));
  if (group) return group.options[name];
  if (groups.length === 0) throw refuse(`There is no option --${name}.`);
  throw refuse(`--${name} goes with ${groups.flatMap(({ commands }) => commands).join(' or ')}, not with ${command}.`);
}

function checkValue(name: string, { value: choices }: Option, value: string | undefined): string {
  if (!value) throw refuse(`--${name} needs a value.`);
  if (typeof choices === 'string') return value;
  const found = choices!.find((choice) => choice.toLowerCase() === value.toLowerCase());
  if (found === undefined) throw refuse(`--${name} takes one of ${choices!.join(', ')}, not "${value}".`);
  return found;
}

function checkForm({ form, unfold, allColumns }: Selection): void {
  if (form === 'rows' && (unfold || allColumns))
    throw refuse(`--form rows keeps a file's own columns; it does not go with --${unfold ? 'unfold' : 'all-columns'}.`);
  if (unfold && (form === 'wide' || allColumns))
    throw refuse('--unfold makes a narrow table; it does not go with the wide form.');
  if (allColumns && form === 'narrow')
    throw refuse('--all-columns adds to the wide form; it does not go with --form narrow.');
}

function checkResampling({ form, every, aggregates, fill }: Selection): void {
  if (every === undefined && (aggregates ?? fill))
    throw refuse(`--${aggregates ? 'aggregate' : 'fill'} needs an interval, such as --every 1h.`);
  if (every !== undefined && form === 'rows') throw refuse(resampleMessages.notAsSaved().text);
}

const selectsByTime = ({ form, from, to, patterns, unfold, every }: Selection): boolean =>
  [form, from, to, patterns, unfold, every].some((part) => part !== undefined);

/** Unlike util.parseArgs, this takes `--from -1000` and `--time-zone -05:00` as they are typed. */
export function parseArguments(argv: readonly string[]): Invocation {
  const command = commandOf(argv) ?? 'open';
  const invocation: Invocation = {
    command,
    operands: [],
    source: {},
    selection: {},
    target: {},
    format: 'table',
    electronArguments: [],
  };
  const rest = argv.slice(commandOf(argv) ? 1 : 0);
  while (rest.length > 0) {
    const word = rest.shift()!;
    const [, name, attached] = OPTION.exec(word) ?? [];
    if (word === '--') invocation.operands.push(...rest.splice(0));
    else if (/^-[a-z]+$/i.test(word)) throw refuse(`There is no option ${word}.`);
    else if (name === undefined) invocation.operands.push(word);
    else {
      const option = findOption(name, command);
      if (!option.value && attached !== undefined) throw refuse(`--${name} takes no value.`);
      const next = (): string | undefined => attached ?? (OPTION.test(rest[0] ?? '') ? undefined : rest.shift());
      option.apply(invocation, option.value ? checkValue(name, option, next()) : '');
    }
  }
  checkForm(invocation.selection);
  checkResampling(invocation.selection);
  if (selectsByTime(invocation.selection)) invocation.source.seeksTime = true;
  return invocation;
}
