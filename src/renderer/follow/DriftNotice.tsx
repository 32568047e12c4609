// Says that a tab's source is no longer what the tab shows.
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Message } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { RemedyButtons } from '../ui/Remedies';
import { changeRemedies } from './remedies';

export function DriftNotice({ tab }: { tab: Tab }): ReactNode {
  const wordMessage = useWording();
  const drift = useStore(linkOf(tab), (state) => state.drift);
  const problem = useStore(linkOf(tab), (state) => state.followProblem);
  const actions = <RemedyButtons actions={changeRemedies(tab)} look="link" />;
  if (problem)
    return (
      <Message level="warning" actions={actions}>
        {t('cannotRefresh', { reason: wordMessage(problem) })}
      </Message>
    );
  if (!drift || drift.kind === 'none') return undefined;
  return (
    <Message level={drift.kind === 'changed' ? 'warning' : 'info'} actions={actions}>
      {drift.kind === 'changed' ? t('showsOldVersion', { reason: wordMessage(drift.reason) }) : t('hasNewerData')}
    </Message>
  );
}
