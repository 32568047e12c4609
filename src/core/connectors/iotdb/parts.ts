// Divides what is read from IoTDB by time among the tasks of a cluster.
import { MAX_TIME, MIN_TIME } from '../../model/time';
import { selectedRange } from '../../table/select';
import type { Divider, Division, Share } from '../connector';
import type { Source } from '../source';
import { splitTime, tableExtent, treeExtent } from './client/bounds';
import { anyDepth } from './client/names';
import { Server } from './client/server';
import { readStatement } from './client/statement';

/** Each part is a connection, and one server does all their work. */
const DEFAULT_PARTS = 8;

const usesTables = ({ info }: Source): boolean => info.models.includes('table');

async function divideTable({ source, selection, range, task }: Division): Promise<Share[]> {
  if (range.from > range.to) return [];
  const from = range.from > MIN_TIME ? String(range.from) : undefined;
  const to = range.to < MAX_TIME ? String(range.to) : undefined;
  const bounded = await source.select({ ...selection, from, to }, task);
  return bounded.partitions!(selection.partitions ?? DEFAULT_PARTS, task);
}

/** A statement whose time ranges do not add up to the whole, such as an aggregate, is one part. */
async function divideStatement(division: Division, sql: string): Promise<Share[]> {
  const { ref, source, selection, range, secrets, task } = division;
  const { clock } = source.info;
  const { select } = readStatement(sql, usesTables(source));
  if (!select || select.obstacle) return [{ range: selectedRange(selection, clock) }];
  if (range.from > range.to) return [];
  const server = await Server.connect(ref.locations[0], { ...ref.connection, zone: clock.zone, secrets }, task);
  const ranges = await splitTime(server, range, selection.partitions ?? DEFAULT_PARTS, () =>
    server.database
      ? tableExtent(server, select.from, task)
      : treeExtent(server, [anyDepth(server)], select.from, task),
  ).finally(() => server.close());
  return (select.descending ? ranges.reverse() : ranges).map((part) => ({ range: part }));
}

export const divider: Divider = {
  divideTable,
  divideStatement,
  changesData: (source, sql) => readStatement(sql, usesTables(source)).changesData,
};
