import { useEffect, useRef } from 'react';
import type { MouseEvent, ReactNode } from 'react';
import { linkOf } from '../state/link';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { RetryMessage } from '../ui/panels';
import { HEADER_ROW, isWithin } from './cells';
import { GridRows } from './GridRows';
import { HiddenColumns } from './HiddenColumns';
import { copySelected, openMenuAtFocus, pressKey } from './input';
import { useGrid } from './use-grid';
import type { GridProps } from './use-grid';

export default function Grid(props: GridProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [grid, newest] = useGrid(props, scroller);
  const { rows, exact, loaded, viewport, focus } = grid;
  const link = linkOf(grid.tab);
  const focusGrid = (): void => scroller.current?.focus();
  useAction(link, 'grid', focusGrid);
  // Sorting or reshaping from the keyboard replaces the grid, and the new one takes the focus over.
  useEffect(() => {
    if (link.place.focused && document.activeElement === document.body) scroller.current!.focus();
  }, [link]);
  const isFocusRowInSight = focus.row === HEADER_ROW || isWithin(viewport.rows, focus.row);
  const isFocusInSight = isFocusRowInSight && viewport.columnsInSight.includes(focus.column);

  function noteFocus(): void {
    link.place.focused = true;
  }
  // The keyboard's menu key aims at the grid itself, and not at a cell.
  function openMenuForKey({ target, currentTarget }: MouseEvent): void {
    if (target === currentTarget) openMenuAtFocus(grid, currentTarget);
  }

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
        aria-colcount={grid.layout.shown.length}
        aria-busy={grid.cursor.waiting || undefined}
        aria-activedescendant={isFocusInSight ? grid.cellId(focus) : undefined}
        onKeyDown={(event) => pressKey(grid, event)}
        onFocus={noteFocus}
        onCopy={() => copySelected(grid, false)}
        onContextMenu={openMenuForKey}
      >
        <div role="presentation" style={viewport.spacer}>
          <GridRows grid={grid} newest={newest} />
        </div>
      </div>
      <HiddenColumns grid={grid} focusGrid={focusGrid} />
      {rows === 0 && exact && <p className="grid-note">{t(grid.tab.sql ? 'noResultRows' : 'noRows')}</p>}
      {rows === 0 && !exact && !loaded.error && <p className="grid-note late">{t('loading')}</p>}
    </div>
  );
}
