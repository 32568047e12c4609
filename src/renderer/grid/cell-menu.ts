import type { ColumnFilter } from '../../core/model/selection';
import { valueText } from '../../core/model/value-text';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { word } from '../text/word';
import { showText } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import { cellText } from './cells';
import type { Position } from './cells';
import { addFilter } from './header-menu';
import { lossAboveRow, lossesAtRow, lossOfCell } from './lost-cells';
import { canShowInContext, showInContext } from './show-in-context';
import type { GridState } from './use-grid';

export function cellMenu(
  grid: GridState,
  position: Position,
  copy: (withNames: boolean) => void,
): (MenuItem | false)[] {
  const { tab, clock, info } = grid;
  const { field, fieldIndex } = grid.layout.shown[position.column];
  const cell = grid.cache.cell(position.row, fieldIndex);
  const copying: MenuItem[] = [
    { label: t('copy'), hint: shortcutLabel('Mod+C'), run: () => copy(false) },
    { label: t('copyWithNames'), hint: shortcutLabel('Mod+Shift+C'), run: () => copy(true) },
  ];
  if (typeof cell === 'string') return copying;
  const column = field.name;
  const value = valueText(field.type, cell.vector, cell.index);
  const filter: ColumnFilter = value === null ? { column, operator: 'null' } : { column, operator: '=', value };
  const text = cellText(field, cell.vector, cell.index, clock) ?? 'null';
  const nearby = lossesAtRow(grid, position.row);
  const loss = lossOfCell(grid, nearby, position.row, fieldIndex) ?? lossAboveRow(grid, position.row) ?? nearby.at(0);
  return [
    ...copying,
    'separator',
    canShowInContext(grid) && { label: t('showInContext'), hint: 'C', run: () => showInContext(grid, position) },
    loss !== undefined && {
      label: t('whyUnreadable'),
      run: () => showText(t('damaged'), word(loss.reason, info.clock)),
    },
    { label: t('showValue'), run: () => showText(column, text) },
    { label: t('filterByValue'), run: () => addFilter(tab, filter) },
  ];
}
