// Unnamed columns at the end of a header are mostly a spreadsheet's padding, but a row far down may have a note there.
import type { Task } from '../../../model/task';
import { recordBlocks } from '../blocks';
import type { CsvFile } from './layout';
import { filledWidth, splitRecords } from './records';

/** A spreadsheet saves no larger file, and a program that ends each line with a separator never writes after it. */
const MAX_SEARCHED_BYTES = 100 << 20;
const PIECE_BYTES = 1 << 20;

/** How many columns there are, with those of the padding that some row uses. */
export async function countUsedColumns({ layout, name, sizeBytes, pieces }: CsvFile, task: Task): Promise<number> {
  const { names, paddingCount, syntax, dataStart } = layout;
  let width = names.length;
  if (paddingCount === 0 || sizeBytes > MAX_SEARCHED_BYTES) return width;
  const padding = layout.separator.repeat(paddingCount);
  for await (const block of recordBlocks(pieces(PIECE_BYTES, task), dataStart, syntax, name)) {
    const bytes = Buffer.from(block);
    const lines = bytes.toString('latin1').split(/[\r\n]+/);
    if (lines.every((line) => line === '' || line.endsWith(padding))) continue;
    for (const record of splitRecords(bytes, syntax, { start: 0, line: 1, isWhole: true }))
      width = Math.max(width, filledWidth(record));
  }
  return Math.min(width, names.length + paddingCount);
}
