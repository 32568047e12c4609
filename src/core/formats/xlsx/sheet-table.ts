// A sheet, with those on which its table goes on, as text with tabs. A comma in a cell is then never a reason for quotes.
import { say } from '../../model/messages/containers';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { Conversion, LineMap } from '../text/converted';
import { checkUnpackedSize } from '../text/limits';
import { MAX_SHEET_ROWS, nameSheetPart } from './cells';
import { SheetRows } from './sheet-rows';
import type { CellContext, SheetRow } from './sheet-rows';
import type { Sheet, Workbook } from './workbook';

const PIECE_CHARS = 1 << 20;
/** Empty rows keep their lines this far down, so that `--header-row` counts as the sheet does. */
const NUMBERED_ROWS = 300;

export class SheetTable implements Conversion {
  readonly name: string;
  /** The sheets that have been read. */
  readonly sheets = new Set<Sheet>();
  /** The sheet's columns that have any value, in order. */
  private used: number[] = [];
  private readonly places = new Map<number, number>();

  constructor(
    private readonly workbook: Workbook,
    private readonly first: Sheet,
    private readonly context: CellContext,
    private readonly task: Task,
  ) {
    this.name = workbook.archive.name;
  }

  columnCount(): number {
    return this.used.length;
  }

  private async *readSheet(sheet: Sheet): AsyncGenerator<SheetRow[]> {
    const { name, task } = this;
    const { archive } = this.workbook;
    const reader = new SheetRows(this.context);
    this.sheets.add(sheet);
    for await (const done of archive.parseInPieces(sheet.part, reader)) {
      task.progress({ unit: 'bytes', done, total: archive.sizeOf(sheet.part) });
      yield reader.rows.splice(0);
    }
    for (const [tally, explain] of [
      [reader.errors, say.errorCells],
      [reader.formulasWithoutValue, say.formulasWithoutValue],
      [reader.numbersAsText, say.numbersAsText],
    ] as const)
      if (tally.count) task.notify(createNotice('warning', 'general', explain({ name, ...tally })));
  }

  /** A full sheet goes on in the one that is named as its next part, below the same header. Rows are numbered through. */
  private async *readRows(): AsyncGenerator<SheetRow[]> {
    let header: string | undefined;
    let rowsBefore = 0;
    let sheet: Sheet | undefined = this.first;
    for (let part = 1; sheet; part++) {
      let lastNumber = 0;
      for await (const rows of this.readSheet(sheet)) {
        lastNumber = rows.at(-1)?.number ?? lastNumber;
        const top = rows[0]?.number === 1 ? rows[0].cells.join('\t') : undefined;
        if (part === 1) header ??= top;
        else if (top !== undefined && top === header) {
          rows.shift();
          rowsBefore--;
        }
        for (const row of rows) row.number += rowsBefore;
        yield rows;
      }
      rowsBefore += MAX_SHEET_ROWS;
      const next = nameSheetPart(this.first.name, part + 1);
      sheet = lastNumber === MAX_SHEET_ROWS ? this.workbook.sheets.find(({ name }) => name === next) : undefined;
    }
  }

  private noteColumns(rows: readonly SheetRow[]): void {
    const { places } = this;
    for (const { columns } of rows) for (const column of columns) if (!places.has(column)) places.set(column, 0);
    if (places.size === this.used.length) return;
    this.used = [...places.keys()].sort((a, b) => a - b);
    this.used.forEach((column, place) => places.set(column, place));
  }

  private spellRow({ cells, columns }: SheetRow): string {
    const { used, places } = this;
    if (columns.length === used.length && columns.every((column, at) => column === used[at])) return cells.join('\t');
    const all = Array<string>(used.length).fill('');
    cells.forEach((cell, at) => {
      all[places.get(columns[at])!] = cell;
    });
    return all.join('\t');
  }

  /** The rows that have values, and the empty ones among them that the sheet spells out. */
  private async *readInnerRows(): AsyncGenerator<SheetRow[]> {
    const empty: SheetRow[] = [];
    for await (const rows of this.readRows()) {
      this.noteColumns(rows);
      const end = rows.findLastIndex(({ cells }) => cells.length > 0) + 1;
      if (end > 0) yield [...empty.splice(0), ...rows.slice(0, end)];
      for (const row of rows.slice(end)) if (empty.length < MAX_SHEET_ROWS) empty.push(row);
    }
  }

  async *pieces(lines: LineMap): AsyncGenerator<Uint8Array> {
    let [text, lastNumber, writtenBytes] = ['', 0, 0];
    for await (const rows of this.readInnerRows())
      for (const row of rows) {
        for (let number = lastNumber + 1; number < Math.min(row.number, NUMBERED_ROWS); number++) {
          lines.add(number);
          text += '\n';
        }
        lastNumber = Math.max(lastNumber, row.number);
        const line = this.spellRow(row);
        lines.add(row.number, line.includes('\n') ? line.split('\n').length : 1);
        text += `${line}\n`;
        if (text.length < PIECE_CHARS) continue;
        // Sparse rows of a wide sheet, and one long shared string in many cells, grow far beyond their XML.
        writtenBytes += text.length;
        checkUnpackedSize(writtenBytes, this.workbook.archive.sizeBytes, this.name);
        yield Buffer.from(text);
        text = '';
      }
    yield Buffer.from(text);
  }
}
