import type { ColumnFilter } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import { valueText } from '../../core/model/value-text';
import type { Tab } from '../state/tab';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import { cellText } from './cells';
import { addFilter } from './header-menu';
import type { Cell } from './row-cache';

export function cellMenu(
  tab: Tab,
  field: Field,
  cell: Cell,
  clock: Clock | undefined,
  copy: (withNames: boolean) => void,
): MenuItem[] {
  const copying: MenuItem[] = [
    { label: t('copy'), hint: shortcutLabel('Mod+C'), run: () => copy(false) },
    { label: t('copyWithNames'), hint: shortcutLabel('Mod+Shift+C'), run: () => copy(true) },
  ];
  if (typeof cell === 'string') return copying;
  const column = field.name;
  const value = valueText(field.type, cell.vector, cell.index);
  const filter: ColumnFilter = value === null ? { column, operator: 'null' } : { column, operator: '=', value };
  const text = cellText(field, cell.vector, cell.index, clock) ?? 'null';
  return [
    ...copying,
    'separator',
    { label: t('showValue'), run: () => void show(import('../ui/TextDialog'), { title: column, text }) },
    { label: t('filterByValue'), run: () => addFilter(tab, filter) },
  ];
}
