// Shows the result of a query in the other form, wide or narrow.
import { RowForms } from '../connectors/row-forms';
import type { SelectedTable } from '../connectors/source';
import type { Form } from '../model/selection';
import { scanAll, streamedTable } from '../model/table';
import type { Table } from '../model/table';
import { closeWithTask } from '../model/task';
import type { Task } from '../model/task';
import type { Field } from '../model/types';
import { allocateVector } from '../model/vector';
import type { Batch } from '../model/vector';
import { FrameStore } from '../table/frame-store';
import { withSeries } from '../table/roles';
import { Census, takeCensus } from '../table/rows/census';
import { deviceRuleOf, RowGrouper } from '../table/rows/devices';
import { storedRows } from '../table/rows/saved-rows';
import { timeReader } from '../table/storable';

/** The device of columns that name none. */
const DEFAULT_DEVICE = 'root.result';

/** Keeps the result for as long as the task lasts. */
async function keepResult(result: Table, task: Task): Promise<RowForms> {
  const timeColumn = result.fields.findIndex(({ role }) => role === 'time');
  const readTimes = timeReader(result.fields[timeColumn], result.clock, task);
  const timed = result.fields.with(timeColumn, { name: 'time', type: 'TIMESTAMP', role: 'time' });
  const fields = withSeries(timed, undefined, DEFAULT_DEVICE);
  const tableName = fields.some(({ role }) => role === 'tag') ? (result.name ?? 'result') : undefined;
  const store = new FrameStore(timeColumn);
  try {
    for await (const { length, vectors } of scanAll(result, task))
      if (length) await store.add({ length, vectors: vectors.with(timeColumn, readTimes(vectors[timeColumn])) });
    const rows = storedRows({ fields, timeColumn, clock: result.clock }, store);
    const grouper = new RowGrouper(fields, deviceRuleOf(fields, tableName, DEFAULT_DEVICE));
    const forms = new RowForms(await takeCensus(new Census(rows, grouper, true), task));
    closeWithTask(forms, task);
    closeWithTask(store, task);
    return forms;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Gives a result in the other form. Its time and device columns are named as in the result. */
export async function reshape(result: Table, form: Form, task: Task): Promise<SelectedTable> {
  const table = (await keepResult(result, task)).select({ form }, task);
  const time = result.fields.find(({ role }) => role === 'time')!.name;
  const names: Record<string, string> = { time, device: time === 'Time' ? 'Device' : 'device_name' };
  return { ...table, fields: table.fields.map((field) => ({ ...field, name: names[field.role ?? ''] ?? field.name })) };
}

/** Aggregates are reshaped as rows of one time, which is then left out. */
export async function reshapeTimeless(result: Table, form: Form, task: Task): Promise<SelectedTable> {
  async function* batches(): AsyncGenerator<Batch> {
    for await (const { length, vectors } of scanAll(result, task))
      yield { length, vectors: [allocateVector('i64', length), ...vectors] };
  }
  const fields: Field[] = [{ name: 'Time', type: 'TIMESTAMP', role: 'time' }, ...result.fields];
  const timed = await reshape(streamedTable({ fields, clock: result.clock }, batches()), form, task);
  return {
    form,
    fields: timed.fields.slice(1),
    clock: timed.clock,
    scan: ({ columns, ordered }, own) => timed.scan({ columns: columns.map((at) => at + 1), ordered }, own),
  };
}
