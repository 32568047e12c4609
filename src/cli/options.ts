// Every option of the command line: its spelling, its help, and what it sets.
import { TidescopeError } from '../core/model/errors';
import { COMPRESSORS, CSV_DIALECTS, TSFILE_MODELS, WRITABLE_ENCODINGS } from '../core/model/export';
import type { TargetRef } from '../core/model/export';
import type { ConnectionOptions, FlatFileOptions, Selection, SourceRef } from '../core/model/selection';
import { TIME_UNITS } from '../core/model/time';
import { VECTOR_KIND } from '../core/model/types';
import type { DataType } from '../core/model/types';

export const COMMANDS = ['open', 'info', 'query', 'convert', 'check'] as const;
export const OUTPUT_FORMATS = ['table', 'csv', 'jsonl', 'arrow'] as const;
export const SPARK_STEPS = ['plan', 'read', 'begin', 'write', 'commit', 'abort'] as const;
/** Far more than a machine has cores or a server has connections to spare. */
const MAX_PARTITIONS = 4096;
/** As far as a header is looked for. */
const MAX_HEADER_ROW = 300;

export type Command = (typeof COMMANDS)[number];

/** What the options of one run add up to. */
export interface Settings {
  source: Omit<SourceRef, 'locations'>;
  selection: Selection;
  target: Omit<TargetRef, 'location'>;
  format: (typeof OUTPUT_FORMATS)[number];
  sql?: string;
  spark?: string;
  sparkStep?: (typeof SPARK_STEPS)[number];
  json?: boolean;
  electronArguments: string[];
}

export interface Option {
  /** What the value is called in the help, or its choices; absent for a flag. */
  value?: string | readonly string[];
  help: string;
  apply(settings: Settings, value: string): void;
}

export interface OptionGroup {
  title: string;
  commands: readonly Command[];
  options: Record<string, Option>;
}

const flag = (help: string, apply: (settings: Settings) => void): Option => ({ help, apply });
const text = (value: string, help: string, apply: Option['apply']): Option => ({ value, help, apply });
const choice = <T extends string>(
  value: readonly T[],
  help: string,
  apply: (settings: Settings, value: T) => void,
): Option => ({ value, help, apply });
const list = (value: string): string[] => value.split(',').map((item) => item.trim());

function connect({ source, target }: Settings, options: ConnectionOptions): void {
  source.connection = target.connection = { ...source.connection, ...options };
}

function count(name: string, value: string, max: number): number {
  if (/^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= max) return Number(value);
  throw new TidescopeError('usage', `--${name} takes a whole number from 1 to ${max}, not "${value}".`);
}

const flat = ({ source }: Settings): FlatFileOptions => (source.flat ??= {});

function columnType(value: string): FlatFileOptions['types'] {
  const types = (Object.keys(VECTOR_KIND) as DataType[]).filter((type) => type !== 'DECIMAL');
  const at = value.lastIndexOf('=');
  const type = types.find((name) => name === value.slice(at + 1).toUpperCase());
  if (at > 0 && type) return { [value.slice(0, at)]: type };
  throw new TidescopeError('usage', `--column-type takes NAME=TYPE with one of ${types.join(', ')}, not "${value}".`);
}

