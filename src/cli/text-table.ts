// Rows as aligned text, for people.
import { printable } from './terminal';

/** A longer cell pushes the rest of its line aside rather than widening every line. */
const MAX_WIDTH = 48;
const WIDE_CHARACTER = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

const widthOf = (text: string): number => text.replace(WIDE_CHARACTER, '  ').length;

export class TextTable {
  private widths: number[] | undefined;

  constructor(private readonly columns: { title: string; numeric?: boolean }[]) {}

  /** The first call sets the widths and adds the header. */
  lines(rows: string[][]): string {
    const cells = rows.map((row) => row.map(printable));
    if (!this.widths) {
      const titles = this.columns.map(({ title }) => printable(title));
      this.widths = titles.map((title, at) =>
        cells.reduce((most, row) => Math.max(most, Math.min(MAX_WIDTH, widthOf(row[at]))), widthOf(title)),
      );
      cells.unshift(
        titles,
        this.widths.map((width) => '-'.repeat(width)),
      );
    }
    const align = (cell: string, at: number): string => {
      const room = ' '.repeat(Math.max(0, this.widths![at] - widthOf(cell)));
      return this.columns[at].numeric ? room + cell : cell + room;
    };
    return cells.map((row) => `${row.map(align).join('  ').trimEnd()}\n`).join('');
  }
}
