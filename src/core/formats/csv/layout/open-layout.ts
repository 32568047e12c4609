// Finds a text's layout, after rewriting the text if its columns are aligned with spaces or each have their own time.
import { say } from '../../../model/messages/csv';
import type { SourceRef } from '../../../model/selection';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import type { TextFile } from '../../text/text-file';
import { findTime } from '../times/find-time';
import { withTabsForSpaces } from './aligned';
import { declaredSeparator, findLayout, shownLine } from './layout';
import type { CsvFile, Layout } from './layout';
import { countUsedColumns } from './padding';
import { findPairedTimes, haveDifferentTimes, withOneTimeColumn } from './paired';
import { isValue } from './records';

/** Whether the separator has left several values in one cell, as a decimal comma or a stray tab does. */
function hasUnsplitRows({ rows, names }: Layout): boolean {
  const isUnsplit = (cell: string): boolean => !isValue(cell) && cell.split(/\s+/).filter(isValue).length > 1;
  const judged = rows.slice(0, 20);
  return names.length === 1 || judged.filter((cells) => cells.slice(0, 3).some(isUnsplit)).length * 2 > judged.length;
}

async function withSeparatedCells(text: TextFile, { flat = {} }: SourceRef, task: Task): Promise<CsvFile> {
  const first = findLayout(text, flat);
  const width = await countUsedColumns({ ...text, layout: first }, task);
  const layout = width > first.names.length ? findLayout(text, flat, width) : first;
  const mayBeAligned = flat.separator === undefined && !declaredSeparator(text.head) && hasUnsplitRows(layout);
  const tabbed = mayBeAligned ? await withTabsForSpaces(text, task) : undefined;
  const aligned = tabbed && findLayout(tabbed, { ...flat, separator: '\t' });
  if (!aligned || (aligned.headerRow === 0 && layout.headerRow > 0 && layout.names.length > 2))
    return { ...text, layout };
  return { ...tabbed, layout: { ...aligned, isAligned: true } };
}

function tellOfLayout(file: CsvFile, isDetected: boolean, task: Task): void {
  const { name, layout } = file;
  const lines = layout.noteLines.map((line) => String(shownLine(file, line)));
  if (lines.length) task.notify(createNotice('info', 'general', say.noteRows({ lines, n: lines.length, name })));
  if (layout.followsTable)
    task.notify(createNotice('warning', 'general', say.laterHeader({ name, line: shownLine(file, layout.headerRow) })));
  if (layout.headerRow === 0) task.notify(createNotice('info', 'general', say.noHeader({ name })));
  else if (isDetected && layout.spelledNames.every(isValue))
    task.notify(createNotice('warning', 'general', say.headerOfNumbers({ name })));
}

export async function openLayout(text: TextFile, ref: SourceRef, task: Task): Promise<CsvFile> {
  const file = await withSeparatedCells(text, ref, task);
  const { layout } = file;
  tellOfLayout(file, ref.flat?.headerRow === undefined, task);
  const times = ref.timeColumn === undefined && layout.dialect !== 'iotdb' ? findPairedTimes(layout) : undefined;
  if (!times || !(ref.seeksTime || haveDifferentTimes(layout, times))) return file;
  if (findTime(layout, ref)?.columns.join() !== '0') return file;
  const merged = await withOneTimeColumn(file, times, task);
  task.notify(createNotice('info', 'general', say.pairedTimes({ name: file.name, n: times.length })));
  const { separator, dialect, headerRow, isAligned, quotesMeanText } = layout;
  const isKept = (_: unknown, column: number): boolean => column === 0 || !times.includes(column);
  // The first time's own name and notes may state a unit or a zone.
  const notes = layout.notes.with(0, `${layout.names[0]} ${layout.notes[0]}`).filter(isKept);
  const own = findLayout(merged, { separator, dialect, headerRow: 1 });
  return {
    ...merged,
    layout: { ...own, headerRow, isAligned, quotesMeanText, notes, units: layout.units.filter(isKept) },
  };
}
