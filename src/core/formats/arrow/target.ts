// Rows as Arrow: batches for a program, a stream for standard output and for a name that ends in .arrows, and
// otherwise a file.
import { RecordBatch } from 'apache-arrow';
import { ignoredOptionNotices } from '../../model/export';
import type { TargetRef } from '../../model/export';
import { formatNamed } from '../../model/kinds';
import { scanAll } from '../../model/table';
import type { Table } from '../../model/table';
import type { Task } from '../../model/task';
import type { Field } from '../../model/types';
import type { Batch, Vector } from '../../model/vector';
import { copyVectors } from '../../model/vector-ops';
import { extensionOf } from '../../storage/locations';
import { arrowZone, withTimeUnits } from '../columnar/dated-times';
import { streamingWriter } from '../flat-writer';
import type { EncodeRows, WriteRows } from '../flat-writer';
import { arrowSchema } from './fields';
import { arrowBatch, arrowBytes } from './writer';

/** The fields with their times as `timeFormat` asks, and the zone that timestamps then get. */
function describeTimes(table: Table, timeFormat: TargetRef['timeFormat']): { fields: readonly Field[]; zone?: string } {
  if (timeFormat !== 'datetime') return { fields: table.fields };
  return { fields: withTimeUnits(table), zone: arrowZone(table.clock.zone) };
}

/** A scan may give views of pages that a cache holds, which a program must not be able to change. */
const withOwnValues = (vector: Vector): Vector =>
  vector.kind === 'bytes' ? vector : copyVectors(vector.kind, [vector]);

/** The rows as batches that belong to the caller. There is always one, so that the columns are known. */
export async function* recordBatches(
  table: Table,
  target: Partial<TargetRef>,
  task: Task,
): AsyncGenerator<RecordBatch> {
  for (const notice of ignoredOptionNotices(formatNamed('arrow'), target)) task.notify(notice);
  const { fields, zone } = describeTimes(table, target.timeFormat);
  const schema = arrowSchema(fields, table.clock, undefined, zone);
  let rows = 0;
  for await (const { length, vectors } of scanAll(table, task)) {
    rows += length;
    task.progress({ unit: 'rows', done: rows, total: table.rowEstimate });
    if (length > 0) yield arrowBatch(schema, fields, { length, vectors: vectors.map(withOwnValues) });
  }
  if (rows === 0) yield new RecordBatch(schema, undefined);
}

export const encodeRows: EncodeRows = async function* (table, { location, timeFormat }, task) {
  const isPrinted = location === undefined;
  const container = isPrinted || extensionOf(location) === 'arrows' ? 'stream' : 'file';
  const name = isPrinted ? undefined : table.name;
  const { fields, zone } = describeTimes(table, timeFormat);
  let unreported = 0;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of scanAll(table, task)) {
      unreported += batch.length;
      yield batch;
    }
  }
  for await (const bytes of arrowBytes(fields, table.clock, batches(), container, name, zone)) {
    const rows = unreported;
    unreported = 0;
    yield { rows, bytes };
  }
};

export const writeRows: WriteRows = streamingWriter(encodeRows);
