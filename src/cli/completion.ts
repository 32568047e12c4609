// Scripts that make a shell complete commands, options and their choices. Whatever else is typed completes as a file.
import { commandError } from '../commands/errors';
import { COMMANDS } from '../commands/option';
import type { Command, Option } from '../commands/option';
import { optionsOf } from '../commands/options';
import { joinWords } from '../core/model/kinds';
import { USAGE } from './usage';

type Offer = Pick<Option, 'value' | 'help'> & { name: string };

/** The option for the Spark module is not offered, since no person types it. */
function offersOf(command: Command): Offer[] {
  const options = [...optionsOf(command)].filter(([name]) => name !== 'spark-step');
  return [...options.map(([name, option]) => ({ name, ...option })), { name: 'help', help: 'show the help' }];
}

const choicesOf = ({ value }: Offer): string | undefined => (typeof value === 'object' ? value.join(' ') : undefined);
const shellNames = (): string => Object.keys(SCRIPTS).join(' ');

function bashScript(): string {
  const choices = new Map(COMMANDS.flatMap(offersOf).map((offer) => [offer.name, choicesOf(offer)]));
  const choiceCases = [...choices].flatMap(([name, words]) => (words ? `    --${name}) words='${words}' ;;` : []));
  const optionCases = COMMANDS.map((command) => {
    const spellings = offersOf(command).map(({ name }) => `--${name}`);
    return `      ${command}) words='${spellings.join(' ')}' ;;`;
  });
  return `_tidescope() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} words=
  # Bash splits --form=wide into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD-2]}; fi
  case $before in
${choiceCases.join('\n')}
  esac
  if [[ $word == -* ]]; then
    case \${COMP_WORDS[1]} in
${optionCases.join('\n')}
      *) words='--help --version' ;;
    esac
  elif [[ $COMP_CWORD == 1 ]]; then
    words='${COMMANDS.join(' ')}'
  elif [[ \${COMP_WORDS[1]} == completion ]]; then
    words='${shellNames()}'
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o bashdefault -o default -F _tidescope tidescope
`;
}

const quoteForZsh = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function zshSpecification(offer: Offer): string {
  const described = `[${offer.help.replace(/[\\[\]:]/g, '\\$&')}]`;
  if (offer.value === undefined) return quoteForZsh(`--${offer.name}${described}`);
  const choices = choicesOf(offer);
  return quoteForZsh(`*--${offer.name}=${described}:value:${choices ? `(${choices})` : '_files'}`);
}

function zshScript(): string {
  const commands = COMMANDS.map((command) => quoteForZsh(`${command}:${USAGE[command].purpose}`));
  const cases = COMMANDS.map((command) => {
    const operands = command === 'completion' ? `'1:shell:(${shellNames()})'` : `'*:file:_files'`;
    const specifications = [...offersOf(command).map(zshSpecification), operands];
    return `    ${command}) _arguments \\\n      ${specifications.join(' \\\n      ')} ;;`;
  });
  return `#compdef tidescope
_tidescope() {
  if (( CURRENT == 2 )); then
    local -a names=(${commands.join(' ')})
    _describe command names || _files
    return
  fi
  shift words
  (( CURRENT-- ))
  case $words[1] in
${cases.join('\n')}
    *) _files ;;
  esac
}
# The file is either loaded by the shell as the function, or sourced.
if [[ $funcstack[1] == _tidescope ]]; then _tidescope "$@"; else compdef _tidescope tidescope; fi
`;
}

const quoteForFish = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;

function fishLine(command: Command, offer: Offer): string {
  const choices = choicesOf(offer);
  const anyValue = offer.value === undefined ? '' : ' -r';
  const value = choices ? ` -x -a '${choices}'` : anyValue;
  return `-n '__fish_seen_subcommand_from ${command}' -l ${offer.name}${value} -d ${quoteForFish(offer.help)}`;
}

function fishScript(): string {
  const lines = [
    ...COMMANDS.map((command) => `-n __fish_use_subcommand -a ${command} -d ${quoteForFish(USAGE[command].purpose)}`),
    ...COMMANDS.flatMap((command) => offersOf(command).map((offer) => fishLine(command, offer))),
    `-n '__fish_seen_subcommand_from completion' -f -a '${shellNames()}'`,
  ];
  return lines.map((line) => `complete -c tidescope ${line}\n`).join('');
}

const SCRIPTS: Record<string, () => string> = { bash: bashScript, zsh: zshScript, fish: fishScript };

export function completionScript(operands: string[]): string {
  const [shell] = operands;
  if (operands.length === 1 && Object.hasOwn(SCRIPTS, shell)) return SCRIPTS[shell]();
  throw commandError('usage', `completion takes the name of a shell: ${joinWords(Object.keys(SCRIPTS))}.`);
}
