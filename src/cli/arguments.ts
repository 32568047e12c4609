import { commandError } from '../commands/errors';
import { COMMANDS } from '../commands/option';
import type { Command, Option, Settings } from '../commands/option';
import { OPTION_GROUPS, optionsOf } from '../commands/options';
import { checkValue, completeSettings, defaultSettings } from '../commands/settings';
import type { TidescopeError } from '../core/model/errors';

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
  const option = optionsOf(command).get(name);
  if (option) return option;
  const groups = OPTION_GROUPS.filter(({ options }) => Object.hasOwn(options, name));
  if (groups.length === 0) throw refuse(`There is no option --${name}.`);
  throw refuse(`--${name} goes with ${groups.flatMap(({ commands }) => commands).join(' or ')}, not with ${command}.`);
}

/** Unlike util.parseArgs, this takes `--from -1000` and `--time-zone -05:00` as they are typed. */
export function parseArguments(argv: readonly string[]): Invocation {
  const command = commandOf(argv) ?? 'open';
  const invocation: Invocation = { command, operands: [], ...defaultSettings() };
  const rest = argv.slice(commandOf(argv) ? 1 : 0);
  while (rest.length > 0) {
    const typed = rest.shift()!;
    const word = typed === '-q' ? '--quiet' : typed;
    const [, name, attached] = OPTION.exec(word) ?? [];
    if (word === '--') invocation.operands.push(...rest.splice(0));
    else if (/^-[a-z]+$/i.test(word)) throw refuse(`There is no option ${word}.`);
    else if (name === undefined) invocation.operands.push(word);
    else {
      const option = findOption(name, command);
      if (!option.value && attached !== undefined) throw refuse(`--${name} takes no value.`);
      const next = (): string | undefined => attached ?? (OPTION.test(rest[0] ?? '') ? undefined : rest.shift());
      option.apply(invocation, option.value ? checkValue(`--${name}`, option, next()) : '');
    }
  }
  completeSettings(invocation);
  return invocation;
}
