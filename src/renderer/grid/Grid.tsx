import { useEffect, useId, useRef, useState } from 'react';
import type { KeyboardEvent, MouseEvent, PointerEvent, ReactNode } from 'react';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { isNumeric } from '../../core/model/types';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { Message } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { clamp, followDrag } from '../ui/pointer';
import { useSize } from '../ui/use-size';
import { cellMenu } from './cell-menu';
import { cellText, moved, spansOf, within } from './cells';
import type { Position } from './cells';
import { columnId, textWidth, useColumnLayout, useHeaders } from './columns';
import { copyCells } from './copy';
import { BodyCell, HeaderCell } from './GridCells';
import { headerMenu } from './header-menu';
import { columnAt, indexesOf, revealed, ROW_PX, scrollerPx, visibleColumns, visibleRows } from './scroll';
import { useCursor } from './use-cursor';
import { useRows } from './use-rows';
import { useScroll } from './use-scroll';
import { useTimePlace } from './use-time-place';

const HEADER_PX = 40;
/** Columns are fetched in groups, so that scrolling sideways does not ask for each one. */
const COLUMN_GROUP = 8;
const RESIZE_KEYS_PX: Record<string, number> = { '+': 16, '=': 16, '-': -16 };

interface Props {
  tab: Tab;
  /** Read once: give the grid a new `key` for another view. */
  view: View;
  info: ViewInfo;
  /** The rows counted so far. */
  count: { rows: number; exact: boolean; counting: boolean };
  /** Called when the last rows known are in sight, and there may be more. */
  onNearEnd(rows: number): void;
}

