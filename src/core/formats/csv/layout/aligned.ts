// Columns that are set apart by spaces, turned into columns with tabs between them, line for line.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import type { Task } from '../../../model/task';
import { withHead } from '../../text/text-file';
import type { TextFile } from '../../text/text-file';
import { recordBlocks } from '../blocks';
import { isMissing } from '../readings';
import { TIME_OF_DAY } from '../times/date-text';
import { isValue, isWord } from './records';

const JUDGED_LINES = 300;
const WORD = /"[^"]*"(?=\s|$)|\S+/g;
/** The ways to split a header: into words, into words with a unit in brackets, or at two spaces or more. */
const NAME_PATTERNS = [WORD, /\S+(?: [([][^)\]]*[)\]])?/g, /\S+(?: \S+)*/g];
const DATE = /^\d+([-/.])\w+\1\d+$/;
const COMMENT_MARK = /^\s*(?:[#%!]+|\/\/)\s*/;

interface Word {
  text: string;
  start: number;
  end: number;
}

interface Alignment {
  width: number;
  /** Whether a date and the time of day after it are one column. */
  joinsTimes: boolean;
}

const splitLine = (line: string, pattern: RegExp): Word[] =>
  Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({ text, start: index, end: index + text.length }));

function withTimesJoined(words: readonly Word[]): Word[] {
  const joined: Word[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    const isClock = last && DATE.test(last.text) && TIME_OF_DAY.test(word.text);
    const endsClock = last?.text.includes(':') && /^(?:[AP]M|UTC|[+-]\d\d:\d\d)$/.test(word.text);
    if (last && (isClock || endsClock)) Object.assign(last, { text: `${last.text} ${word.text}`, end: word.end });
    else joined.push({ ...word });
  }
  return joined;
}

const namesOf = (line: string, pattern: RegExp): string[] => line.replace(COMMENT_MARK, '').match(pattern) ?? [];

const holdsValues = (words: readonly Word[]): boolean =>
  words.filter(({ text }) => isValue(text) || isMissing(text)).length * 2 >= words.length &&
  words.some(({ text }) => isValue(text));

/** A line of a preamble may be mostly numbers too, but it has words where the rows have values. */
const isRowOf = (words: readonly Word[], full: readonly Word[]): boolean =>
  holdsValues(words) &&
  (words.length >= full.length ||
    words.filter(({ text }) => isWord(text)).length <= full.filter(({ text }) => isWord(text)).length);

/** Undefined unless most lines are rows of the same number of words, and mostly of values. */
function findAlignment(head: Buffer): Alignment | undefined {
  const lines = head
    .toString()
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '');
  const body = lines.filter((line) => !COMMENT_MARK.test(line)).slice(0, JUDGED_LINES);
  const rows = body.map((line) => splitLine(line, WORD)).filter(holdsValues);
  const widths = rows.map((words) => withTimesJoined(words).length).sort((a, b) => a - b);
  const width = widths[Math.floor(widths.length * 0.75)];
  const fullRows = rows.filter((words) => withTimesJoined(words).length === width);
  if (!(width > 1) || fullRows.length * 2 < rows.length || rows.length * 3 < body.length) return undefined;
  const firstRow = lines.findIndex((line) => !COMMENT_MARK.test(line) && isRowOf(splitLine(line, WORD), fullRows[0]));
  const above = lines.slice(0, firstRow);
  const hasNames = (count: number): boolean =>
    above.some((line) => NAME_PATTERNS.some((pattern) => namesOf(line, pattern).length === count));
  if (hasNames(width)) return { width, joinsTimes: true };
  if (hasNames(fullRows[0].length)) return { width: fullRows[0].length, joinsTimes: false };
  // One word above values such as "12 kg" is the header of one column.
  const isAllValues = fullRows.every((words) => words.every(({ text }) => isValue(text) || isMissing(text)));
  const isOneColumn = above.length === 1 && !COMMENT_MARK.test(above[0]) && namesOf(above[0], WORD).length === 1;
  return !isOneColumn && (isAllValues || width > 2) ? { width, joinsTimes: true } : undefined;
}

