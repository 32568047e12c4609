import { useState } from 'react';
import type { ReactNode } from 'react';
import type { TimeShift } from '../../core/model/time-shift';
import { keyOf } from '../state/key';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { usualTarget } from './lines';
import { nameOfTrace } from './scene';
import type { Trace } from './scene';
import { shiftOf } from './setup';
import type { ShiftTarget } from './setup';
import { readShift, spellShift } from './shift-text';
import { referenceFor } from './starts';

interface Props extends Closable<{ target: ShiftTarget; by: TimeShift | 'starts' | 'dragging' }> {
  tab: Tab;
  traces: Trace[];
  first: Trace;
}

/** Each source as a whole, and then each line. */
function targetOptions(tab: Tab, traces: Trace[]): [string, string][] {
  const sources = traces.map(({ guest, origin }): [string, string] => [
    keyOf({ guest }),
    t('everySeriesOf', { name: origin ?? titleOf(tab.source) }),
  ]);
  return [
    ...new Map([
      ...sources,
      ...traces.map((trace): [string, string] => [keyOf({ line: trace.id }), nameOfTrace(trace)]),
    ]),
  ];
}

export default function ShiftDialog({ tab, traces, first, close }: Props): ReactNode {
  const [target, setTarget] = useState(usualTarget(first));
  const [text, setText] = useState(spellShift(shiftOf(tab, target)));
  const [isRefused, setIsRefused] = useState(false);

  function chooseTarget(key: string): void {
    const chosen = JSON.parse(key) as ShiftTarget;
    setTarget(chosen);
    setText(spellShift(shiftOf(tab, chosen)));
  }
  function run(): void {
    const by = readShift(text);
    if (by) close({ target, by });
    else setIsRefused(true);
  }
  const canMeet = referenceFor(target, traces).length > 0;
  return (
    <Dialog title={t('shiftTitle')} close={close} action={{ label: t('apply'), run }}>
      <SelectField
        label={t('shiftWhat')}
        value={keyOf(target)}
        options={targetOptions(tab, traces)}
        onChange={chooseTarget}
      />
      <TextField
        label={t('shiftLaterBy')}
        hint={t('shiftHint')}
        placeholder="0"
        autoFocus
        value={text}
        onChange={setText}
      />
      <div className="row">
        <button type="button" className="button" disabled={!canMeet} onClick={() => close({ target, by: 'starts' })}>
          {t('makeStartsMeet')}
        </button>
        <button type="button" className="button" onClick={() => close({ target, by: 'dragging' })}>
          {t('shiftByDragging')}
        </button>
      </div>
      {isRefused && <Message level="error">{t('notAShift')}</Message>}
    </Dialog>
  );
}
