// Files in which each series has a time column of its own, turned into a table with one time for each row.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import type { Task } from '../../../model/task';
import { withHead } from '../../text/text-file';

import type { TextFile } from '../../text/text-file';
import { quoted } from '../../text/text-styles';
import { recordBlocks } from '../blocks';
import { isMissing } from '../readings';
import { suggestsTime } from '../times/names';
import { mostly } from '../times/time-sample';
import { shownLine } from './layout';
import type { CsvFile, Layout } from './layout';
import { isTimeText, isValue, splitRecords } from './records';
import type { SampleRecord } from './records';

/** The rows are merged in memory. */
const MAX_BYTES = 100 << 20;
const MAX_GROUP_COLUMNS = 30;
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

/** The time columns, if the columns are groups that each begin with one. The first column must hold the time. */
export function findPairedTimes(layout: Layout): number[] | undefined {
  const { names, spelledNames } = layout;
  const isNamed = (name: string): boolean => suggestsTime(name) || (name !== '' && name === spelledNames[0]);
  const holdsTimes = (column: number): boolean =>
    column === 0 || mostly(layout, column, isNamed(spelledNames[column]) ? isValue : isTimeText);
  const second = names.slice(0, MAX_GROUP_COLUMNS).findIndex((_, column) => column > 0 && holdsTimes(column));
  if (second < 2) return undefined;
  const times = [...names.keys()].filter(holdsTimes);
  const sizes = times.map((column, at) => (times[at + 1] ?? names.length) - column);
  const areEven = sizes.every((size) => size === second);
  const isPaired =
    sizes.every((size) => size > 1) && (layout.headerRow === 0 ? areEven : areNamedInPairs(layout, times));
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
  const rows: MergedRow[] = [];
  const byTime = new Map<string, MergedRow>();
  for await (const records of readRecords(file, task))
    for (const { cells, quoted: wasQuoted, line, faulty } of records) {
      if (faulty || cells.slice(names.length).some(Boolean))
        throw new TidescopeError('corrupt', say.pairsBroken({ line, name: file.name }));
      const spell = (column: number): string => (wasQuoted[column] ? quoted(cells[column]) : (cells[column] ?? ''));
      times.forEach((first, group) => {
        const size = (times[group + 1] ?? names.length) - first;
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
  const emptyGroups = times.map((first, at) => separator.repeat((times[at + 1] ?? names.length) - first - 2));
  const lines = rows.map(({ time, groups }) =>
    [time, ...emptyGroups.map((empty, at) => groups[at] ?? empty)].join(separator),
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
