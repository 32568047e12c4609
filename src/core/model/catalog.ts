// Every format and every kind of server, as plain data. The forms, the file filters, the help, the checks of options and
// Spark's options are all derived from here; kinds.ts has the look-ups. An entry's key is the name of its folder.
import type { FormatEntry, OptionEntry, ServerEntry } from './catalog-types';

export const WRITABLE_ENCODINGS = ['PLAIN', 'RLE', 'TS_2DIFF', 'GORILLA', 'DICTIONARY'] as const;
export const COMPRESSORS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZ4', 'ZSTD', 'LZMA2'] as const;
export const CSV_DIALECTS = ['rfc', 'iotdb', 'excel'] as const;
/** The dialect whose header records the types of columns, and the files that can have it. */
export const TYPED_DIALECT = { name: 'iotdb', extensions: ['csv', 'csv.gz'] } as const;
export const REPEAT_RULES = ['last', 'first', 'spread', 'fail'] as const;
export const TSFILE_MODELS = ['tree', 'aligned', 'table'] as const;

/** Each is a property of `ConnectionOptions`. */
export const CONNECTION_OPTIONS = {
  tls: { flag: 'tls', help: 'connect over TLS', field: { label: 'TLS' } },
  compact: {
    flag: 'compact',
    help: 'for an IoTDB server with "thrift compression"',
    field: { label: 'compactProtocol' },
  },
  caFile: {
    flag: 'ca-file',
    placeholder: 'FILE',
    help: 'a PEM file of the authority to trust; implies --tls',
    implies: 'tls',
    field: { label: 'caFile' },
  },
  datanodeHostnames: {
    flag: 'datanode-hostnames',
    help: 'reach the DataNodes of HDFS by host name, not by IP address',
    field: { label: 'datanodeHostnames' },
  },
  gatewayPath: {
    flag: 'gateway-path',
    placeholder: 'PATH',
    help: 'where a gateway serves WebHDFS, such as /gateway/default',
    field: { label: 'gatewayPath' },
  },
  keytab: {
    flag: 'keytab',
    placeholder: 'FILE',
    help: 'log in to Kerberos with these keys, not with the ticket from kinit',
    field: { label: 'keytab' },
  },
} as const satisfies Record<string, OptionEntry>;

/** Each is a property of `FlatFileOptions`. */
export const READ_OPTIONS = {
  separator: { flag: 'separator', placeholder: 'MARK', help: 'such as ; or tab' },
  encoding: { flag: 'csv-encoding', placeholder: 'NAME', help: 'such as utf-8, gbk or windows-1252' },
  dialect: { flag: 'csv-dialect', choices: CSV_DIALECTS, help: 'how the source quotes and escapes text' },
  decimalMark: { flag: 'decimal-mark', choices: ['.', ','], help: 'as in 1.5, or as in 1,5' },
  sheet: { flag: 'sheet', placeholder: 'NAME', help: 'of a workbook (default: the first that has data)' },
  dateOrder: { flag: 'date-order', choices: ['ymd', 'dmy', 'mdy'], help: 'for dates like 01/02/2024' },
  timePattern: { flag: 'time-pattern', placeholder: 'P', help: 'how times are spelled, such as "%d.%m.%Y %Hh%M"' },
  badCells: { flag: 'bad-cells', choices: ['null'], help: 'type a column by most of its cells; the others are null' },
} as const satisfies Record<string, OptionEntry>;

