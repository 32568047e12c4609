// How a CSV file is laid out, as its first lines show: its separator, its dialect, its header and its first rows.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import type { FlatFileOptions } from '../../../model/selection';
import type { DataType } from '../../../model/types';
import type { TextFile } from '../../text/text-file';
import { hidesFormula } from '../../text/text-styles';
import type { BlockPlan } from '../plan';
import { CR, LF } from '../syntax';
import type { Syntax } from '../syntax';
import type { TimeSample } from '../times/time-sample';
import { countNoteRows, findHeader, followsFullLines, unitsOf } from './header';
import { findLaterHeader } from './later-header';
import { findRowWidth, isValue, isWord, splitHead, usualWidth } from './records';
import type { SampleRecord } from './records';
import { findSeparator, looksLikeIotdb, separatorOf, typedName } from './separator';

export interface Layout
  extends TimeSample, Pick<BlockPlan, 'syntax' | 'quotesMeanText' | 'unguard' | 'mayBeIotdb' | 'headLines'> {
  separator: string;
  /** Set where the user's file has spaces between its columns, and this text has tabs. */
  isAligned?: boolean;
  dialect: NonNullable<FlatFileOptions['dialect']>;
  /** 0 when there is no header. */
  headerRow: number;
  /** Set where the lines above the header could be taken for a table of their own. */
  followsTable: boolean;
  /** How many empty cells at the end of the header are taken for no column. */
  paddingCount: number;
  /** The names as they are spelled, which may be empty or repeat. */
  spelledNames: string[];
  types: (DataType | undefined)[];
  units: (string | undefined)[];
  /** The lines under the header that describe its columns. */
  noteLines: number[];
  /** Where the rows begin: in bytes of UTF-8, and as a line from 1. */
  dataStart: number;
  dataLine: number;
}

export interface CsvFile extends TextFile {
  layout: Layout;
}

/** The number that the user's editor or spreadsheet gives a line. */
export const shownLine = (file: TextFile, line: number): number => file.originalLine?.(line) ?? line;

const hasBareCell = ({ cells, quoted }: SampleRecord): boolean => cells.some((cell, column) => cell && !quoted[column]);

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

/** The separator that a first line such as `sep=;` declares. */
export const declaredSeparator = (head: Buffer): string | undefined =>
  /^"?sep=(.)"?[\r\n]/i.exec(head.toString('latin1', 0, 9))?.[1];

function findSyntax(
  { head, encoding }: TextFile,
  options: FlatFileOptions,
): Pick<Layout, 'separator' | 'dialect'> & { syntax: Syntax } {
  const newline = head.at(-1)!;
  const separator = separatorOf(options.separator ?? declaredSeparator(head) ?? findSeparator(head, newline) ?? ',');
  const plain = { separator: separator.charCodeAt(0), newline, backslashes: false };
  const isExcel = encoding.name === 'utf-8' && encoding.markBytes > 0 && head[head.indexOf(LF) - 1] === CR;
  const quotedDialect = isExcel ? 'excel' : 'rfc';
  const dialect =
    options.dialect ?? (separator === ',' && looksLikeIotdb(head, plain, isExcel) ? 'iotdb' : quotedDialect);
  return { separator, dialect, syntax: { ...plain, backslashes: dialect === 'iotdb' } };
}

/** The header's cells, without the guards of formulas and without empty ones over empty columns at the end. */
function headerCells(
  header: SampleRecord | undefined,
  rows: readonly SampleRecord[],
  unguard: boolean,
  minWidth: number,
): string[] {
  const spelled = header?.cells ?? Array<string>(usualWidth(rows)[0]).fill('');
  const cells = spelled.map((cell) => (unguard && cell[0] === "'" && hidesFormula(cell) ? cell.slice(1) : cell));
  while (cells.length > minWidth && !cells.at(-1) && rows.every((row) => !row.cells[cells.length - 1])) cells.pop();
  return cells;
}

/** Without a header, the rows begin at the first record of the usual width. */
function findFirstRow(records: readonly SampleRecord[]): number {
  const width = findRowWidth(records);
  return records.findIndex(({ cells, isComment }) => !isComment && cells.length === width);
}

/** In a short file, totals and a legend would otherwise outvote the rows. */
function withoutFooter(rows: readonly SampleRecord[]): readonly SampleRecord[] {
  const beginWithValues = isValue(rows[0]?.cells[0] ?? '');
  return beginWithValues ? rows.slice(0, rows.findLastIndex(({ cells }) => !isWord(cells[0])) + 1) : rows;
}

export function findLayout(text: TextFile, options: FlatFileOptions, minWidth = 1): Layout {
  const { head, name } = text;
  const { separator, dialect, syntax } = findSyntax(text, options);
  const records = splitHead(head, syntax).slice(declaredSeparator(head) ? 1 : 0);
  if (records.length === 0) throw new TidescopeError('corrupt', say.empty({ name }));

  const { headerRow } = options;
  const earliest = headerRow === undefined ? findHeader(records) : records.findIndex(({ line }) => line === headerRow);
  const later = headerRow === undefined ? findLaterHeader(records, earliest + 1) : -1;
  const at = later < 0 ? earliest : later;
  if (at < 0 && headerRow) throw new TidescopeError('usage', say.badHeaderRow({ line: headerRow, name }));
  const header: SampleRecord | undefined = records[at];
  const notes = header && !text.hasOnlyRows ? records.slice(at + 1, at + 1 + countNoteRows(records, at)) : [];
  const first = header ? at + 1 + notes.length : findFirstRow(records);
  const rows = records.slice(first);

  const unguard = dialect === 'excel';
  const cells = headerCells(header, rows, unguard, minWidth);
  const typed = cells.map((cell, column) => typedName(header?.quoted[column] ? cell : cell.trim()));
  const spelledNames = typed.map(([column]) => column);
  const dataStart = records[first - 1]?.end ?? records[0].start;
  const headText = head.toString('utf8', 0, dataStart).split(String.fromCharCode(syntax.newline));
  return {
    syntax,
    separator,
    dialect,
    unguard,
    headerRow: header?.line ?? 0,
    followsTable: later >= 0 || (headerRow === undefined && at > 0 && followsFullLines(records, at)),
    spelledNames,
    paddingCount: (header?.cells.length ?? usualWidth(rows)[0]) - cells.length,
    names: distinctNames(spelledNames),
    types: typed.map(([, type]) => type),
    notes: cells.map((_, column) => notes.map((note) => note.cells[column] ?? '').join(' ')),
    units: unitsOf(notes) ?? [],
    noteLines: notes.map(({ line }) => line),
    dataStart,
    dataLine: headText.length,
    // In a table without times, a row of texts may well equal its header.
    headLines: rows.some((row) => row.cells.some(isValue))
      ? headText.map((line) => line.replace(/\r$/, '')).filter((line) => /[^\s,;|]/.test(line))
      : [],
    quotesMeanText: syntax.backslashes || rows.some(hasBareCell) || (cells.length === 1 && !header?.quoted[0]),
    mayBeIotdb: !options.dialect && dialect === 'rfc' && cells[0] === 'Time',
    rows: withoutFooter(rows).map((row) => row.cells),
  };
}
