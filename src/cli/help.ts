import { OPTION_GROUPS } from './options';
import type { Command } from './options';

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
    purpose: 'to .tsfile, .csv, .parquet, .arrow, .jsonl or IoTDB',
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
};

const ABOUT = `A SOURCE or TARGET is a path, folder or glob, or an address:
  hdfs://host:9000/path   webhdfs://host:9870/path   iotdb://user@host:6667[/db]   dolphindb://user@host:8848/db/table
A password comes from a prompt or from TIDESCOPE_PASSWORD. Exit codes: 0 done, 1 failed or data skipped, 2 wrong usage.`;

const HELP_COLUMN = 30;

/** The help of one command, or of all. */
export function helpText(command: Command | undefined): string {
  const usages = command ? [USAGE[command]] : Object.values(USAGE);
  const groups = OPTION_GROUPS.filter(({ commands }) => !command || commands.includes(command)).map(
    ({ title, options }) => [
      `Options (${title}):`,
      ...Object.entries(options).map(([name, { value = '', help }]) => {
        const spelling = `  --${name} ${typeof value === 'string' ? value : value.join('|')}`;
        return spelling.length < HELP_COLUMN
          ? spelling.padEnd(HELP_COLUMN) + help
          : `${spelling}\n${' '.repeat(HELP_COLUMN)}${help}`;
      }),
    ],
  );
  return [
    ['Usage:', ...usages.map(({ form, purpose }) => `  tidescope ${form.padEnd(45)}${purpose}`)],
    [ABOUT],
    ...groups,
    ['Examples:', ...usages.flatMap(({ examples }) => examples.map((example) => `  tidescope ${example}`))],
  ]
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
