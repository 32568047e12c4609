import { COMMANDS } from '../commands/option';
import type { Command, Option, OptionGroup } from '../commands/option';
import { groupsOf, OPTION_GROUPS } from '../commands/options';
import { ALL_SERVERS, joinWords } from '../core/model/kinds';
import type { Server } from '../core/model/kinds';
import { USAGE } from './usage';

const HELP_COLUMN = 30;
/** On a narrower terminal, the lines are left for it to break. */
const MIN_WIDTH = 60;
const PLACES = ALL_SERVERS.filter(({ role }) => role !== 'cluster');

/** Breaks text between words, so that no line is longer than `width`. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' '))
    if (lines.length > 0 && lines.at(-1)!.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  return lines;
}

/** A term with its explanation beside it, or below it if the term is long. */
function entry(term: string, explanation: string, width: number): string[] {
  const lines = wrap(explanation, width - HELP_COLUMN).map((line) => ' '.repeat(HELP_COLUMN) + line);
  const start = `  ${term}`;
  return start.length < HELP_COLUMN ? lines.with(0, start + lines[0].slice(start.length)) : [start, ...lines];
}

function variablesOf(pick: (secret: NonNullable<Server['secret']>) => string | undefined): string {
  const names = PLACES.flatMap(({ secret }) => (secret && pick(secret)) ?? []);
  return joinWords([...new Set(names)]);
}

function aboutSources(commands: readonly Command[], width: number): string[] {
  const has = (...wanted: Command[]): boolean => wanted.some((command) => commands.includes(command));
  if (commands.every((command) => command === 'completion')) return [];
  const readsData = commands.some((command) => command !== 'open');
  const subject = has('convert') ? 'A SOURCE or TARGET' : 'A SOURCE';
  const input = readsData ? ' (a SOURCE of - is standard input)' : '';
  const addresses = PLACES.filter(({ role }) => role === 'files' || commands.some((command) => command !== 'check'));
  const places = [
    ...wrap(`${subject} is a path, folder or glob${input}, or an address:`, width),
    ...addresses.flatMap(({ name, example }) => entry(name, example, width)),
  ];
  if (!readsData) return places;
  const hasTwoSides = has('convert', 'diff');
  const sentences = [
    `A password comes from a prompt or from ${variablesOf(({ variable }) => variable)}.`,
    hasTwoSides && `That of the second operand may come from ${variablesOf(({ targetVariable }) => targetVariable)}.`,
    `Exit codes: 0 done, 1 failed or data skipped, 2 wrong usage${hasTwoSides ? ', 3 a difference was found' : ''}.`,
  ];
  return [...places, ...sentences.flatMap((sentence) => (sentence ? wrap(sentence, width) : []))];
}

const spellingOf = (name: string, { value = '' }: Option): string =>
  `--${name} ${typeof value === 'string' ? value : value.join('|')}`.trimEnd();

const groupHelp = ({ title, options }: OptionGroup, width: number): string[] => [
  ...wrap(`Options (${title}):`, width),
  ...Object.entries(options).flatMap(([name, option]) => entry(spellingOf(name, option), option.help, width)),
];

/** The help of one command, or of all. `columns` is the width of the terminal, if there is one. */
export function helpText(command: Command | undefined, columns = Infinity): string {
  const width = columns < MIN_WIDTH ? Infinity : columns;
  const commands = command ? [command] : COMMANDS;
  const usages = commands.flatMap((name) =>
    entry(`tidescope ${name} ${USAGE[name].operands}`, USAGE[name].purpose, width),
  );
  const examples = command ? USAGE[command].examples : COMMANDS.map((name) => USAGE[name].examples[0]);
  return [
    ['Usage:', ...usages],
    aboutSources(commands, width),
    ...(command ? groupsOf(command) : OPTION_GROUPS).map((group) => groupHelp(group, width)),
    ['Examples:', ...examples.map((example) => `  tidescope ${example}`)],
    command ? [] : ['For the options and examples of one command: tidescope COMMAND --help'],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
