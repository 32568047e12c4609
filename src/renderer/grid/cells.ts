// Ranges of cells, how keys move them, and their text for the clipboard.
import type { Clock } from '../../core/model/time';
import { isText } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import { displayText, guardFormula, valueText } from '../../core/model/value-text';
import type { Batch, Vector } from '../../core/model/vector';
import { clamp } from '../ui/pointer';
import type { Span } from './scroll';

export const HEADER_ROW = -1;

/** The column counts the shown columns from the left, so it need not be the index of a field. */
export interface Position {
  row: number;
  column: number;
}

export interface CellRange {
  anchor: Position;
  focus: Position;
}

/** The rows and columns that a range covers. The header is never among the rows. */
export function spansOf({ anchor, focus }: CellRange): { rows: Span; columns: Span } {
  const span = (a: number, b: number): Span => ({ start: Math.max(0, Math.min(a, b)), end: Math.max(a, b) + 1 });
  return { rows: span(anchor.row, focus.row), columns: span(anchor.column, focus.column) };
}

export const isWithin = ({ start, end }: Span, index: number): boolean => index >= start && index < end;

export function isSelected(range: CellRange | undefined, { row, column }: Position): boolean {
  const spans = range && spansOf(range);
  return spans !== undefined && isWithin(spans.rows, row) && isWithin(spans.columns, column);
}

/** Where a key leads, or undefined for another key. With `far` (Ctrl) it goes to the edge; the last row is Infinity. */
export function positionAfterKey(
  { row, column }: Position,
  key: string,
  far: boolean,
  pageRows: number,
  columns: number,
): Position | undefined {
  const moves: Record<string, [number, number]> = {
    ArrowDown: [far ? Infinity : row + 1, column],
    ArrowUp: [far ? 0 : row - 1, column],
    ArrowRight: [row, far ? columns : column + 1],
    ArrowLeft: [row, far ? 0 : column - 1],
    PageDown: [row + pageRows, column],
    PageUp: [Math.max(0, row - pageRows), column],
    Home: [far ? 0 : row, 0],
    End: [far ? Infinity : row, columns],
  };
  if (!(key in moves)) return undefined;
  const [toRow, toColumn] = moves[key];
  return { row: Math.max(HEADER_ROW, toRow), column: clamp(toColumn, 0, columns - 1) };
}

/** Without a clock, times are raw integers. */
export function cellText(field: Field, vector: Vector, row: number, clock: Clock | undefined): string | null {
  return clock ? displayText(field, vector, row, clock) : valueText(field.type, vector, row);
}

function tsvText(text: string): string {
  const safe = guardFormula(text);
  return safe === '' || /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const tsvHeader = (fields: readonly Field[]): string => fields.map(({ name }) => tsvText(name)).join('\t');

/** A null is nothing, and empty text is a pair of quotes. */
export function tsvLines(fields: readonly Field[], { length, vectors }: Batch, clock: Clock | undefined): string[] {
  return Array.from({ length }, (_, row) =>
    fields
      .map((field, column) => {
        const text = cellText(field, vectors[column], row, clock);
        return text !== null && isText(field.type) ? tsvText(text) : (text ?? '');
      })
      .join('\t'),
  );
}