/** Each is a property of `TargetRef`. */
export const WRITE_OPTIONS = {
  dialect: {
    flag: 'dialect',
    choices: CSV_DIALECTS,
    help: 'the kind of CSV (default: rfc)',
    field: {
      label: 'dialect',
      initial: 'excel',
      choices: [
        ['excel', 'dialectExcel'],
        ['rfc', 'dialectRfc'],
        ['iotdb', 'dialectIotdb'],
      ],
    },
  },
  timeFormat: {
    flag: 'time-format',
    choices: ['raw', 'iso', 'datetime'],
    help: "times as integers, as ISO 8601, or as dates on the zone's clock",
    field: {
      label: 'times',
      initial: 'datetime',
      isRemembered: true,
      choices: [
        ['datetime', 'timesDatetime'],
        ['raw', 'timesRaw'],
        ['iso', 'timesIso'],
      ],
    },
  },
  tsfileVersion: {
    flag: 'tsfile-version',
    choices: [3, 4],
    help: '3 for IoTDB 0.12 to 1.3 (default: 4)',
    field: {
      label: 'version',
      choices: [
        [undefined, 'version4'],
        [3, 'version3'],
      ],
    },
  },
  model: {
    flag: 'model',
    choices: TSFILE_MODELS,
    help: 'the data model to write (default: as the source)',
    field: {
      label: 'model',
      choices: [
        [undefined, 'asSource'],
        ['tree', 'treeModel'],
        ['aligned', 'alignedModel'],
        ['table', 'tableModel'],
      ],
    },
  },
  encoding: {
    flag: 'encoding',
    choices: WRITABLE_ENCODINGS,
    help: 'for the types that it suits',
    field: { label: 'encoding' },
  },
  compressor: { flag: 'compressor', choices: COMPRESSORS, help: '(default: LZ4)', field: { label: 'compressor' } },
  // The window has no field for this, because it asks once it meets a repeat.
  onRepeat: {
    flag: 'on-repeat',
    choices: REPEAT_RULES,
    help: 'what to do with a second value of one series and time (default: last)',
  },
} as const satisfies Record<string, OptionEntry>;

export type ConnectionOption = keyof typeof CONNECTION_OPTIONS;
export type ReadOption = keyof typeof READ_OPTIONS;
export type WriteOption = keyof typeof WRITE_OPTIONS;

