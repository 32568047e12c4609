// Gives a tab the version of its source that all its requests are held to, and watches the source from then on.
import { useEffect, useEffectEvent, useRef } from 'react';
import { useStore } from 'zustand';
import { useRequest } from '../engine/use-request';
import type { Answer } from '../engine/use-request';
import { linkOf } from '../state/link';
import { useApp } from '../state/store';
import type { Tab } from '../state/tab';
import { holdVersion, requestRefresh } from './refresh';
import { Watcher } from './watcher';

/** The answer is that of the first version, which is asked for when the tab is opened or reloaded. */
export function useVersion(tab: Tab): Answer<'takeVersion'> {
  const { id, source, follow } = tab;
  const link = linkOf(tab);
  const hasVersion = source.version !== undefined;
  const taken = useRequest('takeVersion', hasVersion ? undefined : { source, follow });
  const hold = useEffectEvent(() => {
    if (!taken.reply) return;
    link.setState({ drift: undefined, followProblem: undefined });
    holdVersion(id, taken.reply);
    // It may be a joined source whose change the user has reloaded for.
    if (tab.sql?.joins) requestRefresh(tab);
  });
  useEffect(() => hold(), [taken.reply]);

  const watcher = useRef<Watcher>(undefined);
  useEffect(() => {
    const own = new Watcher(id);
    watcher.current = own;
    const wake = (): void => own.wake();
    document.addEventListener('visibilitychange', wake);
    return () => {
      document.removeEventListener('visibilitychange', wake);
      own.stop();
    };
  }, [id]);
  const isActive = useApp(({ activeId }) => activeId === id);
  const refreshes = useStore(link, (state) => state.refreshes);
  useEffect(() => watcher.current?.wake(), [hasVersion, follow, isActive, refreshes]);
  return taken;
}
