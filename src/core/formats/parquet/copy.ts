// Writes a table as a Parquet file, through DuckDB. Our own types and roles travel in the file's key-value metadata.
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import type { Table } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { withoutValueUnit } from '../../model/types';
import { valueText } from '../../model/value-text';
import { distinctNames } from '../../sql/names';
import { runStatement } from '../../sql/run';
import { foldCase, quoteString } from '../../sql/tokens';
import { arrowZone, withTimeUnits } from '../columnar/dated-times';
import { markInstants } from './mark-instants';
import { FIELDS_KEY } from './saved-fields';

/** DuckDB holds a row group in memory while it writes it. */
const ROW_GROUP_CELLS = 4_000_000;
const MAX_ROW_GROUP_ROWS = 122_880;

/** Returns the number of rows written. With a `zone`, other programs show the file's instants on its clock. */
export async function copyToParquet(table: Table, localPath: string, task: Task, zone?: string): Promise<number> {
  const columns = distinctNames(
    table.fields.map(({ name }) => name),
    foldCase,
  );
  const renamed = columns.filter((name, at) => name !== table.fields[at].name);
  if (renamed.length) {
    const message = say.namesDifferInCase({ names: renamed });
    task.notify(createNotice('info', 'general', message));
  }
  const notes = [[FIELDS_KEY, JSON.stringify(table.fields.map(withoutValueUnit))]];
  if (zone) notes.push(['ARROW:schema', (await import('../arrow/fields')).encodeSchema(table.fields, columns, zone)]);
  const metadata = `{${notes.map(([key, note]) => `${quoteString(key)}: encode(${quoteString(note)})`).join(', ')}}`;
  const groupRows = Math.min(MAX_ROW_GROUP_ROWS, Math.ceil(ROW_GROUP_CELLS / columns.length));
  const options = `format parquet, use_tmp_file false, row_group_size ${groupRows}, kv_metadata ${metadata}`;
  const sql = `copy (from source) to ${quoteString(path.resolve(localPath))} (${options})`;
  const tables = [{ table, names: ['source'], columns }];
  try {
    const { batches } = await runStatement({ sql, clock: table.clock, tables, trusted: true, prune: false }, task);
    let rowCount = 0;
    for await (const { vectors } of batches) rowCount = Number(valueText('INT64', vectors[0], 0));
    return rowCount;
  } catch (cause) {
    if (!(cause instanceof TidescopeError) || cause.code !== 'sql') throw cause;
    const reason = cause.message.replace(/^[\w ]+ error: /, '');
    throw new TidescopeError('io', say.parquetNotWritten({ reason }), { cause });
  }
}

/** Like `copyToParquet`, with every time as a timestamp that has its unit and the table's zone. */
export async function copyWithDates(table: Table, localPath: string, task: Task): Promise<number> {
  const fields = withTimeUnits(table);
  const { name, clock, rowEstimate } = table;
  const dated: Table = { name, clock, rowEstimate, fields, scan: (request, own) => table.scan(request, own) };
  const rowCount = await copyToParquet(dated, localPath, task, arrowZone(clock.zone));
  await markInstants(
    localPath,
    fields.map(({ type, zoneless }) => type === 'TIMESTAMP' && !zoneless),
  );
  return rowCount;
}
