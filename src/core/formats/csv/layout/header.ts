// Finds which of a file's first records is its header, and where its rows begin.
import { isMissing } from '../readings';
import { partsByName, suggestsTime } from '../times/names';
import { isPlainStamp } from '../times/number-patterns';
import { countFilledCells, filledWidth, findRowWidth, isTimeText, isValue, isWord, usualTimeColumns } from './records';
import type { SampleRecord } from './records';

/** Under the names there may be rows of units, of processing, of sensors and so on. */
const MAX_NOTE_ROWS = 8;
/** A type is told from the first columns of this many rows. */
const JUDGED_ROWS = 20;
const JUDGED_COLUMNS = 100;
const MANY_FULL_LINES = 4;
const LONGEST_UNIT = 24;
const USUAL_UNIT =
  /[°%µ²³]|^(?:deg|[mkMGhcun]?(?:W|Wh|V|A|Pa|bar|m|s|g|Hz|N|Nm|J|K|l|L|var|VA)|C|F|rpm|ppm|ppb|psi|dB|Volts?|sec|min)(?![a-z])|\w\/\w/;

function isFull(record: SampleRecord, width: number): boolean {
  const filled = countFilledCells(record);
  return record.cells.length >= width - 1 && filled * 2 >= width && (filled > 1 || width < 2);
}

/** Whether more of its cells are words than values, in the columns where `row` has values. */
function isWordyBeside(record: SampleRecord, row: SampleRecord): boolean {
  const cells = record.cells.slice(0, JUDGED_COLUMNS).filter((_, column) => isValue(row.cells[column] ?? ''));
  return cells.filter(isWord).length > cells.filter(isValue).length;
}

/** As in a row of units: [s], [m/s]. */
const isBracketed = ({ cells }: SampleRecord): boolean => cells.every((cell) => /^(?:\[.*\]|\(.*\))?$/.test(cell));

function widerTimeColumns(names: readonly string[]): number[] {
  const parts = partsByName(names);
  return [...names.keys()].filter((column) => suggestsTime(names[column]) || parts[column] === 'year');
}

/** In a row of units, TS says that a column holds timestamps. */
const namesTime = ({ cells }: SampleRecord): boolean =>
  usualTimeColumns(cells).some((column) => cells[column].toUpperCase() !== 'TS');

/** Whether the record is a header, given that it names a time in this column. `below` are the next records. */
function headsTimes(record: SampleRecord, column: number, below: readonly SampleRecord[], width: number): boolean {
  const at = below.findIndex(({ cells, isComment }) => !isComment && isValue(cells[column] ?? ''));
  const row = below[at];
  if (!row || !isFull(record, row.cells.length) || !isWordyBeside(record, row)) return false;
  // A line such as "Date,2024-05-01" belongs to a preamble, and so does one that has another header below it.
  const isSetting = record.cells.slice(0, 3).some(record.isComment ? isValue : isTimeText);
  const isAboveHeader = at > 1 && below.slice(0, at).some((other) => namesTime(other) && !unitsOf([other]));
  const isNarrow = record.cells.length < width - 1 && below.slice(at).some((other) => isFull(other, width));
  return !isSetting && !isAboveHeader && !isNarrow;
}

/** Whether the lines above a record are so many and so wide that they may be rows. */
export function followsFullLines(records: readonly SampleRecord[], index: number): boolean {
  const width = records[index].cells.length;
  const above = records.slice(0, index).filter((record) => !record.isComment && filledWidth(record) === width);
  return width > 2 && above.filter((record) => isFull(record, width)).length >= MANY_FULL_LINES;
}

/** The first record that names a column of times, and has such a time soon below it. */
function findNamedHeader(records: readonly SampleRecord[], width: number): number {
  // A lone T further down a table is a cell like any other.
  const isName = (index: number, column: number): boolean =>
    records[index].cells[column].length > 1 || !followsFullLines(records, index);
  const heads = (index: number, columns: number[]): boolean =>
    columns
      .filter((column) => isName(index, column))
      .some((column) => headsTimes(records[index], column, records.slice(index + 1, index + 2 + MAX_NOTE_ROWS), width));
  const usual = records.findIndex(({ cells }, index) => heads(index, usualTimeColumns(cells)));
  if (usual >= 0) return usual;
  // A word such as "year" may stand in a row of units, under the real header.
  const isUnderNames = (index: number): boolean => {
    const above = records[index - 1];
    return (
      above !== undefined &&
      !above.isComment &&
      filledWidth(above) >= width &&
      !above.cells.some(isValue) &&
      isFull(above, width)
    );
  };
  return records.findIndex(({ cells, isComment }, index) => {
    if (isUnderNames(index)) return false;
    const names = cells.slice(0, JUDGED_COLUMNS);
    return (
      !names.some(isValue) &&
      !isBracketed(records[index]) &&
      (cells.length === width || !isComment) &&
      heads(index, widerTimeColumns(names))
    );
  });
}

