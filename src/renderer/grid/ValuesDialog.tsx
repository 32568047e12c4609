// A filter by a list of values, which are ticked or pasted.
import { useState } from 'react';
import type { ReactNode } from 'react';
import { listedValues } from '../../core/model/filter-values';
import { MAX_FILTER_VALUES } from '../../core/model/grid';
import type { ColumnFilter, View } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { CheckField, Message, Segments } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { ValueChooser } from './ValueChooser';
import type { Ticks } from './ValueChooser';

interface Props extends Closable<ColumnFilter> {
  /** The rows whose values are offered. */
  view: View;
  field: Field;
  clock: Clock;
  /** The list that the column is filtered by now. */
  current: ColumnFilter | undefined;
}

/** Cells that were copied from a column or a row of a spreadsheet. It quotes those that hold a tab or a line break. */
function splitPasted(text: string): string[] {
  const cells = [...text.matchAll(/"((?:[^"]|"")*)"(?=[\t\r\n]|$)|[^\t\r\n]+/g)];
  return [...new Set(cells.map(([plain, quoted]) => quoted?.replaceAll('""', '"') ?? plain))];
}

export default function ValuesDialog({ view, field, clock, current, close }: Props): ReactNode {
  const [isPasting, setIsPasting] = useState(false);
  const [ticks, setTicks] = useState<Ticks>({
    keepsListed: current?.operator === 'in',
    listed: new Set(current?.values),
  });
  const [pasted, setPasted] = useState('');
  const [leavesOut, setLeavesOut] = useState(false);
  const [problem, setProblem] = useState<string>();
  const values = isPasting ? splitPasted(pasted) : [...ticks.listed];
  const keepsListed = isPasting ? !leavesOut : ticks.keepsListed;
  const disabled = values.length === 0 && (keepsListed || isPasting);

  function run(): void {
    if (disabled) return;
    if (values.length > MAX_FILTER_VALUES) return setProblem(t('tooManyValues', { n: MAX_FILTER_VALUES }));
    const filter: ColumnFilter = { column: field.name, operator: keepsListed ? 'in' : 'not-in', values };
    try {
      close({ ...filter, values: listedValues(field, filter, clock) });
    } catch (error) {
      setProblem(wordError(error));
    }
  }

  return (
    <Dialog title={t('filterColumn', { name: field.name })} close={close} action={{ label: t('apply'), run, disabled }}>
      <Segments
        label={t('values')}
        value={isPasting}
        options={[
          [false, t('tickValues')],
          [true, t('pasteValues')],
        ]}
        onChange={setIsPasting}
      />
      {!isPasting && <ValueChooser view={view} field={field} clock={clock} ticks={ticks} onChange={setTicks} />}
      {isPasting && (
        <>
          <label className="field">
            {t('pastedValues')}
            <textarea
              className="pasted-values"
              spellCheck={false}
              value={pasted}
              onChange={({ target }) => setPasted(target.value)}
            />
          </label>
          <div className="row">
            <CheckField label={t('leaveValuesOut')} checked={leavesOut} onChange={setLeavesOut} />
            <span className="grow" />
            <small role="status">{t('valueCount', { n: values.length })}</small>
          </div>
        </>
      )}
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