export const OPTION_GROUPS: OptionGroup[] = [
  {
    title: 'Selection',
    commands: ['info', 'query', 'convert', 'check'],
    options: {
      form: choice(
        ['wide', 'narrow'],
        'a column for each series, or a row for each device',
        (s, v) => (s.selection.form = v),
      ),
      unfold: text(
        'A,B,C',
        'narrow, with the device path split into these columns',
        (s, v) => (s.selection.unfold = list(v)),
      ),
      'all-columns': flag(
        'wide, with a column for every pair of device and measurement',
        (s) => (s.selection.allColumns = true),
      ),
      table: text('NAME', 'the table to read, or the name of a new one', (s, v) => (s.selection.table = v)),
      series: text('PATTERN', 'such as root.plant.*.temp or root.**; may be repeated', (s, v) =>
        (s.selection.patterns ??= []).push(v),
      ),
      from: text(
        'T',
        'the first time: an integer, or a date like "2024-01-31 08:00"',
        (s, v) => (s.selection.from = v),
      ),
      to: text('T', 'the last time, inclusive', (s, v) => (s.selection.to = v)),
      partitions: text('N', 'read in N parts; write N files to a folder, or over N connections', (s, v) => {
        s.selection.partitions = s.target.partitions = count('partitions', v, MAX_PARTITIONS);
      }),
      'time-unit': choice(
        TIME_UNITS,
        'the unit of raw times (default: guessed from their size)',
        (s, v) => (s.source.timeUnit = v),
      ),
      'time-zone': text(
        'ZONE',
        "such as Europe/Berlin or +08:00 (default: this machine's)",
        (s, v) => (s.source.timeZone = v),
      ),
      device: text('PATH', 'the device of columns that name none', (s, v) => (s.source.device = v)),
      'show-deleted': flag('ignore the deletions of an IoTDB data directory', (s) => (s.source.showDeleted = true)),
    },
  },
  {
    title: 'CSV, JSON Lines, Parquet and Arrow input (each is detected unless given)',
    commands: ['info', 'query', 'convert'],
    options: {
      'time-column': text('NAME', 'the column that holds the time', (s, v) => (s.source.timeColumn = v)),
      'device-columns': text(
        'A,B',
        'the column that holds the device, or several that hold tags',
        (s, v) => (s.source.deviceColumns = list(v)),
      ),
      separator: text('MARK', 'such as ; or tab', (s, v) => (flat(s).separator = v)),
      'csv-encoding': text('NAME', 'such as utf-8, gbk or windows-1252', (s, v) => (flat(s).encoding = v)),
      'csv-dialect': choice(CSV_DIALECTS, 'how the source quotes and escapes text', (s, v) => (flat(s).dialect = v)),
      'header-row': text('N', 'the line of the header, or 0 for none', (s, v) => {
        flat(s).headerRow = v === '0' ? 0 : count('header-row', v, MAX_HEADER_ROW);
      }),
      'decimal-mark': choice(['.', ','], 'as in 1.5, or as in 1,5', (s, v) => (flat(s).decimalMark = v)),
      'date-order': choice(['ymd', 'dmy', 'mdy'], 'for dates like 01/02/2024', (s, v) => (flat(s).dateOrder = v)),
      'column-type': text('NAME=TYPE', 'such as load=FLOAT; may be repeated', (s, v) => {
        flat(s).types = { ...flat(s).types, ...columnType(v) };
      }),
    },
  },
  {
    title: 'Servers',
    commands: ['info', 'query', 'convert', 'check'],
    options: {
      tls: flag('connect over TLS', (s) => connect(s, { tls: true })),
      compact: flag('for an IoTDB server with "thrift compression"', (s) => connect(s, { compact: true })),
      'ca-file': text('FILE', 'a PEM file of the authority to trust; implies --tls', (s, v) =>
        connect(s, { tls: true, caFile: v }),
      ),
      'datanode-hostnames': flag('reach the DataNodes of HDFS by host name, not by IP address', (s) =>
        connect(s, { datanodeHostnames: true }),
      ),
    },
  },
  {
    title: 'Text output',
    commands: ['query', 'convert'],
    options: {
      dialect: choice(CSV_DIALECTS, 'the kind of CSV (default: rfc)', (s, v) => (s.target.dialect = v)),
      'time-format': choice(['raw', 'iso'], 'times as integers, or as ISO 8601', (s, v) => (s.target.timeFormat = v)),
      sql: text('SQL', 'a query over tsfile_table, whose result is the output', (s, v) => (s.sql = v)),
    },
  },
  {
    title: 'query',
    commands: ['query'],
    options: { format: choice(OUTPUT_FORMATS, 'what to print (default: table)', (s, v) => (s.format = v)) },
  },
  {
    title: 'convert',
    commands: ['convert'],
    options: {
      force: flag('replace the target if it exists', (s) => (s.target.force = true)),
      'tsfile-version': choice(
        ['3', '4'],
        '3 for IoTDB 0.12 to 1.3 (default: 4)',
        (s, v) => (s.target.tsfileVersion = v === '3' ? 3 : 4),
      ),
      model: choice(TSFILE_MODELS, 'the data model to write (default: as the source)', (s, v) => (s.target.model = v)),
      encoding: choice(WRITABLE_ENCODINGS, 'for the types that it suits', (s, v) => (s.target.encoding = v)),
      compressor: choice(COMPRESSORS, '(default: LZ4)', (s, v) => (s.target.compressor = v)),
    },
  },
  {
    title: 'Spark',
    commands: ['query', 'convert'],
    options: {
      spark: text(
        'sc://HOST:PORT',
        'run on a Spark Connect server; a token comes from TIDESCOPE_SPARK_TOKEN',
        (s, v) => (s.spark = v),
      ),
      'spark-step': choice(SPARK_STEPS, 'for the Spark module only', (s, v) => (s.sparkStep = v)),
    },
  },
  { title: 'info', commands: ['info'], options: { json: flag('print JSON', (s) => (s.json = true)) } },
  {
    title: 'open',
    commands: ['open'],
    options: {
      'remote-debugging-port': text('PORT', 'passed on to Electron', (s, v) =>
        s.electronArguments.push(`--remote-debugging-port=${v}`),
      ),
      'user-data-dir': text('FOLDER', 'where settings are kept', (s, v) =>
        s.electronArguments.push(`--user-data-dir=${v}`),
      ),
    },
  },
];
