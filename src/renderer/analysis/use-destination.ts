// Takes a tab to a point of a series: first to a view that has it, and then to its row.
import { useEffect } from 'react';
import { useStore } from 'zustand';
import { isPicked, setPick } from '../../core/model/picks';
import type { SourceInfo } from '../../core/model/protocol';
import { withoutResampling } from '../../core/model/resampling';
import type { Selection } from '../../core/model/selection';
import { idOfSeries } from '../../core/model/summary';
import { convertTime } from '../../core/model/time';
import { parseTime } from '../../core/model/time-text';
import { goToRow } from '../grid/context';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import type { Destination } from '../state/link';
import { activate, updateTab } from '../state/store';
import { isPreliminary, isRefined } from '../state/tab';
import type { Tab } from '../state/tab';
import { isPlainTable } from '../workspace/charted';
import type { TabRows } from '../workspace/use-rows-of-tab';

export function goToPoint({ id }: Pick<Tab, 'id'>, destination: Destination): void {
  linkOf({ id }).setState({ destination });
  updateTab(id, { panel: undefined });
  activate(id);
}

/** The selection, changed no more than it takes to have the stored point. */
function selectionWith({ series, time }: Destination, tab: Tab, source: SourceInfo, rows: TabRows): Selection {
  const selection = withoutResampling(tab.selection);
  const { from, to, picks, table } = selection;
  if (from && parseTime(from, source.clock) > time) selection.from = undefined;
  if (to && parseTime(to, source.clock) < time) selection.to = undefined;
  if (!series || isPlainTable(source)) return selection;
  const id = idOfSeries(series);
  if (!isPicked(picks, id)) selection.picks = setPick(picks, id, true);
  const isShown = table === series.table || (table === undefined && rows.selection?.table === series.table);
  return isShown || source.remote || source.hasRows
    ? selection
    : { ...selection, table: series.table, unfold: undefined };
}

export function useDestination(tab: Tab, source: SourceInfo, rows: TabRows): void {
  const link = linkOf(tab);
  const destination = useStore(link, (state) => state.destination);
  useEffect(() => {
    if (!destination || tab.fresh || source.isPartial) return;
    const { series, span, value, unit } = destination;
    const time = convertTime(destination.time, unit, source.clock.unit);
    const selection = selectionWith({ ...destination, time }, tab, source, rows);
    if (tab.sql || isRefined(tab) || keyOf(selection) !== keyOf(tab.selection))
      return updateTab(tab.id, {
        selection,
        sql: undefined,
        chartedColumns: undefined,
        filters: undefined,
        sort: undefined,
        zoom: undefined,
      });
    if (rows.error ?? rows.nothingTicked) return link.setState({ destination: undefined });
    // The grid of the view before would look for the row among its own.
    if (!rows.shown || rows.stale || isPreliminary(rows.shown.view)) return;
    link.setState({ destination: undefined });
    const column = series?.measurement ?? '';
    goToRow(tab, { time, device: series?.device, column, cells: value === undefined ? [] : [{ column, value }] }, span);
  });
}
