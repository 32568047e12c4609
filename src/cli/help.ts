import { ALL_SERVERS, joinWords, WRITABLE_FORMATS, WRITABLE_SERVERS } from '../core/model/kinds';
import type { Server } from '../core/model/kinds';
import type { Command, Option } from '../commands/option';
import { OPTION_GROUPS } from '../commands/options';

const TARGETS = [
  ...WRITABLE_FORMATS.map(({ extensions }) => `.${extensions[0]}`),
  ...WRITABLE_SERVERS.map(({ name }) => name),
];

const USAGE: Record<Command, { form: string; purpose: string; examples: string[] }> = {
  open: { form: '[open] [SOURCE...]', purpose: 'the window', examples: ['open plant.tsfile'] },
  info: {
    form: 'info    SOURCE [--json]',
    purpose: 'format, models, series, types, counts, time range',
    examples: ['info plant.tsfile'],
  },
  query: {
    form: 'query   SOURCE [SQL]',
    purpose: 'rows; without SQL, the whole selection',
    examples: [
      'query plant.tsfile --form narrow --from "2026-01-05 08:00" --to "2026-01-05 09:00"',
      `query data/ --form narrow "select bucket(time, '1 hour') as hour, avg(temp) from tsfile_table group by 1 order by 1"`,
      `query 'hdfs://namenode:9000/data/*.tsfile' --series 'root.plant.*.temp' --format csv`,
    ],
  },
  convert: {
    form: 'convert SOURCE TARGET [--sql SQL] [--force]',
    purpose: `to ${joinWords(TARGETS)}`,
    examples: [
      'convert plant.tsfile plant.csv --time-format iso',
      'convert readings.csv plant.tsfile --model table --table plant',
      'convert plant.tsfile iotdb://root@localhost:6667',
    ],
  },
  check: {
    form: 'check   SOURCE',
    purpose: 'decodes every page and reports damage',
    examples: ['check iotdb/data/datanode/data'],
  },
  summary: {
    form: 'summary SOURCE [--quality]',
    purpose: 'a row for each series: count, extremes, mean',
    examples: ['summary plant.tsfile --quality'],
  },
  diff: {
    form: 'diff    A B [--tolerance X]',
    purpose: 'a row for each series that differs',
    examples: ['diff plant.tsfile plant.csv'],
  },
};

const HELP_COLUMN = 30;
const PLACES = ALL_SERVERS.filter(({ role }) => role !== 'cluster');

function variablesOf(pick: (secret: NonNullable<Server['secret']>) => string | undefined): string {
  const names = PLACES.flatMap(({ secret }) => (secret && pick(secret)) ?? []);
  return joinWords([...new Set(names)]);
}

const ABOUT = [
  'A SOURCE or TARGET is a path, folder or glob (a SOURCE of - is standard input), or an address:',
  ...PLACES.map(({ name, example }) => `  ${name}`.padEnd(HELP_COLUMN) + example),
  `A password comes from a prompt or from ${variablesOf(({ variable }) => variable)};`,
  `a target's own, from ${variablesOf(({ targetVariable }) => targetVariable)}.`,
  'Exit codes: 0 done, 1 failed or data skipped, 2 wrong usage, 3 a difference was found.',
];

function optionHelp(name: string, { value = '', help }: Option): string {
  const spelling = `  --${name} ${typeof value === 'string' ? value : value.join('|')}`.trimEnd();
  return spelling.length < HELP_COLUMN
    ? spelling.padEnd(HELP_COLUMN) + help
    : `${spelling}\n${' '.repeat(HELP_COLUMN)}${help}`;
}

/** The help of one command, or of all. */
export function helpText(command: Command | undefined): string {
  const usages = command ? [USAGE[command]] : Object.values(USAGE);
  const groups = OPTION_GROUPS.filter(({ commands }) => !command || commands.includes(command)).map(
    ({ title, options }) => [
      `Options (${title}):`,
      ...Object.entries(options).map(([name, option]) => optionHelp(name, option)),
    ],
  );
  return [
    ['Usage:', ...usages.map(({ form, purpose }) => `  tidescope ${form.padEnd(45)}${purpose}`)],
    ABOUT,
    ...groups,
    ['Examples:', ...usages.flatMap(({ examples }) => examples.map((example) => `  tidescope ${example}`))],
  ]
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
