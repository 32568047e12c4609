// Files in which each series has a time column of its own, turned into a table with one time for each row.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import type { Task } from '../../../model/task';
import { withHead } from '../../text/text-file';

import type { TextFile } from '../../text/text-file';
import { quoted } from '../../text/text-styles';
import { recordBlocks } from '../blocks';
import { suggestsTime } from '../times/names';
import { mostly } from '../times/time-sample';
import { shownLine } from './layout';
import type { CsvFile, Layout } from './layout';
import { isMissing, isTimeText, isValue, splitRecords } from './records';
import type { SampleRecord } from './records';

/** The rows are merged in memory. */
const MAX_BYTES = 100 << 20;
const PIECE_BYTES = 1 << 20;

const wordsOf = (name: string): string[] => name.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];

/** Whether each time's name is like the others' but for a number, or begins or ends like that of its value. */
function areNamedInPairs({ spelledNames }: Layout, times: readonly number[]): boolean {
  const stems = new Set(times.map((column) => spelledNames[column].replace(/[\d\W_]/g, '')));
  const namesItsValue = (column: number): boolean =>
    wordsOf(spelledNames[column]).some(
      (word) => !suggestsTime(word) && wordsOf(spelledNames[column + 1]).includes(word),
    );
  return stems.size === 1 || times.every(namesItsValue);
}

/** The time columns, if the columns are groups of one size that each begin with one. */
export function findPairedTimes(layout: Layout): number[] | undefined {
  const { names, spelledNames } = layout;
  const holdsTimes = (column: number): boolean =>
    mostly(layout, column, suggestsTime(spelledNames[column]) ? isValue : isTimeText);
  if (names.length < 4 || !holdsTimes(0)) return undefined;
  const size = names.findIndex((_, column) => column > 0 && holdsTimes(column));
  if (size < 2 || names.length % size !== 0) return undefined;
  const times = [...names.keys()].filter((column) => column % size === 0);
  const isPaired = times.every(holdsTimes) && (layout.headerRow === 0 || areNamedInPairs(layout, times));
  return isPaired ? times : undefined;
}

export const haveDifferentTimes = ({ rows }: Layout, times: readonly number[]): boolean =>
  rows.some((cells) => times.some((column) => (cells[column] ?? '') !== cells[0]));

interface MergedRow {
  line: number;
  time: string;
  /** For each group, its cells as text with separators. */
  groups: (string | undefined)[];
}

async function* readRecords({ layout, name, pieces }: CsvFile, task: Task): AsyncGenerator<SampleRecord[]> {
  const { syntax, dataStart } = layout;
  let line = layout.dataLine;
  for await (const block of recordBlocks(pieces(PIECE_BYTES, task), dataStart, syntax, name)) {
    const bytes = Buffer.from(block);
    yield splitRecords(bytes, syntax, { start: 0, line, isWhole: true });
    line += bytes.reduce((count, byte) => count + Number(byte === syntax.newline), 0);
  }
}

/** Groups share a row where they spell the same time. A group's second value at one time begins another row. */
async function mergeRows(file: CsvFile, times: readonly number[], task: Task): Promise<MergedRow[]> {
  const { separator, names } = file.layout;
  const size = names.length / times.length;
  const rows: MergedRow[] = [];
  const byTime = new Map<string, MergedRow>();
  for await (const records of readRecords(file, task))
    for (const { cells, quoted: wasQuoted, line, faulty } of records) {
      if (faulty || cells.slice(names.length).some(Boolean))
        throw new TidescopeError('corrupt', say.pairsBroken({ line, name: file.name }));
      const spell = (column: number): string => (wasQuoted[column] ? quoted(cells[column]) : (cells[column] ?? ''));
      times.forEach((first, group) => {
        if (cells.slice(first, first + size).every(isMissing)) return;
        const time = spell(first);
        let row = byTime.get(time);
        if (!row || row.groups[group] !== undefined) {
          row = { line, time, groups: [] };
          rows.push(row);
          if (time !== '') byTime.set(time, row);
        }
        row.groups[group] = Array.from({ length: size - 1 }, (_, at) => spell(first + 1 + at)).join(separator);
      });
    }
  return rows;
}

/** The new text has its header in line 1. */
export async function withOneTimeColumn(file: CsvFile, times: readonly number[], task: Task): Promise<TextFile> {
  if (file.sizeBytes > MAX_BYTES)
    throw new TidescopeError('limit', say.pairsTooLarge({ name: file.name, limit: MAX_BYTES >> 20 }));
  const { separator, names, headerRow } = file.layout;
  const rows = await mergeRows(file, times, task);
  const header = ['Time', ...names.filter((_, column) => !times.includes(column))].map(quoted).join(separator);
  const emptyGroup = separator.repeat(names.length / times.length - 2);
  const lines = rows.map(({ time, groups }) =>
    [time, ...times.map((_, at) => groups[at] ?? emptyGroup)].join(separator),
  );
  const bytes = Buffer.from(`${header}\n${lines.join('\n')}\n`);
  const originalLines = Uint32Array.from(rows, ({ line }) => line);
  async function* pieces(pieceBytes: number): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += pieceBytes) yield bytes.subarray(at, at + pieceBytes);
  }
  const read: TextFile['read'] = async (offset, length) => bytes.subarray(offset, offset + length);
  const merged = await withHead({ ...file, sizeBytes: bytes.length, pieces, read, canSeek: () => true }, task);
  return { ...merged, originalLine: (line) => shownLine(file, originalLines[line - 2] ?? headerRow) };
}
