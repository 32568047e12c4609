import { X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { levelsOfId } from '../../core/model/picks';
import type { SourceInfo } from '../../core/model/protocol';
import { updateSelection } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Message, Tool } from '../ui/controls';
import { onlyTickedGroup } from './first-device';

/** Says that one device of a large source is ticked, for as long as that is so. */
export function FirstDeviceNotice({ tab, source }: { tab: Tab; source: SourceInfo }): ReactNode {
  const [isDismissed, setIsDismissed] = useState(false);
  const id = onlyTickedGroup(tab);
  if (!source.firstDevice || id === undefined || isDismissed) return null;
  return (
    <Message
      level="info"
      actions={
        <>
          <button className="link" onClick={() => updateSelection(tab, { picks: [] })}>
            {t('tickEverySeries')}
          </button>
          <Tool icon={X} label={t('dismiss')} onClick={() => setIsDismissed(true)} />
        </>
      }
    >
      {t('oneDeviceTicked', { name: levelsOfId(id).filter(Boolean).join('.') })}
    </Message>
  );
}
