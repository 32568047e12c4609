import type { ReactNode } from 'react';
import type { Notice } from '../../core/model/task';
import { AllNoticesLink } from '../ui/AllNoticesLink';
import { Message } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { byGravity } from '../ui/notice-order';

const MAX_SHOWN = 3;

/** The gravest notices, and a link to them all. */
export function PanelNotices({ notices }: { notices: readonly Notice[] }): ReactNode {
  const wordMessage = useWording();
  const sorted = notices.toSorted(byGravity);
  const more = sorted.length > MAX_SHOWN && <AllNoticesLink notices={sorted} />;
  return sorted.slice(0, MAX_SHOWN).map(({ level, message, data }, index) => (
    <Message key={message} level={level} actions={index === MAX_SHOWN - 1 && more}>
      {wordMessage(data)}
    </Message>
  ));
}
