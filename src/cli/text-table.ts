// Rows as aligned text, for people.
import { escapeControls } from './terminal';

/** A longer cell pushes the rest of its line aside rather than widening every line. */
const MAX_WIDTH = 48;
const NOT_ASCII = /[^ -~]/;

/** The library takes some 80 ms to load, which a table of ASCII alone is spared. */
async function measurerOf(cells: string[][]): Promise<(text: string) => number> {
  if (!cells.some((row) => row.some((cell) => NOT_ASCII.test(cell)))) return (text) => text.length;
  const { default: stringWidth } = await import('string-width');
  return (text) => (NOT_ASCII.test(text) ? stringWidth(text) : text.length);
}

export class TextTable {
  private widths: number[] | undefined;

  constructor(private readonly columns: { title: string; numeric?: boolean }[]) {}

  /** The first call sets the widths and adds the header. */
  async lines(rows: string[][]): Promise<string> {
    const cells = rows.map((row) => row.map(escapeControls));
    const titles = this.columns.map(({ title }) => escapeControls(title));
    const widthOf = await measurerOf([titles, ...cells]);
    if (!this.widths) {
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
