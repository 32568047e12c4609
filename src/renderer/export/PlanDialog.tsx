// Shows what a write to a server would do, and lets the user go on or cancel.
import { useState } from 'react';
import type { ReactNode } from 'react';
import { FIRST_EXPORT_FORMAT } from '../../core/model/catalog';
import type { TargetRef, WritePlan } from '../../core/model/export';
import { kindNamed } from '../../core/model/kinds';
import type { Format } from '../../core/model/kinds';
import type { Clock } from '../../core/model/time';
import { desktop } from '../desktop';
import { t } from '../text/text';
import { word } from '../text/word';
import { Message, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { chooseLocalFile } from './TargetField';

interface Props extends Closable<TargetRef> {
  plan: WritePlan;
  target: TargetRef;
  clock: Clock;
}

/** Closes with the target to write to, if the user goes on. */
export default function PlanDialog({ plan: { verdict, lines }, target, clock, close }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const file = typed.trim();
  async function write(): Promise<void> {
    close({ ...target, dryRun: undefined, refused: file ? await desktop.call('resolveLocation', file) : undefined });
  }
  async function browse(): Promise<void> {
    const format = kindNamed(FIRST_EXPORT_FORMAT) as Format;
    const place = await chooseLocalFile(format, file || `refused.${format.extensions[0]}`);
    if (place) setTyped(place.location);
  }
  const action = { label: t('planWrite'), run: () => void write(), disabled: verdict === 'partly' && !file };
  return (
    <Dialog
      title={t(verdict === 'accepted' ? 'planTitle' : 'planRefusedTitle')}
      close={close}
      widthPx={680}
      action={verdict === 'refused' ? undefined : action}
    >
      <div className="plan-lines selectable" tabIndex={0}>
        {lines.map(({ level, data }) => (
          <Message key={data.text} level={level}>
            {word(data, clock)}
          </Message>
        ))}
      </div>
      {verdict !== 'refused' && !target.allDatabases && (
        <TextField
          label={t('refusedFile')}
          placeholder={verdict === 'accepted' ? t('refusedFileNone') : undefined}
          value={typed}
          onChange={setTyped}
          autoFocus
        >
          <button type="button" className="button" onClick={() => void browse()}>
            {t('browse')}
          </button>
        </TextField>
      )}
    </Dialog>
  );
}
