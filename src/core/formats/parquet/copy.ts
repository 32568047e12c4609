// Writes a table as a Parquet file, through DuckDB. Our own types and roles travel in the file's key-value metadata.
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import type { Table } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { valueText } from '../../model/value-text';
import { distinctNames } from '../../sql/names';
import { runStatement } from '../../sql/run';
import { foldCase, quoteString } from '../../sql/tokens';
import { FIELDS_KEY } from './saved-fields';

/** DuckDB holds a row group in memory while it writes it. */
const ROW_GROUP_CELLS = 4_000_000;
const MAX_ROW_GROUP_ROWS = 122_880;

/** Returns the number of rows written. */
export async function copyToParquet(table: Table, localPath: string, task: Task): Promise<number> {
  const columns = distinctNames(
    table.fields.map(({ name }) => name),
    foldCase,
  );
  const renamed = columns.filter((name, at) => name !== table.fields[at].name);
  if (renamed.length) {
    const message = say.namesDifferInCase({ names: renamed });
    task.notify(createNotice('info', 'general', message));
  }
  const metadata = `{${quoteString(FIELDS_KEY)}: encode(${quoteString(JSON.stringify(table.fields))})}`;
  const groupRows = Math.min(MAX_ROW_GROUP_ROWS, Math.ceil(ROW_GROUP_CELLS / columns.length));
  const options = `format parquet, use_tmp_file false, row_group_size ${groupRows}, kv_metadata ${metadata}`;
  const sql = `copy (from source) to ${quoteString(path.resolve(localPath))} (${options})`;
  const tables = [{ table, names: ['source'], columns }];
  try {
    const { batches } = await runStatement({ sql, setUp: [], tables, trusted: true, prune: false }, task);
    let rowCount = 0;
    for await (const { vectors } of batches) rowCount = Number(valueText('INT64', vectors[0], 0));
    return rowCount;
  } catch (cause) {
    if (!(cause instanceof TidescopeError) || cause.code !== 'sql') throw cause;
    const reason = cause.message.replace(/^[\w ]+ error: /, '');
    throw new TidescopeError('io', say.parquetNotWritten({ reason }), { cause });
  }
}
