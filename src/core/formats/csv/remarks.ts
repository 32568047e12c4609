// Tells the user what reading a file has met, each kind of thing once.
import { say } from '../../model/messages/csv';
import { createNotice } from '../../model/task';
import type { Notice, Task } from '../../model/task';
import { skippedTimeNotice } from '../../table/storable';
import { shownLine } from './layout/layout';
import type { CsvFile } from './layout/layout';
import type { SkippedLines } from './layout/tail';
import { MAX_QUOTED_BAD_CELLS, quoteCell } from './parsed-block';
import type { BadCells, ParsedBlock, Remark, RemarkKind } from './parsed-block';

export class FileRemarks {
  readonly told = new Set<RemarkKind>();
  private readonly badCells = new Map<number, BadCells>();

  constructor(
    private readonly file: CsvFile,
    private readonly zone: string,
    private readonly task: Task,
  ) {}

  private place(line: number): { line: number; name: string } {
    return { line: shownLine(this.file, line), name: this.file.name };
  }

  private noticeOf(kind: RemarkKind, { line, text }: Remark): Notice {
    const place = say.line(this.place(line));
    switch (kind) {
      case 'short-row':
        return createNotice('warning', 'general', say.shortRow(this.place(line)));
      case 'skipped-time':
        return skippedTimeNotice(place, text, this.zone);
      case 'leap-second':
        return createNotice('info', 'general', say.leapSecond({ place, text: quoteCell(text) }));
      case 'rounded':
        return createNotice('info', 'precision', say.timeRounded({ place, text: quoteCell(text) }));
    }
  }

  add(block: ParsedBlock, firstLine: number): void {
    for (const [kind, remark] of block.remarks) {
      if (!this.told.has(kind)) this.task.notify(this.noticeOf(kind, { ...remark, line: firstLine + remark.line }));
      this.told.add(kind);
    }
    for (const [column, { count, texts, line }] of block.badCells) {
      const known = this.badCells.get(column) ?? { count: 0, texts: [], line: firstLine + line };
      const all = [...new Set([...known.texts, ...texts])].slice(0, MAX_QUOTED_BAD_CELLS);
      this.badCells.set(column, { ...known, count: known.count + count, texts: all });
    }
  }

  /** Call it once the whole file has been read with its final types. */
  tellOfBadCells(): void {
    for (const [column, { count, texts, line }] of this.badCells) {
      const values = { ...this.place(line), column: this.file.layout.names[column], n: count };
      this.task.notify(
        createNotice('warning', 'types', say.badCellsAreNull({ ...values, texts: texts.map(quoteCell) })),
      );
    }
  }

  tellOfTail({ kind, count, text }: SkippedLines, line: number): void {
    const values = { ...this.place(line), text: quoteCell(text) };
    const explain = kind === 'footer' ? say.footerSkipped : say.tableSkipped;
    const message = kind === 'cut' ? say.lastLineCut(values) : explain({ ...values, n: count });
    this.task.notify(createNotice(kind === 'footer' ? 'warning' : 'loss', 'general', message));
  }
}
