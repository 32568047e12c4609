import { useEffect, useRef } from 'react';
import type { ReactNode } from 'react';
import { linkOf } from '../state/link';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { RetryMessage } from '../ui/panels';
import { isSelected, within } from './cells';
import { useHeaders } from './columns';
import { BodyCell, HeaderCell } from './GridCells';
import { copySelected, openMenu, openMenuAtFocus, pressCell, pressKey } from './input';
import { indexesOf, ROW_PX } from './scroll';
import { useGrid } from './use-grid';
import type { GridProps, GridState } from './use-grid';
import { HEADER_PX } from './use-viewport';

function VisibleRows({ grid, newest }: { grid: GridState; newest(): GridState }): ReactNode {
  const { info, layout, viewport, focus } = grid;
  const headers = useHeaders(info, viewport.shownColumns, grid.pinned, layout);
  const cellsOf = (row: number) =>
    headers.map((header) => {
      const column = Number(header.id);
      const pinned = header.column.getIsPinned();
      const style = { left: pinned ? 0 : layout.edges[column] - viewport.leftPx, width: header.getSize() };
      const className = `${pinned ? 'pinned' : ''} ${row === focus.row && column === focus.column ? 'focus' : ''}`;
      return { id: grid.cellId({ row, column }), column, field: info.fields[column], style, className };
    });
  return (
    <div role="presentation" className="grid-viewport" style={viewport.frame}>
      <div role="row" aria-rowindex={1} className="grid-header" style={{ height: HEADER_PX }}>
        {cellsOf(-1).map((cell, at) => (
          <HeaderCell
            key={cell.column}
            {...cell}
            tab={grid.tab}
            onMenu={(event) => openMenu(grid, event, { row: -1, column: cell.column })}
            onResize={headers[at].getResizeHandler()}
          />
        ))}
      </div>
      {indexesOf(viewport.rows).map((row) => (
        <div
          key={row}
          role="row"
          aria-rowindex={row + 2}
          className={`grid-row ${row % 2 ? 'odd' : ''}`}
          style={{ top: HEADER_PX + row * ROW_PX - viewport.topPx }}
          onPointerDown={(event) => pressCell(newest, event)}
          onContextMenu={(event) => openMenu(grid, event, viewport.positionOf(event))}
        >
          {cellsOf(row).map((cell) => (
            <BodyCell
              key={cell.column}
              {...cell}
              cell={grid.cache.cell(row, cell.column)}
              clock={grid.clock}
              selected={isSelected(grid.cursor.range, { row, column: cell.column })}
            />
          ))}
        </div>
      ))}
    </div>
  );
}

export default function Grid(props: GridProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [grid, newest] = useGrid(props, scroller);
  const { rows, exact, loaded, viewport, focus } = grid;
  const link = linkOf(grid.tab);
  useAction(link, 'grid', () => scroller.current?.focus());
  // Sorting or reshaping from the keyboard replaces the grid, and the new one takes the focus over.
  useEffect(() => {
    if (link.place.focused && document.activeElement === document.body) scroller.current!.focus();
  }, [link]);
  const focusShown =
    (focus.row < 0 || within(viewport.rows, focus.row)) && viewport.shownColumns.includes(focus.column);

  return (
    <div className="grid-frame">
      {loaded.error && <RetryMessage error={loaded.error} retry={() => grid.cache.retry()} />}
      <div
        ref={scroller}
        className="grid"
        role="grid"
        tabIndex={0}
        aria-label={t('rows')}
        aria-readonly
        aria-multiselectable
        aria-rowcount={exact ? rows + 1 : -1}
        aria-colcount={grid.info.fields.length}
        aria-busy={grid.cursor.waiting || undefined}
        aria-activedescendant={focusShown ? grid.cellId(focus) : undefined}
        onKeyDown={(event) => pressKey(grid, event)}
        onFocus={() => (link.place.focused = true)}
        onCopy={() => copySelected(grid, false)}
        onContextMenu={({ target, currentTarget }) => target === currentTarget && openMenuAtFocus(grid, currentTarget)}
      >
        <div role="presentation" style={viewport.spacer}>
          <VisibleRows grid={grid} newest={newest} />
        </div>
      </div>
      {rows === 0 && exact && <p className="grid-note">{t(grid.tab.sql ? 'noResultRows' : 'noRows')}</p>}
      {rows === 0 && !exact && !loaded.error && <p className="grid-note late">{t('loading')}</p>}
    </div>
  );
}
