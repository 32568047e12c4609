import { X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { FIRST_FILES } from '../../core/model/first-files';
import type { SourceInfo } from '../../core/model/protocol';
import { DriftNotice } from '../follow/DriftNotice';
import { linkOf } from '../state/link';
import { updateSource } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { AllNoticesLink } from '../ui/AllNoticesLink';
import { CheckField, Message, Tool } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { byGravity } from '../ui/notice-order';
import { Remedies } from '../ui/Remedies';
import { FirstDeviceNotice } from './FirstDeviceNotice';

const MAX_SHOWN = 2;

interface Props {
  tab: Tab;
  source: SourceInfo;
  isOfFirstFiles: boolean;
}

export function Notices({ tab, source, isOfFirstFiles }: Props): ReactNode {
  const link = linkOf(tab);
  const wordMessage = useWording();
  const all = [...useStore(link, (state) => state.sourceNotices), ...useStore(link, (state) => state.viewNotices)];
  const [dismissed, setDismissed] = useState<string[]>([]);
  // Deletions have their own line, and the toolbar shows which table was chosen.
  const notices = [...new Map(all.map((notice) => [notice.message, notice])).values()]
    .filter(
      ({ kind, level, message }) =>
        !(level === 'info' && (kind === 'deletions' || kind === 'table')) && !dismissed.includes(message),
    )
    .sort(byGravity);
  const { showDeleted } = tab.source;
  return (
    <div className="notices">
      {isOfFirstFiles && <Message level="warning">{t('firstFilesShown', { n: FIRST_FILES })}</Message>}
      <FirstDeviceNotice tab={tab} source={source} />
      <DriftNotice tab={tab} />
      {source.hasDeletions && (
        <Message
          level={showDeleted ? 'warning' : 'info'}
          actions={
            <CheckField
              role="switch"
              label={t('showDeleted')}
              checked={showDeleted}
              onChange={(on) => updateSource(tab, { showDeleted: on || undefined })}
            />
          }
        >
          {t(showDeleted ? 'deletionsIgnored' : 'deletionsApplied')}
        </Message>
      )}
      {notices.slice(0, MAX_SHOWN).map(({ level, message, data }, index) => (
        <Message
          key={message}
          level={level}
          actions={
            <>
              <Remedies message={data} look="link" />
              {index === MAX_SHOWN - 1 && notices.length > MAX_SHOWN && <AllNoticesLink notices={notices} />}
              <Tool icon={X} label={t('dismiss')} onClick={() => setDismissed([...dismissed, message])} />
            </>
          }
        >
          {wordMessage(data)}
        </Message>
      ))}
    </div>
  );
}