const pointOf = ({ text, start, end }: Word): number => (/[.,]/.test(text) ? start + text.search(/[.,]/) : end);

/** Columns are aligned on the left, on the right or at the decimal mark. */
const areAligned = (a: Word, b: Word): boolean => a.start === b.start || a.end === b.end || pointOf(a) === pointOf(b);

/** The cells of a row that has blanks, each under the cell of a full row that it is aligned with. */
function placeUnder(words: readonly Word[], full: readonly Word[]): string[] | undefined {
  const cells = full.map(() => '');
  for (const word of words) {
    const columns = [...full.keys()].filter((at) => areAligned(word, full[at]));
    if (columns.length !== 1 || cells[columns[0]] !== '') return undefined;
    cells[columns[0]] = word.text;
  }
  return cells;
}

/** Converts the lines of one file, in their order. */
class LineConverter {
  private lineNumber = 0;
  private isAmongRows = false;
  /** The nearest row that has every cell. */
  private fullRow: Word[];
  /** A line whose cells could not be placed. It is a fault unless it proves to be below the last row. */
  private unplacedLine: number | undefined;

  constructor(
    private readonly alignment: Alignment,
    private readonly text: TextFile,
  ) {
    const rows = text.head
      .toString()
      .split('\n', JUDGED_LINES)
      .map((line) => this.wordsOf(line));
    this.fullRow = rows.find((words) => words.length === alignment.width && holdsValues(words)) ?? [];
  }

  private wordsOf(line: string): Word[] {
    return this.alignment.joinsTimes ? withTimesJoined(splitLine(line, WORD)) : splitLine(line, WORD);
  }

  /** A line above the rows that has no name for each column becomes a comment. */
  private convertOther(line: string): string {
    if (line.replace(COMMENT_MARK, '').trim() === '') return '';
    const names = NAME_PATTERNS.map((pattern) => namesOf(line, pattern)).find(
      ({ length }) => length === this.alignment.width,
    );
    return names && !names.some(isValue) && !this.isAmongRows ? names.join('\t') : `# ${line.replace(/[\t"]/g, ' ')}`;
  }

  convert(line: string): string {
    this.lineNumber++;
    if (COMMENT_MARK.test(line)) return this.convertOther(line);
    const words = this.wordsOf(line);
    this.isAmongRows ||= isRowOf(words, this.fullRow);
    if (!this.isAmongRows) return this.convertOther(line);
    const cells = words.map(({ text }) => text);
    if (words.length >= this.alignment.width) {
      if (this.unplacedLine)
        throw new TidescopeError('corrupt', say.cellsUnplaced({ line: this.unplacedLine, name: this.text.name }));
      if (words.length === this.alignment.width) this.fullRow = words;
      return cells.join('\t');
    }
    // With single spaces between the cells, only the last ones can be missing.
    if (!/\s\s\S/.test(line)) return cells.join('\t');
    const placed = placeUnder(words, this.fullRow);
    if (!placed && holdsValues(words)) this.unplacedLine ??= this.lineNumber;
    return (placed ?? cells).join('\t');
  }
}

/** Undefined if the file is not laid out in this way. */
export async function withTabsForSpaces(text: TextFile, task: Task): Promise<TextFile | undefined> {
  const alignment = findAlignment(text.head);
  if (!alignment) return undefined;
  const newline = text.head.at(-1)!;
  const lineBreak = String.fromCharCode(newline);
  async function* pieces(pieceBytes: number, own: Task): AsyncGenerator<Uint8Array> {
    const converter = new LineConverter(alignment!, text);
    const syntax = { separator: 0, newline, backslashes: true };
    for await (const block of recordBlocks(text.pieces(pieceBytes, own), 0, syntax, text.name)) {
      const lines = Buffer.from(block).toString().split(lineBreak).slice(0, -1);
      yield Buffer.from(lines.map((line) => `${converter.convert(line)}\n`).join(''));
    }
  }
  return withHead({ ...text, pieces, canSeek: () => false }, task);
}
