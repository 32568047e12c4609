// Asks what to do with the values that a target of series has no room for, before anything is written.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { TargetRef } from '../../core/model/export';
import { t } from '../text/text';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';

type Rule = NonNullable<TargetRef['onRepeat']>;

const CHOICES = [
  ['spread', 'repeatsSpread'],
  ['last', 'repeatsLast'],
  ['first', 'repeatsFirst'],
] as const;

/** `finding` says how many values repeat. The choice that loses none comes first. */
export default function RepeatsDialog({ finding, close }: Closable<Rule> & { finding: string }): ReactNode {
  const [rule, setRule] = useState<Rule>('spread');
  return (
    <Dialog title={t('failureRepeats')} close={close} action={{ label: t('export'), run: () => close(rule) }}>
      <p>{finding}</p>
      <div className="choices" role="radiogroup" aria-label={t('repeatsRule')}>
        {CHOICES.map(([value, label]) => (
          <label key={value} className="check">
            <input type="radio" name="rule" checked={rule === value} onChange={() => setRule(value)} />
            {t(label)}
          </label>
        ))}
      </div>
    </Dialog>
  );
}
