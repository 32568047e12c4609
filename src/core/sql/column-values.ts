// The different values of a column, with their counts.
import { TidescopeError } from '../model/errors';
import { MAX_LISTED_VALUES } from '../model/grid';
import type { ColumnValues } from '../model/grid';
import { say } from '../model/messages/sql';
import type { ColumnFilter } from '../model/selection';
import { scanAll } from '../model/table';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { valueText } from '../model/value-text';
import { queryWithProgress, refineSql } from './refine';
import { quoteName } from './tokens';

/** Only the rows that pass `filters` count. */
export async function listColumnValues(
  table: Table,
  column: string,
  filters: ColumnFilter[],
  task: Task,
): Promise<ColumnValues> {
  const field = table.fields.find(({ name }) => name === column);
  if (!field) throw new TidescopeError('usage', say.filterWithoutColumn({ column }));
  const sql = `
    select * from (
      select item, count(*) as uses, count(*) over () as kinds
      from (select ${quoteName(column)} as item from (${refineSql(table, { filters })}))
      group by item order by item is null desc, uses desc, item limit ${MAX_LISTED_VALUES}
    ) order by item nulls first`;
  const listed: ColumnValues = { values: [], distinct: 0 };
  for await (const { length, vectors } of scanAll(await queryWithProgress(sql, table, task), task)) {
    const [items, uses, kinds] = vectors;
    for (let row = 0; row < length; row++) {
      listed.values.push({ value: valueText(field.type, items, row), count: Number(valueText('INT64', uses, row)) });
      listed.distinct = Number(valueText('INT64', kinds, row));
    }
  }
  return listed;
}
