// From a row of a sorted, filtered or computed view to the same row among its neighbours in time.
import { isJob } from '../../core/model/protocol';
import { valueText } from '../../core/model/value-text';
import { linkOf } from '../state/link';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import type { Position } from './cells';
import { goToRow, timeInSource } from './context';
import { placeKeyOf } from './use-first-rows-place';
import type { GridState } from './use-grid';

/** Besides the time, the device and the user's own cell, this many cells tell rows apart. */
const COMPARED_COLUMNS = 64;

export const canShowInContext = ({ view, keyColumns }: GridState): boolean =>
  keyColumns.time >= 0 && isJob('rows', { view });

async function leaveForRow(grid: GridState, { row, column }: Position): Promise<void> {
  const { tab, view, info, keyColumns, layout, viewport } = grid;
  const { field, fieldIndex } = layout.shown[column];
  const first = info.fields.slice(0, COMPARED_COLUMNS).map((_, at) => at);
  const columns = [...new Set([keyColumns.time, ...keyColumns.labels, fieldIndex, ...first])];
  const { vectors } = await grid.fetchRows(row, 1, columns, new AbortController().signal);
  const [{ value: timeText }, ...cells] = columns.map((at, slot) => ({
    column: info.fields[at].name,
    value: valueText(info.fields[at].type, vectors[slot], 0),
  }));
  if (timeText === null) return toast('info', t('rowHasNoTime'));
  const link = linkOf(tab);
  const time =
    view.sql && link.times
      ? timeInSource(BigInt(timeText), info.fields[keyColumns.time], info.clock, link.times.clock)
      : BigInt(timeText);
  const range = { anchor: { row, column }, focus: { row, column } };
  link.place.left = { viewKey: placeKeyOf(view), topPx: viewport.topPx, rows: grid.rows, range };
  goToRow(tab, { time, cells, column: field.name });
}

export function showInContext(grid: GridState, position: Position): void {
  if (position.row >= 0 && canShowInContext(grid)) leaveForRow(grid, position).catch(reportError);
}
