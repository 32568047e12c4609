// Moves a plain view's grid and chart to the row that the tab's link asks for.
import { useEffect, useEffectEvent } from 'react';
import { useStore } from 'zustand';
import type { FoundRow } from '../../core/model/grid';
import { isJob } from '../../core/model/protocol';
import { hull, intersect } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { useRequest } from '../engine/use-request';
import type { Answer } from '../engine/use-request';
import { linkOf } from '../state/link';
import { adjustTab } from '../state/store';
import { isPreliminary } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { word } from '../text/word';
import { chartedSeries } from '../workspace/charted';
import type { GridState } from './use-grid';

/** With more lanes than this the new one would be too low to read, so it takes their place. */
const MAX_KEPT_LANES = 4;

function showInChart({ tab, info }: GridState, { series, around }: FoundRow, span: TimeRange | undefined): void {
  const zoom = hull([around, span && intersect(span, info.range ?? span)]);
  if (zoom && zoom.from < zoom.to) linkOf(tab).slideZoom?.(zoom);
  const charted = chartedSeries(tab, info);
  if (series === undefined || charted.includes(series)) return;
  const keepsOthers = tab.charted !== undefined && charted.length < MAX_KEPT_LANES;
  adjustTab(tab.id, { charted: keepsOthers ? [...charted, series] : [series] });
}

export function useWantedRow(grid: GridState, focusGrid: () => void): Answer<'findRow'> {
  const { tab, view, layout, cursor } = grid;
  const link = linkOf(tab);
  const isPlain = !isJob('rows', { view }) && !isPreliminary(view);
  const wanted = useStore(link, (state) => (isPlain ? state.wanted : undefined));
  const answer = useRequest('findRow', wanted && { view, wanted: wanted.row }, { notify: link.noteView });
  const { reply, error } = answer;

  const arrive = useEffectEvent(() => {
    if (!wanted || !(reply ?? error)) return;
    link.setState({ wanted: undefined, markedTime: reply && wanted.row.time });
    if (error && error.code !== 'cancelled') toast('error', word(error.data));
    if (!reply) return;
    const column = layout.shown.findIndex(({ field }) => field.name === reply.column);
    cursor.move({ row: reply.row, column: Math.max(0, column), toMiddle: true });
    focusGrid();
    showInChart(grid, reply, wanted.span);
    if (!reply.hasTime) toast('info', t('noRowAtTime'));
  });
  useEffect(() => arrive(), [reply, error]);
  useEffect(() => () => void (isPlain && link.setState({ wanted: undefined, markedTime: undefined })), [link, isPlain]);
  return answer;
}
