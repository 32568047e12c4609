// The rows of the one DolphinDB table that a selection means.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/dolphindb';
import { isPicked, seriesId } from '../../model/picks';
import type { Selection, SourceRef } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { zonesOf } from '../../model/time-zone';
import { selectedRange } from '../../table/select';
import type { SelectedTable } from '../source';
import { parseTablePath } from './client/schema';
import type { TablePath } from './client/script';
import { describeColumns, openTable } from './client/table';
import { TYPES } from './client/types';
import { tableId, tableName } from './holdings';
import type { Holdings } from './holdings';

/** The table that the selection names, or else the address, or else the one that was last ticked in the tree. */
function chooseTable({ named, tables, serverName }: Holdings, { table, picks }: Selection): TablePath | undefined {
  if (table !== undefined) {
    const path = parseTablePath(table);
    const found = path ? [path] : tables.filter((other) => other.table === table);
    if (found.length > 1)
      throw new TidescopeError('ambiguous', say.severalTables({ table, names: found.map(tableName) }));
    if (found.length === 1) return found[0];
    throw new TidescopeError('not-found', say.unlistedTable({ server: serverName, table }));
  }
  if (named) return named;
  if (!picks) throw new TidescopeError('usage', say.nameTable({ server: serverName }));
  const ticked = picks.findLast(({ on }) => on)?.id;
  if (ticked === undefined) return undefined;
  return tables.find((path) => ticked.startsWith(tableId(path)) || tableId(path).startsWith(ticked));
}

function emptyTable(zone: string): SelectedTable {
  return { fields: [{ name: 'time', type: 'TIMESTAMP', role: 'time' }], clock: { unit: 'ms', zone }, async *scan() {} };
}

export async function selectRows(
  holdings: Holdings,
  ref: SourceRef,
  selection: Selection,
  task: Task,
): Promise<SelectedTable> {
  const zones = zonesOf(ref);
  const path = chooseTable(holdings, selection);
  if (!path) return emptyTable(zones.zone);
  if (selection.patterns?.length || selection.unfold || selection.form === 'wide') {
    const message = say.shownAsStored();
    task.notify(createNotice('info', 'table', message));
  }
  const { columns } = await holdings.readSchema(path, task);
  const unread = columns.filter(({ code }) => !TYPES[code]).map(({ name, typeName }) => `${name} (${typeName})`);
  if (unread.length) {
    const message = say.columnsLeftOut({ columns: unread });
    task.notify(createNotice('warning', 'types', message));
  }
  const described = describeColumns(columns, ref);
  const ticked = described.filter(({ column }) => isPicked(selection.picks, seriesId(tableId(path), column.name)));
  const shown = described.filter((entry) => ticked.length === 0 || entry.field.role || ticked.includes(entry));
  const masked = columns.filter((own) => own.isSensitive && shown.some(({ column }) => column === own));
  if (masked.length) {
    const message = say.columnsMasked({ columns: masked.map(({ name }) => name) });
    task.notify(createNotice('warning', 'general', message));
  }
  const unit = shown.find(({ field }) => field.role === 'time')?.field.unit ?? 'ms';
  // DolphinDB's times are wall-clock times, so the bounds are read without a zone too.
  const range = selectedRange(selection, { unit, zone: 'UTC' });
  const { connect } = holdings;
  return openTable({ path, shown, range, clock: { unit, ...zones }, connections: selection.partitions, connect });
}