export default function Grid({ tab, info, count, onNearEnd, ...props }: Props): ReactNode {
  const [view] = useState(props.view);
  const link = linkOf(tab);
  const { fields } = info;
  const clock = tab.rawTimes ? undefined : info.clock;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const size = useSize(scroller);
  const { cache, fetchRows, loaded } = useRows(view, link);
  const rows = Math.max(count.rows, loaded.rows);
  const exact = count.exact || loaded.ended;

  const layout = useColumnLayout(info, link);
  const { edges } = layout;
  const pinned = fields[0].role === 'time' || fields[0].type === 'TIMESTAMP';
  const pinnedPx = pinned ? edges[1] : 0;
  const down = { contentPx: HEADER_PX + rows * ROW_PX, viewportPx: size.height };
  const across = { contentPx: edges[fields.length], viewportPx: size.width };
  const [topPx, setTopPx] = useScroll(scroller, 'scrollTop', down, 0, () => {
    onUserMove();
    cursor.giveUp();
  });
  const [leftPx, setLeftPx] = useScroll(scroller, 'scrollLeft', across, link.place.leftPx, () => undefined);
  const rowSpan = visibleRows(topPx, size.height - HEADER_PX, rows);
  const columnSpan = visibleColumns(edges, leftPx, size.width);
  const shown = [...new Set([...(pinned ? [0] : []), ...indexesOf(columnSpan)])];
  const headers = useHeaders(info, shown, pinned, layout);

  const cursor = useCursor(rows, count.counting && !exact, ({ row, column, toTop, keepRange }) => {
    const rowPx = HEADER_PX + row * ROW_PX;
    if (row >= 0) setTopPx(toTop ? row * ROW_PX : revealed(down, topPx, rowPx, rowPx + ROW_PX, HEADER_PX));
    if (keepRange || (pinned && column === 0)) return;
    setLeftPx(revealed(across, leftPx, edges[column], edges[column + 1], pinnedPx));
  });
  const { range } = cursor;
  const focus = range?.focus ?? { row: Math.min(Math.ceil(topPx / ROW_PX), rows - 1), column: 0 };
  const selected = range && spansOf(range);
  const latestMove = useRef(cursor.move);
  const onUserMove = useTimePlace({
    view,
    link,
    cache,
    timeColumn: info.timeColumn,
    visible: rowSpan,
    focusRow: focus.row,
    jump(to) {
      latestMove.current({ row: to.row, column: 0, toTop: true, keepRange: !to.select });
      if (to.focus) scroller.current?.focus();
    },
  });
  useAction(link, 'grid', () => scroller.current?.focus());
  // Sorting or reshaping from the keyboard replaces the grid, and the new one takes the focus over.
  useEffect(
    () => void (link.place.focused && document.activeElement === document.body && scroller.current!.focus()),
    [link],
  );

  useEffect(() => {
    latestMove.current = cursor.move;
    if (size.width) link.place.leftPx = leftPx;
    const start = Math.floor(columnSpan.start / COLUMN_GROUP) * COLUMN_GROUP;
    const end = Math.min(fields.length, Math.ceil((columnSpan.end + 1) / COLUMN_GROUP) * COLUMN_GROUP);
    cache.want(rowSpan, [...new Set([0, info.timeColumn ?? 0, ...indexesOf({ start, end })])], rows);
    if (!exact && rows > 0 && rowSpan.end > rows - 100) onNearEnd(rows);
    widenNumbers();
  });

  const textAt = (row: number, column: number): string | null | undefined => {
    const cell = cache.cell(row, column);
    return typeof cell === 'object' ? cellText(fields[column], cell.vector, cell.index, clock) : undefined;
  };

  function widenNumbers(): void {
    const needed = shown
      .filter((column) => isNumeric(fields[column].type) && !(columnId(fields[column]) in layout.widths))
      .map((column) => [
        column,
        Math.min(400, Math.max(...indexesOf(rowSpan).map((row) => textWidth(textAt(row, column) ?? '')))),
      ])
      .filter(([column, px]) => px > edges[column + 1] - edges[column]);
    if (needed.length) layout.widenTo(Object.fromEntries(needed.map(([column, px]) => [columnId(fields[column]), px])));
  }

  const copy = (withNames: boolean, cells = range ?? { anchor: focus, focus }): void =>
    void copyCells({ range: cells, fields, clock, fetchRows, withNames }).catch(reportError);
  const cellId = ({ row, column }: Position): string => `${id}-${row}-${column}`;

  function positionOf({ clientX, clientY }: { clientX: number; clientY: number }): Position {
    const box = scroller.current!.getBoundingClientRect();
    const x = clientX - box.left;
    const row = clamp(Math.floor((clientY - box.top - HEADER_PX + topPx) / ROW_PX), 0, rows - 1);
    return { row, column: x < pinnedPx ? 0 : columnAt(edges, x + leftPx) };
  }
  const latestPositionOf = useRef(positionOf);
  useEffect(() => void (latestPositionOf.current = positionOf));

  const isSelected = ({ row, column }: Position): boolean =>
    selected !== undefined && within(selected.rows, row) && within(selected.columns, column);

  function onPointerDown(event: PointerEvent): void {
    const position = positionOf(event);
    if (event.button !== 0 && isSelected(position)) return;
    onUserMove();
    cursor.setRange({ anchor: event.shiftKey && range ? range.anchor : position, focus: position });
    if (event.button === 0)
      followDrag(event, (to) => latestMove.current({ ...latestPositionOf.current(to), extend: true }));
  }

  function openMenu(at: MouseEvent | Element, { row, column }: Position): void {
    const field = fields[column];
    showMenu(at, row < 0 ? headerMenu(tab, field, info) : cellMenu(tab, field, cache.cell(row, column), clock, copy));
  }
  const openMenuAtFocus = (): void => openMenu(document.getElementById(cellId(focus)) ?? scroller.current!, focus);

  function onKeyDown(event: KeyboardEvent): void {
    const far = event.ctrlKey || event.metaKey;
    const key = event.key.toLowerCase();
    const to = moved(focus, event.key, far, Math.max(1, rowSpan.end - rowSpan.start - 2), fields.length);
    if (to) {
      onUserMove();
      if (!range && event.shiftKey) cursor.setRange({ anchor: focus, focus });
      if (event.key === 'Home') setLeftPx(0);
      cursor.move({ ...to, extend: event.shiftKey });
    } else if (far && key === 'c') copy(event.shiftKey);
    else if (far && key === 'a') {
      const last = { row: exact ? rows - 1 : Infinity, column: fields.length - 1 };
      cursor.setRange({ anchor: last, focus: { row: 0, column: 0 } });
    } else if (!far && key === 'enter') openMenuAtFocus();
    else if (!far && key in RESIZE_KEYS_PX) {
      const px = edges[focus.column + 1] - edges[focus.column] + RESIZE_KEYS_PX[key];
      layout.setWidths((old) => ({ ...old, [columnId(fields[focus.column])]: px }));
    } else return;
    event.preventDefault();
  }

  const columns = headers.map((header) => {
    const column = Number(header.id);
    const isPinned = header.column.getIsPinned();
    const style = { left: isPinned ? 0 : edges[column] - leftPx, width: header.getSize() };
    return { header, column, field: fields[column], style, pin: isPinned ? 'pinned' : '' };
  });
  const focusClass = (row: number, column: number): string =>
    row === focus.row && column === focus.column ? 'focus' : '';
  const focusShown = (focus.row < 0 || within(rowSpan, focus.row)) && shown.includes(focus.column);

  return (
    <div className="grid-frame">
      {loaded.error && (
        <Message
          level="error"
          actions={
            <button className="link" onClick={() => cache.retry()}>
              {t('tryAgain')}
            </button>
          }
        >
          {loaded.error.message}
        </Message>
      )}
      <div
        ref={scroller}
        className="grid"
        role="grid"
        tabIndex={0}
        aria-label={t('rows')}
        aria-readonly
        aria-multiselectable
        aria-rowcount={exact ? rows + 1 : -1}
        aria-colcount={fields.length}
        aria-busy={cursor.waiting || undefined}
        aria-activedescendant={focusShown ? cellId(focus) : undefined}
        onKeyDown={onKeyDown}
        onFocus={() => (link.place.focused = true)}
        onCopy={() => copy(false)}
        onContextMenu={(event) => event.target === scroller.current && openMenuAtFocus()}
      >
        <div role="presentation" style={{ width: scrollerPx(across), height: scrollerPx(down) }}>
          <div
            role="presentation"
            className="grid-viewport"
            style={{ width: Math.min(size.width, across.contentPx), height: Math.min(size.height, down.contentPx) }}
          >
            <div role="row" aria-rowindex={1} className="grid-header" style={{ height: HEADER_PX }}>
              {columns.map(({ header, pin, ...place }) => (
                <HeaderCell
                  key={place.column}
                  {...place}
                  id={cellId({ row: -1, column: place.column })}
                  className={`${pin} ${focusClass(-1, place.column)}`}
                  tab={tab}
                  onMenu={(event) => openMenu(event, { row: -1, column: place.column })}
                  onResize={header.getResizeHandler()}
                />
              ))}
            </div>
            {indexesOf(rowSpan).map((row) => (
              <div
                key={row}
                role="row"
                aria-rowindex={row + 2}
                className={`grid-row ${row % 2 ? 'odd' : ''}`}
                style={{ top: HEADER_PX + row * ROW_PX - topPx }}
                onPointerDown={onPointerDown}
                onContextMenu={(event) => openMenu(event, positionOf(event))}
              >
                {columns.map(({ header, pin, ...place }) => (
                  <BodyCell
                    key={place.column}
                    {...place}
                    id={cellId({ row, column: place.column })}
                    className={`${pin} ${focusClass(row, place.column)}`}
                    cell={cache.cell(row, place.column)}
                    clock={clock}
                    selected={isSelected({ row, column: place.column })}
                  />
                ))}
              </div>
            ))}
          </div>
        </div>
      </div>
      {rows === 0 && exact && <p className="grid-note">{t(tab.sql ? 'noResultRows' : 'noRows')}</p>}
      {rows === 0 && !exact && !loaded.error && <p className="grid-note late">{t('loading')}</p>}
    </div>
  );
}
