import { ChevronDown, EyeOff } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { t } from '../text/text';
import { showMenu } from '../ui/overlays';
import type { GridColumn } from './arrangement';
import { showColumns } from './column-actions';
import type { GridState } from './use-grid';

/** Says how many columns are hidden, and brings them back one by one or all at once. */
export function HiddenColumns({ grid, focusGrid }: { grid: GridState; focusGrid(): void }): ReactNode {
  const { hidden } = grid.layout;
  if (hidden.length === 0) return null;

  // These buttons go with the last hidden column, so the focus moves to the grid.
  function bringBack(columns: GridColumn[]): void {
    showColumns(grid, columns);
    focusGrid();
  }
  function openMenu(event: MouseEvent): void {
    const items = hidden.map((column) => ({
      label: t('showColumn', { name: column.field.name }),
      run: () => bringBack([column]),
    }));
    showMenu(event, items);
  }
  return (
    <div className="hidden-columns">
      <button aria-haspopup="menu" onClick={openMenu}>
        <EyeOff />
        {t('hiddenColumns', { n: hidden.length })}
        <ChevronDown />
      </button>
      <button onClick={() => bringBack(hidden)}>{t('showAllColumns')}</button>
    </div>
  );
}
