import { kindNamed } from '../../core/model/kinds';
import { isPicked } from '../../core/model/picks';
import type { SourceInfo, ViewInfo } from '../../core/model/protocol';
import { MAX_CHARTED } from '../chart/colors';
import type { Tab } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';

const FIRST_CHARTED = 3;

const suggested = (info: ViewInfo | undefined): string[] => info?.chartable.map(({ id }) => id) ?? [];

/** A plain table has columns rather than series: it is charted like a result, by reading all of it. */
export const isPlainTable = ({ kind }: SourceInfo): boolean => Boolean(kindNamed(kind).plainTables);

/** The ticked series that the user chose to chart. If there are none, the engine's first suggestions are charted. */
export function chartedSeries({ charted, selection }: Tab, info: ViewInfo | undefined): string[] {
  const ticked = (ids: string[]): string[] => ids.filter((id) => isPicked(selection.picks, id));
  if (charted && (charted.length === 0 || ticked(charted).length > 0)) return ticked(charted);
  return ticked(suggested(info)).slice(0, FIRST_CHARTED);
}

export const chartedColumns = (tab: Tab, info: ViewInfo | undefined): string[] =>
  tab.chartedColumns?.filter((id) => info?.chartable.some((column) => column.id === id)) ??
  suggested(info).slice(0, FIRST_CHARTED);

export function toggleCharted(ids: string[], id: string): string[] {
  if (ids.includes(id)) return ids.filter((other) => other !== id);
  if (ids.length < MAX_CHARTED) return [...ids, id];
  toast('warning', t('tooManyCharted', { n: MAX_CHARTED }));
  return ids;
}
