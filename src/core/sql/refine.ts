// The filters and the order of a grid's headers, as SQL.
import { TidescopeError } from '../model/errors';
import { filterValue } from '../model/filter-values';
import { say } from '../model/messages/sql';
import type { ColumnFilter, View } from '../model/selection';
import type { Table } from '../model/table';
import type { Clock } from '../model/time';
import { isText } from '../model/types';
import type { Field } from '../model/types';
import { MAIN_TABLE } from './query';
import { quoteName, quoteString } from './tokens';

const STAMP_MAKERS = { ms: 'make_timestamp_ms', us: 'make_timestamp', ns: 'make_timestamp_ns' };

function filterLiteral(field: Field, filter: ColumnFilter, clock: Clock): string {
  const text = filterValue(field, filter, clock)!;
  if (isText(field.type)) return quoteString(text);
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

export function refineSql({ fields, clock }: Table, { filters = [], sort }: Pick<View, 'filters' | 'sort'>): string {
  const conditions = filters.map((filter) => {
    const field = fields.find(({ name }) => name === filter.column);
    if (!field) throw new TidescopeError('usage', say.filterWithoutColumn({ column: filter.column }));
    const column = quoteName(field.name);
    if (filter.operator === 'null') return `${column} is null`;
    if (filter.operator === 'not-null') return `${column} is not null`;
    if (filter.operator === 'contains')
      return `contains(lower(${column}::varchar), lower(${quoteString(filter.value ?? '')}))`;
    return `${column} ${filter.operator} ${filterLiteral(field, filter, clock)}`;
  });
  // Equal values keep the order of time and device.
  const ties = fields.filter(({ role, name }) => role && name !== sort?.column).map(({ name }) => quoteName(name));
  const order = sort && [`${quoteName(sort.column)} ${sort.descending ? 'desc' : 'asc'} nulls last`, ...ties];
  return [
    `select * from ${MAIN_TABLE}`,
    conditions.length ? ` where ${conditions.join(' and ')}` : '',
    order ? ` order by ${order.join(', ')}` : '',
  ].join('');
}
