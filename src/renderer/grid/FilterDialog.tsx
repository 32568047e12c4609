import { useState } from 'react';
import type { ReactNode } from 'react';
import { filterValue } from '../../core/model/filter-values';
import type { ColumnFilter } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { isText } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { operatorLabels } from './operators';

type Operator = ColumnFilter['operator'];

const EXAMPLES: Partial<Record<Field['type'], string>> = {
  TIMESTAMP: '2024-01-31 08:00:00',
  DATE: '2024-01-31',
  BOOLEAN: 'true',
};
const DURATION_EXAMPLE = '00:01:30.5';

function likeliestOperator({ type }: Field): Operator {
  if (isText(type)) return 'contains';
  return type === 'BOOLEAN' ? '=' : '>=';
}

export default function FilterDialog({
  field,
  clock,
  close,
}: Closable<ColumnFilter> & { field: Field; clock: Clock }): ReactNode {
  const [operator, setOperator] = useState(likeliestOperator(field));
  const [value, setValue] = useState('');
  const [problem, setProblem] = useState<string>();
  const needsValue = operator !== 'null' && operator !== 'not-null';
  const operators = (Object.entries(operatorLabels()) as [Operator, string][]).filter(
    ([name]) => name !== 'in' && name !== 'not-in' && (name !== 'contains' || isText(field.type)),
  );
  const run = (): void => {
    try {
      const filter = { column: field.name, operator, value };
      close({ ...filter, value: filterValue(field, filter, clock) });
    } catch (error) {
      setProblem(wordError(error));
    }
  };
  const disabled = needsValue && value === '' && !isText(field.type);
  return (
    <Dialog title={t('filterColumn', { name: field.name })} close={close} action={{ label: t('apply'), run, disabled }}>
      <div className="fields" style={{ gridTemplateColumns: '1fr 2fr' }}>
        <SelectField label={t('condition')} value={operator} options={operators} onChange={setOperator} />
        <TextField
          label={t('value')}
          value={value}
          onChange={setValue}
          disabled={!needsValue}
          placeholder={clock.isElapsed && field.role === 'time' ? DURATION_EXAMPLE : EXAMPLES[field.type]}
          autoFocus
        />
      </div>
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
