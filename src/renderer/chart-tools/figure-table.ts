// Columns that are described once, for both the screen and the clipboard.
import { guardFormula } from '../../core/model/value-text';
import { pathCell, widthOfFigures } from '../analysis/cells';
import { widthInLetters } from '../text/format';
import type { ListColumn } from '../ui/ListGrid';

/** A longer path loses its start. */
const MOST_PATH_PX = 230;
const LEAST_PX = 48;
const HEADER_LETTER_PX = 7.6;
const HEADER_PADDING_PX = 20;
/** The widths of a long list are taken from so many rows, spread over it. */
const SAMPLED_ROWS = 200;

export interface FigureColumn<Row> {
  label: string;
  isNumber?: boolean;
  isPath?: boolean;
  /** Has the column fit every row, and not just a sample of them. */
  variesInWidth?: boolean;
  textOf(row: Row): string;
  /** What is copied, where that is not the label and the text. */
  copiedLabel?: string;
  copyOf?(row: Row): string;
  tooltipOf?(row: Row): string | undefined;
  compare?(a: Row, b: Row): number;
}

const widthOfHeader = (label: string): number =>
  Math.ceil(widthInLetters(label) * HEADER_LETTER_PX) + HEADER_PADDING_PX;

export function widthsOf<Row>(columns: FigureColumn<Row>[], rows: readonly Row[]): number[] {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  return columns.map(({ label, isPath, variesInWidth, textOf }) => {
    const texts = rows.filter((_, index) => variesInWidth || index % stride === 0).map(textOf);
    const widthPx = widthOfFigures(texts, Math.max(LEAST_PX, widthOfHeader(label)));
    return isPath ? Math.min(MOST_PATH_PX, widthPx) : widthPx;
  });
}

/** The columns are named by their positions. The first one can `open` a row, and the last takes the room that is left. */
export function listColumnsOf<Row>(
  columns: FigureColumn<Row>[],
  widthsPx: number[],
  open?: (row: Row) => void,
): ListColumn<Row>[] {
  return columns.map(({ label, isNumber, isPath, textOf, tooltipOf, compare }, at) => ({
    name: String(at),
    label,
    isNumber,
    isSortable: compare !== undefined,
    grows: isPath || at === columns.length - 1,
    widthPx: widthsPx[at],
    cellOf(row) {
      const content = textOf(row);
      if (isPath) return pathCell(content);
      return { content, tooltip: tooltipOf?.(row) ?? content, open: open && at === 0 ? () => open(row) : undefined };
    },
  }));
}

export const copiedTable = <Row>(columns: FigureColumn<Row>[], rows: readonly Row[]): string[][] => [
  columns.map(({ label, copiedLabel = label }) => copiedLabel),
  ...rows.map((row) =>
    columns.map(({ isPath, textOf, copyOf = textOf }) => (isPath ? guardFormula(copyOf(row)) : copyOf(row))),
  ),
];
