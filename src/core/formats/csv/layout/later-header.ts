// Some preambles are tables themselves, of settings or of facts about the site. The real header then comes later.
import { isMissing } from '../readings';
import { countFilledCells, isValue, isWord } from './records';
import type { SampleRecord } from './records';

const JUDGED_COLUMNS = 30;

/** A letter for each cell: a value, a word, or a dot for one that is missing. */
function shapeOf({ cells }: SampleRecord): string {
  const letterOf = (cell: string): string => (isValue(cell) ? 'v' : 'w');
  return cells
    .slice(0, JUDGED_COLUMNS)
    .map((cell) => (isMissing(cell) ? '.' : letterOf(cell)))
    .join('');
}

/** Whether two records could be rows of one table. A label at the start of one alone sets them apart. */
function areAlike(a: string, b: string): boolean {
  const clashes = [...a].some((letter, at) => letter !== '.' && (b[at] ?? '.') !== '.' && letter !== b[at]);
  return !clashes && (a[0] === 'w') === (b[0] === 'w') && a.includes('v') && b.includes('v');
}

function countLongestRun(shapes: readonly string[]): number {
  let longest = 0;
  let run = 0;
  shapes.forEach((shape, at) => {
    run = at > 0 && areAlike(shape, shapes[at - 1]) ? run + 1 : 1;
    longest = Math.max(longest, run);
  });
  return longest;
}

function couldBeHeader(record: SampleRecord, row: string): boolean {
  const names = record.cells.filter(Boolean);
  const namesEveryValue = [...row].every((letter, column) => letter !== 'v' || isWord(record.cells[column] ?? ''));
  // One word beside one value is as likely a row with a mistake.
  const hasEnoughValues = row[0] === 'v' || row.split('v').length > 2;
  return namesEveryValue && hasEnoughValues && countFilledCells(record) > 1 && new Set(names).size > 1;
}

/**
 * A header after `firstRow` whose rows are unlike all above it, and outnumber any table there. -1 if there is none. It
 * may have one row of units below it.
 */
export function findLaterHeader(records: readonly SampleRecord[], firstRow: number): number {
  const candidates = [...records.keys()].filter(
    (at) => at > firstRow && !records[at].cells.slice(0, JUDGED_COLUMNS).some(isValue),
  );
  if (candidates.length === 0) return -1;
  const shapes = records.map(shapeOf);
  const isHeader = (at: number): boolean => {
    const below = shapes.slice(candidates.includes(at + 1) ? at + 2 : at + 1);
    const above = shapes.slice(firstRow, at);
    if (below.length < 2 || !couldBeHeader(records[at], below[0])) return false;
    const rowCount = below.filter((shape) => areAlike(shape, below[0])).length;
    const isLikeRows = (shape: string): boolean =>
      Math.abs(shape.length - below[0].length) <= 1 && areAlike(shape, below[0]);
    const isNewTable = above.some((shape) => shape.includes('v')) && !above.some(isLikeRows);
    return isNewTable && rowCount * 2 > below.length && rowCount >= Math.max(2, countLongestRun(above));
  };
  const found = candidates.filter(isHeader);
  // Of a header and its row of units, the upper is the header.
  return found.findLast((at) => !found.includes(at - 1)) ?? -1;
}