/** Whether a record is like the rows below it, so that it cannot be their header. */
function isLikeRows(record: SampleRecord, below: readonly SampleRecord[]): boolean {
  const cells = record.cells.slice(0, JUDGED_COLUMNS);
  if (isTimeText(cells[0]) && !/^\d+:\d+$/.test(cells[0])) return true;
  const rows = below.slice(0, JUDGED_ROWS);
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    rows.filter((row) => test(row.cells[column] ?? '')).length * 2 > rows.length;
  const isUnlike = (cell: string, column: number): boolean =>
    (isWord(cell) && holds(column, isValue)) || (isValue(cell) && isTimeText(cell) !== holds(column, isTimeText));
  if (cells.some(isUnlike)) return false;
  if (cells.some((cell, column) => isTimeText(cell) || (isPlainStamp(cell) && holds(column, isPlainStamp))))
    return true;
  // Rising numbers name the columns of years, of wavelengths and of a table that had no names.
  const numbers = cells.filter(isValue).map((cell) => Number(cell.replace(',', '.')));
  const areRising = numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
  const areWhole = cells.every((cell) => !isValue(cell) || /^\d+$/.test(cell));
  if (cells[0] === '' || (areRising && (areWhole || numbers.length > 5))) return false;
  return cells.every((cell, column) => !isWord(cell) || rows.some((row) => row.cells[column] === cell));
}

/** The last comment that has a name for each column. Its mark may stand in a cell of its own. */
function findHeaderInComments(records: readonly SampleRecord[], first: number, width: number): number {
  const fits = (record: SampleRecord | undefined): boolean =>
    record !== undefined && width > 1 && filledWidth(record) === width && !record.cells.some(isValue);
  let header = records.findLastIndex(
    (record, index) => index < first && index >= first - MAX_NOTE_ROWS && fits(record),
  );
  if (header > 0 && fits(records[header - 1]) && unitsOf([records[header]])) header--;
  return header;
}

/** An index into the records, or -1 if they have no header. */
export function findHeader(records: readonly SampleRecord[]): number {
  const width = findRowWidth(records);
  const named = findNamedHeader(records, width);
  if (named >= 0) return named;
  const first = records.findIndex((record) => isFull(record, width) && !record.isComment);
  if (first < 0) return records.findIndex(({ isComment }) => !isComment);
  const [record, next] = records.slice(first);
  // A header may begin with # as the name of a column, above rows of words.
  const isUnderHeader = first === 1 && records[0].cells.length === width && !/^\S+ /.test(records[0].cells[0]);
  if (isUnderHeader && width > 1 && records[0].isComment && isFull(records[0], width)) return 0;
  if (isLikeRows(record, records.slice(first + 1))) return findHeaderInComments(records, first, width);
  const isTitle = record.cells.length < width && next?.cells.length >= width && !next.cells.some(isValue);
  return isTitle ? first + 1 : first;
}

/** How many records under the header describe its columns. They are told from rows by their lack of a time. */
export function countNoteRows(records: readonly SampleRecord[], header: number): number {
  const below = records.slice(header + 1, header + 2 + MAX_NOTE_ROWS);
  const named = widerTimeColumns(records[header].cells.slice(0, JUDGED_COLUMNS));
  const hasTime = ({ cells, isComment }: SampleRecord): boolean =>
    !isComment &&
    (named.some((column) => isValue(cells[column] ?? '')) || cells.slice(0, JUDGED_COLUMNS).some(isTimeText));
  const count = below.findIndex(hasTime);
  if (count < 0) {
    const row = below.findIndex((record, at) => at > 0 && !record.isComment);
    return row > 0 && isBracketed(below[0]) && isWordyBeside(below[0], below[row]) ? row : 0;
  }
  const isUnderTime = usualTimeColumns(records[header].cells).length > 0;
  const row = below[count];
  // Rows that begin with a label may well have a word or two in place of their values.
  const isTelling = isUnderTime || isValue(row.cells[0]) || row.cells.filter(isValue).length > 2;
  const isNote = (record: SampleRecord): boolean => {
    const { cells, isComment } = record;
    const isAllWords = isUnderTime && !cells.some(isValue) && cells.some(isWord);
    return Boolean(isComment) || isAllWords || (isTelling && isWordyBeside(record, row)) || isBlankOrDashes(record);
  };
  // Above the last note, one that is all numbers, such as serial numbers, shows itself by its lack of a time.
  const lacksTime = ({ cells }: SampleRecord): boolean => cells[0] === '' && isTimeText(row.cells[0]);
  const notes = below.slice(0, count);
  return notes.every((record, at) => isNote(record) || (at < count - 1 && lacksTime(record))) ? count : 0;
}

const isBlankOrDashes = ({ cells }: SampleRecord): boolean => cells.every((cell) => /^[-=\s]*$/.test(cell));

/** Each column's unit, from the note row that is most like a row of units. */
export function unitsOf(notes: readonly SampleRecord[]): (string | undefined)[] | undefined {
  const rows = notes.map(({ cells }) =>
    cells.map((cell) => cell.replace(/^[#%]\s*(?=\w)/, '').replace(/^[[(](.*)[\])]$/, '$1')),
  );
  const score = (cells: string[]): number => cells.filter((cell) => USUAL_UNIT.test(cell)).length;
  const [best] = rows.filter(score).sort((a, b) => score(b) - score(a));
  return best?.map((cell) => (isMissing(cell) || cell.length > LONGEST_UNIT ? undefined : cell));
}
