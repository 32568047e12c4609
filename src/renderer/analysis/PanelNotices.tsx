import type { ReactNode } from 'react';
import type { Notice } from '../../core/model/task';
import { t } from '../text/text';
import { Message } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { byGravity } from '../ui/notice-order';
import { show } from '../ui/overlays';

const MAX_SHOWN = 3;

/** The gravest notices, and a link to them all. */
export function PanelNotices({ notices }: { notices: readonly Notice[] }): ReactNode {
  const wordMessage = useWording();
  const sorted = notices.toSorted(byGravity);
  const showAll = (): void =>
    void show(import('../ui/TextDialog'), {
      title: t('notices'),
      text: sorted.map(({ data }) => wordMessage(data)).join('\n\n'),
    });
  const more = sorted.length > MAX_SHOWN && (
    <button className="link" onClick={showAll}>
      {t('allNotices', { n: sorted.length })}
    </button>
  );
  return sorted.slice(0, MAX_SHOWN).map(({ level, message, data }, index) => (
    <Message key={message} level={level} actions={index === MAX_SHOWN - 1 && more}>
      {wordMessage(data)}
    </Message>
  ));
}
