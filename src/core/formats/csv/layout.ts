// Finds the separator, the dialect and the header of a CSV file from its first lines.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import type { FlatFileOptions } from '../../model/selection';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { timeColumnsByName } from '../../table/roles';
import { hidesFormula } from '../text/text-styles';
import { TIME_OF_DAY } from './date-text';
import type { BlockPlan } from './plan';
import { DATE_READINGS, MISSING_WORD, NUMBER_READINGS, READ, readingsOf } from './readings';
import { CellScanner, CR, LF } from './syntax';
import type { Syntax } from './syntax';

/** In the order that settles a tie: a comma may also be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const MAX_RECORDS = 300;
const MAX_CELLS = 200_000;
const TYPED_NAME = /^(.*?)\s*\(([A-Z0-9]+)\)$/s;

export interface SampleRecord {
  /** From 1. */
  line: number;
  start: number;
  end: number;
  cells: string[];
  quoted: boolean[];
  faulty: boolean;
}

export interface Layout extends Pick<BlockPlan, 'syntax' | 'quotesMeanText' | 'unguard' | 'mayBeIotdb' | 'headLines'> {
  separator: string;
  dialect: NonNullable<FlatFileOptions['dialect']>;
  /** 0 when there is no header. */
  headerRow: number;
  names: string[];
  types: (DataType | undefined)[];
  /** Where the rows begin: in bytes of UTF-8, and as a line from 1. */
  dataStart: number;
  dataLine: number;
  /** The line of a row of units under the header. */
  unitsRow?: number;
  /** The first rows. */
  rows: string[][];
}

function splitRecords(sample: Buffer, syntax: Syntax): SampleRecord[] {
  const scanner = new CellScanner(Buffer.from(sample), syntax);
  const records: SampleRecord[] = [];
  for (
    let at = 0, count = 0, cells = 0;
    at < sample.length && records.length < MAX_RECORDS && cells < MAX_CELLS;
    count++
  ) {
    const record: SampleRecord = {
      line: count + scanner.innerLines + 1,
      start: at,
      end: 0,
      cells: [],
      quoted: [],
      faulty: false,
    };
    do {
      at = scanner.scan(at) + 1;
      record.cells.push(scanner.text);
      record.quoted.push(scanner.quoted);
      record.faulty ||= scanner.fault !== undefined;
    } while (sample[at - 1] !== syntax.newline);
    cells += record.cells.length;
    if (record.cells.some(Boolean)) records.push({ ...record, end: at });
  }
  return records;
}

/** The most common number of cells, and how many records have it. */
function usualWidth(records: readonly SampleRecord[]): [width: number, count: number] {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}

const isValue = (cell: string): boolean =>
  !MISSING_WORD.test(cell) &&
  (TIME_OF_DAY.test(cell) || (readingsOf(cell, true) & (NUMBER_READINGS | DATE_READINGS | READ.boolean)) !== 0);

/** The separator that gives the most records of one width, and of those the one that leaves values whole. */
function findSeparator(sample: Buffer, newline: number): string {
  const scored = SEPARATORS.filter((separator) => sample.includes(separator)).map((separator) => {
    const all = splitRecords(sample, { separator: separator.charCodeAt(0), newline, backslashes: false });
    const records = all.filter(({ cells, faulty }) => cells.length > 1 && !faulty);
    const [width, count] = usualWidth(records);
    const hasHeader = records.some(
      ({ cells }) => cells.length >= width - 1 && cells.length <= width + 1 && !cells.some(isValue),
    );
    const hasValues = records.slice(0, 30).some(({ cells }) => cells.some(isValue));
    const isNamed = records.slice(0, 30).some(({ cells }) => timeColumnsByName(cells).length);
    const isOneColumn = !hasHeader && !isNamed && all[0]?.cells.length === 1 && separator === ',' && width === 2;
    return {
      separator,
      isOneColumn,
      score:
        records.length * 2 > all.length || isNamed
          ? count + all.length * (Number(hasHeader) + Number(hasValues) + Number(isNamed))
          : 0,
    };
  });
  const [best] = scored.sort((a, b) => b.score - a.score);
  if (!best?.score) return ',';
  return best.isOneColumn ? ';' : best.separator;
}

/** An index into the records, or -1 when the first full one begins with a date. */
function findHeader(records: readonly SampleRecord[], width: number): number {
  const countFilledCells = ({ cells }: SampleRecord): number => cells.filter(Boolean).length;
  const isFull = (record: SampleRecord): boolean =>
    record.cells.length >= width - 1 &&
    countFilledCells(record) * 2 >= width &&
    (countFilledCells(record) > 1 || width < 2);
  const namesTime = (record: SampleRecord, index: number): boolean =>
    timeColumnsByName(record.cells).some((column) =>
      records.slice(index + 1, index + 3).some(({ cells }) => isValue(cells[column] ?? '')),
    );
  const named = records.findIndex((record, index) => isFull(record) && namesTime(record, index));
  if (named >= 0) return named;
  const first = records.findIndex(isFull);
  if (first < 0) return records.length ? 0 : -1;
  const { cells } = records[first];
  if (isValue(cells[0]) && readingsOf(cells[0], false) & DATE_READINGS) return -1;
  return cells.length < width && records[first + 1]?.cells.length >= width && !records[first + 1].cells.some(isValue)
    ? first + 1
    : first;
}

const hasBareCell = ({ cells, quoted }: SampleRecord): boolean => cells.some((cell, column) => cell && !quoted[column]);

