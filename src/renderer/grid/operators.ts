import type { ColumnFilter } from '../../core/model/selection';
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
});
