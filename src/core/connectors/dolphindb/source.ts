// A DolphinDB server as a source: a tree of databases, tables and columns, of which one table is read at a time.
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import type { TimeUnit } from '../../model/time';
import { zonesOf } from '../../model/time-zone';
import type { SourceOpener } from '../source';
import { describeColumns } from './client/table';
import { openHoldings, tableName } from './holdings';
import type { Holdings } from './holdings';
import { selectRows } from './select';
import { listChildren } from './tree';

/** Each table has its own unit, so it is known only when the address names one. */
async function findTimeUnit(holdings: Holdings, ref: SourceRef, task: Task): Promise<TimeUnit | undefined> {
  if (!holdings.named) return undefined;
  const { columns } = await holdings.readSchema(holdings.named, task);
  return describeColumns(columns, ref).find(({ field }) => field.role === 'time')?.field.unit;
}

export const openSource: SourceOpener = async (ref, secrets, task) => {
  const holdings = await openHoldings(ref, secrets, task);
  const { named, tables, serverName } = holdings;
  return {
    info: {
      kind: 'dolphindb',
      title: named?.table ?? serverName,
      format: 'DolphinDB',
      models: ['table'],
      tables: named ? [] : tables.map(tableName),
      clock: { unit: (await findTimeUnit(holdings, ref, task)) ?? 'ms', ...zonesOf(ref) },
      unitGuessed: false,
      remote: true,
      hasDeletions: false,
    },
    files: async () => [],
    children: (request, own) => listChildren(holdings, request, own),
    select: (selection, own) => selectRows(holdings, ref, selection, own),
    close: async () => {},
  };
};
