// Divides what is read from IoTDB by time among the tasks of a cluster.
import { boundsOf } from '../../model/time';
import { selectedRange } from '../../table/select';
import type { Divider, Division, Share } from '../connector';
import { splitTime } from './client/bounds';
import { extentOfSelect, timeOfSelect } from './client/query';
import { readScript } from './client/script';
import { connectSource } from './connect';
import { placeScript } from './own-sql';

/** Each part is a connection, and one server does all their work. */
const DEFAULT_PARTS = 8;

async function divideTable({ source, selection, range, task }: Division): Promise<Share[]> {
  if (range.from > range.to) return [];
  const bounded = await source.select({ ...selection, ...boundsOf(range) }, task);
  return bounded.partitions!(selection.partitions ?? DEFAULT_PARTS, task);
}

/** A statement whose time ranges do not add up to the whole, such as an aggregate, is one part. */
async function divideStatement(division: Division, sql: string): Promise<Share[]> {
  const { ref, source, selection, range, secrets, task } = division;
  const { clock } = source.info;
  const { server } = await connectSource(ref, secrets, task);
  try {
    const { side, statements } = await placeScript(server, sql, selection, task);
    const [{ select }] = statements;
    const whole = [{ range: selectedRange(selection, clock) }];
    if (!select || select.obstacle || statements.length > 1) return whole;
    const time = await timeOfSelect(side, select, task);
    if (time !== 'time') return whole;
    if (range.from > range.to) return [];
    const count = selection.partitions ?? DEFAULT_PARTS;
    const ranges = await splitTime(side, range, count, () => extentOfSelect(side, select, time, task));
    return (select.descending ? ranges.reverse() : ranges).map((part) => ({ range: part }));
  } finally {
    server.close();
  }
}

/** The text is read in both dialects, since the selection may put it in either. */
const changesData = (sql: string): boolean =>
  [true, false].some((usesTables) => readScript(sql, { usesTables }).some((statement) => statement.changesData));

export const divider: Divider = { divideTable, divideStatement, changesData: (_, sql) => changesData(sql) };
