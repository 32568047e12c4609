// What follows the last row of a file: totals, a legend, padding, or a line that the writer did not finish.
import { isMissing } from '../readings';
import type { Syntax } from '../syntax';
import { countFilledCells, isValue, isWord, splitRecords } from './records';
import type { SampleRecord } from './records';

/** The last row is looked for this far from the end. */
const TAIL_BYTES = 64 << 10;
const MAX_SUMMARY_LINES = 12;
const SUMMARY_WORD =
  /^\W*(?:(?:(?:grand |sub)?totals?|sum|summe|gesamt|average|avg|mean|mittel(?:wert)?|min(?:imum)?|max(?:imum)?|median|count|std\w*|summary|end|somme|moyenne|promedio|totale?)\b|合计|总计|平均|最大|最小|合計|итого)/i;

export interface TailRules {
  syntax: Syntax;
  width: number;
  timeColumns: readonly number[];
  /** Whether a record's time can be read. */
  hasTime: (cells: readonly string[]) => boolean;
}

/** Lines that are left out. They follow those that were passed on. */
export interface SkippedLines {
  /** `table` has too many values to be a footer, and `cut` is a row that was not written to its end. */
  kind: 'footer' | 'table' | 'cut';
  count: number;
  /** The first of them. */
  text: string;
}

function findLastTimedLine(bytes: Buffer, end: number, { syntax, hasTime }: TailRules): number | undefined {
  for (let lineEnd = end; lineEnd > 0;) {
    const start = lineEnd < 2 ? 0 : bytes.lastIndexOf(syntax.newline, lineEnd - 2) + 1;
    const [record] = splitRecords(bytes.subarray(start, lineEnd), syntax);
    if (record && hasTime(record.cells)) return start;
    lineEnd = start;
  }
  return undefined;
}

/** A row with a mistaken time is no footer, and neither is one without a time: the first is an error, the second a row. */
function beginsFooter(record: SampleRecord, followsGap: boolean, { width, timeColumns }: TailRules): boolean {
  const { cells } = record;
  const label = cells.find(Boolean) ?? '';
  if (SUMMARY_WORD.test(label)) return true;
  const time = cells[timeColumns[0]];
  const isSparse = countFilledCells(record) * 2 <= width && !/^[-+]?\d/.test(label);
  if (time !== undefined && (isMissing(time) || (!followsGap && !isSparse && /^\W?\d/.test(time)))) return false;
  const isProse = isSparse && (countFilledCells(record) === 1 || !timeColumns.includes(0));
  return isWord(label) && (followsGap || isProse || (width > 1 && !cells.some(isValue)));
}

/** Whether a last line without a line break ends within its time or within quotes. */
function isCutShort({ cells, faulty }: SampleRecord, { width, timeColumns, hasTime }: TailRules): boolean {
  if (faulty) return true;
  const endsInTime = cells.length <= Math.max(...timeColumns) + 1;
  return endsInTime && /\d/.test(cells.join()) && (cells.length < width || !hasTime(cells));
}

/** The position at which the rows end, and what comes after it. */
function findEndOfRows(tail: Buffer, rules: TailRules): { end: number; skipped?: SkippedLines } {
  const { syntax } = rules;
  // A logger that loses power leaves zeros, and DOS ends a text with Control-Z.
  const end = tail.findLastIndex((byte) => byte !== 0 && byte !== 0x1a) + 1;
  const isFinished = tail[end - 1] === syntax.newline;
  const bytes = Buffer.concat([tail.subarray(0, end), new Uint8Array(isFinished ? [] : [syntax.newline])]);
  const start = findLastTimedLine(bytes, isFinished ? end : tail.lastIndexOf(syntax.newline, end - 1) + 1, rules);
  if (start === undefined) return { end };
  const records = splitRecords(bytes, syntax, { start, line: 1, isWhole: true });
  const skip = (kind: SkippedLines['kind'], at: number): { end: number; skipped: SkippedLines } => {
    const [text] = bytes.toString('utf8', records[at].start, records[at].end).split(/[\r\n]/);
    return { end: records[at].start, skipped: { kind, count: records.length - at, text } };
  };
  const lastTimed = records.findLastIndex(({ cells }) => rules.hasTime(cells));
  const footer = records.findIndex(
    (record, at) => at > Math.max(0, lastTimed) && beginsFooter(record, record.start > records[at - 1].end, rules),
  );
  if (footer >= 0) {
    const valueLines = records.slice(footer).filter(({ cells }) => cells.some(isValue)).length;
    return skip(valueLines > MAX_SUMMARY_LINES ? 'table' : 'footer', footer);
  }
  const last = records.length - 1;
  const isOneLine = bytes.indexOf(syntax.newline, records[last].start) === bytes.length - 1;
  return !isFinished && last > 0 && isOneLine && isCutShort(records[last], rules) ? skip('cut', last) : { end };
}

/** Passes on the text up to the end of its rows, and then tells `onSkipped` of the rest. */
export async function* withoutTail(
  pieces: AsyncIterable<Uint8Array>,
  dataStart: number,
  rules: TailRules,
  onSkipped?: (skipped: SkippedLines) => void,
): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let heldBytes = 0;
  let passedBytes = 0;
  for await (const piece of pieces) {
    held.push(piece);
    heldBytes += piece.length;
    while (heldBytes - held[0].length >= TAIL_BYTES) {
      heldBytes -= held[0].length;
      passedBytes += held[0].length;
      yield held.shift()!;
    }
  }
  const rest = held.length === 1 ? Buffer.from(held[0].buffer, held[0].byteOffset, heldBytes) : Buffer.concat(held);
  const from = Math.max(0, dataStart - passedBytes, rest.length - TAIL_BYTES);
  const { end, skipped } = findEndOfRows(rest.subarray(from), rules);
  if (skipped) onSkipped?.(skipped);
  yield rest.subarray(0, from + end);
}
