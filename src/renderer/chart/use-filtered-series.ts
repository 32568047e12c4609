// The chart follows the grid's filters on tags and on the device column, by leaving out the other devices' series.
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { useRequest } from '../engine/use-request';
import { appliedRefinement, fieldNamed } from '../state/refinement';
import type { Tab } from '../state/tab';
import { joinParts } from '../text/format';
import { t } from '../text/text';

interface FilteredSeries {
  /** Absent while the engine is being asked. */
  ids: string[] | undefined;
  /** Which filters the chart follows, and which it does not. Empty if there are none. */
  hint: string;
}

const namesOf = (columns: string[]): string => [...new Set(columns)].join(', ');

export function useFilteredSeries(tab: Tab, info: ViewInfo, chosen: string[]): FilteredSeries {
  const { filters = [] } = appliedRefinement(tab, info);
  const onLabels = filters.filter(({ column }) => ['device', 'tag'].includes(fieldNamed(info, column)?.role ?? ''));
  const view: View = { source: tab.source, selection: tab.selection, sql: tab.sql };
  const spreads = (tab.sql ? tab.chartedColumns : tab.charted) === undefined;
  const { reply, loading } = useRequest(
    'filterSeries',
    onLabels.length ? { view, filters: onLabels, series: chosen, spreads } : undefined,
  );
  if (loading) return { ids: undefined, hint: '' };
  const { series = chosen, followed = [] } = reply ?? {};
  const ignored = filters.map(({ column }) => column).filter((column) => !followed.includes(column));
  const hint = joinParts(
    ignored.length && t('chartIgnores', { names: namesOf(ignored) }),
    followed.length && t('chartFollows', { names: namesOf(followed) }),
  );
  return { ids: series, hint };
}
