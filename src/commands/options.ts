// Every option of the commands: its spelling, its help, and what it sets. Those of one format or kind of server come
// from the catalog. The library offers the same options, and declares them in src/api/types.d.ts.
import { CONNECTION_OPTIONS, READ_OPTIONS, WRITE_OPTIONS } from '../core/model/catalog';
import type { WriteOption } from '../core/model/catalog';
import { FLAT_FORMATS, joinWords, serverWithRole } from '../core/model/kinds';
import type { FlatKind } from '../core/model/kinds';
import { parseInterval } from '../core/model/resampling';
import { AGGREGATES, FILLS } from '../core/model/selection';
import type { Aggregate, ConnectionOptions, FlatFileOptions, SelectionForm } from '../core/model/selection';
import { diffMessages } from '../core/model/messages/diff';
import { TIME_UNITS } from '../core/model/time';
import { VECTOR_KIND } from '../core/model/types';
import type { DataType } from '../core/model/types';
import { commandError } from './errors';
import { catalogOptions, choice, flag, list, repeatedText, SPARK_STEPS, text } from './option';
import type { Command, Option, OptionGroup, Settings } from './option';

/** Far more than a machine has cores or a server has connections to spare. */
const MAX_PARTITIONS = 4096;
/** As far as a header is looked for. */
const MAX_HEADER_ROW = 300;

const PRINTABLE_FORMATS = FLAT_FORMATS.filter(({ printable }) => printable);
const ALL_WRITE_OPTIONS = Object.keys(WRITE_OPTIONS) as WriteOption[];
const isForPrinting = (option: WriteOption): boolean =>
  PRINTABLE_FORMATS.some(({ writeOptions }) => writeOptions?.includes(option));
const CLUSTER = serverWithRole('cluster');

function parseCount(name: string, value: string, max: number): number {
  if (/^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= max) return Number(value);
  throw commandError('usage', `--${name} takes a whole number from 1 to ${max}, not "${value}".`);
}

function parseTolerance(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  throw commandError('usage', diffMessages.badTolerance({ text }).text);
}

function parseAggregate(name: string): Aggregate {
  const aggregate = AGGREGATES.find((each) => each === name.toLowerCase());
  if (aggregate) return aggregate;
  throw commandError('usage', `--aggregate takes one or more of ${AGGREGATES.join(', ')}, not "${name}".`);
}

function parseColumnType(value: string): FlatFileOptions['types'] {
  const types = (Object.keys(VECTOR_KIND) as DataType[]).filter((type) => type !== 'DECIMAL');
  const at = value.lastIndexOf('=');
  const type = types.find((name) => name === value.slice(at + 1).toUpperCase());
  if (at > 0 && type) return { [value.slice(0, at)]: type };
  throw commandError('usage', `--column-type takes NAME=TYPE with one of ${types.join(', ')}, not "${value}".`);
}

function setFlat({ source }: Settings, options: FlatFileOptions): void {
  source.flat = { ...source.flat, ...options };
}

function setConnection(side: { connection?: ConnectionOptions }, options: ConnectionOptions): void {
  side.connection = { ...side.connection, ...options };
}

/** For one side of a conversion alone: --source-tls, --target-tls and so on. */
function sideOptions(side: 'source' | 'target'): Record<string, Option> {
  const options = catalogOptions(CONNECTION_OPTIONS, (settings, values) => setConnection(settings[side], values));
  return Object.fromEntries(
    Object.entries(options).map(([name, option]) => [
      `${side}-${name}`,
      { ...option, help: `--${name}, for the ${side} alone` },
    ]),
  );
}

const writeOptions = (named: WriteOption[]): Record<string, Option> =>
  catalogOptions(WRITE_OPTIONS, ({ target }, values) => Object.assign(target, values), named);

