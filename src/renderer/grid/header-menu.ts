import { isFirstFiles } from '../../core/model/first-files';
import type { ColumnFilter } from '../../core/model/selection';
import { desktop } from '../desktop';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import {
  hideColumn,
  moveColumn,
  reachablePosition,
  selectColumns,
  showColumns,
  tableColumnAt,
  togglePin,
} from './column-actions';
import type { GridState } from './use-grid';

export const addFilter = (tab: Tab, filter: ColumnFilter): void =>
  updateTab(tab.id, { filters: [...(tab.filters ?? []), filter] });

/** A column has one list of values at most. It offers the values of the rows that the other filters leave. */
export async function filterByValues({ tab, view, info, layout }: GridState, position: number): Promise<void> {
  const { field } = layout.shown[position];
  const isOwnList = ({ column, values }: ColumnFilter): boolean => column === field.name && values !== undefined;
  const others = view.filters?.filter((filter) => !isOwnList(filter));
  const chosen = await show(import('./ValuesDialog'), {
    view: {
      source: isFirstFiles(view.source) ? tab.source : view.source,
      selection: view.selection,
      sql: view.sql,
      filters: others,
    },
    field,
    clock: info.clock,
    current: view.filters?.find(isOwnList),
  });
  if (!chosen) return;
  const filters = [
    ...(tab.filters ?? []).filter((filter) => !isOwnList(filter)),
    ...(chosen.values!.length ? [chosen] : []),
  ];
  updateTab(tab.id, { filters: filters.length ? filters : undefined });
}

function sortItems(grid: GridState, position: number): MenuItem[] {
  const column = tableColumnAt(grid, position);
  return (['asc', 'desc'] as const).map((direction) => {
    const checked = column.getIsSorted() === direction;
    return {
      label: t(direction === 'desc' ? 'sortDescending' : 'sortAscending'),
      checked,
      run: () => grid.table.setSorting(checked ? [] : [{ id: column.id, desc: direction === 'desc' }]),
    };
  });
}

function arrangeItems(grid: GridState, position: number): (MenuItem | false)[] {
  const { tab, layout } = grid;
  const column = tableColumnAt(grid, position);
  function moveItem(label: string, keys: string, to: number): MenuItem | false {
    if (reachablePosition(grid, position, to) === position) return false;
    return { label, hint: shortcutLabel(keys), run: () => moveColumn(grid, position, to) };
  }
  return [
    { label: t(column.getIsPinned() ? 'unpinColumn' : 'pinColumn'), hint: 'P', run: () => togglePin(grid, position) },
    moveItem(t('moveColumnLeft'), 'Alt+←', position - 1),
    moveItem(t('moveColumnRight'), 'Alt+→', position + 1),
    column.getCanHide() && { label: t('hideColumn'), hint: 'H', run: () => hideColumn(grid, position) },
    layout.hidden.length > 0 && {
      label: t('showAllColumns'),
      hint: shortcutLabel('Shift+H'),
      run: () => showColumns(grid, layout.hidden),
    },
    tab.columns !== undefined && { label: t('resetColumns'), run: () => updateTab(tab.id, { columns: undefined }) },
  ];
}

export function headerMenu(grid: GridState, position: number): (MenuItem | false)[] {
  const { tab, info, layout } = grid;
  const { field } = layout.shown[position];
  async function askForFilter(): Promise<void> {
    const chosen = await show(import('./FilterDialog'), { field, clock: info.clock });
    if (chosen) addFilter(tab, chosen);
  }
  return [
    ...sortItems(grid, position),
    'separator',
    { label: t('filterEllipsis'), run: () => void askForFilter() },
    { label: t('filterByValues'), hint: 'F', run: () => void filterByValues(grid, position) },
    { label: t('hideNulls'), run: () => addFilter(tab, { column: field.name, operator: 'not-null' }) },
    'separator',
    ...arrangeItems(grid, position),
    'separator',
    { label: t('selectColumn'), hint: shortcutLabel('Ctrl+Space'), run: () => selectColumns(grid, position, position) },
    { label: t('copyName'), run: () => void desktop.call('copyText', field.name) },
    field.type === 'TIMESTAMP' && {
      label: t('rawTimes'),
      checked: Boolean(tab.rawTimes),
      run: () => updateTab(tab.id, { rawTimes: !tab.rawTimes }),
    },
  ];
}