function typedName(cell: string): [name: string, type?: DataType] {
  const [, name, type] = TYPED_NAME.exec(cell) ?? [];
  return name && Object.hasOwn(VECTOR_KIND, type) && type !== 'DECIMAL' ? [name, type as DataType] : [cell];
}

/** IoTDB quotes every text and no name, escapes commas, and leaves inner quotes alone. */
function looksLikeIotdb(sample: Buffer, syntax: Syntax, isExcel: boolean): boolean {
  const [header, ...rows] = splitRecords(sample, { ...syntax, backslashes: true });
  const text = sample.toString('utf8', 0, rows.at(-1)?.end ?? header?.end);
  if (
    !header ||
    header.quoted.includes(true) ||
    rows.some(({ faulty, cells }) => faulty || cells.length !== header.cells.length)
  )
    return false;
  if (header.cells.some((cell) => typedName(cell)[1])) return !/"[^"]*""[^"]*""[^"]*"/.test(text) || /\r$/m.test(text);
  if (splitRecords(sample, syntax).some(({ faulty }) => faulty)) return /^time$/i.test(header.cells[0]);
  const texts = rows.flatMap(({ cells, quoted }) => cells.filter((_, column) => quoted[column]));
  const isExport = header.cells[0] === 'Time' && /^(Device$|root\.)/.test(header.cells[1] ?? '');
  if (text.includes('\\,'))
    return isExport || (/^time$/i.test(header.cells[0]) && sample[header.end - 2] === CR && !isExcel);
  const strayBackslash = /\\[^nr]/.test(text.replaceAll('\\\\', ''));
  return isExport && texts.length > 0 && !strayBackslash && !texts.some((cell) => cell.includes('""'));
}

/** Unnamed columns are numbered, and a repeated name gets a number too. */
function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((given, column) => {
    const base = given || `column${column + 1}`;
    let name = base;
    for (let serial = 2; taken.has(name); serial++) name = `${base}_${serial}`;
    taken.add(name);
    return name;
  });
}

function separatorOf(given: string): string {
  const separator = /^(tab|\\t)$/i.test(given) ? '\t' : given;
  if (/^[\t -~]$/.test(separator) && !/["\\\w]/.test(separator)) return separator;
  throw new TidescopeError('usage', say.badSeparator({ given }));
}

/** `sample` is UTF-8 and ends with a line break. */
export function findLayout(sample: Buffer, options: FlatFileOptions, hasUtf8Mark: boolean, name: string): Layout {
  const newline = sample.at(-1)!;
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(sample.toString('latin1', 0, 9))?.[1];
  const separator = separatorOf(options.separator ?? declared ?? findSeparator(sample, newline));
  const plain = { separator: separator.charCodeAt(0), newline, backslashes: false };
  const isExcel = hasUtf8Mark && sample[sample.indexOf(LF) - 1] === CR;
  const quotedDialect = isExcel ? 'excel' : 'rfc';
  const dialect =
    options.dialect ?? (separator === ',' && looksLikeIotdb(sample, plain, isExcel) ? 'iotdb' : quotedDialect);
  const syntax = { ...plain, backslashes: dialect === 'iotdb' };
  const records = splitRecords(sample, syntax).slice(declared ? 1 : 0);
  if (records.length === 0) throw new TidescopeError('corrupt', say.empty({ name }));

  const [width] = usualWidth(records);
  const { headerRow } = options;
  const at = headerRow === undefined ? findHeader(records, width) : records.findIndex(({ line }) => line === headerRow);
  if (at < 0 && headerRow) throw new TidescopeError('usage', say.badHeaderRow({ line: headerRow, name }));
  const header: SampleRecord | undefined = records[at];
  const next = records[at + 1];
  const hasUnits =
    header &&
    timeColumnsByName(header.cells).length &&
    next &&
    !next.cells.some(isValue) &&
    records[at + 2]?.cells.some(isValue);
  const first = header
    ? at + (hasUnits ? 2 : 1)
    : Math.max(
        0,
        records.findIndex(({ cells }) => cells.length === width),
      );
  const rows = records.slice(first);

  const unguard = dialect === 'excel';
  const cells = (header?.cells ?? Array<string>(width).fill('')).map((cell) =>
    unguard && cell[0] === "'" && hidesFormula(cell) ? cell.slice(1) : cell,
  );
  while (cells.length > 1 && !cells.at(-1) && rows.every((row) => !row.cells[cells.length - 1])) cells.pop();
  const typed = cells.map((cell, column) => typedName(header?.quoted[column] ? cell : cell.trim()));
  const dataStart = records[first - 1]?.end ?? records[0].start;
  const headText = sample.toString('utf8', 0, dataStart).split(String.fromCharCode(newline));
  return {
    syntax,
    separator,
    dialect,
    unguard,
    headerRow: header?.line ?? 0,
    unitsRow: hasUnits ? next.line : undefined,
    names: distinctNames(typed.map(([column]) => column)),
    types: typed.map(([, type]) => type),
    dataStart,
    dataLine: headText.length,
    // In a table without times, a row of texts may well equal its header.
    headLines: rows.some((row) => row.cells.some(isValue))
      ? headText.map((line) => line.replace(/\r$/, '')).filter((line) => /[^\s,;|]/.test(line))
      : [],
    quotesMeanText: syntax.backslashes || rows.some(hasBareCell) || (cells.length === 1 && !header?.quoted[0]),
    mayBeIotdb: !options.dialect && dialect === 'rfc' && cells[0] === 'Time',
    rows: rows.map((row) => row.cells),
  };
}