const SELECTION_OPTIONS: Record<string, Option> = {
  form: choice<SelectionForm>(
    ['wide', 'narrow', 'rows'],
    "a column for each series, a row for each device, or a flat file's rows as saved",
    ({ selection }, form) => {
      selection.form = form;
    },
  ),
  unfold: list('A,B,C', 'narrow, with the device path split into these columns', ({ selection }, names) => {
    selection.unfold = names;
  }),
  'all-columns': flag('wide, with a column for every pair of device and measurement', ({ selection }) => {
    selection.allColumns = true;
  }),
  table: text('NAME', 'the table to read, or the name of a new one', ({ selection }, name) => {
    selection.table = name;
  }),
  series: repeatedText('PATTERN', 'such as root.plant.*.temp or root.**', ({ selection }, pattern) => {
    selection.patterns = [...(selection.patterns ?? []), pattern];
  }),
  from: text('T', 'the first time: an integer, or a date like "2024-01-31 08:00"', ({ selection }, time) => {
    selection.from = time;
  }),
  to: text('T', 'the last time, inclusive', ({ selection }, time) => {
    selection.to = time;
  }),
  partitions: text('N', 'read in N parts; write N files to a folder, or over N connections', (settings, count) => {
    settings.selection.partitions = parseCount('partitions', count, MAX_PARTITIONS);
    settings.target.partitions = settings.selection.partitions;
  }),
  device: text('PATH', 'the device of columns that name none', ({ source }, path) => {
    source.device = path;
  }),
  'time-unit': choice(
    [...TIME_UNITS, 's'],
    'the unit of raw times (default: guessed from their size); seconds are held as ms',
    (settings, unit) => {
      if (unit === 's') setFlat(settings, { inSeconds: true });
      else settings.source.timeUnit = unit;
    },
  ),
  'time-zone': text('ZONE', "such as Europe/Berlin or +08:00 (default: this machine's)", ({ source }, zone) => {
    source.timeZone = zone;
  }),
  'show-deleted': flag('ignore the deletions of an IoTDB data directory', ({ source }) => {
    source.showDeleted = true;
  }),
};

const RESAMPLING_OPTIONS: Record<string, Option> = {
  every: text('15m', 'a row for each stretch of this length: ms, s, m, h, d, w or mo', ({ selection }, interval) => {
    parseInterval(interval);
    selection.every = interval;
  }),
  aggregate: list(
    'A,B',
    `of ${AGGREGATES.join(', ')} (default: mean; last for non-numbers)`,
    ({ selection }, names) => {
      selection.aggregates = names.map(parseAggregate);
    },
  ),
  fill: choice(FILLS, 'also give rows for the empty stretches in between', ({ selection }, fill) => {
    selection.fill = fill;
  }),
};

const FLAT_FILE_OPTIONS: Record<string, Option> = {
  'time-column': text('NAME', 'the column that holds the time', ({ source }, name) => {
    source.timeColumn = name;
  }),
  'device-columns': list('A,B', 'the column that holds the device, or several that hold tags', ({ source }, names) => {
    source.deviceColumns = names;
  }),
  ...catalogOptions(READ_OPTIONS, setFlat),
  'header-row': text('N', 'the line of the header, or 0 for none', (settings, line) =>
    setFlat(settings, { headerRow: line === '0' ? 0 : parseCount('header-row', line, MAX_HEADER_ROW) }),
  ),
  'column-type': repeatedText('NAME=TYPE', 'such as load=FLOAT', (settings, pair) =>
    setFlat(settings, { types: { ...settings.source.flat?.types, ...parseColumnType(pair) } }),
  ),
};

const passToElectron = (name: string, value: string, help: string): Record<string, Option> => ({
  [name]: text(value, help, ({ electronArguments }, given) => electronArguments.push(`--${name}=${given}`)),
});

const FLAT_NAMES = FLAT_FORMATS.map(({ name }) => name);

const SELECTING_COMMANDS: Command[] = ['info', 'query', 'convert', 'summary', 'diff'];
const READING_COMMANDS: Command[] = [...SELECTING_COMMANDS, 'check'];

