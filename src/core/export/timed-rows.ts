// Any table as rows that series can be made of: its columns have roles, and the first is a time that is never null.
import { TidescopeError } from '../model/errors';
import { rowMessages } from '../model/messages/rows';
import type { Table } from '../model/table';
import { createNotice } from '../model/task';
import type { Notice, Task } from '../model/task';
import type { Field } from '../model/types';
import type { Batch } from '../model/vector';
import { rowsWhere, takeBatch } from '../model/vector-ops';
import { deviceColumnByName, timeColumnsByName } from '../table/roles';
import { timeReader } from '../table/storable';

export interface TimedRows extends Pick<Table, 'name' | 'fields' | 'clock' | 'rowEstimate'> {
  batches(task: Task): AsyncIterable<Batch>;
}

export const timelessRowsNotice = (n: number): Notice =>
  createNotice('loss', 'general', rowMessages.rowsWithoutTimeSkipped({ n }));

/** Results of SQL and of servers may carry no roles, so names stand in for those that are missing. */
function withRoles(table: Table, unfold: string[] = []): Field[] {
  const fields = table.fields.map((field) => ({ ...field }));
  const names = fields.map(({ name }) => name);
  if (!fields.some(({ role }) => role === 'time')) {
    const stamps = fields.filter(({ type, series }) => type === 'TIMESTAMP' && !series);
    const time = fields[timeColumnsByName(names)[0]] ?? (stamps.length === 1 ? stamps[0] : undefined);
    if (!time) throw new TidescopeError('usage', rowMessages.needsTimeColumn());
    time.role = 'time';
  }
  if (unfold.length && unfold.every((name) => names.includes(name)))
    for (const name of unfold) fields[names.indexOf(name)].role = 'tag';
  const device = fields[deviceColumnByName(names) ?? -1];
  if (
    device &&
    !device.role &&
    !table.name &&
    fields.length > 2 &&
    fields.every(({ role }) => !role || role === 'time')
  )
    device.role = 'device';
  return fields;
}

/** With `skipsTimeless`, rows without a time are left out and counted. Otherwise one is an error. */
export function timedRows(table: Table, unfold: string[] | undefined, skipsTimeless: boolean, task: Task): TimedRows {
  const fields = withRoles(table, unfold);
  const time = fields.findIndex(({ role }) => role === 'time');
  const others = [...fields.keys()].filter((column) => column !== time);
  const readTimes = timeReader(fields[time], table.clock, task);
  async function* batches(own: Task): AsyncGenerator<Batch> {
    let skipped = 0;
    // Which of two values is the later depends on the rows' own order.
    for await (const { length, vectors } of table.scan({ columns: [time, ...others], ordered: true }, own)) {
      const times = readTimes(vectors[0]);
      const batch = { length, vectors: vectors.with(0, times) };
      const timed = times.valid?.includes(0) ? takeBatch(batch, rowsWhere(times.valid)) : batch;
      skipped += length - timed.length;
      if (skipped && !skipsTimeless)
        throw new TidescopeError('corrupt', rowMessages.nullTime({ name: fields[time].name }));
      yield timed;
    }
    if (skipped) own.notify(timelessRowsNotice(skipped));
  }
  const { name, clock, rowEstimate } = table;
  const timeField: Field = { name: fields[time].name, type: 'TIMESTAMP', role: 'time' };
  return { name, fields: [timeField, ...others.map((column) => fields[column])], clock, rowEstimate, batches };
}
