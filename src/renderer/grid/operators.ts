import type { ColumnFilter } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import { clockOf } from '../../core/model/value-text';
import { formatShortTime } from '../text/format';
import { t } from '../text/text';

export const operatorLabels = (): Record<ColumnFilter['operator'], string> => ({
  '=': '=',
  '<>': '≠',
  '<': '<',
  '<=': '≤',
  '>': '>',
  '>=': '≥',
  contains: t('contains'),
  null: t('isNull'),
  'not-null': t('isNotNull'),
  in: t('isOneOf'),
  'not-in': t('isNoneOf'),
});

/** A value of a filter as people read it. */
export function filterValueText(value: string | null, field: Field | undefined, clock: Clock | undefined): string {
  if (value === null) return 'null';
  if (field?.type === 'TIMESTAMP' && clock && /^-?\d+$/.test(value))
    return formatShortTime(BigInt(value), clockOf(field, clock));
  return value === '' ? '""' : value;
}
