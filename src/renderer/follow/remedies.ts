import { reloadTab, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import type { RemedyAction } from '../ui/message-context';

export const toggleFollow = (tab: Tab): void => updateTab(tab.id, { follow: !tab.follow || undefined });

/** What the user can do about a source that has changed. */
export const changeRemedies = (tab: Tab): RemedyAction[] => [
  { label: t('reload'), run: () => reloadTab(tab) },
  ...(tab.follow ? [] : [{ label: t('follow'), run: () => toggleFollow(tab) }]),
];
