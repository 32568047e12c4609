import { useEffect, useRef } from 'react';
import type { MouseEvent, ReactNode } from 'react';
import { linkOf } from '../state/link';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { RetryMessage, Working } from '../ui/panels';
import { HEADER_ROW, isWithin } from './cells';
import { selectColumns } from './column-actions';
import { GridRows } from './GridRows';
import { filterByValues } from './header-menu';
import { HiddenColumns } from './HiddenColumns';
import { copySelected, openMenuAtFocus, pressKey } from './input';
import { LostStretches } from './LostStretches';
import { canShowInContext, showInContext } from './show-in-context';
import { useGrid } from './use-grid';
import type { GridProps } from './use-grid';
import { useSelectedCells } from './use-selected-cells';
import { useWantedRow } from './use-wanted-row';

export default function Grid(props: GridProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [grid, newest] = useGrid(props, scroller);
  const { rows, exact, loaded, viewport, focus } = grid;
  const link = linkOf(grid.tab);
  const focusGrid = (): void => scroller.current?.focus();
  useAction(link, 'grid', focusGrid);
  useAction(link, 'showInContext', canShowInContext(grid) ? () => showInContext(grid, focus) : undefined);
  useAction(link, 'filterByValues', () => void filterByValues(grid, focus.column));
  useAction(link, 'selectColumn', () => selectColumns(grid, focus.column, focus.column));
  useSelectedCells(grid);
  const search = useWantedRow(grid, focusGrid);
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
      {search.loading && <Working label={t('findingRow')} progress={search.progress} cancel={search.cancel} />}
      <LostStretches grid={grid} />
      <HiddenColumns grid={grid} focusGrid={focusGrid} />
      {rows === 0 && exact && <p className="grid-note">{t(grid.tab.sql ? 'noResultRows' : 'noRows')}</p>}
      {rows === 0 && !exact && !loaded.error && <p className="grid-note late">{t('loading')}</p>}
    </div>
  );
}
