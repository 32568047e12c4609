// The filters and the order of a grid's headers, as SQL.
import { TidescopeError } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/sql';
import type { ColumnFilter, View } from '../model/selection';
import type { Table } from '../model/table';
import type { Clock } from '../model/time';
import { parseTime } from '../model/time-text';
import { isText } from '../model/types';
import type { Field } from '../model/types';
import { clockOf } from '../model/value-text';
import { MAIN_TABLE } from './query';
import { quoteName, quoteString } from './tokens';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const STAMP_MAKERS = { ms: 'make_timestamp_ms', us: 'make_timestamp', ns: 'make_timestamp_ns' };

function filterLiteral(field: Field, { operator, value = '' }: ColumnFilter, clock: Clock): string {
  const text = value.trim();
  const refuse = (expected: Message): never => {
    throw new TidescopeError('usage', say.badFilter({ column: field.name, expected, value }));
  };
  if (isText(field.type)) return quoteString(value);
  switch (field.type) {
    case 'TIMESTAMP': {
      const time = parseTime(text, clockOf(field, clock), operator === '>=' || operator === '<' ? 'up' : 'down');
      return field.unit ? `${STAMP_MAKERS[field.unit]}(${time})` : String(time);
    }
    case 'BOOLEAN':
      if (/^(true|1)$/i.test(text)) return 'true';
      return /^(false|0)$/i.test(text) ? 'false' : refuse(say.aBoolean());
    case 'DATE':
      return /^\d{4}-\d{1,2}-\d{1,2}$/.test(text) ? `'${text}'::date` : refuse(say.aDate());
    case 'BLOB':
      return /^(0x)?([\da-f]{2})*$/i.test(text) ? `unhex('${text.replace(/^0x/i, '')}')` : refuse(say.someBytes());
    case 'FLOAT':
    case 'DOUBLE':
      return NUMBER.test(text) || /^(nan|-?infinity)$/i.test(text) ? `'${text}'::${field.type}` : refuse(say.aNumber());
    default:
      return NUMBER.test(text) ? text : refuse(say.aNumber());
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
