// The filters and the order of a grid's headers, as SQL.
import { TidescopeError } from '../model/errors';
import { filterValue } from '../model/filter-values';
import { say } from '../model/messages/sql';
import type { ColumnFilter, View } from '../model/selection';
import type { Table } from '../model/table';
import type { Progress, Task } from '../model/task';
import type { Clock } from '../model/time';
import { isText } from '../model/types';
import type { Field } from '../model/types';
import { MAIN_TABLE, runQuery } from './query';
import type { QueryResult } from './query';
import { quoteName, quoteString } from './tokens';

const STAMP_MAKERS = { ms: 'make_timestamp_ms', us: 'make_timestamp', ns: 'make_timestamp_ns' };

/** Pruning looks up each value of a list in the statistics. A longer list is hidden from it, and is faster that way. */
const MAX_PRUNED_VALUES = 32;

/** A statement cannot hold the character NUL, but a cell can. */
const textLiteral = (text: string): string => `(${text.split('\0').map(quoteString).join(' || chr(0) || ')})`;

function filterLiteral(field: Field, filter: ColumnFilter, clock: Clock): string {
  const text = filterValue(field, filter, clock)!;
  if (isText(field.type)) return textLiteral(text);
  switch (field.type) {
    case 'TIMESTAMP':
      return field.unit ? `${STAMP_MAKERS[field.unit]}(${text})` : text;
    case 'BOOLEAN':
      return String(/^(true|1)$/i.test(text));
    case 'DATE':
      return `'${text}'::date`;
    case 'BLOB':
      return `unhex('${text.replace(/^0x/i, '')}')`;
    case 'FLOAT':
    case 'DOUBLE':
      return `'${text}'::${field.type}`;
    default:
      return text;
  }
}

function listCondition(field: Field, filter: ColumnFilter, clock: Clock): string {
  const { column, values = [] } = filter;
  const name = quoteName(column);
  const literals = values.flatMap((value) =>
    value === null ? [] : filterLiteral(field, { column, operator: '=', value }, clock),
  );
  const isListed = literals.length ? `${name} in (${literals.join(', ')})` : 'false';
  const listsNull = values.includes(null);
  if (filter.operator === 'in' && literals.length <= MAX_PRUNED_VALUES)
    return listsNull ? `(${isListed} or ${name} is null)` : isListed;
  const condition = `(case when ${name} is null then ${listsNull} else ${isListed} end)`;
  return filter.operator === 'in' ? condition : `not ${condition}`;
}

function conditionOf({ fields, clock }: Table, filter: ColumnFilter): string {
  const field = fields.find(({ name }) => name === filter.column);
  if (!field) throw new TidescopeError('usage', say.filterWithoutColumn({ column: filter.column }));
  const column = quoteName(field.name);
  switch (filter.operator) {
    case 'null':
      return `${column} is null`;
    case 'not-null':
      return `${column} is not null`;
    case 'in':
    case 'not-in':
      return listCondition(field, filter, clock);
    case 'contains':
      return `contains(lower(${column}::varchar), lower(${textLiteral(filter.value ?? '')}))`;
    default:
      return `${column} ${filter.operator} ${filterLiteral(field, filter, clock)}`;
  }
}

/** Equal values keep the order of time and device, and then that of the table, so the order leaves no ties. */
function orderOf({ fields, hasUniqueRows }: Table, { column, descending }: NonNullable<View['sort']>): string {
  const ties = fields.filter(({ role, name }) => role && name !== column).map(({ name }) => quoteName(name));
  const place = hasUniqueRows ? [] : ['row_number() over ()'];
  return [`${quoteName(column)} ${descending ? 'desc' : 'asc'} nulls last`, ...ties, ...place].join(', ');
}

export function refineSql(table: Table, { filters = [], sort }: Pick<View, 'filters' | 'sort'>): string {
  return [
    `select * from ${MAIN_TABLE}`,
    filters.length ? ` where ${filters.map((filter) => conditionOf(table, filter)).join(' and ')}` : '',
    sort ? ` order by ${orderOf(table, sort)}` : '',
  ].join('');
}

/**
 * Runs a query over one table for someone who watches its progress. The total is that of the whole table, so a scan
 * that skips rows ends early.
 */
export function queryWithProgress(sql: string, table: Table, task: Task): Promise<QueryResult> {
  const { rowEstimate, clock } = table;
  function progress(step: Progress): void {
    const total = step.unit === 'rows' && rowEstimate ? Math.max(rowEstimate, step.done) : undefined;
    task.progress({ ...step, total: step.total ?? total });
  }
  return runQuery(sql, [{ names: [MAIN_TABLE], open: async () => table }], { clock }, { ...task, progress });
}
