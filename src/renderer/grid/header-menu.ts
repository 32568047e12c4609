import type { ViewInfo } from '../../core/model/protocol';
import type { ColumnFilter } from '../../core/model/selection';
import type { Field } from '../../core/model/types';
import { desktop } from '../desktop';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';

export const addFilter = (tab: Tab, filter: ColumnFilter): void =>
  updateTab(tab.id, { filters: [...(tab.filters ?? []), filter] });

export function headerMenu(tab: Tab, field: Field, { clock }: ViewInfo): (MenuItem | false)[] {
  const column = field.name;
  const sorted = tab.sort?.column === column ? tab.sort : undefined;
  const sortItem = (descending: boolean): MenuItem => ({
    label: t(descending ? 'sortDescending' : 'sortAscending'),
    checked: sorted?.descending === descending,
    run: () => updateTab(tab.id, { sort: sorted?.descending === descending ? undefined : { column, descending } }),
  });
  const filter = async (): Promise<void> => {
    const chosen = await show(import('./FilterDialog'), { field, clock });
    if (chosen) addFilter(tab, chosen);
  };
  return [
    sortItem(false),
    sortItem(true),
    'separator',
    { label: t('filterEllipsis'), run: () => void filter() },
    { label: t('hideNulls'), run: () => addFilter(tab, { column, operator: 'not-null' }) },
    'separator',
    { label: t('copyName'), run: () => void desktop.call('copyText', column) },
    field.type === 'TIMESTAMP' && {
      label: t('rawTimes'),
      checked: Boolean(tab.rawTimes),
      run: () => updateTab(tab.id, { rawTimes: !tab.rawTimes }),
    },
  ];
}