/** A format that stores series has its folder in core/connectors; the others are flat, and have theirs in core/formats. */
export const FORMATS = {
  tsfile: {
    name: 'TsFile',
    extensions: ['tsfile'],
    sideSuffixes: ['.mods', '.mods2', '.sevo'],
    signature: /^TsFile(?:[^\t\n\r -~]|0000)/,
    writeOptions: ['tsfileVersion', 'model', 'encoding', 'compressor', 'onRepeat'],
    storesSeries: true,
    divisible: true,
    inspectable: true,
  },
  csv: {
    name: 'CSV',
    extensions: ['csv', 'tsv', 'csv.gz', 'tsv.gz'],
    readOnlyExtensions: ['txt'],
    noteExtensions: ['txt'],
    readOptions: ['separator', 'encoding', 'dialect', 'decimalMark', 'dateOrder', 'timePattern', 'badCells'],
    writeOptions: ['dialect', 'timeFormat'],
    isText: true,
    guessesTypes: true,
    previewed: true,
    printable: true,
  },
  parquet: {
    name: 'Parquet',
    extensions: ['parquet'],
    signature: /^PAR(?:1[^\t\n\r -~]|E[^\t\n\r -~])/,
    writeOptions: ['timeFormat'],
    ignoredValues: { timeFormat: ['iso'] },
  },
  arrow: {
    name: 'Arrow',
    extensions: ['arrow', 'arrows', 'feather'],
    signature: /^(?:ARROW1\0|FEA1|\xFF{4})/,
    writeOptions: ['timeFormat'],
    ignoredValues: { timeFormat: ['iso'] },
    printable: true,
  },
  jsonl: {
    name: 'JSON Lines',
    extensions: ['jsonl', 'ndjson', 'jsonl.gz', 'ndjson.gz'],
    signature: /^\s*\{\s*["}]/,
    readOptions: ['encoding', 'dateOrder', 'timePattern', 'badCells'],
    writeOptions: ['timeFormat'],
    isText: true,
    guessesTypes: true,
    printable: true,
  },
  json: {
    name: 'JSON',
    extensions: ['json', 'json.gz'],
    noteExtensions: ['json', 'json.gz'],
    signature: /^\s*\[\s*(?:\{|\]\s*$)/,
    readOptions: ['encoding', 'dateOrder', 'timePattern', 'badCells'],
    isText: true,
    guessesTypes: true,
  },
  xlsx: {
    name: 'Excel',
    extensions: ['xlsx'],
    readOnlyExtensions: ['xlsm'],
    noteExtensions: ['xlsx', 'xlsm'],
    // A zip archive, or the container of .xls and of encrypted workbooks, which the reader refuses by name.
    signature: /^(?:PK[^\t\n\r -~]{2}|\xD0\xCF.\xE0)/,
    readOptions: ['sheet', 'decimalMark', 'dateOrder', 'timePattern', 'badCells'],
    writeOptions: ['timeFormat'],
    guessesTypes: true,
    previewed: true,
  },
} as const satisfies Record<string, FormatEntry<WriteOption, ReadOption>>;

/** Text whose name and first bytes tell nothing is taken to be of this format. */
export const TEXT_FORMAT = 'csv' satisfies keyof typeof FORMATS;
/** A file dialog also offers these, which loggers often use. Such a file is judged by its content. */
export const OTHER_DATA_EXTENSIONS = ['dat', 'log', 'lvm', 'asc', 'tab', 'prn'];
/** A folder, and a file whose name and content tell nothing, is taken to be of this format. */
export const FOLDER_FORMAT = 'tsfile' satisfies keyof typeof FORMATS;
/** The export form starts with this format. */
export const FIRST_EXPORT_FORMAT = 'csv' satisfies keyof typeof FORMATS;
/** The format that the window offers for resampled rows. */
export const WORKBOOK_FORMAT = 'xlsx' satisfies keyof typeof FORMATS;

const DATABASE_PASSWORD = {
  label: 'password',
  variable: 'TIDESCOPE_PASSWORD',
  targetVariable: 'TIDESCOPE_TARGET_PASSWORD',
} as const;

export const SERVERS = {
  iotdb: {
    name: 'IoTDB',
    role: 'database',
    scheme: 'iotdb',
    port: 6667,
    hasQuery: true,
    user: 'root',
    example: 'iotdb://user@host:6667[/db]',
    secret: DATABASE_PASSWORD,
    connectionOptions: ['tls', 'compact', 'caFile'],
    path: { label: 'iotdbDatabase' },
    writeOptions: ['model', 'onRepeat'],
    storesSeries: true,
    plansWrites: true,
    backupFile: 'iotdb-schema.json',
    ownSql: true,
    divisible: true,
  },
  dolphindb: {
    name: 'DolphinDB',
    role: 'database',
    scheme: 'dolphindb',
    port: 8848,
    user: 'admin',
    example: 'dolphindb://user@host:8848/db/table',
    secret: DATABASE_PASSWORD,
    connectionOptions: ['tls', 'caFile'],
    path: { label: 'dolphinTable', placeholder: 'dfs://database/table', prefix: 'dfs:' },
    note: { label: 'dolphinUntested', isWarning: true },
    plainTables: true,
    divisible: true,
  },
  hdfs: {
    name: 'HDFS',
    role: 'files',
    scheme: 'hdfs',
    port: 8020,
    user: '',
    example: 'hdfs://host:9000/path',
    connectionOptions: ['datanodeHostnames', 'keytab'],
    path: { label: 'folder', placeholder: '/' },
  },
  webhdfs: {
    name: 'WebHDFS',
    role: 'files',
    scheme: 'webhdfs',
    port: 9870,
    secure: { scheme: 'swebhdfs', port: 9871 },
    user: '',
    example: 'webhdfs://host:9870/path',
    secret: {
      label: 'password',
      variable: 'TIDESCOPE_WEBHDFS_PASSWORD',
      targetVariable: 'TIDESCOPE_TARGET_WEBHDFS_PASSWORD',
    },
    connectionOptions: ['tls', 'caFile', 'gatewayPath', 'keytab'],
    path: { label: 'folder', placeholder: '/' },
  },
  spark: {
    name: 'Spark',
    role: 'cluster',
    scheme: 'sc',
    port: 15002,
    secure: { parameter: 'use_ssl' },
    example: 'sc://HOST:PORT',
    secret: { label: 'token', variable: 'TIDESCOPE_SPARK_TOKEN' },
    connectionOptions: ['tls'],
    note: { label: 'sparkHint' },
  },
} as const satisfies Record<string, ServerEntry<WriteOption, ConnectionOption>>;
