import type { ReactNode } from 'react';
import type { Notice } from '../../core/model/task';
import { t } from '../text/text';
import { useWording } from './message-context';
import { showText } from './overlays';

/** For a list that has room for only its first notices. */
export function AllNoticesLink({ notices }: { notices: readonly Notice[] }): ReactNode {
  const wordMessage = useWording();
  const showAll = (): void => showText(t('notices'), notices.map(({ data }) => wordMessage(data)).join('\n\n'));
  return (
    <button className="link" onClick={showAll}>
      {t('allNotices', { n: notices.length })}
    </button>
  );
}
