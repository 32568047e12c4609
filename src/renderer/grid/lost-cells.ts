// Ties the known damage to the rows and cells that are in sight.
import type { ViewInfo } from '../../core/model/protocol';
import type { Field } from '../../core/model/types';
import { valueText } from '../../core/model/value-text';
import { isNull } from '../../core/model/vector';
import { isRowOfDevice, touchesColumn } from '../damage/losses';
import type { Loss } from '../state/link';
import type { RowCache } from './row-cache';

/** The indexes of the fields that say which time and device a row is about. */
export interface KeyColumns {
  /** -1 if there is none. */
  time: number;
  labels: number[];
}

export function keyColumnsOf(fields: readonly Field[]): KeyColumns {
  const labels: number[] = [];
  fields.forEach(({ role }, at) => {
    if (role === 'device' || role === 'tag') labels.push(at);
  });
  return { time: fields.findIndex(({ role }) => role === 'time'), labels };
}

interface Cells {
  cache: RowCache;
  info: ViewInfo;
  keyColumns: KeyColumns;
  losses: Loss[];
}

function timeOfRow({ cache, keyColumns }: Cells, row: number): bigint | undefined {
  const cell = cache.cell(row, keyColumns.time);
  if (typeof cell === 'string' || cell.vector.kind !== 'i64' || isNull(cell.vector, cell.index)) return undefined;
  return cell.vector.values[cell.index];
}

/** The losses, of any device, that cover a row's time. */
export function lossesAtRow(grid: Cells, row: number): Loss[] {
  const time = grid.losses.length ? timeOfRow(grid, row) : undefined;
  return time === undefined ? [] : grid.losses.filter(({ from, to }) => from <= time && time <= to);
}

/** A loss that begins between this row and the one above, so that rows are missing there. */
export function lossAboveRow(grid: Cells, row: number): Loss | undefined {
  if (grid.losses.length === 0 || grid.info.timeColumn === undefined) return undefined;
  const time = timeOfRow(grid, row);
  const before = row > 0 ? timeOfRow(grid, row - 1) : undefined;
  if (time === undefined || (row > 0 && before === undefined)) return undefined;
  return grid.losses.find(({ from }) => from < time && (before === undefined || before < from));
}

/** Why a cell is empty, if it is because of one of its row's losses. */
export function lossOfCell(
  { cache, info, keyColumns }: Cells,
  losses: Loss[],
  row: number,
  fieldIndex: number,
): Loss | undefined {
  const cell = losses.length ? cache.cell(row, fieldIndex) : 'loading';
  if (typeof cell === 'string' || !isNull(cell.vector, cell.index)) return undefined;
  const field = info.fields[fieldIndex];
  const own = losses.filter((loss) => touchesColumn(loss, field));
  if (field.series) return own[0];
  const labelFields = keyColumns.labels.map((column) => info.fields[column]);
  const labels = keyColumns.labels.flatMap((column) => {
    const label = cache.cell(row, column);
    return typeof label === 'string' ? [] : [valueText('STRING', label.vector, label.index)];
  });
  if (labels.length < labelFields.length) return undefined;
  return own.find(({ device }) => isRowOfDevice(device, labels, labelFields, info.table));
}
