// The filters and the order of a grid's headers, as SQL.
import { TidescopeError } from '../model/errors';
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

function literalOf(field: Field, { operator, value = '' }: ColumnFilter, clock: Clock): string {
  const text = value.trim();
  const refuse = (expected: string): never => {
    throw new TidescopeError('usage', `The filter on ${field.name} needs ${expected}, not "${value}".`);
  };
  if (isText(field.type)) return quoteString(value);
  switch (field.type) {
    case 'TIMESTAMP': {
      const time = parseTime(text, clockOf(field, clock), operator === '>=' || operator === '<' ? 'up' : 'down');
      return field.unit ? `${STAMP_MAKERS[field.unit]}(${time})` : String(time);
    }
    case 'BOOLEAN':
      return /^(true|1)$/i.test(text) ? 'true' : /^(false|0)$/i.test(text) ? 'false' : refuse('true or false');
    case 'DATE':
      return /^\d{4}-\d{1,2}-\d{1,2}$/.test(text) ? `'${text}'::date` : refuse('a date like 2024-02-29');
    case 'BLOB':
      return /^(0x)?([\da-f]{2})*$/i.test(text) ? `unhex('${text.replace(/^0x/i, '')}')` : refuse('bytes like 0x00ff');
    case 'FLOAT':
    case 'DOUBLE':
      return NUMBER.test(text) || /^(nan|-?infinity)$/i.test(text) ? `'${text}'::${field.type}` : refuse('a number');
    default:
      return NUMBER.test(text) ? text : refuse('a number');
  }
}

export function refineSql({ fields, clock }: Table, { filters = [], sort }: Pick<View, 'filters' | 'sort'>): string {
  const conditions = filters.map((filter) => {
    const field = fields.find(({ name }) => name === filter.column);
    if (!field) throw new TidescopeError('usage', `There is a filter on ${filter.column}, which is not a column here.`);
    const column = quoteName(field.name);
    if (filter.operator === 'null') return `${column} is null`;
    if (filter.operator === 'not-null') return `${column} is not null`;
    if (filter.operator === 'contains')
      return `contains(lower(${column}::varchar), lower(${quoteString(filter.value ?? '')}))`;
    return `${column} ${filter.operator} ${literalOf(field, filter, clock)}`;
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