export const OPTION_GROUPS: OptionGroup[] = [
  {
    title: 'Selection',
    // `check` always reads everything, but scripts may give it these options.
    commands: READING_COMMANDS,
    sparkReads: true,
    options: SELECTION_OPTIONS,
  },
  { title: 'Resampling', commands: ['query', 'convert', 'summary', 'diff'], options: RESAMPLING_OPTIONS },
  {
    title: `${joinWords(FLAT_NAMES, 'and')} input (each is detected unless given)`,
    commands: SELECTING_COMMANDS,
    sparkReads: true,
    options: FLAT_FILE_OPTIONS,
  },
  {
    title: 'Servers',
    commands: READING_COMMANDS,
    sparkReads: true,
    options: catalogOptions(CONNECTION_OPTIONS, ({ source, target }, values) => {
      setConnection(source, values);
      setConnection(target, values);
    }),
  },
  {
    title: 'Output',
    commands: ['query', 'convert', 'summary', 'diff'],
    options: writeOptions(ALL_WRITE_OPTIONS.filter(isForPrinting)),
  },
  {
    title: 'SQL',
    commands: ['query', 'convert'],
    options: {
      sql: text('SQL', 'a query over tsfile_table, whose result is the output', (settings, sql) => {
        settings.sql = sql;
      }),
    },
  },
  {
    title: 'Printing',
    commands: ['query', 'summary', 'diff'],
    prints: true,
    options: {
      format: choice<Settings['format']>(
        ['table', ...PRINTABLE_FORMATS.map(({ kind }) => kind as FlatKind)],
        'what to print (default: table)',
        (settings, format) => {
          settings.format = format;
        },
      ),
    },
  },
  {
    title: 'convert',
    commands: ['convert'],
    options: {
      force: flag('replace the target if it exists', ({ target }) => {
        target.force = true;
      }),
      'all-databases': flag('copy a whole IoTDB server with its schema, to a folder or a server', ({ target }) => {
        target.allDatabases = true;
      }),
      'dry-run': flag('print the plan of a write to a server, and change nothing', ({ target }) => {
        target.dryRun = true;
      }),
      verify: flag('read the target back, and compare it with the source', ({ target }) => {
        target.verify = true;
      }),
      refused: text('FILE', 'write what a server takes, and save the rest here for another try', ({ target }, file) => {
        target.refused = file;
      }),
      ...writeOptions(ALL_WRITE_OPTIONS.filter((option) => !isForPrinting(option))),
      ...sideOptions('source'),
      ...sideOptions('target'),
    },
  },
  {
    title: CLUSTER.name,
    commands: ['query', 'convert'],
    options: {
      spark: text(
        CLUSTER.example,
        `run on a Spark Connect server; a token comes from ${CLUSTER.secret!.variable}`,
        (settings, address) => {
          settings.spark = address;
        },
      ),
      'spark-step': choice(SPARK_STEPS, 'for the Spark module only', (settings, step) => {
        settings.sparkStep = step;
      }),
    },
  },
  {
    title: 'summary',
    commands: ['summary'],
    options: {
      quality: flag('add the usual step, the gaps and the longest flat stretch; reads every point', (settings) => {
        settings.quality = true;
      }),
    },
  },
  {
    title: 'diff',
    commands: ['diff'],
    options: {
      tolerance: text('X', 'numbers this far apart or less are the same (default: 0)', (settings, distance) => {
        settings.tolerance = parseTolerance(distance);
      }),
    },
  },
  {
    title: 'info',
    commands: ['info'],
    prints: true,
    options: {
      json: flag('print JSON', (settings) => {
        settings.json = true;
      }),
    },
  },
  {
    title: 'Messages',
    commands: READING_COMMANDS,
    prints: true,
    options: {
      quiet: flag('or -q: no notes, progress or closing line; warnings and errors stay', (settings) => {
        settings.quiet = true;
      }),
    },
  },
  {
    title: 'open',
    commands: ['open'],
    options: {
      ...passToElectron('remote-debugging-port', 'PORT', 'passed on to Electron'),
      ...passToElectron('user-data-dir', 'FOLDER', 'where settings are kept'),
    },
  },
];

export const groupsOf = (command: Command): OptionGroup[] =>
  OPTION_GROUPS.filter(({ commands }) => commands.includes(command));

/** The options that a command takes, by name. */
export const optionsOf = (command: Command): Map<string, Option> =>
  new Map(groupsOf(command).flatMap(({ options }) => Object.entries(options)));
