// A table of items that are all at hand. Only the rows in sight are drawn, and a cell may lead somewhere.
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useEffect, useEffectEvent, useId, useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import type { View } from '../../core/model/selection';
import { clamp } from './pointer';
import { useSize } from './use-size';

const ROW_PX = 28;
const SPARE_ROWS = 6;
const HEADER_ROW = -1;

export interface ListCell {
  content: ReactNode;
  tooltip?: string;
  /** What a click or Enter does. */
  open?(): void;
}

export interface ListColumn<Item> {
  name: string;
  label: string;
  /** The least width. Columns that grow share the room that is left. */
  widthPx: number;
  grows?: boolean;
  isNumber?: boolean;
  isSortable?: boolean;
  cellOf(item: Item): ListCell | undefined;
}

export interface ListCursor {
  row: number;
  column: number;
}

export const FIRST_CELL: ListCursor = { row: 0, column: 0 };

interface Props<Item> {
  label: string;
  items: readonly Item[];
  columns: readonly ListColumn<Item>[];
  cursor: ListCursor;
  onCursor(cursor: ListCursor): void;
  sort?: View['sort'];
  onSort?(column: string): void;
  /** Is told which items are drawn. */
  onShown?(items: Item[]): void;
}

/** Where a key takes the cursor, which may be past an edge. */
function cursorAfter(event: KeyboardEvent, { row, column }: ListCursor, pageRows: number): ListCursor | undefined {
  const far = event.ctrlKey || event.metaKey ? Infinity : 1;
  const moves: Record<string, [rows: number, columns: number]> = {
    ArrowDown: [far, 0],
    ArrowUp: [-far, 0],
    ArrowRight: [0, far],
    ArrowLeft: [0, -far],
    PageDown: [pageRows, 0],
    PageUp: [-pageRows, 0],
    Home: far === 1 ? [0, -Infinity] : [-row, 0],
    End: far === 1 ? [0, Infinity] : [Infinity, 0],
  };
  const move = moves[event.key];
  return move && { row: row + move[0], column: column + move[1] };
}

function sortStateOf(name: string, sort: View['sort']): 'ascending' | 'descending' | undefined {
  if (sort?.column !== name) return undefined;
  return sort.descending ? 'descending' : 'ascending';
}

export function ListGrid<Item>(props: Props<Item>): ReactNode {
  const { label, items, columns, onCursor, sort, onSort, onShown } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const [topRow, setTopRow] = useState(0);
  const id = useId();
  const within = ({ row, column }: ListCursor): ListCursor => ({
    row: clamp(row, onSort ? HEADER_ROW : 0, items.length - 1),
    column: clamp(column, 0, columns.length - 1),
  });
  const cursor = within(props.cursor);
  const start = Math.max(0, topRow - SPARE_ROWS);
  const end = Math.min(items.length, topRow + Math.ceil(height / ROW_PX) + SPARE_ROWS);
  useEffect(() => onShown?.(items.slice(start, end)), [onShown, items, start, end]);

  // The header and the first column stay in place, and so cover a part of the box.
  const reveal = useEffectEvent(() => {
    const box = scroller.current!;
    const topPx = cursor.row * ROW_PX;
    if (cursor.row >= 0)
      box.scrollTop = clamp(box.scrollTop, Math.min(topPx, topPx + 2 * ROW_PX - box.clientHeight), topPx);
    const headers = box.querySelectorAll<HTMLElement>('[role=columnheader]');
    const { offsetLeft, offsetWidth } = headers[cursor.column];
    if (cursor.column > 0)
      box.scrollLeft = clamp(
        box.scrollLeft,
        offsetLeft + offsetWidth - box.clientWidth,
        offsetLeft - headers[0].offsetWidth,
      );
  });
  useLayoutEffect(() => reveal(), [props.cursor]);
  // The list takes the focus from what waited for it: the panel around it, or a button that has gone.
  useEffect(() => {
    if (document.activeElement?.contains(scroller.current)) scroller.current!.focus();
  }, []);

  function press({ row, column }: ListCursor): void {
    const { name, isSortable, cellOf } = columns[column];
    if (row !== HEADER_ROW) cellOf(items[row])?.open?.();
    else if (isSortable) onSort?.(name);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const next = cursorAfter(event, cursor, Math.max(1, Math.floor(height / ROW_PX) - 1));
    if (event.altKey || (!next && event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    if (next) onCursor(within(next));
    else press(cursor);
  }

  const placeOf = (row: number, column: number): { id: string; className: string } => ({
    id: `${id}-${row}-${column}`,
    className: `${columns[column].isNumber ? 'number' : ''} ${row === cursor.row && column === cursor.column ? 'focus' : ''}`,
  });
  const isCursorDrawn = cursor.row === HEADER_ROW || (cursor.row >= start && cursor.row < end);
  const gridTemplateColumns = columns
    .map(({ widthPx, grows }) => (grows ? `minmax(${widthPx}px, 1fr)` : `${widthPx}px`))
    .join(' ');
  const minWidth = columns.reduce((sum, { widthPx }) => sum + widthPx, 0);
  return (
    <div
      ref={scroller}
      className="list-grid"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={items.length + 1}
      aria-activedescendant={isCursorDrawn ? placeOf(cursor.row, cursor.column).id : undefined}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: (items.length + 1) * ROW_PX, minWidth }}>
        <div role="row" className="list-header" aria-rowindex={1} style={{ gridTemplateColumns }}>
          {columns.map(({ name, label: text }, column) => (
            <div
              key={name}
              {...placeOf(HEADER_ROW, column)}
              role="columnheader"
              title={text}
              aria-sort={sortStateOf(name, sort)}
              onClick={() => {
                if (onSort) onCursor({ row: HEADER_ROW, column });
                press({ row: HEADER_ROW, column });
              }}
            >
              <span className="clip">{text}</span>
              {sort?.column === name && (sort.descending ? <ArrowDown /> : <ArrowUp />)}
            </div>
          ))}
        </div>
        {items.slice(start, end).map((item, offset) => {
          const row = start + offset;
          return (
            <div
              key={row}
              role="row"
              className="list-row"
              aria-rowindex={row + 2}
              aria-selected={row === cursor.row}
              style={{ gridTemplateColumns, top: (row + 1) * ROW_PX }}
            >
              {columns.map(({ name, cellOf }, column) => {
                const { content, tooltip, open } = cellOf(item) ?? {};
                return (
                  <div
                    key={name}
                    {...placeOf(row, column)}
                    role="gridcell"
                    title={tooltip}
                    data-opens={open && ''}
                    onClick={() => {
                      onCursor({ row, column });
                      open?.();
                    }}
                  >
                    {typeof content === 'string' ? <span className="clip">{content}</span> : content}
                  </div>
                );
              })}
            </div>
          );
        })}
      </div>
    </div>
  );
}
